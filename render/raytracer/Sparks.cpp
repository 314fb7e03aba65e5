#include "render/raytracer/Sparks.h"

#include "render/contents/DebrisLooks.h"
#include "render/raytracer/MixedAir.h"
#include "render/raytracer/Moment.h"

namespace brisance {
namespace {

/// A streak's cross-section is a Gaussian of at least this deviation, in pixels, or it would crawl. One that
/// passes close to the eye is no wider than that.
constexpr float kLeastStreakSigma = 0.6F;
constexpr float kMostStreakSigma = 40;
/// A spark is seen from this many radii in front of it, which is clear of the fragment that it may burn on.
constexpr float kSparkClearance = 8;

struct Streak {
    Eigen::Vector2f from{0, 0}; ///< Pixels from the top left.
    Eigen::Vector2f to{0, 0};
    float sigma = 0;       ///< 0 for one that is not seen.
    Colour light{0, 0, 0}; ///< Summed over the pixels.
};

Streak streakOf(FrameSpark spark, const Airspace& air, const Moment& moment, const Lens& lens,
                const Lens& next) {
    const Vec3f own = (air.debris.origin - air.origin).cast<float>() + spark.position;
    const Vec3f centre = air.placement.momentFromOwn() * own;
    spark.velocity = air.placement.momentFromOwn().linear() * spark.velocity;
    spark.radius *= air.placement.size();
    const auto frames = float(std::max(air.debrisLook.streak, moment.settings.shutter));
    std::array<Eigen::Vector2f, 2> ends;
    for (int end = 0; end < 2; ++end) {
        const float part = float(end) - 0.5F;
        const Lens then = lens.toward(next, part * float(moment.settings.shutter));
        const Vec3f offset = centre + part * frames * float(air.shutter.frame) * spark.velocity - then.eye;
        if (offset.dot(then.forward) < kSparkClearance * spark.radius)
            return {};
        const Eigen::Vector2f st = then.project(offset);
        ends[end] = Eigen::Vector2f(st.x(), 1 - st.y()).cwiseProduct(lens.size);
    }
    const Vec3f toEye = (lens.eye - centre).normalized();
    const Vec3f front = centre + kSparkClearance * spark.radius * toEye;
    if (moment.surfaces.firstHit(front, toEye, (lens.eye - front).norm()) ||
        air.barriers.hides(own.cast<double>(), air.placement.ownPoint(front).cast<double>()))
        return {};
    const float radius = spark.radius * lens.focal / (centre - lens.eye).dot(lens.forward);
    return {ends[0], ends[1], std::clamp(radius, kLeastStreakSigma, kMostStreakSigma),
            float(kPi * std::exp2(moment.settings.exposure)) * square(radius) *
                moment.cloud.transmittance(front, toEye) *
                throughEffects(moment, &Airspace::cloud, front, toEye, 0.5F) *
                sparkRadiance(spark, air.debrisLook)};
}

/// A line convolved with a Gaussian, a row at a time.
void draw(Picture& picture, const Streak& streak, int firstRow, int lastRow) {
    const float reach = 3 * streak.sigma;
    const Eigen::Vector2f line = streak.to - streak.from;
    const float length = std::max(line.norm(), 1e-2F);
    const Eigen::Vector2f along = line.norm() > 0 ? line.normalized() : Eigen::Vector2f::UnitX();
    const float perWidth = 1 / (std::numbers::sqrt2_v<float> * streak.sigma);
    const Colour light = streak.light * perWidth * std::numbers::inv_sqrtpi_v<float> / (2 * length);
    const auto within = [](float value, int low, int high) {
        return int(std::clamp(value, float(low), float(high)));
    };
    const int top = within(std::min(streak.from.y(), streak.to.y()) - reach, firstRow, lastRow + 1);
    const int bottom = within(std::max(streak.from.y(), streak.to.y()) + reach + 1, firstRow, lastRow + 1);
    for (int y = top; y < bottom; ++y) {
        const auto xAt = [&](float row) {
            const float part = (row - streak.from.y()) / (line.y() != 0 ? line.y() : 1e-9F);
            return streak.from.x() + std::clamp(part, 0.0F, 1.0F) * line.x();
        };
        const auto [left, right] = std::minmax({xAt(float(y) - reach), xAt(float(y) + 1 + reach)});
        for (int x = within(left - reach, 0, picture.width); x < within(right + reach + 1, 0, picture.width);
             ++x) {
            const Eigen::Vector2f offset = Eigen::Vector2f(float(x) + 0.5F, float(y) + 0.5F) - streak.from;
            const float across = along.x() * offset.y() - along.y() * offset.x();
            if (std::abs(across) > reach)
                continue;
            const float at = along.dot(offset);
            const Colour added = light * std::exp(-square(across * perWidth)) *
                                 (std::erf(at * perWidth) - std::erf((at - length) * perWidth));
            const std::size_t pixel = std::size_t(y) * picture.width + x;
            picture.pixels[pixel].light += added;
            if (!picture.passes.empty())
                picture.passes[pixel].fire += added;
        }
    }
}

} // namespace

void drawSparks(Picture& picture, const Moment& moment, const Lens& lens, const Lens& next) {
    std::vector<Streak> streaks;
    moment.forEachAirspace([&](const Airspace& air) {
        const std::size_t first = streaks.size();
        streaks.resize(first + air.debris.sparks.size());
        tbb::parallel_for(first, streaks.size(), [&](std::size_t i) {
            streaks[i] = streakOf(air.debris.sparks[i - first], air, moment, lens, next);
        });
    });
    std::erase_if(streaks, [](const Streak& streak) { return !(luminance(streak.light) > 1e-4F); });
    // Each band of rows adds them in their order, so any number of threads gives the same picture.
    constexpr int bandHeight = 64;
    tbb::parallel_for(0, streaks.empty() ? 0 : picture.height, bandHeight, [&](int row) {
        for (const Streak& streak : streaks)
            draw(picture, streak, row, std::min(row + bandHeight, picture.height) - 1);
    });
}

} // namespace brisance
