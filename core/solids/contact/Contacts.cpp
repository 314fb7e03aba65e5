#include "core/solids/contact/Contacts.h"

#include "core/geometry/PieceShape.h"
#include "core/solids/contact/ContactWorld.h"
#include "core/stage/MaterialTable.h"

#include <utility>

namespace brisance {
namespace {

// Collision groups: a bit for each side of the domain, and then these.
constexpr int kRigidGroup = 1 << 6;
constexpr int kDrivenGroup = 1 << 7;
/// Debris meets only what stands still or is keyframed, which saves most of the cost of a heap.
constexpr int kDebrisGroup = 1 << 8;
/// A keyframed body meets a held one that can break. Bullet moves neither, but finds where they touch.
constexpr int kKeyframedGroup = 1 << 9;
constexpr int kBreakableGroup = 1 << 10;

/// In seconds. Stacks stand at this step, and longer ones would save little beside the gas's cost.
constexpr double kLongestContactStep = 0.003;
/// Among small bodies it is shorter, so that g Δt² is at most this share of any one's radius. Bullet holds a
/// resting contact over ten times that.
constexpr double kFallPerStep = 0.002;

/// A body is at rest once it has stayed for `time` below the speed that it would gain by falling for
/// `fallTime`, both in seconds. Bullet puts a heap to sleep when all of it is, and then it neither creeps nor
/// costs.
struct RestTest {
    double time;
    double fallTime;
    double friction; ///< The coefficient that holds it while it sleeps.
};
/// Its friction is below any resistance to rolling.
constexpr RestTest kBodyRest{0.02, 0.001, 0.02};
/// Rubble never quite stops trembling, so its test is looser, and a breeze must not keep a whole heap awake.
/// Its friction is below that of any material that breaks into rubble.
constexpr RestTest kRubbleRest{0.06, 0.015, 0.3};
/// A small body at rest also moves less than this many of its radii in a second.
constexpr double kMostRestRadii = 0.1;

/// A hard side of the domain. Bullet's own plane has no bounds, so every cell of every body would be tested
/// against it at every step, however far off.
class SideShape : public btStaticPlaneShape {
public:
    SideShape(int side, const Box& domain)
        : btStaticPlaneShape(toBullet(inwardAt(side)),
                             inwardAt(side).dot(side % 2 == 0 ? domain.min() : domain.max())),
          _bounds(Vec3::Constant(-BT_LARGE_FLOAT), Vec3::Constant(BT_LARGE_FLOAT)) {
        // Bullet holds a contact over this share of a body's radius, and few bodies outgrow the domain.
        const double reach = gContactBreakingThreshold * domain.diagonal().norm() / 2;
        const int axis = side / 2;
        if (side % 2 == 0)
            _bounds.max()[axis] = domain.min()[axis] + reach;
        else
            _bounds.min()[axis] = domain.max()[axis] - reach;
    }

    /// It is never moved, but a compound asks for these in its own space, where they have no limit.
    void getAabb(const btTransform& pose, btVector3& low, btVector3& high) const override {
        if (!(pose == btTransform::getIdentity()))
            return btStaticPlaneShape::getAabb(pose, low, high);
        low = toBullet(_bounds.min());
        high = toBullet(_bounds.max());
    }

private:
    static Vec3 inwardAt(int side) { return Vec3::Unit(side / 2) * (side % 2 == 0 ? 1 : -1); }

    Box _bounds;
};

const RestTest& restTestOf(const Body& body) {
    return body.isRubble ? kRubbleRest : kBodyRest;
}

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

/// Bullet multiplies the two bodies' coefficients, so each holds the root of its own.
btRigidBody::btRigidBodyConstructionInfo ofMaterial(btRigidBody::btRigidBodyConstructionInfo info,
                                                    const Object& object) {
    const MaterialProperties material = materialOf(object);
    info.m_friction = std::sqrt(material.friction);
    info.m_restitution = std::sqrt(material.bounce);
    return info;
}

} // namespace

struct Contacts::World {
    explicit World(const PhysicalScene& scene)
        : domain(VoxelGrid::of(scene.domain).bounds()), dynamics(scene.air.gravity) {}

