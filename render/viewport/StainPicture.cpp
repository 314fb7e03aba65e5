#include "render/viewport/StainPicture.h"

namespace brisance {

StainPicture pictureStains(std::span<const Stain> stains, double spacing, const Barriers& barriers) {
    const Vec3f soot(10, 10, 11);
    const Vec3f scorch(46, 28, 16);
    const Vec3f anchor = stains.empty() ? Vec3f::Zero() : stains.front().position;
    StainPicture picture;
    picture.anchor = anchor.cast<double>();
    const Barriers walls = barriers.measuredFrom(picture.anchor);
    for (const Stain& stain : stains) {
        const float cover = 1 - (1 - 0.88F * stain.soot) * (1 - 0.66F * stain.scorch);
        if (cover < 0.02F)
            continue;
        // A cone of opacity, which overlaps its neighbours'.
        const Vec3f colour = (stain.soot * soot + stain.scorch * scorch) / (stain.soot + stain.scorch);
        const auto addPoint = [&](const Vec3f& point, float opacity) {
            picture.points.push_back(point);
            picture.colours.push_back({std::uint8_t(colour.x()), std::uint8_t(colour.y()),
                                       std::uint8_t(colour.z()), std::uint8_t(255 * opacity)});
        };
        const Vec3f middle = stain.position - anchor + float(0.05 * spacing) * stain.normal;
        const Vec3f u = float(1.8 * spacing) * stain.normal.unitOrthogonal();
        const Vec3f v = 0.866F * stain.normal.cross(u);
        const auto first = std::uint32_t(picture.points.size());
        addPoint(middle, 1 - std::pow(1 - cover, 0.4F));
        std::uint32_t corner = 1;
        for (const Vec3f& out : std::array<Vec3f, 6>{u, u / 2 + v, v - u / 2, -u, -u / 2 - v, u / 2 - v}) {
            addPoint(walls.stopShort(middle.cast<double>(), (middle + out).cast<double>()).cast<float>(), 0);
            picture.triangles.push_back({first, first + corner, first + corner % 6 + 1});
            ++corner;
        }
    }
    return picture;
}

} // namespace brisance
