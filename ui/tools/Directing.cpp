#include "ui/tools/Directing.h"

#include "ui/document/Transforms.h"
#include "ui/tools/Placing.h"

namespace brisance {
namespace {

/// A drawn path has a point for every so many pixels.
constexpr double kPathPointPixels = 60;
/// Its box has this many fireballs of room on each side, most of which is the soft edge.
constexpr double kPathRoom = 1;

Vec3 toCentimetres(const Vec3& point) {
    return (100 * point).array().round() / 100 + 0.0;
}

} // namespace

Drag aiming(const ViewportWidget& viewport) {
    return {QObject::tr("Aim"),
            [&viewport, piece = viewport.contents().workspace().document.piece()](
                Scene& scene, const Pixel& cursor, bool) -> std::optional<QString> {
                const auto support = supportAt(viewport, cursor, {{GroupId::Objects, piece.object}}, false);
                if (!support)
                    return {};
                Direction direction = directionOf(scene, piece);
                direction.aim = toCentimetres(support->spot.point);
                setDirection(scene, piece, direction);
                return QString();
            }};
}

Drag drawingPath(const ViewportWidget& viewport, Item force) {
    const Workspace& workspace = viewport.contents().workspace();
    const OrbitCamera camera = viewport.camera();
    const double time = workspace.playhead.time();
    Vec3 facing = camera.forward();
    // From high above, the plane is level instead.
    facing = std::abs(facing.z()) > std::sqrt(0.5) ? Vec3::UnitZ()
                                                   : Vec3(Vec3(facing.x(), facing.y(), 0).normalized());
    const Eigen::Hyperplane<double, 3> plane(facing, positionOf(workspace.document.shown(), force, time));
    const double room = kPathRoom * std::max(workspace.stages.facts().effectSize,
                                             4 * workspace.document.scene().domain.voxel);
    return {
        QObject::tr("Draw Path"),
        [=, track = std::make_shared<std::vector<Pixel>>()](Scene& scene, const Pixel& cursor,
                                                            bool) -> std::optional<QString> {
            if (track->empty() || (cursor - track->back()).norm() > kPathPointPixels)
                track->push_back(cursor);
            if (track->size() < 2)
                return {};
            std::vector<Vec3> points;
            for (const Pixel& pixel : *track)
                points.push_back(
                    camera.rayThrough(&pixel == &track->back() ? cursor : pixel).intersectionPoint(plane));
            const Quaternion axes = orientationOf(scene, force, time);
            Box bounds;
            for (const Vec3& point : points)
                bounds.extend(axes.conjugate() * point);
            moveBy(scene, force, toCentimetres(axes * bounds.center()) - positionOf(scene, force, time),
                   time);
            Force& path = scene.forces[force.index];
            path.scale.setOnes();
            path.shape.type = ShapeType::Cuboid;
            path.shape.size = toCentimetres(bounds.sizes().array() + 2 * room);
            path.points.clear();
            for (const Vec3& point : points)
                path.points.push_back({toCentimetres(axes.conjugate() * point - bounds.center())});
            return QString();
        }};
}

} // namespace brisance
