#pragma once

#include "core/export/BodyTracks.h"
#include "core/export/ExportSettings.h"
#include "core/support/Text.h"

namespace brisance {

struct ShotCamera {
    std::string name;
    Pose pose;        ///< It looks along its own −Z, with its Y up.
    double lens = 35; ///< mm
};

struct SurfaceLook {
    std::string name;
    Vec3f colour; ///< Linear.
    double opacity = 1;

    double roughness() const { return opacity < 1 ? 0.1 : 0.8; }
};

/// An object's own surface, and the faces of its cracks.
using ObjectLooks = std::array<SurfaceLook, 2>;

/// What the files that span the whole shot are written from.
struct Shot {
    const Scene& scene;
    const ExportSettings& settings;
    FrameRange range;
    std::vector<BodyTrack> bodies;
    std::vector<ObjectLooks> looks;  ///< One for each of the scene's objects. Equal names look alike.
    std::vector<ShotCamera> cameras; ///< The one that renders is first.

    double aspect() const { return double(scene.render.width) / scene.render.height; }
    /// For glTF, whose times may not be negative.
    int frameAtTimeZero() const { return std::min(settings.preset.frameAtTimeZero, range.first); }
    /// The nearest and furthest that a camera need see.
    std::array<double, 2> depthRange(const ShotCamera& camera) const {
        const Box domain(scene.domain.min, scene.domain.max);
        const double reach = domain.diagonal().norm() + domain.exteriorDistance(camera.pose.position);
        return {1e-3 * reach, 100 * reach};
    }
};

inline constexpr const char* kBodiesFile = "bodies.glb";
inline constexpr const char* kUsdFile = "shot.usda";
inline constexpr const char* kManifestFile = "brisance-shot.json";
inline constexpr const char* kTimeIndexFile = "gas.pvd";

inline std::string volumeFile(int frame) {
    return numberedName("volume", frame, "vdb");
}
inline std::string fireFile(int frame) {
    return numberedName("fire", frame, "ply");
}
inline std::string dustFile(int frame) {
    return numberedName("dust", frame, "ply");
}
inline std::string usdPointsFile(int frame) {
    return numberedName("points", frame, "usda");
}
inline std::string imageDataFile(int frame) {
    return numberedName("gas", frame, "vti");
}

} // namespace brisance
