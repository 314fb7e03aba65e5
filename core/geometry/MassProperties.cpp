#include "core/geometry/MassProperties.h"

#include "core/geometry/Voxeliser.h"
#include "core/scene/Shape.h"

namespace brisance {
namespace {

/// ∫ 1, ∫ x and ∫ x xᵀ, with x measured from `origin`.
struct Moments {
    Vec3 origin;
    double volume = 0;
    Vec3 first = Vec3::Zero();
    Eigen::Matrix3d second = Eigen::Matrix3d::Zero();

    /// A triangle (3 corners), or the tetrahedron that it makes with the origin (4).
    void addSimplex(const TriangleMesh& mesh, const Triangle& triangle, double size, int corners) {
        Vec3 sum = Vec3::Zero();
        Eigen::Matrix3d squares = Eigen::Matrix3d::Zero();
        for (const auto corner : triangle) {
            const Vec3 x = mesh.vertices[corner] - origin;
            sum += x;
            squares += x * x.transpose();
        }
        volume += size;
        first += size * sum / corners;
        second += size * (squares + sum * sum.transpose()) / (corners * (corners + 1));
    }

    void addBox(const Box& box) {
        const Vec3 x = box.center() - origin;
        volume += box.volume();
        first += box.volume() * x;
        second +=
            box.volume() * (x * x.transpose() + Eigen::Matrix3d(box.sizes().cwiseAbs2().asDiagonal()) / 12);
    }
};

} // namespace

MassProperties massPropertiesOf(const Surface& surface) {
    const TriangleMesh& mesh = surface.mesh;
    const Box bounds = mesh.bounds();
    Moments moments{bounds.center()};
    if (surface.shells.size() == 1)
        for (const Triangle& t : surface.closed())
            moments.addSimplex(mesh, t, mesh.areaVector(t).dot(mesh.vertices[t[0]] - moments.origin) / 3, 4);
    else
        forEachDexel(surface, {bounds.min(), bounds.sizes().maxCoeff()},
                     [&](const Box& sliver) { moments.addBox(sliver); });
    for (const Triangle& t : surface.sheets())
        moments.addSimplex(mesh, t, mesh.areaVector(t).norm() * kSheetThickness, 3);
    if (moments.volume <= 0)
        return {0, moments.origin};

    const Vec3 offset = moments.first / moments.volume;
    const Eigen::Matrix3d spread = moments.second - moments.volume * offset * offset.transpose();
    return {moments.volume, moments.origin + offset, spread.trace() * Eigen::Matrix3d::Identity() - spread};
}

MassProperties massPropertiesOf(const Surface& surface, double shell) {
    if (shell == kOff)
        return massPropertiesOf(surface);
    MassProperties skin = massPropertiesOf(Surface{{surface.mesh.vertices, surface.visible()}, {}, {}});
    skin.volume *= shell / kSheetThickness;
    skin.inertia *= shell / kSheetThickness;
    return skin;
}

} // namespace brisance
