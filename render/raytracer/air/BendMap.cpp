#include "render/raytracer/air/BendMap.h"

#include "core/gas/Simd.h"

namespace brisance {
namespace {

/// Lattice points across a voxel's picture, and the most pixels between them.
constexpr double kFinalBendSamples = 2.4;
constexpr double kPreviewBendSamples = 0.5;
constexpr int kWidestBendSpacing = 12;
/// Rays that turn by more radians than this are too unlike their neighbours.
constexpr float kWildestTurn = 0.05F;

} // namespace

BendMap::BendMap(const Refractor& refractor, const Lens& lens, RenderQuality quality)
    : _refractor(refractor) {
    const Box& box = refractor.bounds();
    if (box.isEmpty())
        return;
    const Vec3 eye = lens.eye.cast<double>();
    const double voxelPixels =
        lens.focal * refractor.voxel() / std::max((box.center() - eye).norm(), box.sizes().norm() / 4);
    _spacing = int(std::min<double>(
        kWidestBendSpacing,
        voxelPixels / (quality == RenderQuality::Final ? kFinalBendSamples : kPreviewBendSamples)));
    if (_spacing < 2)
        return;
    _near = float(box.exteriorDistance(eye));
    const double far = (box.min() - eye).cwiseAbs().cwiseMax((box.max() - eye).cwiseAbs()).norm();
    _knotSpacing = (float(far) - _near) / (kKnots - 1);

    // It starts one spacing outside the picture, since a pixel's rays stray beyond it.
    _columns = int(lens.size.x()) / _spacing + 4;
    const int rows = int(lens.size.y()) / _spacing + 4;
    _paths.resize(std::size_t(_columns) * rows);
    tbb::parallel_for(0, rows, [&](int row) {
        const FlushDenormals flush;
        for (int column = 0; column < _columns; ++column)
            _paths[std::size_t(row) * _columns + column] =
                pathOf(lens.eye,
                       lens.aim(float(_spacing) * Eigen::Vector2f(float(column - 1), float(row - 1))), 0.5F);
    });
}

BendMap::Path BendMap::pathOf(const Vec3f& eye, const Vec3f& aim, float random) const {
    Path path;
    int knot = 0;
    float travelled = 0;
    const auto padded = [](const Vec3f& v) { return Eigen::Array4f(v.x(), v.y(), v.z(), 0); };
    _refractor.follow(eye, aim, random, [&](const Vec3f& origin, const Vec3f& direction, float length) {
        for (; knot < kKnots && (distanceOf(knot) <= travelled + length || length == Refractor::kEndless);
             ++knot) {
            const Vec3f offset =
                origin - eye + (distanceOf(knot) - travelled) * direction - distanceOf(knot) * aim;
            path[knot] = padded(offset - offset.dot(aim) * aim);
        }
        travelled += length;
        path[kKnots] = padded(direction - aim);
        // The fourth number marks a wild ray, and so any path that it has a part in.
        path[kKnots][3] = (direction - aim).norm() > kWildestTurn ? 1 : 0;
        return true;
    });
    return path;
}

bool BendMap::interpolate(const Eigen::Vector2f& place, Path& path) const {
    if (_paths.empty())
        return false;
    const float x = place.x() / float(_spacing) + 1;
    const float y = place.y() / float(_spacing) + 1;
    const float across = x - float(int(x));
    const float down = y - float(int(y));
    const Path* upper = &_paths[std::size_t(y) * _columns + int(x)];
    const Path* lower = upper + _columns;
    for (std::size_t i = 0; i < path.size(); ++i)
        path[i] = (1 - down) * (upper[0][i] + across * (upper[1][i] - upper[0][i])) +
                  down * (lower[0][i] + across * (lower[1][i] - lower[0][i]));
    return path[kKnots][3] == 0;
}

int BendMap::endOfPiece(const Path& path, int start) const {
    const float mostSag = Refractor::kMostSag * float(_refractor.voxel());
    const float from = start < 0 ? 0 : distanceOf(start);
    const Eigen::Array4f first = start < 0 ? Eigen::Array4f::Zero() : path[start];
    int end = kKnots - 1;
    for (; end > start + 1; --end) {
        const Eigen::Array4f slope = (path[end] - first) / (distanceOf(end) - from);
        Eigen::Array4f sag = Eigen::Array4f::Zero();
        for (int knot = start + 1; knot < end; ++knot)
            sag = sag.max((path[knot] - first - (distanceOf(knot) - from) * slope).abs());
        if (sag.maxCoeff() <= mostSag)
            break;
    }
    return end;
}

} // namespace brisance
