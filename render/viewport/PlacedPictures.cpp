#include "render/viewport/PlacedPictures.h"
#include <random>

namespace brisance {
namespace {

/// From points that are measured from `from` in a picture's own world, to the shot's `origin`.
Eigen::Affine3f movement(const PlacedPicture& placed, const Vec3& from, const Vec3& origin) {
    return (Eigen::Translation3d(-origin) * placed.worldFromPicture * Eigen::Translation3d(from))
        .cast<float>();
}

template <class List>
void appendAll(List& to, const List& more) {
    to.insert(to.end(), more.begin(), more.end());
}

void appendMesh(std::vector<Vec3f>& points, std::vector<Triangle>& triangles,
                const std::vector<Vec3f>& morePoints, const std::vector<Triangle>& moreTriangles,
                const Eigen::Affine3f& moved) {
    const auto first = std::uint32_t(points.size());
    for (const Vec3f& point : morePoints)
        points.push_back(moved * point);
    for (const Triangle& t : moreTriangles)
        triangles.push_back({first + t[0], first + t[1], first + t[2]});
}

void appendShapes(AirPicture& all, const PlacedPicture& placed) {
    const auto& [splats, volume, shocks, ownOrigin, debris, stains] = *placed.picture;
    const Eigen::Affine3f air = movement(placed, ownOrigin, all.origin);
    const float size = std::cbrt(std::abs(air.linear().determinant()));
    for (const Splat& splat : splats)
        all.splats.push_back({air * splat.position, size * splat.sigma, splat.depth, splat.colour,
                              std::min(size * splat.widestSigma, std::numeric_limits<float>::max())});

    appendMesh(all.shocks.points, all.shocks.triangles, shocks.points, shocks.triangles,
               movement(placed, shocks.origin, all.origin));
    for (const Vec3f& normal : shocks.normals)
        all.shocks.normals.push_back((air.linear().inverse().transpose() * normal).normalized());
    appendAll(all.shocks.strengths, shocks.strengths);

    const Eigen::Affine3f thrown = movement(placed, debris.origin, all.origin);
    for (const Vec3f& end : debris.streakEnds)
        all.debris.streakEnds.push_back(thrown * end);
    appendAll(all.debris.streakColours, debris.streakColours);
    if (all.debris.clodCorners.empty())
        all.debris.clodColour = debris.clodColour;
    appendMesh(all.debris.clodCorners, all.debris.clodFaces, debris.clodCorners, debris.clodFaces, thrown);

    appendMesh(all.stains.points, all.stains.triangles, stains.points, stains.triangles,
               movement(placed, stains.anchor, all.origin));
    appendAll(all.stains.colours, stains.colours);
}

} // namespace

AirPicture joinedPictures(std::span<const PlacedPicture> pictures, const Vec3& origin, double mostVoxels) {
    AirPicture all;
    all.origin = all.shocks.origin = all.debris.origin = all.stains.anchor = origin;
    std::vector<std::pair<const LitVolume*, Transform>> volumes;
    for (const PlacedPicture& placed : pictures) {
        appendShapes(all, placed);
        if (!placed.picture->volume.voxels.empty())
            volumes.emplace_back(&placed.picture->volume,
                                 movement(placed, placed.picture->origin, origin).cast<double>());
    }
    // Any leading part of the splats must be an even sample of them all.
    std::ranges::shuffle(all.splats, std::minstd_rand());
    all.volume = mixedVolumes(volumes, mostVoxels);
    return all;
}

} // namespace brisance
