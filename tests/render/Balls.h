#pragma once

#include "core/volume/SparseVolume.h"
#include "render/raytracer/RayTracer.h"

namespace brisance {

/// A volume about the origin, within `reach` of it along each axis. fill(point, brick, place) sets a voxel.
template <class Fill>
SparseVolume volumeAround(double reach, double voxel, Fill fill) {
    const int bricks = int(std::ceil(reach / voxel / BrickSet::kSide));
    std::vector<Vec3i> places;
    forEachIndex(Vec3i::Constant(-bricks), Vec3i::Constant(bricks - 1),
                 [&](const Vec3i& place) { places.push_back(place); });
    SparseVolume volume{Vec3::Zero(), voxel, 290, BrickSet(places),
                        HugeVector<VolumeBrick>(places.size(), VolumeBrick())};
    for (int b = 0; b < volume.set.size(); ++b)
        for (int i = 0; i < BrickSet::kVoxels; ++i)
            fill(volume.centre(BrickSet::kSide * places[b] + BrickSet::offsetOf(i)), volume.bricks[b], i);
    return volume;
}

/// From 1 within a ball to 0 outside, over an edge of that width.
inline double withinBall(const Vec3& point, double radius, double edge) {
    return std::clamp((radius - point.norm()) / edge + 0.5, 0.0, 1.0);
}

/// A scene whose temperatures are shown as they are, with no ground and no daylight.
inline Scene darkSpace() {
    Scene scene;
    scene.fire.remap = false;
    scene.domain.boundaries.fill(Boundary::Free);
    scene.render.sun = scene.render.sky = 0;
    return scene;
}

/// Looks along +Y at the origin, from far off. A metre there is that many pixels.
inline OrbitCamera distantCamera(int width, int height, double pixelsPerMetre) {
    constexpr double distance = 200;
    return OrbitCamera::through(
        {"", {0, -distance, 0}, Vec3::Zero(), Camera::kSensorWidth * pixelsPerMetre * distance / width},
        {width, height});
}

} // namespace brisance
