#include "core/solids/bodies/SurfaceSamples.h"

namespace brisance {
double sampleSpacingFor(const Body& body, double wanted) {
    return std::max(wanted, std::sqrt(body.surface.mesh.area(body.surface.mesh.triangles)) / 1000);
}

std::vector<SurfaceSample> sampleWettedSurface(const Body& body, double spacing) {
    const std::vector<Vec3>& at = body.surface.mesh.vertices;
    const bool mayBeBuried = body.surface.shells.size() + (body.surface.sheets().empty() ? 0 : 1) > 1;
    SamplePool pool(spacing, [&](const Vec3& position, const Vec3& normal) {
        return mayBeBuried &&
               body.rays().encloses(position + 1e-4 * body.radius * normal, body.surface.closedCount());
    });
    for (const Triangle& t : body.surface.mesh.triangles)
        pool.add(at[t[0]], at[t[1]], at[t[2]]);
    for (const Triangle& t : body.surface.sheets())
        pool.add(at[t[0]], at[t[2]], at[t[1]]);
    return pool.samples();
}

} // namespace brisance
