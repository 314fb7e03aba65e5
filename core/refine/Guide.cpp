#include "core/refine/Guide.h"

#include "core/refine/BrickMarks.h"

#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

/// Thinner smoke than this, in kg/m³, hides a hundredth over a metre. Fainter flame, in MW/m³, gives no
/// light.
constexpr float kFaintSmoke = 5e-4F;
constexpr float kFaintFlame = 0.02F;
/// Fine billows may stand this many of the bake's voxels outside its smoke.
constexpr int kOvershoot = 6;
/// A puff of dust is spread over about this many voxels, so that the next puff's meets it.
constexpr float kPuffSigma = 0.6F;
/// Of the typical density.
constexpr float kHaloShare = 0.1F;

CellRange seenCells(const Frame& frame) {
    const BrickLayout& layout = frame.layout();
    CellRange range = frame.cellsWith(kFaintSmoke, kFaintFlame);
    for (const FrameDust& puff : frame.contents().particles.dust)
        if (layout.bounds().contains(puff.position.cast<double>()))
            range.extend(layout.cellAt(puff.position.cast<double>()));
    return range;
}

void addDust(Field3<Float4>& carried, const Frame& frame, const CellRange& cells) {
    const ParticleFrame& particles = frame.contents().particles;
    if (particles.dust.empty())
        return;
    const BrickLayout& layout = frame.layout();
    Field3<Float4> dust(carried.grid(), Float4::Zero());
    for (const FrameDust& puff : particles.dust)
        if (layout.bounds().contains(puff.position.cast<double>()))
            dust[layout.cellAt(puff.position.cast<double>()) - cells.min()][kFineDust] +=
                float(particles.dustMass / layout.cellVolume());
    blur(dust, kPuffSigma);
    carried.forEach([&](const Vec3i& cell, Float4& value) { value += dust[cell]; });
}

void measure(Guide& guide) {
    const VoxelGrid& grid = guide.carried.grid();
    const Vec3i last = grid.cells - Vec3i::Ones();
    double squares = 0;
    forEachIndex(Vec3i::Zero(), last, [&](const Vec3i& cell) {
        const Float4& here = guide.carried[cell];
        guide.amounts += here.cast<double>();
        squares += square(double(here[kFineSmoke] + here[kFineDust]));
        guide.mostHeat = std::max(guide.mostHeat, here[kFineHeat]);
    });
    guide.typicalDensity = float(squares / (guide.amounts[kFineSmoke] + guide.amounts[kFineDust] + 1e-30));
    guide.amounts *= grid.cellVolume();

    double covered = 1e-30;
    double energy = 0;
    forEachIndex(Vec3i::Zero(), last, [&](const Vec3i& cell) {
        const float cover = coverOf(guide.carried[cell], guide.typicalDensity);
        covered += cover;
        energy += cover * (guide.velocity[cell].head<3>().matrix() - guide.wind).squaredNorm();
    });
    guide.typicalSpeed = float(std::sqrt(energy / covered));
    guide.diameter = float(grid.voxel * std::cbrt(6 / kPi * covered));
}

} // namespace

Guide::Guide(const Frame& frame, const Scene& scene)
    : time(frame.contents().time),
      wind(Atmosphere::windWithin(scene.air, scene.domain.boundaries).cast<float>()),
      bodies(frame.contents().bodies),
      trails{frame.contents().debris.origin, {}, {}, frame.contents().debris.puffs} {
    const BrickLayout& layout = frame.layout();
    const int factor = scene.refine.factor;
    // A growing domain moves its box by whole voxels.
    const Vec3i shift = ((layout.origin - scene.domain.min) / layout.voxel).array().round().cast<int>();
    const auto fineVoxelsOf = [&](const CellRange& cells) {
        return CellRange(factor * (cells.min() + shift),
                         factor * (cells.max() + shift + Vec3i::Ones()) - Vec3i::Ones());
    };
    limits = fineVoxelsOf(layout.allCells());
    const CellRange seen = seenCells(frame);
    if (seen.isEmpty())
        return;

    const Vec3i margin = Vec3i::Constant(kOvershoot);
    const CellRange cells = layout.allCells().intersection({seen.min() - margin, seen.max() + margin});
    const CellRange fine = fineVoxelsOf(cells);
    bricks = {BrickSet::brickOf(fine.min()), BrickSet::brickOf(fine.max())};
    velocity = carried = Field3<Float4>(
        {fine.min().cast<double>(), double(factor), (cells.sizes() + Vec3i::Ones()).cwiseMax(2)},
        Float4::Zero());

    std::vector<int> wanted;
    layout.forEachBrickIn(cells.min(), cells.max(), [&](int index) { wanted.push_back(index); });
    const auto airTemperature = float(scene.air.temperature);
    tbb::parallel_for_each(wanted, [&](int index) {
        FrameBrick brick;
        frame.read(index, brick);
        layout.forEachVoxel(index, cells, [&](const Vec3i& cell, int i) {
            if (brick.isSolid(i))
                return;
            const Vec3i at = cell - cells.min();
            // Air that only a shock has heated is not fire.
            const float smoke = brick.visible(i);
            const float smoky = std::min(1.0F, smoke / kFaintSmoke + brick.flame[i] / kFaintFlame);
            carried[at] = {smoke, smoky * std::max(0.0F, brick.temperature(i) - airTemperature),
                           brick.flame[i], 0};
            velocity[at] = {brick.velocity[0][i], brick.velocity[1][i], brick.velocity[2][i], 0};
        });
    });
    addDust(carried, frame, cells);
    measure(*this);
}

float Guide::haloDensity() const {
    return kHaloShare * typicalDensity;
}

std::vector<Vec3i> Guide::denseBricks() const {
    if (empty())
        return {};
    const VoxelGrid& grid = carried.grid();
    const int factor = int(grid.voxel);
    const Vec3i margin = Vec3i::Constant(factor);
    BrickMarks dense(bricks);
    forEachIndex(Vec3i::Zero(), grid.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
        const Vec3i first = grid.origin.cast<int>() + factor * cell;
        if (carried[cell][kFineSmoke] + carried[cell][kFineDust] > haloDensity())
            dense.markVoxels({first - margin, first + 2 * margin});
    });
    return dense.marked();
}

} // namespace brisance
