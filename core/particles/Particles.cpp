#include "core/particles/Particles.h"

#include "core/particles/Grain.h"
#include "core/particles/TracerKernels.h"
#include "core/particles/TracerSeeding.h"

#include <tbb/parallel_for.h>
#include <tbb/parallel_reduce.h>

#include <utility>

namespace brisance {
namespace {

/// The gas is copied this many voxels beyond the particles, which covers a step's travel and the
/// interpolation.
constexpr float kFieldMargin = 3.5F;
/// The copy grows by this many voxels at a time, so that its marks of fixed walls can mostly be used again.
constexpr int kFieldStep = 4;

/// Beyond any grid: where a particle is put to be removed.
Quad removalPoint() {
    return {0, -1e6F, 0, 0};
}

/// Calls visit(part of the list) in parallel, and merges the bounds that it returns.
template <class List, class Visit>
QuadBox boundsOver(List& list, std::size_t grain, const Visit& visit) {
    return tbb::parallel_reduce(
        tbb::blocked_range(list.begin(), list.end(), grain), QuadBox(),
        [&](const auto& some, const QuadBox& bounds) {
            return bounds.merged(visit(std::span(some.begin(), some.end())));
        },
        [](const QuadBox& a, const QuadBox& b) { return a.merged(b); });
}

QuadBox boundsOf(std::span<const DustPuff> dust) {
    QuadBox bounds;
    for (const DustPuff& puff : dust)
        bounds.extend(puff.position.matrix());
    return bounds;
}

} // namespace

Particles::Particles(const PhysicalStage& stage, const Solids& solids, std::vector<double> chargeVolumes)
    : _stage(stage), _solids(solids), _chargeVolumes(std::move(chargeVolumes)), _sources(stage, solids) {
    forgetBounds();
}

void Particles::forgetBounds() {
    _bounds.reset();
    _field.forgetMarks();
    _keptRegion = {toQuad(Vec3::Constant(-kParticleMargin)).matrix(),
                   toQuad(_stage.grid.cells.cast<double>() + Vec3::Constant(kParticleMargin - 1)).matrix()};
}

void Particles::share(ParticleState& state, double volume) {
    if (volume <= 0)
        return;
    state.tracers.keepEvenShare(state.sharingVolume / (state.sharingVolume + volume));
    state.sharingVolume += volume;
    forgetBounds();
}

void Particles::seed(ParticleState& state, std::size_t charge, const GasGrid& gas,
                     const Transform& worldFromShape) {
    const double before = state.filledVolume;
    state.filledVolume += _chargeVolumes[charge];
    share(state, state.filledVolume - state.sharingVolume);
    const auto tracersIn = [&](double volume) {
        return volume > 0 ? int(std::lround(_stage.scene.tracers * volume / state.sharingVolume)) : 0;
    };
    const int count = tracersIn(state.filledVolume) - tracersIn(before);
    std::uint32_t id = std::exchange(state.nextTracerId, state.nextTracerId + count);
    if (count == 0)
        return;
    const Surface shape = _stage.chargeModels[charge]->surface.transformed(worldFromShape);
    const Obstacles obstacles(_solids, _solids.states());
    Tracers fresh;
    fresh.reserve(count);
    for (const Vec3f& point :
         seedPoints(shape, _stage.grid, _chargeVolumes[charge], count, _stage.scene.charges[charge].seed)) {
        if (!obstacles.contain(_stage.grid.worldFromGrid(point.cast<double>())))
            fresh.add({{0, point.x(), point.y(), point.z()}, Quad::Zero()}, id);
        ++id;
    }
    if (fresh.empty())
        return;
    // A step of no length gives them the gas's velocity.
    _field.fill(gas, _solids.walls(), cellsAround(fresh.bounds()), FlowField::Holds::Momentum);
    advectTracers(fresh, obstacles, 0);
    state.tracers.append(std::move(fresh));
    forgetBounds();
}

void Particles::advance(ParticleState& state, const GasGrid& gas, const std::vector<BodyState>& before,
                        std::int64_t step, double dt, double carried) {
    if (state.tracers.empty() && state.dust.empty() && _stage.scene.dust.rate == 0 &&
        _solids.breakage().dust().empty())
        return;
    const Obstacles obstacles(_solids, before);
    carry(state, gas, obstacles, carried);
    const std::size_t old = state.dust.size();
    _sources.lift(state, gas, _solids, obstacles, step, dt);
    _sources.release(state, _solids.breakage().dust(), obstacles, step);
    _bounds->extend(boundsOf(std::span(state.dust).subspan(old)));
}

void Particles::carry(ParticleState& state, const GasGrid& gas, const std::vector<BodyState>& before,
                      double carried) {
    if (!state.tracers.empty() || !state.dust.empty())
        carry(state, gas, Obstacles(_solids, before), carried);
}

void Particles::carry(ParticleState& state, const GasGrid& gas, const Obstacles& obstacles, double carried) {
    if (!_bounds)
        _bounds = state.tracers.bounds().merged(boundsOf(state.dust));
    if (!_bounds->isEmpty() && carried > 0) {
        _field.fill(gas, _solids.walls(), cellsAround(*_bounds), FlowField::Holds::Momentum);
        if (_solids.anyMoving() || !_field.reuseMarks()) {
            _field.markNearWalls(_solids.walls());
            for (const CellRange& cells : obstacles.smallBodies())
                _field.markNearWall(cells);
        }
        _bounds = advectTracers(state.tracers, obstacles, float(carried))
                      .merged(advectDust(state.dust, obstacles, float(carried)));
    }
}

CellRange Particles::cellsAround(const QuadBox& bounds) const {
    const auto cell = [&](const Quad& position) {
        return _stage.grid.cellAt(_stage.grid.worldFromGrid(toVec3(position)));
    };
    const CellRange cells(cell(bounds.min().array() - kFieldMargin),
                          cell(bounds.max().array() + kFieldMargin));
    return _stage.grid.allCells().intersection(
        {cells.min().unaryExpr([](int low) { return low & -kFieldStep; }),
         cells.max().unaryExpr([](int high) { return high | (kFieldStep - 1); })});
}

Quad Particles::slide(const Quad& from, const Quad& to, const Obstacles& obstacles) const {
    const Vec3 wanted = _stage.grid.worldFromGrid(toVec3(to));
    const std::optional<Vec3> end = obstacles.slide(_stage.grid.worldFromGrid(toVec3(from)), wanted);
    if (end == wanted)
        return to;
    if (!end)
        return removalPoint();
    // One that a solid presses into a hard side is crushed too.
    const Quad slid = toQuad(_stage.grid.gridFromWorld(*end));
    return (_field.keptWithinHardSides(slid) == slid).all() ? slid : removalPoint();
}

QuadBox Particles::advectTracers(Tracers& tracers, const Obstacles& obstacles, float dt) const {
    const Slide alongWalls = [&](const Quad& from, const Quad& to) { return slide(from, to, obstacles); };
    const QuadBox bounds = boundsOver(tracers.packs, 256, [&](std::span<TracerPack> some) {
        return advectPacks(some, _field, dt / float(_stage.grid.voxel), alongWalls);
    });
    if (_keptRegion.contains(bounds))
        return bounds;
    tracers.keepWithin(_keptRegion);
    return tracers.bounds();
}

/// Dust that comes down where the wind is too weak to lift it has settled, and is removed.
QuadBox Particles::advectDust(std::vector<DustPuff>& dust, const Obstacles& obstacles, float dt) const {
    const PhysicalScene& scene = _stage.scene;
    const float dtOverVoxel = dt / float(_stage.grid.voxel);
    const auto move = [&](DustPuff& puff, const Quad& wind, const Quad& velocity, bool nearWall) {
        const Quad free = puff.position + 0.5F * dtOverVoxel * (puff.velocity + velocity);
        Quad next = _field.keptWithinHardSides(free);
        const bool fast = (next - puff.position).abs().maxCoeff() > 1;
        if (nearWall || fast)
            next = slide(puff.position, next, obstacles);
        const bool touched = (next != free).any();
        if (touched && next[3] > free[3] && (wind + puff.eddy).matrix().norm() < scene.dust.threshold)
            next = removalPoint();
        puff.velocity = touched ? Quad((next - puff.position) / dtOverVoxel) : velocity;
        puff.position = next;
        puff.eddy =
            puff.eddy.abs().maxCoeff() > 1e-4F ? Quad(puff.eddy / (1 + dt * puff.eddyFade)) : Quad::Zero();
        puff.age += dt;
    };
    // In stages, a batch at a time, so that the samples' loads overlap and the drag is vectorised.
    using Values = GrainResponse::Values;
    const auto advect = [&](std::span<DustPuff> batch) {
        std::array<Quad, Values::SizeAtCompileTime> winds;
        std::array<bool, Values::SizeAtCompileTime> nearWall{};
        Values squaredSlip = Values::Zero();
        Values density = Values::Zero();
        Values diameter = Values::Ones();
        for (int i = 0; i < std::ssize(batch); ++i) {
            const FlowField::Sample sample = _field.at(batch[i].position);
            winds[i] = _field.velocity(batch[i].position, sample.gas);
            nearWall[i] = sample.nearWall;
            squaredSlip[i] = (batch[i].velocity - winds[i] - batch[i].eddy).square().sum();
            density[i] = sample.gas[0];
            diameter[i] = batch[i].diameter;
        }
        const GrainResponse response(squaredSlip.sqrt(), density, diameter, float(scene.dust.density),
                                     float(scene.air.gravity), dt);
        for (int i = 0; i < std::ssize(batch); ++i)
            move(batch[i], winds[i], response.velocityOf(i, batch[i].velocity, winds[i] + batch[i].eddy),
                 nearWall[i]);
    };
    const QuadBox bounds = boundsOver(dust, 2048, [&](std::span<DustPuff> some) {
        constexpr std::size_t size = Values::SizeAtCompileTime;
        QuadBox reached;
        for (std::size_t first = 0; first < some.size(); first += size) {
            const std::span batch = some.subspan(first, std::min(size, some.size() - first));
            advect(batch);
            reached.extend(boundsOf(batch));
        }
        return reached;
    });
    if (_keptRegion.contains(bounds))
        return bounds;
    std::erase_if(dust, [&](const DustPuff& puff) { return !_keptRegion.contains(puff.position.matrix()); });
    return boundsOf(dust);
}

ParticleFrame Particles::describe(const ParticleState& state, const GasGrid& gas) const {
    return {describe(state.tracers, gas),
            describe(state.dust),
            {},
            std::cbrt(square(state.sharingVolume)) / std::max(1, _stage.scene.tracers),
            _sources.puffMass()};
}

FrameTracers Particles::describe(const Tracers& tracers, const GasGrid& gas) const {
    if (tracers.empty())
        return {};
    _field.fill(gas, _solids.walls(), cellsAround(_bounds ? *_bounds : tracers.bounds()),
                FlowField::Holds::Pressure);
    HugeVector<TracerGroup> groups(FrameTracers::groupsFor(tracers.size()));
    tbb::parallel_for(std::size_t(0), groups.size(), [&](std::size_t i) {
        constexpr std::size_t packsInGroup = TracerGroup::kSize / kLanes;
        const auto rest = std::span(tracers.packs).subspan(i * packsInGroup);
        describePacks(rest.first(std::min(packsInGroup, rest.size())), _field, _stage.grid,
                      float(_stage.scene.air.temperature), groups[i]);
    });
    return {std::move(groups), FrameTracers::runsOf(tracers.ids)};
}

std::vector<FrameDust> Particles::describe(const std::vector<DustPuff>& dust) const {
    const Air& air = _stage.scene.air;

    std::vector<FrameDust> described(dust.size());
    tbb::parallel_for(std::size_t(0), dust.size(), [&](std::size_t i) {
        const DustPuff& puff = dust[i];
        const auto variance =
            float(2 * brownianDiffusivity(puff.diameter, air.temperature, air.pressure) * puff.age);
        described[i] = {_stage.grid.worldFromGrid(toVec3(puff.position)).cast<float>(),
                        puff.velocity.tail<3>(),
                        puff.diameter,
                        variance,
                        puff.age,
                        puff.id};
    });
    return described;
}

} // namespace brisance
