#include "core/particles/SurfaceSites.h"

#include "core/solids/SurfaceSamples.h"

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
    const Vec3 ahead = patch.position + reach * grid.voxel * patch.normal;
    if (!grid.bounds().contains(ahead) || walls.isSolid(grid.cellAt(ahead)))
        return {};
    return grid.cellAt(ahead);
}

} // namespace brisance
