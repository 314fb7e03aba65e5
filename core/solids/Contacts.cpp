#include "core/solids/Contacts.h"

#include "core/fracture/Pieces.h"
#include "core/solids/BulletTypes.h"
#include "core/solids/Materials.h"

namespace brisance {
namespace {

// Collision groups: a bit for each side of the domain, and then these.
constexpr int kRigidGroup = 1 << 6;
constexpr int kDrivenGroup = 1 << 7;
/// Debris meets only what stands still or is keyframed, which saves most of the cost of a heap.
constexpr int kDebrisGroup = 1 << 8;

/// A body has come to rest once it has stayed for this long, in seconds, below the speed that it would gain
/// by falling for kRestFall. Bullet puts a heap to sleep when all of it has, and then it neither creeps nor
/// costs.
constexpr double kRestTime = 0.02;
constexpr double kRestFall = 0.001;
/// Rubble never quite stops trembling, so both are longer for it.
constexpr double kRubbleRestTime = 0.06;
constexpr double kRubbleRestFall = 0.015;

btTransform shapeTransform(const Pose& pose, const CollisionShape& shape) {
    return btTransform(toBullet(Quaternion(pose.rotation * shape.bodyFromShape)), toBullet(pose.position));
}

/// The sides that a body collides with: all but those it starts beyond, or spans from one to the other, as a
/// piston wider than its domain does.
int sidesMetBy(const Body& body, const Box& domain) {
    if (body.fragment)
        return kRigidGroup - 1;
    const Box box = transformed(body.bounds, body.startingState().pose.worldFromBody());
    const double slack = 1e-6 * domain.sizes().maxCoeff();
    int sides = 0;
    for (int axis = 0; axis < 3; ++axis) {
        if (box.min()[axis] < domain.min()[axis] + slack && box.max()[axis] > domain.max()[axis] - slack &&
            (axis < 2 || box.min()[axis] < domain.min()[axis] - slack))
            continue;
        sides |= (box.max()[axis] > domain.min()[axis] ? 1 : 0) << 2 * axis;
        sides |= (box.min()[axis] < domain.max()[axis] ? 2 : 0) << 2 * axis;
    }
    return sides;
}

} // namespace

struct Contacts::World {
    World() {
        btContactSolverInfo& settings = dynamics.getSolverInfo();
        settings.m_numIterations = 20;
        settings.m_warmstartingFactor = 1;
        // Steps are a hundred times shorter than a game's. Overlap must be undone without adding speed, or a
        // millimetre of it would launch a body.
        settings.m_splitImpulsePenetrationThreshold = 1;
        settings.m_erp2 = 0.02;
        settings.m_restitutionVelocityThreshold = 1;
        settings.m_leastSquaresResidualThreshold = 1e-12;
        dynamics.getDispatchInfo().m_deterministicOverlappingPairs = true;
    }
    World(const World&) = delete;
    World& operator=(const World&) = delete;
    ~World() {
        for (auto body = bodies.rbegin(); body != bodies.rend(); ++body)
            dynamics.removeRigidBody(body->get());
    }

    /// Bullet multiplies the two bodies' coefficients, so each holds the root of its own.
    void add(btRigidBody::btRigidBodyConstructionInfo info, const MaterialProperties& material, int group,
             int meets) {
        info.m_friction = std::sqrt(material.friction);
        info.m_restitution = std::sqrt(material.bounce);
        btRigidBody& body = *bodies.emplace_back(std::make_unique<btRigidBody>(info));

        dynamics.addRigidBody(&body, group, meets);
    }

