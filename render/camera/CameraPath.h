#pragma once // Internal: see app/api.

#include "core/cache/Cache.h"
#include "core/scene/ShotTiming.h"
#include "core/stage/CameraTrack.h"
#include "render/camera/OrbitCamera.h"

namespace brisance {

/// One of a scene's cameras through the shot: its keys or its file, and then its shake. It refers to the
/// scene.
class CameraPath {
public:
    /// `latest` is the latest frame that has been baked, whose blasts shake it; or null. A null `camera`
    /// frames the domain.
    CameraPath(const Scene& scene, const Camera* camera, const FrameContents* latest,
               ReadFile read = ReadFile::IfNeeded);

    /// At a frame that is counted from 0, and need not be whole.
    OrbitCamera at(double frame) const;
    /// A frame after that one, had it kept the velocity that it has there.
    OrbitCamera after(int frame) const;
    bool moves() const;

private:
    struct Jolt {
        double time;
        double degrees;
    };

    bool isTracked() const;
    Camera stillAt(double frame) const;

    const Scene& _scene;
    ShotTiming _timing;
    const Camera* _camera;
    ReadFile _read;
    std::vector<Jolt> _jolts;
};

/// The cache's latest frame if any camera of the scene shakes, and else null.
std::shared_ptr<const Frame> frameForShake(const Cache& cache, const Scene& scene);

} // namespace brisance