    Box domain; ///< As authored, wherever a growing domain has moved its free sides.
    std::vector<std::unique_ptr<btCollisionShape>> sides;
    ContactWorld dynamics; ///< The scene's bodies in order, then the sides.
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
    _reshaped.insert(body);
}

void Contacts::takeNewShapes(const std::vector<BodyState>& states) {
    for (const std::size_t i : std::exchange(_reshaped, {})) {
        if (i == _shapes.size()) {
            _shapes.emplace_back(_bodies[i]);
        } else {
            if (_world)
                _world->dynamics.erase(i);
            _shapes[i] = CollisionShape(_bodies[i]);
        }
        if (_world)
            place(i, states[i]);
    }
}

double Contacts::longestStep() const {
    double step = kLongestContactStep;
    for (const Body& body : _bodies)
        if (body.isRigid() && !body.fragment && _stage.scene.air.gravity > 0)
            step = std::min(step, std::sqrt(kFallPerStep * body.radius / _stage.scene.air.gravity));
    return step;
}

void Contacts::place(std::size_t index, const BodyState& state) {
    const Body& body = _bodies[index];
    const CollisionShape& shape = _shapes[index];
    ContactWorld& world = _world->dynamics;
    auto info = ofMaterial({body.isRigid() ? body.mass : 0, nullptr, shape.get(),
                            toBullet(body.isRigid() ? shape.inertia : Vec3::Zero())},
                           body.object());
    info.m_startWorldTransform = shapeTransform(state.pose, shape);
    const ContactWorld::Sweeping sweeping{shape.tolerance, body.fragment != nullptr, shape.oversize};
    if (body.isKeyframed()) {
        btRigidBody& added = world.insert(index, info, kDrivenGroup | kKeyframedGroup,
                                          kRigidGroup | kDebrisGroup | kBreakableGroup, {});
        added.setCollisionFlags(btCollisionObject::CF_KINEMATIC_OBJECT);
        added.forceActivationState(DISABLE_DEACTIVATION);
    } else if (!body.isRigid()) {
        world.insert(index, info, kDrivenGroup | (body.feelsBlows ? kBreakableGroup : 0),
                     kRigidGroup | kDebrisGroup | kKeyframedGroup, {});
    } else if (body.isLeaving) {
        world.insert(index, info, kDebrisGroup, sidesMetBy(body, _world->domain), sweeping);
    } else if (body.fragment && body.fragment->isDebris) {
        world.insert(index, info, kDebrisGroup, kDrivenGroup | sidesMetBy(body, _world->domain), sweeping);
    } else {
        world.insert(index, info, kRigidGroup, kRigidGroup | kDrivenGroup | sidesMetBy(body, _world->domain),
                     sweeping);
    }
    if (body.feelsBlows)
        world.report(index);
}

void Contacts::buildWorld(const std::vector<BodyState>& states) {
    _world = std::make_unique<World>(_stage.scene);
    for (std::size_t i = 0; i < _bodies.size(); ++i)
        place(i, states[i]);
    for (int side = 0; side < 6; ++side) {
        if (_stage.scene.domain.boundaries[side] != Boundary::Hard)
            continue;
        _world->sides.push_back(std::make_unique<SideShape>(side, _world->domain));
        _world->dynamics.add(ofMaterial({0, nullptr, _world->sides.back().get()}, Object()), 1 << side,
                             kRigidGroup | kDebrisGroup, {});
    }
}

void Contacts::step(std::vector<BodyState>& states, double dt) {
    takeNewShapes(states);
    if (!_world)
        buildWorld(states);
    for (std::size_t i = 0; i < _bodies.size(); ++i)
        if (_bodies[i].isRigid() || _bodies[i].isKeyframed())
            sendState(i, states[i]);
    _world->dynamics.advance(dt);
    for (std::size_t i = 0; i < _bodies.size(); ++i)
        if (_bodies[i].isRigid())
            receiveState(i, states[i], dt);
}

std::span<const Impulse> Contacts::impulses() const {
    return _world->dynamics.impulses();
}

std::vector<int> Contacts::stopped() const {
    std::vector<int> found;
    for (int i = 0; i < int(_bodies.size()); ++i)
        if (_bodies[i].feelsBlows && _world->dynamics.wasStopped(i))
            found.push_back(i);
    return found;
}

double Contacts::restSpeed(const Body& body) const {
    const double speed = restTestOf(body).fallTime * _stage.scene.air.gravity;
    return body.isRubble ? speed : std::min(speed, kMostRestRadii * body.radius);
}

void Contacts::sendState(std::size_t index, const BodyState& state) {
    const Body& body = _bodies[index];
    btRigidBody& rigid = _world->dynamics.body(index);
    rigid.setLinearVelocity(toBullet(state.velocity));
    rigid.setAngularVelocity(toBullet(state.spin));
    if (body.isKeyframed())
        return rigid.setWorldTransform(shapeTransform(state.pose, _shapes[index]));
    // A blow may have carried it on since Bullet placed it.
    if (state.pose.position != fromBullet(rigid.getCenterOfMassPosition()))
        rigid.setCenterOfMassTransform(shapeTransform(state.pose, _shapes[index]));
    const bool resting =
        state.restTime >= restTestOf(body).time && state.topSpeed(body.radius) < restSpeed(body);
    if (!resting || rigid.getActivationState() != ISLAND_SLEEPING)
        rigid.forceActivationState(resting ? WANTS_DEACTIVATION : ACTIVE_TAG);
}

void Contacts::receiveState(std::size_t index, BodyState& state, double dt) const {
    const Body& body = _bodies[index];
    const btRigidBody& rigid = _world->dynamics.body(index);
    // A sleeping body loses the velocity that the gas gives it, as if by friction. A push that is stronger
    // than that adds up until it wakes.
    if (rigid.getActivationState() == ISLAND_SLEEPING) {
        const double braking = std::min(restTestOf(body).friction, materialOf(body.object()).friction) *
                               _stage.scene.air.gravity * dt;
        const double shareLeft = std::max(0.0, 1 - braking / (state.topSpeed(body.radius) + 1e-30));
        state.velocity *= shareLeft;
        state.spin *= shareLeft;
        return;
    }
    const Pose before = state.pose;
    state.pose = {fromBullet(rigid.getCenterOfMassPosition()),
                  fromBullet(rigid.getOrientation()) * _shapes[index].bodyFromShape.conjugate()};
    state.velocity = fromBullet(rigid.getLinearVelocity());
    state.spin = fromBullet(rigid.getAngularVelocity());
    // A body that is being lifted out of an overlap has no velocity, but must not fall asleep there.
    const double speed =
        std::max(state.topSpeed(body.radius), (state.pose.position - before.position).norm() / dt);
    state.restTime = speed < restSpeed(body) ? state.restTime + dt : 0;
}

} // namespace brisance
