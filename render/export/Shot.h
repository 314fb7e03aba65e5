#pragma once // Internal: see app/api.

#include "core/support/Text.h"
#include "render/camera/RenderOrigin.h"
#include "render/export/BodyTracks.h"
#include "render/export/ExportSettings.h"
#include "render/export/ShotTextures.h"

namespace brisance {

struct ShotCamera {
    std::string name;
    Pose pose;                            ///< It looks along its own −Z, with its Y up.
    double lens = 35;                     ///< mm
    double sensor = Camera::kSensorWidth; ///< mm
    /// One for each frame of the range, if it moves or zooms. The pose and the lens above are the first's.
    struct Key {
        Pose pose;
        double lens;
    };
    std::vector<Key> keys{};
};

struct SurfaceLook {
    std::string name;
    Vec3f colour; ///< Linear.
    double opacity = 1;

    /// Glass is glossy, and all else is matt.
    double roughness() const { return opacity < 1 ? 0.1 : 0.8; }
    SurfaceMaterial material() const {
        return {name, colour, Vec3f::Zero(), float(roughness()), 0, float(opacity)};
    }
};

/// An object's own surface, and the faces of its cracks.
using ObjectLooks = std::array<SurfaceLook, 2>;

struct Shot;

/// An effect in an export. Its frames are a shot of their own, in a folder that its copies share.
struct ShotEffect {
    std::string name;
    std::string folder;
    std::shared_ptr<const Shot> source;
    int frameOffset =
        0; ///< Added to that shot's frame numbers. Its first and last frames stay for all beyond.
    /// One; or one for each frame of the range, if it is keyed.
    std::vector<Transform> placements{};
};

/// What the files that span the whole shot are written from.
struct Shot {
    const Scene& scene;
    const ExportSettings& settings;
    FrameRange range;
    std::vector<BodyTrack> bodies;
    std::vector<ObjectLooks> looks;  ///< One for each of the scene's objects. Equal names look alike.
    std::vector<ShotCamera> cameras; ///< The one that renders is first.
    ShotTextures textures{};
    /// Around what the volumes hold beyond the authored domain, which may grow, and which trails may leave.
    Box volumeBounds{};
    std::vector<ShotEffect> effects{};

    /// What a format that holds places in floats measures them from.
    Vec3 origin() const { return renderOrigin(scene.domain); }
    double aspect() const { return double(scene.render.width) / scene.render.height; }
    /// The frame at glTF's time 0. It is never after the first, since times may not be negative.
    int frameAtTimeZero() const { return std::min(settings.preset.frameAtTimeZero, range.first); }
    /// Near and far clipping distances. Their ratio, 100,000, is about what a 24-bit depth buffer resolves.
    std::array<double, 2> depthRange(const ShotCamera& camera) const {
        const Box domain(scene.domain.min, scene.domain.max);
        const double reach = domain.diagonal().norm() + domain.exteriorDistance(camera.pose.position);
        return {1e-3 * reach, 100 * reach};
    }
};

} // namespace brisance
