#include "core/solids/contact/TimeOfImpact.h"

#include <BulletCollision/CollisionShapes/btTriangleShape.h>
#include <BulletCollision/NarrowPhaseCollision/btGjkEpaPenetrationDepthSolver.h>
#include <BulletCollision/NarrowPhaseCollision/btGjkPairDetector.h>
#include <BulletCollision/NarrowPhaseCollision/btPointCollector.h>

#include <algorithm>

namespace brisance {
namespace {

// These three are shares of the tolerance.
/// Shapes are stopped this far into each other, so that Bullet is sure to find their contact.
constexpr double kStoppingDepth = 0.1;
/// A separation this near the one that is sought counts as reaching it...
constexpr double kSeparationSlack = 0.05;
/// ...and its time is found more finely still.
constexpr double kRootPrecision = 0.02;

/// A corner that turns this far, in radians, strays from its chord by 0.3% of its arm. So shapes that are
/// close need be looked at no more often.
constexpr double kTurnBetweenLooks = 0.15;
/// Bounds the work for an absurd spin.
constexpr double kMostLooks = 1024;
/// Shapes that graze may need ever new axes. After this many they are taken to have met.
constexpr int kMostAxes = 32;

/// A convex shape, a triangle or a half-space, as part of a body.
struct ConvexPart {
    const btConvexShape* shape; ///< Null for a half-space.
    btTransform bodyFromPart;
    const BodyPath* path;
    /// Of a sphere that holds it, in the body's space. For a half-space, a point of its plane.
    btVector3 centre;
    double radius;
    /// In the body's space, if it is flat.
    std::optional<btVector3> normal;

    btVector3 centreAt(double time) const { return path->at(time) * centre; }
    /// How far its centre strays from a straight line, as the body turns.
    double sagitta() const { return centre.length() * std::min(2.0, path->rotation.length2() / 8); }
    /// The furthest that the body's turning takes any point of it.
    double turningTravel() const { return path->rotation.length() * (centre.length() + radius); }

    /// How far it reaches along a unit vector, rounded by its margin as Bullet collides it.
    double support(const btVector3& direction, double time) const {
        if (shape == nullptr)
            return direction.dot(centreAt(time));
        const btTransform worldFromPart = path->at(time) * bodyFromPart;
        const btVector3 corner =
            shape->localGetSupportingVertexWithoutMargin(direction * worldFromPart.getBasis());
        return direction.dot(worldFromPart * corner) + shape->getMargin();
    }
};

/// Conservative advancement along separating axes, as in Catto's "Continuous Collision" (GDC 2013). The gap
/// along any axis is at most the signed distance, so the costly distance query is needed only when the gap
/// along the last axis has closed.
class PairSweep {
public:
    PairSweep(const ConvexPart& a, const ConvexPart& b, double tolerance)
        : _a(a), _b(b), _tolerance(tolerance), _translation(a.path->translation - b.path->translation),
          _turningTravel(a.turningTravel() + b.turningTravel()) {}

    std::optional<Touch> impact() const {
        if (_b.shape != nullptr && spheresStayApart())
            return {};
        Gap start = gapAlong(roughAxis(0), 0);
        if (start.width <= 0)
            start = widestGap(0);
        const double stop = std::min(start.width, 0.0) - kStoppingDepth * _tolerance;
        const std::optional<double> tooDeep = whenGapFallsTo(std::min(stop, -_tolerance), start);
        if (!tooDeep)
            return {};
        const double time = std::min(*tooDeep, whenGapFallsTo(stop, start).value_or(1));
        // Without the lift, a plate that rattles on a sheet would sink a little further at each blow.
        const Gap then = widestGap(time);
        return Touch{time, then.axis,
                     std::clamp(-then.width - kStoppingDepth * _tolerance, 0.0, _tolerance) * then.axis};
    }

private:
    struct Gap {
        btVector3 axis; ///< From b toward a.
        double width;   ///< Negative where they overlap.
    };

    bool spheresStayApart() const {
        const btVector3 from = _a.centreAt(0) - _b.centreAt(0);
        const btVector3 along = _a.centreAt(1) - _b.centreAt(1) - from;
        const double nearest = std::clamp(-from.dot(along) / (along.length2() + 1e-30), 0.0, 1.0);
        return (from + nearest * along).length() > _a.radius + _a.sagitta() + _b.radius + _b.sagitta();
    }

    Gap gapAlong(const btVector3& axis, double time) const {
        return {axis, -_a.support(-axis, time) - _b.support(axis, time)};
    }

    /// A flat shape's normal, or else the line between the centres.
    btVector3 roughAxis(double time) const {
        if (_b.shape == nullptr)
            return *_b.normal;
        btVector3 between = _a.centreAt(time) - _b.centreAt(time);
        if (!_b.normal)
            return between.safeNormalize();
        const btVector3 normal = _b.path->at(time).getBasis() * *_b.normal;
        return normal.dot(between) < 0 ? -normal : normal;
    }

    /// The signed distance, by GJK and, where the shapes overlap, the expanding polytope algorithm.
    Gap widestGap(double time) const {
        const Gap rough = gapAlong(roughAxis(time), time);
        if (_b.shape == nullptr)
            return rough;
        btVoronoiSimplexSolver simplex;
        btGjkEpaPenetrationDepthSolver penetration;
        btGjkPairDetector::ClosestPointInput input;
        input.m_transformA = _a.path->at(time) * _a.bodyFromPart;
        input.m_transformB = _b.path->at(time) * _b.bodyFromPart;
        btPointCollector closest;
        btGjkPairDetector(_a.shape, _b.shape, &simplex, &penetration)
            .getClosestPoints(input, closest, nullptr);
        if (!closest.m_hasResult)
            return rough;
        const Gap found = gapAlong(closest.m_normalOnBInWorld.safeNormalize(), time);
        return found.width > rough.width ? found : rough;
    }

