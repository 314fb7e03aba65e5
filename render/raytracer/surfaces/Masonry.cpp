#include "render/raytracer/surfaces/Masonry.h"

#include "core/stage/Brickwork.h"
#include "core/support/Noise.h"
#include "core/support/Random.h"

namespace brisance {

namespace {

/// The width of mortar, m.
constexpr float kJoint = 0.014F;

float mottled(const Vec3f& point, float scale, float amount, float blur) {
    return scale > blur ? 1 + amount * (1 - blur / scale) * valueNoise(point / scale) : 1;
}

Colour brickwork(const Colour& brick, const Vec3f& point, const Vec3f& normal, float blur) {
    const Colour mortar(0.42F, 0.39F, 0.34F);
    const float height = point.z() / kCourse + kCourseOffset;
    const float course = std::floor(height);
    const float along =
        (std::abs(normal.x()) > std::abs(normal.y()) ? point.y() : point.x()) / kStretcher + course / 2;
    const float toJoint = std::min(kCourse * std::abs(height - std::round(height)),
                                   kStretcher * std::abs(along - std::round(along)));
    Random random(std::int64_t(course), std::int64_t(std::floor(along)));
    const auto tone = float(0.62 + 0.7 * random.uniform());
    const Colour fired = tone * brick * Colour(1, float(0.85 + 0.35 * random.uniform()), 1);
    const Colour near =
        fired + std::clamp((kJoint / 2 - toJoint) / (blur + 1e-4F) + 0.5F, 0.0F, 1.0F) * (mortar - fired);
    return near + std::min(1.0F, square(blur / kCourse)) * (0.82F * brick + 0.18F * mortar - near);
}

} // namespace

Colour Finish::at(const Vec3f& point, const Vec3f& normal, float blur) const {
    if (material != Material::Brick && material != Material::Concrete)
        return albedo;
    const float weathering = mottled(point, 0.7F, 0.12F, blur) *
                             mottled(point, 0.09F, inner ? 0.3F : 0.1F, blur) *
                             mottled(point, 0.02F, inner ? 0.5F : 0.15F, blur);
    return weathering * (material == Material::Brick && isWall && !inner
                             ? brickwork(albedo, point, normal, blur)
                             : albedo);
}

} // namespace brisance
