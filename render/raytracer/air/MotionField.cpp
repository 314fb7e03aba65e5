#include "render/raytracer/air/MotionField.h"

#include "core/volume/Blur.h"

namespace brisance {
namespace {

constexpr double kMostMotionCells = 3e5;
/// Particles are too few for a finer field than this many cells across.
constexpr double kParticleMotionCells = 32;
/// A cell takes its velocity from its surroundings if it has much less than this share of the most weight.
constexpr float kFaintWeight = 1e-3F;

} // namespace

MotionField::MotionField(const Box& box, double leastCell)
    : _velocity(gridOver(box, std::max(leastCell, std::cbrt(box.volume() / kMostMotionCells))),
                Eigen::Array4f::Zero()) {}

void MotionField::add(const Vec3& position, const Vec3f& velocity, float weight) {
    const Vec3 place = (position - _velocity.grid().origin) / _velocity.grid().voxel;
    if (weight > 0 && place.minCoeff() >= 0 && (_velocity.grid().cells.cast<double>() - place).minCoeff() > 0)
        _velocity[place.cast<int>()] += weight * Eigen::Array4f(velocity.x(), velocity.y(), velocity.z(), 1);
}

void MotionField::finish() {
    const Vec3i last = _velocity.grid().cells - Vec3i::Ones();
    float heaviest = 0;
    forEachIndex(Vec3i::Zero(), last,
                 [&](const Vec3i& cell) { heaviest = std::max(heaviest, _velocity[cell][3]); });
    if (heaviest == 0) {
        _velocity = {};
        return;
    }
    fillGaps(_velocity, kFaintWeight * heaviest);
    forEachIndex(Vec3i::Zero(), last, [&](const Vec3i& cell) {
        _topSpeed = std::max(_topSpeed, _velocity[cell].head<3>().matrix().norm());
    });
}

MotionField MotionField::of(const SparseVolume& refined, const Box& box, const Vec3& origin) {
    if (box.isEmpty())
        return {};
    MotionField field(box, BrickSet::kSide * refined.voxel / 2);
    for (int b = 0; b < refined.set.size(); ++b) {
        const VolumeBrick& brick = refined.bricks[b];
        forEachIndex(Vec3i::Zero(), Vec3i::Constant(VolumeBrick::kVelocitySide - 1), [&](const Vec3i& block) {
            const int i = BrickSet::placeOf(2 * block);
            if (const float weight = brick.smoke[i] + brick.dust[i]; weight > 0)
                field.add(refined.centre(BrickSet::kSide * refined.set[b] + 2 * block) - origin,
                          brick.velocityAt(i), weight);
        });
    }
    field.finish();
    return field;
}

MotionField MotionField::ofGas(const Frame& frame, const Box& box, const Vec3& origin) {
    if (box.isEmpty())
        return {};
    const BrickLayout& layout = frame.layout();
    MotionField field(box, layout.voxel);
    const auto brick = std::make_unique<FrameBrick>();
    const CellRange cells(layout.cellAt(box.min() + origin), layout.cellAt(box.max() + origin));
    layout.forEachBrickIn(cells.min(), cells.max(), [&](int index) {
        frame.read(index, *brick);
        layout.forEachVoxel(index, cells, [&](const Vec3i& cell, int i) {
            field.add(layout.centre(cell) - origin,
                      {brick->velocity[0][i], brick->velocity[1][i], brick->velocity[2][i]},
                      brick->isSolid(i) ? 0 : 1);
        });
    });
    field.finish();
    return field;
}

MotionField MotionField::ofParticles(const Frame& frame, const Box& box, const Vec3& origin) {
    if (box.isEmpty())
        return {};
    MotionField field(box, box.sizes().maxCoeff() / kParticleMotionCells);
    for (const FrameTracer& tracer : frame.contents().particles.tracers.unpacked())
        field.add(tracer.position.cast<double>() - origin, tracer.velocity, 1);
    for (const FrameDust& puff : frame.contents().particles.dust)
        field.add(puff.position.cast<double>() - origin, puff.velocity, 1);
    field.finish();
    return field;
}

} // namespace brisance
