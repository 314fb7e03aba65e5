#pragma once // Internal: see app/api.

#include "render/camera/OrbitCamera.h"
#include "render/raytracer/Moment.h"
#include "render/raytracer/Picture.h"

#include <stop_token>

namespace brisance {

/// At the camera's size. Every pixel gets one ray, and then `samples` or more where that is not enough. The
/// picture is unfinished if it was stopped. `next` is the camera a frame later, if it moves.
Picture tracePicture(const Moment& moment, const OrbitCamera& camera, int samples,
                     const std::stop_token& stop = {}, const std::optional<OrbitCamera>& next = {});

} // namespace brisance
