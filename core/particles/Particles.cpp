#include "core/particles/Particles.h"

#include "core/particles/Grain.h"
#include "core/particles/TracerSeeding.h"

#include <tbb/parallel_for.h>
#include <tbb/parallel_reduce.h>

#include <numeric>

namespace brisance {
namespace {

using Bounds = Eigen::AlignedBox4f;

/// In the unused lane of a position, it marks a particle to be removed.
constexpr float kGone = 1;

/// Calls visit(particle) for each, and returns the bounds of their positions afterwards.
template <class List, class Visit>
Bounds visitAll(List& particles, Visit visit) {
    return tbb::parallel_reduce(
        tbb::blocked_range(particles.begin(), particles.end(), 2048), Bounds(),
        [&](const auto& some, Bounds bounds) {
            for (auto& particle : some) {
                visit(particle);
                bounds.extend(particle.position.matrix());
            }
            return bounds;
        },
        [](const Bounds& a, const Bounds& b) { return a.merged(b); });
}

template <class List>
Bounds boundsOf(const List& particles) {
    return visitAll(particles, [](const auto&) {});
}

} // namespace

Particles::Particles(const Stage& stage, const Solids& solids, std::vector<double> chargeVolumes)
    : _stage(stage), _solids(solids), _chargeVolumes(std::move(chargeVolumes)), _sources(stage, solids),
      _kept(toQuad(Vec3::Constant(-kParticleMargin)).matrix(),
            toQuad(stage.grid.cells.cast<double>() + Vec3::Constant(kParticleMargin - 1)).matrix()) {}

void Particles::seed(ParticleState& state, std::size_t charge, const GasGrid& gas) {
    const auto tracersBefore = [&](std::size_t end) {
        const auto sum = [&](std::size_t count) {
            return std::accumulate(_chargeVolumes.begin(), _chargeVolumes.begin() + std::ptrdiff_t(count),
                                   0.0);
        };
        return int(std::lround(_stage.scene.fire.tracers * sum(end) / sum(_chargeVolumes.size())));
    };
    auto id = std::uint32_t(tracersBefore(charge));
    const int count = tracersBefore(charge + 1) - int(id);
    if (count == 0)
        return;
    const Surface shape =
        _stage.chargeModels[charge]->surface.transformed(_stage.scene.charges[charge].worldFromShape());
    const Box box = shape.mesh.bounds();
    _field.fill(gas, _solids.walls(),
                cellsAround({toQuad(_stage.grid.gridFromWorld(box.min())).matrix(),
                             toQuad(_stage.grid.gridFromWorld(box.max())).matrix()}),
                FlowField::Holds::Momentum);
    const Obstacles obstacles(_solids, _solids.states());
    for (const Vec3& point : seedPoints(shape, _stage.grid, _chargeVolumes[charge], count, charge)) {
        if (!obstacles.contain(point)) {
            const Quad position = toQuad(_stage.grid.gridFromWorld(point));
            state.tracers.push_back({position, _field.velocity(position, _field.at(position).gas)});
            state.tracerIds.push_back(id);
        }
        ++id;
    }
    forgetBounds();
}

void Particles::advance(ParticleState& state, const GasGrid& gas, const std::vector<BodyState>& before,
                        std::int64_t step, double dt) {
    if (state.tracers.empty() && state.dust.empty() && _stage.scene.dust.rate == 0 &&
        _solids.breakage().dust().empty())
        return;
    const Obstacles obstacles(_solids, before);
    if (!_bounds)
        _bounds = boundsOf(state.tracers).merged(boundsOf(state.dust));
    if (!_bounds->isEmpty()) {
        _field.fill(gas, _solids.walls(), cellsAround(*_bounds), FlowField::Holds::Momentum);
        _field.markNearWalls(_solids.walls());
        for (const CellRange& cells : obstacles.smallBodies())
            _field.markNearWall(cells);
        _bounds = carryTracers(state, obstacles, float(dt)).merged(carryDust(state, obstacles, float(dt)));
    }
    const std::size_t old = state.dust.size();
    _sources.lift(state, gas, _solids, obstacles, step, dt);
    _sources.release(state, _solids.breakage().dust(), obstacles, step);
    _bounds->extend(boundsOf(std::span(state.dust).subspan(old)));
}

CellRange Particles::cellsAround(const Bounds& bounds) const {
    const auto cell = [&](const Quad& position) {
        return _stage.grid.cellAt(_stage.grid.worldFromGrid(toVec3(position)));
    };
    return {cell(bounds.min().array() - 2.5F), cell(bounds.max().array() + 2.5F)};
}

/// Returns whether it was deflected.
bool Particles::slide(const Quad& from, Quad& to, const Obstacles& obstacles) const {
    const Vec3 wanted = _stage.grid.worldFromGrid(toVec3(to));
    const std::optional<Vec3> end = obstacles.slide(_stage.grid.worldFromGrid(toVec3(from)), wanted);
    if (end == wanted)
        return false;
    if (end)
        to = toQuad(_stage.grid.gridFromWorld(*end));
    // One that a solid presses into a hard side is crushed too.
    if (!end || (_field.keptWithinHardSides(to) != to).any())
        to[0] = kGone;
    return true;
}

/// Heun's method, second order, with each step's closing velocity opening the next.
Bounds Particles::carryTracers(ParticleState& state, const Obstacles& obstacles, float dt) const {
    const float reach = dt / float(_stage.grid.voxel);
    const Bounds bounds = visitAll(state.tracers, [&](Tracer& tracer) {
        const Quad guess = tracer.position + reach * tracer.velocity;
        const FlowField::Sample sample = _field.at(guess);
        const Quad velocity = _field.velocity(guess, sample.gas);
        Quad next = _field.keptWithinHardSides(guess + 0.5F * reach * (velocity - tracer.velocity));
        if (sample.nearWall) [[unlikely]] {
            Quad slid = next;
            slide(tracer.position, slid, obstacles);
            next = slid;
        }
        tracer = {next, velocity};
    });
    if (_kept.contains(bounds))
        return bounds;
    std::size_t index = 0;
    std::erase_if(state.tracerIds, [&](std::uint32_t) { return isGone(state.tracers[index++].position); });
    std::erase_if(state.tracers, [&](const Tracer& tracer) { return isGone(tracer.position); });
    return boundsOf(state.tracers);
}

/// Dust that comes down where the wind is too weak to lift it has settled, and is removed.
Bounds Particles::carryDust(ParticleState& state, const Obstacles& obstacles, float dt) const {
    const Scene& scene = _stage.scene;
    const float reach = dt / float(_stage.grid.voxel);
    const Bounds bounds = visitAll(state.dust, [&](DustPuff& puff) {
        const FlowField::Sample sample = _field.at(puff.position);
        const Quad wind = _field.velocity(puff.position, sample.gas);
        const Quad velocity = dragged(puff.velocity, wind + puff.eddy, sample.gas[0], puff.diameter,
                                      float(scene.dust.density), float(scene.air.gravity), dt);
        const Quad free = puff.position + 0.5F * reach * (puff.velocity + velocity);
        Quad next = _field.keptWithinHardSides(free);
        const bool fast = (next - puff.position).abs().maxCoeff() > 1;
        if (sample.nearWall || fast)
            slide(puff.position, next, obstacles);
        const bool touched = (next != free).any();
        if (touched && next[3] > free[3] && (wind + puff.eddy).matrix().norm() < scene.dust.threshold)
            next[0] = kGone;
        puff.velocity = touched ? Quad((next - puff.position) / reach) : velocity;
        puff.position = next;
        puff.eddy =
            puff.eddy.abs().maxCoeff() > 1e-4F ? Quad(puff.eddy / (1 + dt * puff.eddyFade)) : Quad::Zero();
        puff.age += dt;
    });
    if (_kept.contains(bounds))
        return bounds;
    std::erase_if(state.dust, [&](const DustPuff& puff) { return isGone(puff.position); });
    return boundsOf(state.dust);
}

ParticleFrame Particles::describe(const ParticleState& state, const GasGrid& gas) const {
    const Scene& scene = _stage.scene;
    const Vec3f origin = _stage.grid.centre(Vec3i::Zero()).cast<float>();
    const auto inWorld = [&](const Quad& position) {
        return Vec3f(origin + float(_stage.grid.voxel) * position.tail<3>().matrix());
    };
    ParticleFrame frame;
    frame.tracerArea = std::cbrt(square(std::accumulate(_chargeVolumes.begin(), _chargeVolumes.end(), 0.0))) /
                       std::max(1, scene.fire.tracers);
    frame.dustMass = _sources.puffMass();

    frame.tracers.resize(state.tracers.size());
    if (!state.tracers.empty())
        _field.fill(gas, _solids.walls(), cellsAround(boundsOf(state.tracers)), FlowField::Holds::Pressure);
    tbb::parallel_for(std::size_t(0), state.tracers.size(), [&](std::size_t i) {
        const Tracer& tracer = state.tracers[i];
        const Quad held = _field.at(tracer.position).gas;
        frame.tracers[i] = {inWorld(tracer.position), tracer.velocity.tail<3>(),
                            held[0] > 0 ? held[1] / (kGasConstant * held[0]) : float(scene.air.temperature),
                            state.tracerIds[i]};
    });
    frame.dust.resize(state.dust.size());
    tbb::parallel_for(std::size_t(0), state.dust.size(), [&](std::size_t i) {
        const DustPuff& puff = state.dust[i];
        const double variance =
            2 * brownianDiffusivity(puff.diameter, scene.air.temperature, scene.air.pressure) * puff.age;
        frame.dust[i] = {inWorld(puff.position),
                         puff.velocity.tail<3>(),
                         puff.diameter,
                         float(variance),
                         puff.age,
                         puff.id};
    });
    return frame;
}

} // namespace brisance
