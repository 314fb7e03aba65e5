#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"

namespace brisance {

/// The same shot, with another number for its first frame. Cameras' keys move with it.
inline void renumberFrames(Scene& scene, int first) {
    for (Camera& camera : scene.cameras)
        for (CameraKey& key : camera.keys)
            key.frame += first - scene.time.firstFrame;
    scene.time.firstFrame = first;
}

} // namespace brisance
