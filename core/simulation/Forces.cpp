#include "core/simulation/Forces.h"

#include "core/fire/ForcedGas.h"
#include "core/scene/Bursts.h"
#include "core/stage/Track.h"
#include "core/support/Random.h"

#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

/// In one go, gas gains no more than this share of the speed that the step was sized for.
constexpr double kMostForcedGain = 0.25;

} // namespace

Forces::Forces(const Stage& stage, const Solids& solids)
    : _stage(stage), _solids(solids), _depths(stage.scene.forces.size()) {}

void Forces::place(const SimulationState& now) {
    const Scene& scene = _stage.scene;
    const double time = now.clock.time;
    _acting.clear();
    for (std::size_t i = 0; i < scene.forces.size(); ++i) {
        const Force& force = scene.forces[i];
        if (!force.enabled || time < force.from || time >= force.until)
            continue;
        if (!_depths[i])
            _depths[i].emplace(*_stage.forceModels[i]);
        Transform parent = Transform::Identity();
        if (const std::optional<int> owner = parentOf(force, scene.objects)) {
            const std::optional<int> body = _solids.bodyAt(*owner, force.position);
            parent = body ? _solids.worldFromShape(*body)
                          : authoredTransform(scene.objects[*owner], nullptr, time);
        }
        _acting.emplace_back(force, *_depths[i], trackedTransform(force, parent), scene, now.fireball, time);
    }
}

bool Forces::anyOnBodies() const {
    return std::ranges::any_of(_acting, [](const ForceField& field) { return field.force().onBodies; });
}

/// Still air is woken only before any blast. A shock wakes it soon enough, and slow flow's window holds all
/// that matters to the smoke.
void Forces::actOnGas(SimulationState& now, double dt) const {
    GasGrid& gas = now.gas;
    for (const ForceField& field : _acting)
        if (const CellRange cells = cellsReachedBy(field, gas.layout());
            !now.clock.isSlow() && now.fireball == 0 && field.force().onGas && !field.needsSmoke() &&
            !cells.isEmpty())
            gas.activate(cells.min(), cells.max());
    forceGas(gas, _solids.walls(), now.clock.isSlow() ? now.slowWindow.cells() : gas.layout().allCells(),
             _acting, dt, kMostForcedGain * now.clock.signal);
}

Vec3 Forces::gainOf(const BodyState& body, double dt) const {
    Vec3 gain = Vec3::Zero();
    for (const ForceField& field : _acting)
        if (field.force().onBodies)
            gain += field.gain(body.pose.position, body.velocity + gain, dt);
    return gain;
}

void Forces::actOnDebris(DebrisState& debris, double dt) const {
    const Vec3& origin = _stage.scene.domain.min;
    for (const ForceField& field : _acting) {
        if (!field.force().onDebris)
            continue;
        tbb::parallel_for_each(debris.projectiles, [&](Projectile& p) {
            const Vec3 point = origin + p.position.cast<double>();
            p.velocity += field.gain(point, p.velocity.cast<double>(), dt).cast<float>();
            // What glows or smokes has less time left for it.
            p.life -= (1 - field.shareKept(point, dt)) * std::max(0.0F, p.life - p.age);
        });
    }
    if (anyFades(&Force::onDebris))
        tbb::parallel_for_each(debris.puffs, [&](TrailPuff& puff) {
            puff.smoke *= shareKept(origin + puff.position.cast<double>(), &Force::onDebris, dt);
        });
}

bool Forces::thinTracers(SimulationState& now, double dt) const {
    if (!anyFades(&Force::onGas))
        return false;
    Tracers& tracers = now.particles.tracers;
    tracers.keepIf([&](std::size_t i) {
        const Vec3 point = now.gas.layout().worldFromGrid(tracers.at(i).position.tail<3>().cast<double>());
        return Random(now.clock.steps, tracers.ids[i]).uniform() < shareKept(point, &Force::onGas, dt);
    });
    return true;
}

bool Forces::anyFades(bool Force::*target) const {
    return _stage.scene.burning.dissipation > 0 || std::ranges::any_of(_acting, [&](const ForceField& field) {
               return field.force().type == ForceType::Fade && field.force().*target;
           });
}

float Forces::shareKept(const Vec3& point, bool Force::*target, double dt) const {
    auto kept = float(std::exp(-_stage.scene.burning.dissipation * dt));
    for (const ForceField& field : _acting)
        kept *= field.force().*target ? field.shareKept(point, dt) : 1;
    return kept;
}

} // namespace brisance
