#include "render/contents/DebrisLooks.h"

#include "core/support/Random.h"
#include "render/optics/Emission.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

/// Metal that burns is this many times brighter than soot as hot.
constexpr float kSparkGain = 60;
/// A clod is an octahedron whose corners are each moved by up to this share of its radius.
constexpr double kClodRoughness = 0.4;
constexpr std::array<Triangle, 8> kOctahedron{
    {{0, 2, 4}, {2, 1, 4}, {1, 3, 4}, {3, 0, 4}, {2, 0, 5}, {1, 2, 5}, {3, 1, 5}, {0, 3, 5}}};
constexpr std::uint32_t kClodCorners = 6;

} // namespace

Colour sparkRadiance(const FrameSpark& spark, const DebrisLook& look) {
    return kSparkGain * float(look.brightness) * fireRadiance(spark.kelvin);
}

TriangleMesh clodMesh(const DebrisFrame& debris, double seconds, std::size_t most) {
    const std::size_t count = std::min(most, debris.clods.size());
    TriangleMesh mesh{std::vector<Vec3>(kClodCorners * count),
                      std::vector<Triangle>(kOctahedron.size() * count)};
    tbb::parallel_for(std::size_t(0), count, [&](std::size_t i) {
        const FrameClod& clod = debris.clods[i * debris.clods.size() / count];
        Random random(clod.id, 0);
        const auto scatter = [&]() -> Vec3 { return 2 * random.inUnitCube() - Vec3::Ones(); };
        const double turn = clod.tumble + 2 * kPi * random.uniform();
        const Eigen::Matrix3d axes = Eigen::AngleAxisd(turn, scatter().normalized()).toRotationMatrix();
        const Vec3 centre = clod.position.cast<double>() + seconds * clod.velocity.cast<double>();
        const auto first = std::uint32_t(kClodCorners * i);
        for (std::uint32_t corner = 0; corner < kClodCorners; ++corner)
            mesh.vertices[first + corner] =
                centre + clod.radius * ((corner % 2 == 0 ? 1.2 : -1.2) * axes.col(corner / 2) +
                                        kClodRoughness * axes * scatter());
        for (std::size_t face = 0; face < kOctahedron.size(); ++face) {
            const Triangle& t = kOctahedron[face];
            mesh.triangles[kOctahedron.size() * i + face] = {first + t[0], first + t[1], first + t[2]};
        }
    });
    return mesh;
}

ShownShape clodShape(const DebrisFrame& debris, const DebrisLook& look, double seconds) {
    auto model = std::make_shared<Model>();
    model->surface.mesh = clodMesh(debris, seconds, debris.clods.size());
    model->bounds = model->surface.mesh.bounds();
    return {.item = {GroupId::Debris},
            .model = std::move(model),
            .worldFromShape = Transform(Eigen::Translation3d(debris.origin)),
            .colour = look.clodColour,
            .material = Material::Foam}; // It has no pattern.
}

} // namespace brisance
