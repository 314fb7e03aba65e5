#include "render/contents/ShockSurface.h"

#include "core/geometry/Field3.h"
#include "render/camera/RenderOrigin.h"
#include <tbb/parallel_for_each.h>
#include <vtkCellArray.h>
#include <vtkFloatArray.h>
#include <vtkFlyingEdges3D.h>
#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

namespace brisance {

namespace {

/// As a share of the still air's pressure. A weaker wave is only sound.
constexpr float kFaintestShock = 0.02F;
/// The pressure peaks within this many voxels of the surface.
constexpr int kShockThickness = 4;
/// The surface is drawn at this share of the median overpressure, which is low on the rise.
constexpr float kContourShare = 0.3F;

/// The overpressure's share of the still air's, and then the velocity, averaged over blocks of voxels.
Field3<Eigen::Array4f> coarseWaves(const Frame& frame, double mostVoxels) {
    const BrickLayout& layout = frame.layout();
    int block = 1;
    while (double(layout.cellCount()) > mostVoxels * block * block * block)
        block *= 2;
    Field3<Eigen::Array4f> waves(
        {layout.origin - renderOrigin(layout), layout.voxel * block, (layout.cells / block).cwiseMax(2)},
        Eigen::Array4f::Zero());
    // Up to a brick's shortest side no block spans two bricks. Larger ones take only their first corner.
    const int used = std::min(block, BrickLayout::brickSize().minCoeff());
    tbb::parallel_for_each(frame.storedBricks(), [&](int index) {
        FrameBrick brick;
        frame.read(index, brick);
        layout.forEachVoxel(index, [&](const Vec3i& cell, int i) {
            const Vec3i coarse = cell / block;
            const float still = frame.atmosphere().at(cell.z()).pressure;
            if ((cell - block * coarse).maxCoeff() < used && waves.grid().contains(coarse) &&
                !brick.isSolid(i))
                waves[coarse] += Eigen::Array4f(brick.pressure[i] / still - 1, brick.velocity[0][i],
                                                brick.velocity[1][i], brick.velocity[2][i]) /
                                 float(used * used * used);
        });
    });
    return waves;
}

} // namespace

ShockSurface findShocks(const Frame& frame, double mostVoxels) {
    const Field3<Eigen::Array4f> waves = coarseWaves(frame, mostVoxels);
    const VoxelGrid& grid = waves.grid();
    const vtkNew<vtkImageData> image;
    image->SetDimensions(grid.cells.data());
    image->SetOrigin(grid.centre(Vec3i::Zero()).data());
    image->SetSpacing(grid.voxel, grid.voxel, grid.voxel);
    image->AllocateScalars(VTK_FLOAT, 1);
    auto* next = static_cast<float*>(image->GetScalarPointer());
    std::vector<float> raised;
    forEachIndex(Vec3i::Zero(), grid.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
        const float overpressure = waves[cell][0];
        // The root evens out a steep front, which would else show the voxels as terraces.
        *next++ = std::sqrt(std::max(0.0F, overpressure));
        if (overpressure > kFaintestShock)
            raised.push_back(overpressure);
    });
    if (raised.empty())
        return {};
    const auto median = raised.begin() + std::ssize(raised) / 2;
    std::ranges::nth_element(raised, median);

    const vtkNew<vtkFlyingEdges3D> contour;
    contour->SetInputData(image);
    contour->SetValue(0, std::sqrt(std::max(kFaintestShock, kContourShare * *median)));
    contour->ComputeScalarsOff();
    contour->Update();
    vtkPolyData& found = *contour->GetOutput();

    ShockSurface shocks;
    shocks.origin = renderOrigin(frame.layout());
    shocks.voxel = grid.voxel;
    std::vector<bool> advances;
    for (vtkIdType i = 0; i < found.GetNumberOfPoints(); ++i) {
        const Vec3f point = shocks.points.emplace_back(Vec3(found.GetPoint(i)).cast<float>());
        const Vec3f normal =
            shocks.normals.emplace_back(Vec3(found.GetPointData()->GetNormals()->GetTuple3(i)).cast<float>());
        // Behind a front the gas runs toward the lower pressure.
        advances.push_back(waves.at(point).tail<3>().matrix().dot(normal) > 0);
        float& strength = shocks.strengths.emplace_back(0);
        for (int depth = 1; advances.back() && depth <= kShockThickness; ++depth)
            strength = std::max(strength, waves.at(point - float(depth * grid.voxel) * normal)[0]);
    }
    vtkIdType count = 0;
    const vtkIdType* corners = nullptr;
    for (found.GetPolys()->InitTraversal(); found.GetPolys()->GetNextCell(count, corners) != 0;)
        if (advances[corners[0]] && advances[corners[1]] && advances[corners[2]])
            shocks.triangles.push_back(
                {std::uint32_t(corners[0]), std::uint32_t(corners[1]), std::uint32_t(corners[2])});
        else
            for (int corner = 0; corner < 3; ++corner)
                shocks.strengths[corners[corner]] = 0;
    return shocks;
}

} // namespace brisance
