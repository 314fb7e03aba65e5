#include "core/geometry/Voxeliser.h"

#include "core/geometry/LineCaster.h"

#include <algorithm>
#include <map>

namespace brisance {
namespace {

/// Along each axis: enough that a round part's volume is well within a percent, however small the part is.
constexpr int kDexelsAcrossPart = 160;
/// Many parts share this many, since the work grows with its square.
constexpr int kDexelsAcrossAllParts = 480;
/// Resolves a voxel's partial volume to a sixteenth of its cross-section.
constexpr int kDexelsAcrossVoxel = 4;
/// A shape that spans many voxels gets fewer in each, down to one, to stay near this many.
constexpr int kDexelsAcrossShape = 1024;

/// Where dexels meet along one axis. Each part's own bounds are among them, which makes boxes exact, unless
/// there are too many parts to have one each.
std::vector<double> dexelEdges(const std::vector<Box>& parts, const Box& bounds, const VoxelGrid& grid,
                               int axis) {
    std::vector<double> edges{bounds.min()[axis], bounds.max()[axis]};
    const auto add = [&](double edge) {
        if (edge > bounds.min()[axis] && edge < bounds.max()[axis])
            edges.push_back(edge);
    };
    const int first = grid.cellAt(bounds.min())[axis];
    const int last = grid.cellAt(bounds.max())[axis];
    const int perVoxel = std::clamp(kDexelsAcrossShape / (last - first + 1), 1, kDexelsAcrossVoxel);
    for (int i = first * perVoxel; i < (last + 1) * perVoxel; ++i)
        add(grid.origin[axis] + grid.voxel * i / perVoxel);
    const int perPart = std::min(kDexelsAcrossPart, kDexelsAcrossAllParts / int(parts.size()));
    const auto divide = [&](const Box& box, int count) {
        for (int i = 0; i <= count; ++i)
            add(std::lerp(box.min()[axis], box.max()[axis], double(i) / count));
    };
    if (perPart == 0)
        divide(bounds, kDexelsAcrossAllParts);
    else
        for (const Box& part : parts)
            divide(part, perPart);
    std::ranges::sort(edges);
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    return edges;
}

std::vector<double> midpoints(const std::vector<double>& edges) {
    std::vector<double> middles;
    for (std::size_t i = 1; i < edges.size(); ++i)
        middles.push_back((edges[i - 1] + edges[i]) / 2);
    return middles;
}

} // namespace

void forEachDexel(const Surface& surface, const VoxelGrid& grid,
                  const std::function<void(const Box&)>& visit) {
    std::vector<Box> parts;
    Box bounds;
    for (const Surface::Shell& shell : surface.shells) {
        const Box part = surface.mesh.bounds(surface.trianglesOf(shell)).intersection(grid.bounds());
        if (!part.isEmpty())
            bounds.extend(parts.emplace_back(part));
    }
    if (parts.empty())
        return;
    const std::vector<double> x = dexelEdges(parts, bounds, grid, 0);
    const std::vector<double> y = dexelEdges(parts, bounds, grid, 1);
    const auto crossings =
        castLines({2, midpoints(x), midpoints(y)}, surface.mesh.vertices, surface.closed());
    forEachInsideSpan(crossings, surface.closedCount(), [&](const Crossing& bottom, const Crossing& top) {
        const Vec3 low(x[top.iu], y[top.iv], std::max(bottom.depth, bounds.min().z()));
        const Vec3 high(x[top.iu + 1], y[top.iv + 1], std::min(top.depth, bounds.max().z()));
        if (low.z() < high.z())
            visit({low, high});
    });
}

std::vector<PartialVolume> voxelise(const Surface& surface, const VoxelGrid& grid) {
    // A column's sums of volume and of volume × position.
    std::map<std::pair<int, int>, std::vector<Eigen::Vector4d>> columns;
    const Box bounds = surface.mesh.bounds();
    const int lowest = grid.cellAt(bounds.min()).z();
    const int height = grid.cellAt(bounds.max()).z() - lowest + 1;
    forEachDexel(surface, grid, [&](const Box& dexel) {
        const Vec3 middle = dexel.center();
        const Vec3i cell = grid.cellAt(middle);
        auto& column =
            columns.try_emplace({cell.y(), cell.x()}, height, Eigen::Vector4d::Zero()).first->second;
        const double area = dexel.sizes().head<2>().prod();
        for (int z = grid.cellAt(dexel.min()).z(), last = grid.cellAt(dexel.max()).z(); z <= last; ++z) {
            const double low = std::max(dexel.min().z(), grid.origin.z() + z * grid.voxel);
            const double high = std::min(dexel.max().z(), grid.origin.z() + (z + 1) * grid.voxel);
            column[z - lowest] +=
                area * (high - low) * Eigen::Vector4d(middle.x(), middle.y(), (low + high) / 2, 1);
        }
    });

    // Less than this is rounding at a voxel's face, which grows with the distance from the origin.
    constexpr double kNegligibleShare = 1e-9;
    const double rounding = 8 * std::numeric_limits<double>::epsilon() * grid.origin.cwiseAbs().maxCoeff();
    const double negligible =
        std::max(kNegligibleShare, rounding / grid.voxel) * std::min(grid.cellVolume(), bounds.volume());
    std::vector<PartialVolume> volumes;
    for (const auto& [place, column] : columns)
        for (int z = 0; z < height; ++z)
            if (const Eigen::Vector4d& sum = column[z]; sum.w() > negligible)
                volumes.push_back({{place.second, place.first, lowest + z},
                                   sum.w() / grid.cellVolume(),
                                   sum.head<3>() / sum.w()});
    return volumes;
}

double voxelVolume(const Surface& surface, const VoxelGrid& grid) {
    double volume = 0;
    forEachDexel(surface, grid, [&](const Box& dexel) { volume += dexel.volume(); });
    return volume;
}

} // namespace brisance
