#pragma once

#include "core/cache/RefinedCache.h"
#include "core/simulation/Bake.h"
#include "tests/Testing.h"

namespace brisance {

/// The mass of some smoke or dust, and where it is.
struct Plume {
    void add(const Vec3& point, double kilograms) {
        mass += kilograms;
        moment += kilograms * point;
        secondMoment += kilograms * point.cwiseAbs2();
    }
    Vec3 centre() const { return moment / mass; }
    Vec3 deviation() const { return (secondMoment / mass - centre().cwiseAbs2()).cwiseSqrt(); }
    double width() const { return deviation().head<2>().norm(); }

    double mass = 0;
    Vec3 moment{0, 0, 0};
    Vec3 secondMoment{0, 0, 0};
};

/// Calls visit(centre, kilograms of smoke) for each voxel that is stored.
template <class Visit>
void forEachSmokyVoxel(const Frame& frame, const Visit& visit) {
    const auto brick = std::make_unique<FrameBrick>();
    for (const int index : frame.storedBricks()) {
        frame.read(index, *brick);
        frame.layout().forEachVoxel(index, [&](const Vec3i& cell, int i) {
            visit(frame.layout().centre(cell), brick->visible(i) * frame.layout().cellVolume());
        });
    }
}

inline Plume smokeOf(const Frame& frame) {
    Plume cloud;
    forEachSmokyVoxel(frame, [&](const Vec3& point, double kilograms) { cloud.add(point, kilograms); });
    return cloud;
}

inline Plume smokeOf(const Simulation& simulation) {
    Plume cloud;
    const BrickLayout& layout = simulation.gas().layout();
    forEachIndex(Vec3i::Zero(), layout.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
        const GasState gas = GasState::of(simulation.gas().at(cell));
        cloud.add(layout.centre(cell), (gas.products + gas.fire[kSmoke]) * layout.cellVolume());
    });
    return cloud;
}

/// Calls visit(centre, brick, place in it) for each voxel.
template <class Visit>
void forEachFineVoxel(const SparseVolume& volume, const Visit& visit) {
    for (int index = 0; index < volume.set.size(); ++index)
        for (int i = 0; i < BrickSet::kVoxels; ++i)
            visit(volume.centre(BrickSet::kSide * volume.set[index] + BrickSet::offsetOf(i)),
                  volume.bricks[index], i);
}

inline Plume plumeOf(const SparseVolume& volume,
                     VolumeBrick::Values VolumeBrick::*field = &VolumeBrick::smoke) {
    Plume cloud;
    forEachFineVoxel(volume, [&](const Vec3& point, const VolumeBrick& brick, int i) {
        cloud.add(point, (brick.*field)[i] * std::pow(volume.voxel, 3));
    });
    return cloud;
}

/// A fireball about 4 m wide, in a box of 24³ voxels.
inline Scene boxedFireball() {
    Scene scene;
    scene.domain = {{-4.2, -4.2, 0}, {4.2, 4.2, 8.4}, 0.35};
    scene.time.duration = 0.3;
    scene.time.frames = 8;
    scene.burning.rate = 25;
    scene.burning.cooling = 3;
    scene.turbulence.irregularity = 1;
    scene.fire.tracers = 0;
    addSphereCharge(scene, {0, 0, 1.2}, 0.4, 40, 5000).fuel = 10;
    return scene;
}

inline BakeResult bakeInto(const Scene& scene, const Path& cache, BakeOptions options = {}) {
    options.cache = cache;
    return bake(stageOf(scene), options);
}

} // namespace brisance
