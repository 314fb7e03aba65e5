#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"

namespace brisance {

/// The same shot, with another number for its first frame. All that is set by a frame's number moves with it.
inline void renumberFrames(Scene& scene, int first) {
    const auto move = [shift = first - scene.time.firstFrame](double& frame, double unset) {
        frame += frame == unset ? 0 : shift;
    };
    for (Camera& camera : scene.cameras)
        for (CameraKey& key : camera.keys)
            move(key.frame, kNotGiven);
    for (ParameterTrack& track : scene.tracks)
        for (TrackKey& key : track.keys)
            move(key.frame, kNotGiven);
    for (Effect& effect : scene.effects)
        move(effect.start, kFirstFrame);
    move(scene.playback.start, kFirstFrame);
    scene.time.firstFrame = first;
}

} // namespace brisance
