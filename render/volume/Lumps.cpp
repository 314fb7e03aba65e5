#include "render/volume/Lumps.h"

#include "core/support/Noise.h"
#include "render/volume/March.h"

namespace brisance {
namespace {

/// A new layer starts this many times while the blast's age grows by a factor of e.
constexpr double kLayersPerFold = 5;
/// A new blast counts as old as the time that its charge takes to cross at this speed, m/s.
constexpr double kYoungestSpeed = 100;
constexpr int kTexelsPerLump = 4;

} // namespace

std::array<Lumps::Layer, 2> Lumps::layersAt(double time, const std::vector<Detonation>& detonations) {
    double age = time + 1e-3;
    if (!detonations.empty()) {
        const Detonation last = std::ranges::max(detonations, {}, &Detonation::time);
        age = std::max(0.0, time - last.time) + last.radius / kYoungestSpeed + 1e-9;
    }
    return advectedLayers(kLayersPerFold * std::log(age),
                          [&](int number) { return age - std::exp(number / kLayersPerFold); });
}

const std::vector<std::uint16_t>& lumpNoise() {
    static const auto table = [] {
        constexpr int period = MarchLumps::kPeriod;
        Eigen::ArrayXf heights(period * period * period);
        const auto height = [&](const Vec3i& at) -> float& {
            return heights[(at.x() & (period - 1)) +
                           period * ((at.y() & (period - 1)) + period * (at.z() & (period - 1)))];
        };
        forEachIndex(Vec3i::Zero(), Vec3i::Constant(period - 1), [&](const Vec3i& at) {
            height(at) = worleyNoise(at.cast<float>() / kTexelsPerLump, period / kTexelsPerLump - 1);
        });
        heights -= heights.mean();
        heights /= std::sqrt(heights.square().mean());

        std::vector<float> texels;
        forEachIndex(Vec3i::Zero(), Vec3i::Constant(period), [&](const Vec3i& at) {
            for (int axis = 0; axis < 3; ++axis)
                texels.push_back((height(at + Vec3i::Unit(axis)) - height(at - Vec3i::Unit(axis))) / 2);
            texels.push_back(height(at));
        });
        texels.resize((texels.size() + 7) / 8 * 8);
        std::vector<std::uint16_t> halves(texels.size());
        packHalves(texels.data(), texels.size(), halves.data());
        return halves;
    }();
    return table;
}

} // namespace brisance
