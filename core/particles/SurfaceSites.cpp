#include "core/particles/SurfaceSites.h"

#include "core/solids/bodies/SurfaceSamples.h"

#include <utility>

namespace brisance {

std::vector<SurfaceSite> surfaceSites(const PhysicalStage& stage, const Solids& solids, bool ground,
                                      const std::function<bool(const Object&)>& isWanted) {
    const VoxelGrid& grid = stage.grid;
    std::vector<SurfaceSite> sites;
    if (ground && stage.scene.domain.hasGround())
        forEachIndex(Vec3i::Zero(), {grid.cells.x() - 1, grid.cells.y() - 1, 0}, [&](const Vec3i& cell) {
            sites.push_back(
                {SurfaceSite::kGround,
                 {grid.centre(cell) - Vec3(0, 0, grid.voxel / 2), Vec3::UnitZ(), square(grid.voxel)}});
        });
    for (int i = 0; i < int(solids.bodies().size()); ++i)
        if (const Body& body = solids.bodies()[i]; isWanted(body.object()))
            for (const SurfaceSample& sample : sampleWettedSurface(body, sampleSpacingFor(body, grid.voxel)))
                sites.push_back({i, sample});
    return sites;
}

std::optional<Vec3i> gasInFrontOf(const SurfaceSample& patch, const Walls& walls) {
    const VoxelGrid& grid = walls.layout();
    // In voxels: clear of the one that the surface cuts.
    constexpr double reach = 0.7;
    // A moving wall may stray this far from where the gas has it, so a nearer voxel may hold the other
    // side's.
    constexpr double stray = 0.3;
    Vec3 ahead = patch.position + reach * grid.voxel * patch.normal;
    if ((grid.centre(grid.cellAt(ahead)) - patch.position).dot(patch.normal) < stray * grid.voxel)
        ahead += reach * grid.voxel * patch.normal;
    if (!grid.bounds().contains(ahead) || walls.isSolid(grid.cellAt(ahead)))
        return {};
    return grid.cellAt(ahead);
}

bool isWalledOff(const Vec3& point, const Vec3i& cell, const Solids& solids) {
    const CutCell* cut = solids.walls().cut(cell);
    if (cut == nullptr)
        return false;
    const Vec3 centre = decidingPoint(solids.walls().layout(), cell);
    int tested = CutCell::kOpen;
    return std::ranges::any_of(cut->owner, [&](int owner) {
        if (owner == CutCell::kOpen || std::exchange(tested, owner) == owner)
            return false;
        const Pose& pose = solids.states()[owner].pose;
        return solids.bodies()[owner].rays().blocks(pose.toBody(point), pose.toBody(centre));
    });
}

} // namespace brisance
