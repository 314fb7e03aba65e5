#include "core/solids/breaking/Holding.h"

namespace brisance {
namespace {

bool touchesSide(const Vec3& point, double slack, const PhysicalStage& stage) {
    const Box domain = stage.grid.bounds();
    for (int side = 0; side < 6; ++side)
        if (stage.scene.domain.boundaries[side] == Boundary::Hard &&
            (side % 2 == 0 ? point - domain.min() : Vec3(domain.max() - point))[side / 2] < slack)
            return true;
    return false;
}

bool touchesBody(const Vec3& point, double slack, const Body& fixed) {
    const Vec3 local = fixed.startingState().pose.toBody(point);
    if (fixed.bounds.exteriorDistance(local) > slack)
        return false;
    for (int axis = 0; axis < 3; ++axis)
        if (fixed.rays().blocks(local - slack * Vec3::Unit(axis), local + slack * Vec3::Unit(axis)))
            return true;
    return fixed.rays().encloses(local, fixed.surface.closedCount());
}

/// What is given a velocity, a spin or an aim is meant to move, whatever it touches.
Hold holdOf(const Object& object) {
    const bool isThrown =
        !object.velocity.isZero() || !object.angularVelocity.isZero() || object.direction.isAimed();
    return object.hold == Hold::Automatic && isThrown ? Hold::None : object.hold;
}

} // namespace

bool isHeld(const Vec3& inBody, double slack, double lowest, const Body& body, const std::vector<Body>& all,
            const PhysicalStage& stage) {
    const Object& object = body.object();
    const Vec3 point = body.startingState().pose.worldFromBody() * inBody;
    const Vec3 inShape = (inBody + body.centre).cwiseQuotient(object.scale);
    const auto holds = [&](const Anchor& box) {
        return ((inShape - box.position).cwiseAbs().array() <= 0.5001 * box.size.array()).all();
    };
    const auto touches = [&](const Body& other) {
        return !other.moves() && touchesBody(point, slack, other);
    };
    return std::ranges::any_of(object.anchors, holds) ||
           (object.hold == Hold::Base && point.z() < lowest + slack) ||
           (holdOf(object) == Hold::Automatic &&
            (touchesSide(point, slack, stage) || std::ranges::any_of(all, touches)));
}

bool isHeldByRim(const Object& object, bool isLoosePane) {
    return object.hold == Hold::Rim || (holdOf(object) == Hold::Automatic && isLoosePane);
}

} // namespace brisance
