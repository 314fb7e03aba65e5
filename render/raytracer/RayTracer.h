#pragma once

#include "render/OrbitCamera.h"
#include "render/raytracer/Moment.h"
#include "render/raytracer/Picture.h"

#include <stop_token>

namespace brisance {

/// At the camera's size. The picture is unfinished if it was stopped.
Picture tracePicture(const Moment& moment, const OrbitCamera& camera, int samples,
                     const std::stop_token& stop = {});

} // namespace brisance
