#include "render/viewport/ClosedFaces.h"

#include "core/gas/walls/Walls.h"
#include "render/camera/RenderOrigin.h"

namespace brisance {

std::vector<Vec3f> closedFaces(const std::vector<ShownShape>& shapes, const VoxelGrid& grid) {
    const BrickLayout layout(grid);
    Walls walls(layout);
    for (int i = 0; i < int(shapes.size()); ++i)
        if (shapes[i].item.group == GroupId::Objects && !shapes[i].ghost)
            walls.place(i, makeFootprint(shapes[i].surface(), shapes[i].worldFromShape, layout));
    walls.update();

    std::vector<Vec3f> corners;
    const Vec3 origin = renderOrigin(grid);
    for (int index = 0; index < layout.brickCount(); ++index) {
        if (walls.brick(index) == nullptr)
            continue;
        for (const CutCell& cut : walls.brick(index)->cuts()) {
            const Vec3 centre =
                layout.centre(layout.firstCell(index) + BrickLayout::offsetOf(cut.cell)) - origin;
            for (int side = 0; side < 6; ++side) {
                // A hair toward the gas, so that the two faces of a sheet do not flicker.
                const Vec3 middle = centre + 0.49 * grid.voxel * stepAcross(side).cast<double>();
                const Vec3 u = 0.5 * grid.voxel * Vec3::Unit((side / 2 + 1) % 3);
                const Vec3 v = 0.5 * grid.voxel * Vec3::Unit((side / 2 + 2) % 3);
                if (cut.isClosed(side))
                    for (const Vec3& corner :
                         std::array<Vec3, 4>{middle - u - v, middle + u - v, middle + u + v, middle - u + v})
                        corners.emplace_back(corner.cast<float>());
            }
        }
    }
    return corners;
}

} // namespace brisance
