#include "core/solids/contact/ContactWorld.h"

#include <algorithm>

namespace brisance {
namespace {

/// Twice Bullet's default, which lets a wall of bricks sag.
constexpr int kSolverIterations = 20;
/// Below this speed, in m/s, bodies meet without a bounce, and so can come to rest.
constexpr double kLeastBounceSpeed = 1;
/// An overlap falls to 1/e of itself in this many seconds. It is undone without adding speed, or a millimetre
/// of it would launch a body.
constexpr double kOverlapRecoveryTime = 0.02;
/// A body in fast contact is swept, however short the step, once it overlaps by this share of its tolerance.
constexpr double kSinkingDepth = 0.25;
/// Bullet's gyroscopic term adds energy to a body that turns much further than this in a step, in radians.
/// Such a body keeps its axis instead.
constexpr double kMostGyroscopicTurn = 0.5;
/// A step is cut at no more impacts than this. At any others, the body waits for the step's end.
constexpr int kMostCuts = 32;
/// A body that an impact has turned off its path is swept again, up to this many times.
constexpr int kMostResweeps = 3;
/// The impulse of a kinematic body that presses into a fixed one, N s.
constexpr double kIrresistible = 1e15;

btDbvtVolume boundsAlong(const BodyPath& path, double radius) {
    btDbvtVolume bounds = btDbvtVolume::FromCR(path.start.getOrigin(), radius);
    bounds.SignedExpand(path.translation);
    return bounds;
}

bool passFilters(const btBroadphaseProxy& a, const btBroadphaseProxy& b) {
    return (a.m_collisionFilterGroup & b.m_collisionFilterMask) != 0 &&
           (b.m_collisionFilterGroup & a.m_collisionFilterMask) != 0;
}

std::pair<int, int> endsOf(const btPersistentManifold& manifold) {
    return {manifold.getBody0()->getUserIndex(), manifold.getBody1()->getUserIndex()};
}

double approachAt(const btPersistentManifold& manifold, const btManifoldPoint& point) {
    const auto velocityAt = [](const btCollisionObject* object, const btVector3& place) {
        const btRigidBody& rigid = *btRigidBody::upcast(object);
        return rigid.getVelocityInLocalPoint(place - rigid.getCenterOfMassPosition());
    };
    return point.m_normalWorldOnB.dot(velocityAt(manifold.getBody1(), point.m_positionWorldOnB) -
                                      velocityAt(manifold.getBody0(), point.m_positionWorldOnA));
}

/// Bullet finds one point of a cylinder in each step, and remembers the earlier ones where they were on it.
/// If it rolls, those are no longer under its axis, and their push would drive it on. So a point on its side
/// is moved round to where the normal meets it.
void followRolling(const btPersistentManifold& manifold, btManifoldPoint& point) {
    // A normal that is further than 45° from the axis is the side's, or the rim's.
    constexpr double leastSquaredSine = 0.5;
    for (const bool isFirst : {true, false}) {
        const btCollisionObject& object = isFirst ? *manifold.getBody0() : *manifold.getBody1();
        if (object.getCollisionShape()->getShapeType() != CYLINDER_SHAPE_PROXYTYPE)
            continue;
        const btVector3 outward = (isFirst ? -point.m_normalWorldOnB : point.m_normalWorldOnB) *
                                  object.getWorldTransform().getBasis();
        const btVector3 radial(outward.x(), outward.y(), 0);
        if (radial.length2() < leastSquaredSine)
            continue;
        btVector3& local = isFirst ? point.m_localPointA : point.m_localPointB;
        local = std::hypot(local.x(), local.y()) * radial.normalized() + btVector3(0, 0, local.z());
        const btVector3 moved = object.getWorldTransform() * local;
        (isFirst ? point.m_positionWorldOnA : point.m_positionWorldOnB) = moved;
        const btVector3& normal = point.m_normalWorldOnB;
        point.m_distance1 = normal.dot(point.m_positionWorldOnA - point.m_positionWorldOnB);
        if (isFirst)
            point.m_positionWorldOnB = moved - point.m_distance1 * normal;
        else
            point.m_positionWorldOnA = moved + point.m_distance1 * normal;
        point.m_localPointA = manifold.getBody0()->getWorldTransform().invXform(point.m_positionWorldOnA);
        point.m_localPointB = manifold.getBody1()->getWorldTransform().invXform(point.m_positionWorldOnB);
    }
}

/// Gathers the bodies that a query of either kind of tree finds.
struct FoundBodies : btBroadphaseAabbCallback, btDbvt::ICollide {
    using btDbvt::ICollide::Process;