    btDefaultCollisionConfiguration configuration;
    btCollisionDispatcher dispatcher{&configuration};
    btDbvtBroadphase broadphase;
    btSequentialImpulseConstraintSolver solver;
    btDiscreteDynamicsWorld dynamics{&dispatcher, &broadphase, &solver, &configuration};
    std::vector<std::unique_ptr<btCollisionShape>> sides;
    std::vector<std::unique_ptr<btRigidBody>> bodies; ///< The scene's in order, then the sides.
};

Contacts::Contacts(const std::vector<Body>& bodies, const PhysicalStage& stage)
    : _bodies(bodies), _stage(stage) {
    for (const Body& body : bodies)
        _shapes.emplace_back(body);
}

Contacts::~Contacts() = default;

void Contacts::forget() {
    _world.reset();
}

void Contacts::reshape(std::size_t body) {
    forget();
    if (body < _shapes.size())
        _shapes[body] = CollisionShape(_bodies[body]);
    else
        _shapes.emplace_back(_bodies[body]);
}

void Contacts::buildWorld(const std::vector<BodyState>& states) {
    _world = std::make_unique<World>();
    _world->dynamics.setGravity({0, 0, -_stage.scene.air.gravity});
    const Box domain = _stage.grid.bounds();
    for (std::size_t i = 0; i < _bodies.size(); ++i) {
        const Body& body = _bodies[i];
        btRigidBody::btRigidBodyConstructionInfo info(
            body.isRigid() ? body.mass : 0, nullptr, _shapes[i].get(),
            toBullet(body.isRigid() ? _shapes[i].inertia : Vec3::Zero()));
        info.m_startWorldTransform = shapeTransform(states[i].pose, _shapes[i]);
        const MaterialProperties material = materialOf(body.object());
        if (!body.isRigid())
            _world->add(info, material, kDrivenGroup, kRigidGroup | kDebrisGroup);
        else if (body.fragment && body.fragment->isDebris)
            _world->add(info, material, kDebrisGroup, kDrivenGroup | sidesMetBy(body, domain));
        else
            _world->add(info, material, kRigidGroup, kRigidGroup | kDrivenGroup | sidesMetBy(body, domain));
        if (body.isKeyframed())
            _world->bodies.back()->setCollisionFlags(btCollisionObject::CF_KINEMATIC_OBJECT);
    }
    for (int side = 0; side < 6; ++side) {
        if (_stage.scene.domain.boundaries[side] != Boundary::Hard)
            continue;
        const Vec3 inward = Vec3::Unit(side / 2) * (side % 2 == 0 ? 1 : -1);
        _world->sides.push_back(std::make_unique<btStaticPlaneShape>(
            toBullet(inward), inward.dot(side % 2 == 0 ? domain.min() : domain.max())));
        _world->add({0, nullptr, _world->sides.back().get()}, materialOf(Object()), 1 << side,
                    kRigidGroup | kDebrisGroup);
    }
}

void Contacts::step(std::vector<BodyState>& states, double dt) {
    if (!_world)
        buildWorld(states);
    const auto isSlow = [&](std::size_t i) {
        return states[i].topSpeed(_bodies[i].radius) <
               (_bodies[i].fragment ? kRubbleRestFall : kRestFall) * _stage.scene.air.gravity;
    };
    for (std::size_t i = 0; i < _bodies.size(); ++i) {
        btRigidBody& body = *_world->bodies[i];
        if (_bodies[i].isRigid()) {
            body.setLinearVelocity(toBullet(states[i].velocity));
            body.setAngularVelocity(toBullet(states[i].spin));
            const bool resting =
                states[i].restTime >= (_bodies[i].fragment ? kRubbleRestTime : kRestTime) && isSlow(i);
            if (!resting || body.getActivationState() != ISLAND_SLEEPING)
                body.forceActivationState(resting ? WANTS_DEACTIVATION : ACTIVE_TAG);
        } else if (_bodies[i].isKeyframed()) {
            // Bullet derives a kinematic body's velocity from how far it is from its interpolation transform.
            btTransform before;
            const btTransform now = shapeTransform(states[i].pose, _shapes[i]);
            btTransformUtil::integrateTransform(now, toBullet(states[i].velocity), toBullet(states[i].spin),
                                                -dt, before);
            body.setInterpolationWorldTransform(before);
            body.setWorldTransform(now);
            body.forceActivationState(DISABLE_DEACTIVATION);
        }
    }
    _world->dynamics.stepSimulation(dt, 0);
    for (std::size_t i = 0; i < _bodies.size(); ++i) {
        const btRigidBody& body = *_world->bodies[i];
        BodyState& state = states[i];
        if (!_bodies[i].isRigid())
            continue;
        // A sleeper keeps the speed that the gas has given it, which adds up until it wakes. Friction takes
        // rubble's away.
        if (body.getActivationState() == ISLAND_SLEEPING) {
            const double lost = _bodies[i].fragment ? 0.3 * _stage.scene.air.gravity * dt : 0;
            const double kept = std::max(0.0, 1 - lost / (state.topSpeed(_bodies[i].radius) + 1e-30));
            state.velocity *= kept;
            state.spin *= kept;
            continue;
        }
        state.pose = {fromBullet(body.getCenterOfMassPosition()),
                      fromBullet(body.getOrientation()) * _shapes[i].bodyFromShape.conjugate()};
        state.velocity = fromBullet(body.getLinearVelocity());
        state.spin = fromBullet(body.getAngularVelocity());
        state.restTime = isSlow(i) ? state.restTime + dt : 0;
    }
}

} // namespace brisance
