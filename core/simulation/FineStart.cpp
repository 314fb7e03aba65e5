#include "core/simulation/FineStart.h"

#include "core/gas/Pruning.h"
#include "core/simulation/Simulation.h"
#include "core/stage/Fireball.h"

#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

/// A charge with a radius of more voxels than this holds its own vortices.
constexpr double kResolvedRadius = 2.5;
/// The fine start lasts while sound crosses this many fireballs.
constexpr double kFireballsCrossed = 0.6;

/// The same gas and walls at the final voxel size, and nothing else.
Stage finalStage(Stage stage) {
    Scene& scene = stage.scene;
    scene.domain.quality = Quality::Final;
    scene.domain.grow = false;
    scene.fire.tracers = 0;
    scene.dust.rate = 0;
    scene.burning.staining = 0;
    scene.probes.clear();
    for (Charge& charge : scene.charges)
        charge.trails = charge.sparks = charge.clods = 0;
    for (Object& object : scene.objects) {
        object.trail = Trail::None;
        object.pieces.clear();
        if (object.comesApart())
            object.motion = Motion::Fixed;
    }
    stage.grid = VoxelGrid::of(scene.domain);
    return stage;
}

/// The mean of the fine gas's departure from still air within a box. None if a wall touches it there.
std::optional<Conserved> meanDeparture(const Simulation& fine, const Box& box) {
    const VoxelGrid& grid = fine.gas().layout();
    const Vec3 inset = Vec3::Constant(1e-3 * grid.voxel);
    Conserved sum = Conserved::Zero();
    double total = 0;
    bool walled = false;
    forEachIndex(grid.cellAt(box.min() + inset), grid.cellAt(box.max() - inset), [&](const Vec3i& cell) {
        const Vec3 half = Vec3::Constant(grid.voxel / 2);
        const double overlap =
            box.intersection({grid.centre(cell) - half, grid.centre(cell) + half}).sizes().cwiseMax(0).prod();
        sum += overlap * (fine.gas().at(cell) - fine.gas().atmosphere().conserved(cell.z()));
        total += overlap;
        walled = walled || fine.solids().walls().isSolid(cell);
    });
    return walled || total == 0 ? std::nullopt : std::optional<Conserved>(sum / total);
}

} // namespace

double fineStartEnd(const Stage& stage) {
    const Scene& scene = stage.scene;
    const double soundSpeed = std::sqrt(kGamma * kGasConstant * scene.air.temperature);
    std::multimap<double, double> endsByDelay;
    for (std::size_t i = 0; i < scene.charges.size() && scene.domain.quality != Quality::Final; ++i) {
        const Charge& charge = scene.charges[i];
        const double volume = chargeVolume(stage, i);
        const double span = kFireballsCrossed * fireballDiameter(charge, volume, scene.air) / soundSpeed;
        // One that goes off much later would need all the time before it simulated finely.
        if (volume > 0 && charge.explodes() && charge.delay < span &&
            std::cbrt(3 * volume / (4 * kPi)) < kResolvedRadius * stage.grid.voxel)
            endsByDelay.emplace(charge.delay, charge.delay + span);
    }
    // A charge prolongs it only by going off within it.
    double end = endsByDelay.empty() ? std::numeric_limits<double>::infinity() : endsByDelay.begin()->second;
    for (const auto& [delay, own] : endsByDelay)
        if (delay < end)
            end = std::max(end, own);
    return end;
}

double takeFineStart(const Stage& stage, GasGrid& gas, const Walls& walls) {
    Simulation fine(finalStage(stage));
    fine.advanceTo(fineStartEnd(stage));
    const BrickLayout& layout = gas.layout();
    const BrickLayout& fineLayout = fine.gas().layout();
    for (const int brick : fine.gas().activeBricks()) {
        const CellRange cells = fineLayout.cellsOf(brick);
        gas.activate(layout.cellAt(fineLayout.centre(cells.min())),
                     layout.cellAt(fineLayout.centre(cells.max())));
    }
    tbb::parallel_for_each(gas.activeBricks(), [&](int brick) {
        layout.forEachVoxel(brick, [&](const Vec3i& cell, int) {
            if (walls.isSolid(cell) || walls.cut(cell) != nullptr)
                return;
            const Vec3 half = Vec3::Constant(layout.voxel / 2);
            const auto departure =
                meanDeparture(fine, {layout.centre(cell) - half, layout.centre(cell) + half});
            if (!departure)
                return;
            const Conserved mean = gas.atmosphere().conserved(cell.z()) + *departure;
            if (mean[kDensity] > 0 && mean[kEnergy] > kineticEnergy(mean))
                gas.set(cell, mean);
        });
    });
    return fine.clock().signal;
}

} // namespace brisance