    bool process(const btBroadphaseProxy* proxy) override {
        indices.push_back(static_cast<const btCollisionObject*>(proxy->m_clientObject)->getUserIndex());
        return true;
    }
    void Process(const btDbvtNode* leaf) override { indices.push_back(leaf->dataAsInt); }

    std::vector<int> indices;
};

} // namespace

BulletParts::BulletParts() {
    // Bullet otherwise finds one corner a step, and a box that lands flat on the ground is set spinning.
    constexpr int tiltsTried = 8;
    constexpr int fewestStablePoints = 3;
    configuration.setPlaneConvexMultipointIterations(tiltsTried, fewestStablePoints);
}

ContactWorld::ContactWorld(double gravity)
    : btDiscreteDynamicsWorld(&dispatcher, &broadphase, &solver, &configuration) {
    m_gravity = {0, 0, -gravity};
    m_solverInfo.m_numIterations = kSolverIterations;
    m_solverInfo.m_restitutionVelocityThreshold = kLeastBounceSpeed;
    m_solverInfo.m_splitImpulsePenetrationThreshold =
        1; // Above 0, every overlap is undone by a split impulse.
    m_solverInfo.m_leastSquaresResidualThreshold = 1e-12;
    m_dispatchInfo.m_deterministicOverlappingPairs = true;
    m_dispatchInfo.m_useContinuous = false;
    m_forceUpdateAllAabbs = false;
}

ContactWorld::~ContactWorld() {
    for (auto member = _members.rbegin(); member != _members.rend(); ++member)
        btDiscreteDynamicsWorld::removeRigidBody(member->body.get());
}

btRigidBody& ContactWorld::insert(std::size_t index, const btRigidBody::btRigidBodyConstructionInfo& info,
                                  int group, int meets, const Sweeping& sweeping) {
    _members.insert(
        _members.begin() + std::ptrdiff_t(index),
        {std::make_unique<btRigidBody>(info), sweeping, info.m_collisionShape->getAngularMotionDisc(), {}});
    renumberFrom(index);
    addRigidBody(&body(index), group, meets);
    return body(index);
}

void ContactWorld::erase(std::size_t index) {
    removeRigidBody(&body(index));
    _members.erase(_members.begin() + std::ptrdiff_t(index));
    renumberFrom(index);
}

void ContactWorld::renumberFrom(std::size_t index) {
    for (std::size_t i = index; i < _members.size(); ++i)
        body(i).setUserIndex(int(i));
}

/// Semi-implicit Euler: new velocities, and then the paths that they give. Where a path runs into something,
/// either the whole step is cut there and goes on from the impact, or that one path ends there.
void ContactWorld::advance(double dt) {
    _impulses.clear();
    std::vector<btVector3> velocitiesBefore;
    velocitiesBefore.reserve(_members.size());
    for (const Member& member : _members)
        velocitiesBefore.push_back(member.body->getLinearVelocity());
    // The whole step's weight goes into its first solve.
    applyGravity();
    solveContacts(dt, true);
    clearForces();
    correctFreeFall(velocitiesBefore, dt);

    for (int cuts = 0;; ++cuts) {
        std::vector<Impact> impacts = findImpacts(planPaths(dt), true);
        const double cut = cuts < kMostCuts ? timeToCutAt(impacts) : 1;
        std::erase_if(impacts, [&](const Impact& impact) { return impact.time > cut; });
        for (Impact& impact : impacts)
            impact.time = impact.time < cut ? impact.time / cut : 1;
        for (Member& member : _members)
            member.path.shorten(cut);
        for (int sweeps = 0; !impacts.empty() && sweeps <= kMostResweeps; ++sweeps)
            impacts = findImpacts(stopAt(impacts, sweeps == 0), false);
        followPaths();
        if (cut == 1)
            return;
        dt *= 1 - cut;
        solveContacts(dt, false);
    }
}

void ContactWorld::solveContacts(double dt, bool startsStep) {
    for (Member& member : _members) {
        const bool precesses =
            startsStep && dt * member.body->getAngularVelocity().length() < kMostGyroscopicTurn;
        member.body->setFlags(precesses ? BT_ENABLE_GYROSCOPIC_FORCE_IMPLICIT_BODY : 0);
        member.isSinking = false;
    }
    m_dispatchInfo.m_timeStep = m_solverInfo.m_timeStep = dt;
    m_solverInfo.m_warmstartingFactor = startsStep ? 1 : 0;
    m_solverInfo.m_erp2 = -std::expm1(-dt / kOverlapRecoveryTime);
    performDiscreteCollisionDetection();
    keepRealContacts();
    for (Member& member : _members)
        member.wasStopped = false;
    calculateSimulationIslands();
    const std::vector<const btManifoldPoint*> points = listImpulses();
    solveConstraints(m_solverInfo);
    for (std::size_t i = 0; i < points.size(); ++i)
        _impulses[_impulses.size() - points.size() + i].size += points[i]->m_appliedImpulse;
}

std::vector<const btManifoldPoint*> ContactWorld::listImpulses() {
    std::vector<const btManifoldPoint*> points;
    for (int m = 0; m < dispatcher.getNumManifolds(); ++m) {
        const btPersistentManifold& manifold = *dispatcher.getManifoldByIndexInternal(m);
        const std::array ends{manifold.getBody0()->getUserIndex(), manifold.getBody1()->getUserIndex()};
        if (std::ranges::none_of(ends, [&](int end) { return _members[end].isReported; }) ||
            std::ranges::none_of(ends, [&](int end) {
                return _members[end].body->isActive() &&
                       (_members[end].isDynamic() || _members[end].body->isKinematicObject());
            }))
            continue;
        for (int i = 0; i < manifold.getNumContacts(); ++i) {
            const btManifoldPoint& point = manifold.getContactPoint(i);
            const double approach = approachAt(manifold, point);
            const bool isForced = !_members[ends[0]].isDynamic() && !_members[ends[1]].isDynamic() &&
                                  point.getDistance() < 0 && approach > 0;
            points.push_back(&point);
            _impulses.push_back({ends, fromBullet(point.m_positionWorldOnB),
                                 fromBullet(point.m_normalWorldOnB), isForced ? kIrresistible : 0, approach});
        }
    }
    return points;
}

std::map<std::pair<int, int>, double> ContactWorld::gapsAfterImpacts() {
    std::map<std::pair<int, int>, double> gaps;
    for (int m = 0; m < dispatcher.getNumManifolds(); ++m) {
        const btPersistentManifold& manifold = *dispatcher.getManifoldByIndexInternal(m);
        const auto ends = endsOf(manifold);
        if (!_members[ends.first].wasStopped && !_members[ends.second].wasStopped)
            continue;
        for (int i = 0; i < manifold.getNumContacts(); ++i) {
            const double gap = manifold.getContactPoint(i).getDistance();
            double& least = gaps.try_emplace(ends, gap).first->second;
            least = std::min(least, gap);
        }
    }
    return gaps;
}

/// Bullet brakes a body that is about to touch, by a share that depends on the step, and that takes its
/// bounce away. So a fast contact counts only once it is made.
void ContactWorld::keepRealContacts() {
    const std::map<std::pair<int, int>, double> nearest = gapsAfterImpacts();
    for (int m = 0; m < dispatcher.getNumManifolds(); ++m) {
        btPersistentManifold& manifold = *dispatcher.getManifoldByIndexInternal(m);
        Member& first = _members[endsOf(manifold).first];
        Member& second = _members[endsOf(manifold).second];
        // Bullet's point may not be the very deepest. A body that the sweep has stopped must get its contact
        // all the same, or it would be stopped there for ever.
        const auto gap = nearest.find(endsOf(manifold));
        const double touching =
            gap == nearest.end()
                ? 0
                : std::max(0.0, gap->second + std::min(first.sweeping.tolerance, second.sweeping.tolerance));
        for (int i = manifold.getNumContacts() - 1; i >= 0; --i) {
            btManifoldPoint& point = manifold.getContactPoint(i);
            followRolling(manifold, point);
            if (std::abs(approachAt(manifold, point)) <= kLeastBounceSpeed) {
                point.m_distance1 +=
                    std::clamp(-point.m_distance1, 0.0, first.sweeping.slop + second.sweeping.slop);
                continue;
            }
            if (point.getDistance() > touching) {
                manifold.removeContactPoint(i);
                continue;
            }
            point.setDistance(std::min(point.getDistance(), 0.0));
            for (Member* member : {&first, &second})
                if (-point.getDistance() > kSinkingDepth * member->sweeping.tolerance)
                    member->isSinking = true;
            // An impact's impulse is no guess at the next step's.
            point.m_appliedImpulse = point.m_appliedImpulseLateral1 = point.m_appliedImpulseLateral2 = 0;
        }
    }
}

/// Semi-implicit Euler falls too far by ½ g Δt² a step. Taking that back makes a free path an exact parabola.
void ContactWorld::correctFreeFall(const std::vector<btVector3>& velocitiesBefore, double dt) {
    const btVector3 gain = dt * m_gravity;
    for (std::size_t i = 0; i < _members.size(); ++i)
        if (btRigidBody& rigid = *_members[i].body;
            (rigid.getLinearVelocity() - velocitiesBefore[i] - gain).length2() < 1e-12 * gain.length2())
            rigid.getWorldTransform().getOrigin() -= dt / 2 * gain;
}

std::vector<int> ContactWorld::planPaths(double dt) {
    std::vector<int> movers;
    for (int i = 0; i < int(_members.size()); ++i) {
        Member& member = _members[i];
        const btRigidBody& rigid = *member.body;
        const double seconds = rigid.isActive() ? dt : 0;
        member.path = {rigid.getWorldTransform(), seconds * rigid.getLinearVelocity(),
                       seconds * rigid.getAngularVelocity()};
        // Half, since two may close on each other.
        const double harmless = member.isDynamic() ? member.sweeping.tolerance / 2 : 0;
        if (member.isSinking || member.path.translation.length() + member.turningTravel() > harmless)
            movers.push_back(i);
    }
    return movers;
}

std::vector<std::pair<int, int>> ContactWorld::pairsAlongPaths(const std::vector<int>& movers) {
    // The broad phase knows only where bodies start.
    btDbvt paths;
    const bool onlyRubble = std::ranges::all_of(movers, [&](int i) { return _members[i].sweeping.isRubble; });
    for (std::size_t k = 0; k < movers.size() && !onlyRubble; ++k)
        paths.insert(boundsAlong(_members[movers[k]].path, _members[movers[k]].radius), nullptr)->dataAsInt =
            movers[k];

    std::vector<std::pair<int, int>> pairs;
    FoundBodies found;
    for (const int i : movers) {
        const Member& mover = _members[i];
        const btDbvtVolume bounds = boundsAlong(mover.path, mover.radius);
        found.indices.clear();
        broadphase.aabbTest(bounds.Mins(), bounds.Maxs(), found);
        if (!mover.sweeping.isRubble)
            paths.collideTV(paths.m_root, bounds, found);
        for (const int j : found.indices) {
            const Member& other = _members[j];
            if (i != j && !(mover.sweeping.isRubble && other.sweeping.isRubble) &&
                passFilters(*mover.body->getBroadphaseHandle(), *other.body->getBroadphaseHandle()))
                pairs.emplace_back(std::min(i, j), std::max(i, j));
        }
    }
    std::ranges::sort(pairs);
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    return pairs;
}

double ContactWorld::relativeTravel(int first, int second) const {
    const Member& a = _members[first];
    const Member& b = _members[second];
    return a.path.translation.distance(b.path.translation) + a.turningTravel() + b.turningTravel();
}

std::vector<ContactWorld::Impact> ContactWorld::findImpacts(const std::vector<int>& movers,
                                                            bool betweenDynamic) {
    std::vector<Impact> impacts;
    for (auto [first, second] : pairsAlongPaths(movers)) {
        if (!_members[first].isDynamic())
            std::swap(first, second);
        const Member& a = _members[first];
        const Member& b = _members[second];
        const double tolerance = std::min(a.sweeping.tolerance, b.sweeping.tolerance);
        if (!a.isDynamic() || (b.isDynamic() && !betweenDynamic))
            continue;
        if (!(relativeTravel(first, second) > (a.isSinking || b.isSinking ? 0 : tolerance)))
            continue;
        if (const auto touch = timeOfImpact({*a.body->getCollisionShape(), a.path},
                                            {*b.body->getCollisionShape(), b.path}, tolerance))
            impacts.push_back({touch->time, first, second, touch->normal, touch->lift});
    }
    std::ranges::stable_sort(impacts, {}, &Impact::time);
    return impacts;
}

/// A body that waits at an impact falls behind. The step is cut if that could be by more than its own size.
double ContactWorld::timeToCutAt(const std::vector<Impact>& impacts) const {
    for (const auto& [time, first, second, normal, lift] : impacts)
        for (const int i : {first, second})
            if (const Member& member = _members[i];
                member.isDynamic() && !member.sweeping.isRubble &&
                (1 - time) * relativeTravel(first, second) > member.radius)
                return time;
    return 1;
}

/// The lighter of the two gives way.
void ContactWorld::liftOut(const Impact& impact) {
    Member& a = _members[impact.first];
    Member& b = _members[impact.second];
    if (a.body->getInvMass() >= b.body->getInvMass())
        a.path.start.getOrigin() += impact.lift;
    else
        b.path.start.getOrigin() -= impact.lift;
}

/// From its first impact on, a body moves as one with what it has met, or slides along it if that is fixed.
/// Without the slide, a shard that tumbles fast along the ground would hardly advance. It keeps its velocity,
/// and the next solve gives it its bounce.
std::vector<int> ContactWorld::stopAt(const std::vector<Impact>& impacts, bool slide) {
    std::vector<bool> stopped(_members.size());
    std::vector<int> carried;
    for (const Impact& impact : impacts) {
        const auto& [time, first, second, normal, lift] = impact;
        if (!stopped[first] && !stopped[second])
            liftOut(impact);
        const Member& a = _members[first];
        const Member& b = _members[second];
        btVector3 together(0, 0, 0);
        if (b.isDynamic()) {
            const double shareOfB = b.body->getMass() / (a.body->getMass() + b.body->getMass());
            together = (1 - time) * a.path.translation.lerp(b.path.translation, shareOfB);
        } else if (b.body->isKinematicObject()) {
            const btVector3 centre = a.path.at(time).getOrigin();
            together = b.path.at(1) * b.path.at(time).invXform(centre) - centre;
        } else if (slide) {
            const btVector3 rest = (1 - time) * a.path.translation;
            together = rest - std::min(0.0, rest.dot(normal)) * normal;
        }
        for (const int i : {first, second}) {
            if (stopped[i] || !_members[i].isDynamic())
                continue;
            stopped[i] = _members[i].wasStopped = true;
            _members[i].path.shorten(time);
            _members[i].path.translation += together;
            if (!together.isZero())
                carried.push_back(i);
        }
    }
    return carried;
}

void ContactWorld::followPaths() {
    for (const Member& member : _members) {
        if (member.path.translation.isZero() && member.path.rotation.isZero() &&
            member.path.start == member.body->getWorldTransform())
            continue;
        btTransform end = member.path.at(1);
        end.setRotation(end.getRotation().normalized());
        member.body->setCenterOfMassTransform(end);
        if (!member.body->isActive())
            member.body->forceActivationState(ACTIVE_TAG);
    }
}

} // namespace brisance