    /// The last time before the gap along the axis falls to `width`, as it does between the two times.
    double bisect(const btVector3& axis, double width, double early, double late) const {
        const double travel = _translation.length() + _turningTravel;
        while ((late - early) * travel > kRootPrecision * _tolerance && late - early > 1e-14) {
            const double middle = (early + late) / 2;
            (gapAlong(axis, middle).width < width ? late : early) = middle;
        }
        return early;
    }

    std::optional<double> whenGapFallsTo(double width, Gap gap) const {
        const double turn = _a.path->rotation.length() + _b.path->rotation.length();
        const double betweenLooks = std::max(kTurnBetweenLooks / (turn + 1e-30), 1 / kMostLooks);
        double time = 0;
        for (int axes = 0; time < 1;) {
            const double fastestClosing = _turningTravel - _translation.dot(gap.axis);
            if (gap.width - width >= fastestClosing * (1 - time))
                break;
            const double next =
                std::min(1.0, time + std::max((gap.width - width) / fastestClosing, betweenLooks));
            if (const Gap then = gapAlong(gap.axis, next); then.width >= width) {
                time = next;
                gap = then;
                continue;
            }
            time = bisect(gap.axis, width, time, next);
            gap = widestGap(time);
            if (gap.width < width + kSeparationSlack * _tolerance || ++axes == kMostAxes)
                return time;
        }
        return {};
    }

    const ConvexPart& _a;
    const ConvexPart& _b;
    double _tolerance;
    btVector3 _translation; ///< Of a, relative to b.
    double _turningTravel;
};

template <class Visit>
void forEachConvexPart(const SweptShape& body, const Visit& visit) {
    const auto visitPart = [&](const btCollisionShape& shape, const btTransform& bodyFromPart) {
        btVector3 centre;
        btScalar radius = 0;
        shape.getBoundingSphere(centre, radius);
        visit(ConvexPart{static_cast<const btConvexShape*>(&shape),
                         bodyFromPart,
                         &body.path,
                         bodyFromPart * centre,
                         radius,
                         {}});
    };
    if (!body.shape.isCompound())
        return visitPart(body.shape, btTransform::getIdentity());
    const auto& compound = static_cast<const btCompoundShape&>(body.shape);
    for (int i = 0; i < compound.getNumChildShapes(); ++i)
        visitPart(*compound.getChildShape(i), compound.getChildTransform(i));
}

/// The triangles of the mesh that lie within a box around the part's path.
template <class Visit>
void forEachTriangleNear(const ConvexPart& part, const SweptShape& mesh, const Visit& visit) {
    struct Callback : btTriangleCallback {
        Callback(const BodyPath& meshPath, const Visit& visitor) : path(meshPath), visit(visitor) {}

        void processTriangle(btVector3* corners, int /*part*/, int /*index*/) override {
            // About its own centre, since a set in map coordinates is far from its origin.
            const btVector3 centre = (corners[0] + corners[1] + corners[2]) / 3;
            const std::array arms{corners[0] - centre, corners[1] - centre, corners[2] - centre};
            const btVector3 area = (arms[1] - arms[0]).cross(arms[2] - arms[0]);
            if (area.length2() == 0)
                return;
            btTriangleShape triangle(arms[0], arms[1], arms[2]);
            triangle.setMargin(0);
            visit(ConvexPart{&triangle, btTransform(btQuaternion::getIdentity(), centre), &path, centre,
                             std::max({arms[0].length(), arms[1].length(), arms[2].length()}),
                             area.normalized()});
        }

        const BodyPath& path;
        const Visit& visit;
    } callback(mesh.path, visit);

    btVector3 low = mesh.path.at(0).invXform(part.centreAt(0));
    btVector3 high = low;
    const btVector3 end = mesh.path.at(1).invXform(part.centreAt(1));
    // A mesh that turns sees the part's path as a curve.
    const double curve =
        std::max(low.length(), end.length()) * std::min(2.0, mesh.path.rotation.length() / 2);
    const btVector3 padding = btVector3(1, 1, 1) * (part.radius + part.sagitta() + curve);
    low.setMin(end);
    high.setMax(end);
    static_cast<const btConcaveShape&>(mesh.shape)
        .processAllTriangles(&callback, low - padding, high + padding);
}

ConvexPart halfSpaceOf(const SweptShape& side) {
    const auto& plane = static_cast<const btStaticPlaneShape&>(side.shape);
    return {nullptr,    btTransform::getIdentity(),
            &side.path, plane.getPlaneConstant() * plane.getPlaneNormal(),
            0,          plane.getPlaneNormal()};
}

} // namespace

btTransform BodyPath::at(double time) const {
    btTransform pose(start.getBasis(), start.getOrigin() + time * translation);
    if (const double angle = rotation.length(); angle * time > 0)
        pose.setBasis(btMatrix3x3(btQuaternion(rotation / angle, angle * time)) * start.getBasis());
    return pose;
}

std::optional<Touch> timeOfImpact(const SweptShape& moving, const SweptShape& other, double tolerance) {
    std::optional<Touch> first;
    forEachConvexPart(moving, [&](const ConvexPart& part) {
        const auto meet = [&](const ConvexPart& otherPart) {
            const std::optional<Touch> touch = PairSweep(part, otherPart, tolerance).impact();
            if (touch && (!first || touch->time < first->time))
                first = touch;
        };
        if (other.shape.getShapeType() == STATIC_PLANE_PROXYTYPE)
            meet(halfSpaceOf(other));
        else if (other.shape.isConcave())
            forEachTriangleNear(part, other, meet);
        else
            forEachConvexPart(other, meet);
    });
    return first;
}

} // namespace brisance
