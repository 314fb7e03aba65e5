#include "render/raytracer/air/ShockFronts.h"

#include "render/camera/RenderOrigin.h"
#include "render/contents/ShockSurface.h"
#include "render/raytracer/air/SideFade.h"

namespace brisance {
namespace {

constexpr double kMostFrontVoxels = 4e6;
/// Rounds of Laplacian smoothing, which take out the voxels' terraces. Normals need more than places do.
constexpr int kPlaceSmoothing = 12;
constexpr int kNormalSmoothing = 30;
/// In voxels.
constexpr float kFrontFade = 8;
/// A front shows half as plainly as it can at this overpressure, as a share of the still air's.
constexpr float kHalfPlain = 0.25F;
/// By Snell's law a ray turns by the jump in the index times the tangent of its slant. This is the jump at a
/// `shock` of 1: some eight times that of a front of half an atmosphere.
constexpr float kIndexJump = 7e-4F;
/// All fades to nothing as the cosine of the slant falls below this, so that no facet shows at the rim.
constexpr float kGrazingCosine = 0.1F;
/// As in a shadowgraph, the rim is a dark line with a bright band within. Their strengths, and the cosines
/// over which they die away.
constexpr float kRimShade = 0.3F;
constexpr float kRimShadeCosine = 0.17F;
constexpr float kRimSheen = 0.11F;
constexpr float kRimSheenCosine = 0.31F;
/// What a front sends to the eye even where it faces it.
constexpr float kFaceSheen = 0.003F;

/// Moves each value to the mean of the triangles around it.
void smoothOver(const std::vector<Triangle>& triangles, int rounds, std::vector<Eigen::Array4f>& values) {
    std::vector<float> counts(values.size(), 0);
    for (const Triangle& t : triangles)
        for (const std::uint32_t corner : t)
            counts[corner] += 3;
    for (int round = 0; round < rounds; ++round) {
        std::vector<Eigen::Array4f> sums(values.size(), Eigen::Array4f::Zero());
        for (const Triangle& t : triangles)
            for (const Eigen::Array4f sum = values[t[0]] + values[t[1]] + values[t[2]];
                 const std::uint32_t corner : t)
                sums[corner] += sum;
        for (std::size_t i = 0; i < values.size(); ++i)
            if (counts[i] > 0)
                values[i] = sums[i] / counts[i];
    }
}

} // namespace

ShockFronts::ShockFronts(const Frame& frame, const Scene& scene, const Shutter& shutter) {
    if (scene.render.shock == 0)
        return;
    ShockSurface found = findShocks(frame, kMostFrontVoxels);
    const BrickLayout& layout = frame.layout();
    std::vector<Eigen::Array4f> places(found.points.size()); // The fourth is the strength.
    _vertices.resize(places.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
        const float strength = found.strengths[i];
        const Vec3f inGrid =
            layout.gridFromWorld(found.origin + found.points[i].cast<double>()).cast<float>();
        places[i] << found.points[i].array(), strength;
        _vertices[i] << found.normals[i].array(),
            float(scene.render.shock) * strength / (strength + kHalfPlain) *
                fadeAtFreeSides(layout, scene.domain.boundaries, inGrid, kFrontFade);
    }
    smoothOver(found.triangles, kPlaceSmoothing, places);
    smoothOver(found.triangles, kNormalSmoothing, _vertices);

    const Vec3f shift = (found.origin - renderOrigin(scene.domain)).cast<float>();
    const auto floor = float(layout.origin.z() - found.origin.z());
    std::vector<std::vector<Vec3f>> poses;
    for (const double seconds :
         shutter.blurs() ? std::vector{shutter.open, shutter.close} : std::vector{0.0}) {
        std::vector<Vec3f>& pose = poses.emplace_back(places.size());
        for (std::size_t i = 0; i < places.size(); ++i) {
            // By the Rankine-Hugoniot relations.
            const double speed =
                frame.atmosphere().soundSpeed() * std::sqrt(1 + (kGamma + 1) / (2 * kGamma) * places[i][3]);
            pose[i] = (places[i] + float(seconds * speed) * _vertices[i]).head<3>();
            if (scene.domain.hasGround() && found.points[i].z() < floor + 0.51 * found.voxel)
                pose[i].z() = floor;
            pose[i] += shift;
        }
    }
    _mesh = MovingMesh(poses, std::move(found.triangles));
    _gap = float(found.voxel / 20);
}

std::optional<ShockFronts::Crossing> ShockFronts::firstCrossing(const Segment& ray) const {
    const auto hit = _mesh.firstHit(ray);
    if (!hit)
        return {};
    const Eigen::Array4f vertex = _mesh.interpolated(_vertices, *hit);
    const Vec3f outward = vertex.head<3>().matrix().normalized();
    const float along = outward.dot(ray.direction);
    const float cosine = std::abs(along);
    const float inside = std::min(1.0F, cosine / kGrazingCosine);
    const float strength = vertex[3] * inside * inside * (3 - 2 * inside);
    const float shade = std::exp(-square(cosine / kRimShadeCosine));
    const float sheen = kFaceSheen + kRimSheen * (1 - shade) * std::exp(-square(cosine / kRimSheenCosine));
    // Entering or leaving, it turns toward the dense side.
    return Crossing{hit->distance,
                    -strength * kIndexJump / std::max(cosine, kGrazingCosine) *
                        (outward - along * ray.direction),
                    1 - std::exp(-strength * (kRimShade * shade + sheen)), strength * sheen};
}

} // namespace brisance
