#include "core/volume/NoiseTile.h"

#include "core/support/Random.h"

namespace brisance {

const NoiseTile& NoiseTile::shared() {
    static const NoiseTile tile;
    return tile;
}

/// A difference of Gaussians, taken in a box with enough of the next repeats around it.
NoiseTile::NoiseTile() : _cells(std::size_t(kSide) * kSide * kRowLength) {
    constexpr float narrow = 1.55F;
    constexpr float wide = 2 * narrow;
    constexpr int margin = 8;
    Field3<Float4> sharp({Vec3::Zero(), 1, Vec3i::Constant(kSide + 2 * margin)}, Float4::Zero());
    sharp.forEach([](const Vec3i& cell, Float4& value) {
        Random random(0, spatialHashKey(cell.unaryExpr([](int i) { return i % kSide; })));
        for (float& part : value)
            part = float(random.uniform() - 0.5);
    });
    Field3<Float4> soft = sharp;
    blur(sharp, narrow);
    blur(soft, wide);

    Eigen::Array4d squares = Eigen::Array4d::Zero();
    auto cell = _cells.begin();
    forEachIndex(Vec3i::Zero(), {kRowLength - 1, kSide - 1, kSide - 1}, [&](const Vec3i& at) {
        const Vec3i from = Vec3i(at.x() % kSide, at.y(), at.z()) + Vec3i::Constant(margin);
        *cell = sharp[from] - soft[from];
        squares += cell++->square().cast<double>();
    });
    const Float4 scale = (squares / double(_cells.size())).rsqrt().cast<float>();
    for (Float4& value : _cells)
        value *= scale;
}

Float4 NoiseTile::at(const Vec3f& point) const {
    const Vec3i low = point.array().floor().cast<int>();
    const Vec3f t = point - low.cast<float>();
    const auto mix = [](const Float4& a, const Float4& b, float part) -> Float4 {
        return a + part * (b - a);
    };
    const auto line = [&](int y, int z) {
        const Float4* cells = row(low.x(), low.y() + y, low.z() + z);
        return mix(cells[0], cells[1], t.x());
    };
    return mix(mix(line(0, 0), line(1, 0), t.y()), mix(line(0, 1), line(1, 1), t.y()), t.z());
}

Float4 NoiseTile::sumAt(std::span<const Octave> octaves, const Vec3f& point) const {
    Float4 sum = Float4::Zero();
    for (const Octave& octave : octaves)
        sum += octave.strength * at(octave.frequency * point + octave.offset);
    return sum;
}

} // namespace brisance
