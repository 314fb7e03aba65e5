#include "core/simulation/BodyDirector.h"

#include "core/scene/Units.h"
#include "core/stage/Arc.h"
#include "core/support/Text.h"

namespace brisance {
namespace {

/// A body takes up its arc's velocity with a time constant of this share of its flight. That is under a
/// frame, as for a blast's own push.
constexpr double kThrowShare = 0.025;
/// After this share it is corrected by no more than that many g, so that it never hovers, and a collision can
/// spoil its flight. Until then a part or a fragment passes through others, or it would stick in its own
/// frame.
constexpr double kThrowingEnds = 0.2;
constexpr double kMostCorrection = 0.3;
/// About how many of a body's vertices are searched for its lowest.
constexpr std::size_t kFootSamples = 300;

bool isBeingThrown(const Errand& errand, double time) {
    return errand.phase == Errand::Phase::Flying &&
           time < std::lerp(errand.launch, errand.arrival, kThrowingEnds);
}

} // namespace

BodyDirector::BodyDirector(const Stage& stage, Solids& solids, std::vector<Errand>& errands)
    : _stage(stage), _solids(solids), _errands(errands) {
    for (int i = 0; i < int(stage.scene.objects.size()); ++i) {
        const Object& object = stage.scene.objects[i];
        if (object.enabled && (object.motion == Motion::Rigid || object.motion == Motion::Breakable))
            add(i, {}, object.direction);
        for (std::size_t k = 0; object.enabled && object.comesApart() && k < object.pieces.size(); ++k)
            add(i, object.pieces[k].position, object.pieces[k].direction);
    }
    _errands.resize(_orders.size());
}

void BodyDirector::add(int object, const std::optional<Vec3>& point, const Direction& direction) {
    if (!direction.isGiven())
        return;
    const Domain& domain = _stage.scene.domain;
    Order& order = _orders.emplace_back(
        Order{object, point, direction, domain.hasGround() ? domain.min.z() : -INFINITY});
    const Vec3 above = direction.aim + domain.voxel * Vec3::UnitZ();
    const Vec3 below = direction.aim - (domain.max.z() - domain.min.z()) * Vec3::UnitZ();
    for (std::size_t i = 0; direction.isAimed() && i < _solids.bodies().size(); ++i) {
        const Pose& pose = _solids.states()[i].pose;
        if (const Body& body = _solids.bodies()[i]; !body.moves())
            if (const auto hit = body.rays().firstHit(pose.toBody(above), pose.toBody(below)))
                order.floor = std::max(order.floor, std::lerp(above.z(), below.z(), hit->along));
    }
}

void BodyDirector::findBodies() {
    const std::vector<Body>& bodies = _solids.bodies();
    for (Order& order : _orders) {
        const auto weight = [&](const Body& body) { return body.index == order.object ? body.mass : -1; };
        order.body = order.point ? _solids.bodyAt(order.object, *order.point).value_or(0)
                                 : int(std::ranges::max_element(bodies, {}, weight) - bodies.begin());
    }
}

void BodyDirector::update(double time, const std::vector<Detonation>& blasts, double fireball) {
    findBodies();
    for (std::size_t i = 0; i < _orders.size(); ++i) {
        const Order& order = _orders[i];
        Errand& errand = _errands[i];
        const BodyState& state = _solids.states()[order.body];
        using enum Errand::Phase;
        if (errand.phase == Waiting && isLetGo(order, time, blasts, fireball)) {
            letGo(order);
            errand.phase = order.direction.isAimed() ? Loose : Done;
        }
        if (errand.phase == Loose && !_solids.bodies()[order.body].held)
            errand = {Flying, time,
                      time + Arc(state.pose.position, order.direction, _stage.scene.air.gravity).seconds()};
        if (errand.phase == Flying && time >= errand.arrival) {
            errand.phase = Done;
            const Vec3 off =
                state.pose.position - (time - errand.arrival) * state.velocity - order.direction.aim;
            errand.miss =
                std::max(off.head<2>().norm(), std::abs(off.z()) - _solids.bodies()[order.body].radius);
        }
    }
    takeHold(time);
}

/// One that is aimed waits for a blast, unless it has a time or a velocity of its own. A shock crosses the
/// fireball at once, and goes on at about the speed of sound.
bool BodyDirector::isLetGo(const Order& order, double time, const std::vector<Detonation>& blasts,
                           double fireball) const {
    if (order.direction.heldUntil != kOff || !_stage.scene.objects[order.object].velocity.isZero())
        return time >= order.direction.heldUntil;
    const double soundSpeed = std::sqrt(kGamma * kGasConstant * _stage.scene.air.temperature);
    return std::ranges::any_of(blasts, [&](const Detonation& blast) {
        return (_solids.states()[order.body].pose.position - blast.centre).norm() <=
               fireball / 2 + _solids.bodies()[order.body].radius + soundSpeed * (time - blast.time);
    });
}

/// An object that was held gets its own velocity only now.
void BodyDirector::letGo(const Order& order) {
    const Object& object = _stage.scene.objects[order.object];
    for (int i = 0; !order.point && order.direction.heldUntil != kOff && i < int(_solids.bodies().size());
         ++i)
        if (const Body& body = _solids.bodies()[i]; body.index == order.object && !body.held)
            _solids.setMotion(i, object.velocity, object.angularVelocity * kRadiansPerDegree);
}

void BodyDirector::takeHold(double time) {
    findBodies();
    std::set<int> pinned;
    std::set<int> leaving;
    for (std::size_t i = 0; i < _orders.size(); ++i) {
        const Order& order = _orders[i];
        const bool isPart = order.point || !_stage.scene.objects[order.object].shape.part.empty();
        if (isPart && isBeingThrown(_errands[i], time))
            leaving.insert(order.body);
        if (_errands[i].phase != Errand::Phase::Waiting)
            continue;
        if (order.point && time < order.direction.heldUntil)
            pinned.insert(order.body);
        for (int body = 0; !order.point && body < int(_solids.bodies().size()); ++body)
            if (_solids.bodies()[body].index == order.object)
                pinned.insert(body);
    }
    _solids.direct(pinned, leaving);
}

/// Over its mark, and as high as its lowest corner will then keep it.
Vec3 BodyDirector::landingOf(const Order& order, double secondsLeft) const {
    const Vec3 down =
        _solids.states()[order.body].after(secondsLeft).pose.rotation.conjugate() * -Vec3::UnitZ();
    const std::vector<Vec3>& vertices = _solids.bodies()[order.body].surface.mesh.vertices;
    double reach = 0;
    for (std::size_t i = 0; i < vertices.size(); i += vertices.size() / kFootSamples + 1)
        reach = std::max(reach, vertices[i].dot(down));
    Vec3 landing = order.direction.aim;
    landing.z() = std::max(landing.z(), order.floor + reach);
    return landing;
}

void BodyDirector::steer(int body, BodyState& gain, double time, double dt) const {
    for (std::size_t i = 0; i < _orders.size(); ++i) {
        const Errand& errand = _errands[i];
        if (_orders[i].body != body || errand.phase != Errand::Phase::Flying)
            continue;
        const BodyState& state = _solids.states()[body];
        const double flight = errand.arrival - errand.launch;
        const double left = errand.arrival - time;
        const double gravity = _stage.scene.air.gravity;
        const Vec3 wanted =
            (landingOf(_orders[i], left) - state.pose.position) / left + gravity * left / 2 * Vec3::UnitZ();
        gain.velocity = -std::expm1(-dt / (kThrowShare * flight)) * (wanted - state.velocity);
        if (const double most = kMostCorrection * kStandardGravity * dt;
            !isBeingThrown(errand, time) && gain.velocity.norm() > most)
            gain.velocity *= most / gain.velocity.norm();
        // It stays in a blast that would have thrown it clear, and would be spun without end. Its rim goes no
        // faster than it flies.
        const Vec3 spin = state.spin + gain.spin;
        if (const double most = kStandardGravity * flight / 2 / _solids.bodies()[body].radius;
            spin.norm() > most)
            gain.spin = most * spin.normalized() - state.spin;
    }
}

std::vector<std::string> BodyDirector::warnings() const {
    std::vector<std::string> warnings;
    for (std::size_t i = 0; i < _orders.size(); ++i) {
        const Errand& errand = _errands[i];
        const char* const advice[] = {
            "no blast reached it, or it is held for too long.",
            "it never came loose. Weaken it there with a region.",
            "the shot ends before it comes down. Extend the shot, or lower its loft."};
        const std::string cause = errand.phase != Errand::Phase::Done
                                      ? advice[int(errand.phase)]
                                      : "it hit something, and missed by " +
                                            formatQuantity(errand.miss, Dimension::Length, 2) +
                                            ". Raise its loft, or move the mark.";
        if (_orders[i].direction.isAimed() &&
            (errand.phase != Errand::Phase::Done || errand.miss > kMarkRadius))
            warnings.push_back("The aim of " + inQuotes(_solids.bodies()[_orders[i].body].name) +
                               " was not met: " + cause);
    }
    return warnings;
}

} // namespace brisance
