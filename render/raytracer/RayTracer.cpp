#include "render/raytracer/RayTracer.h"

#include "core/gas/Simd.h"
#include "render/raytracer/PixelTracer.h"
#include "render/raytracer/Sparks.h"

#include <tbb/blocked_range2d.h>

namespace brisance {
namespace {

/// A pixel gets `samples` rays if its first differs from its neighbours' mean by more than this, in steps of
/// 8 bits, over `samples`. It gets twice as many at that many times the contrast.
constexpr float kContrastOverSamples = 3.2F;
constexpr float kStrongContrast = 8;
/// A preview refines only what has this much contrast, and with no more rays than that.
constexpr float kPreviewContrast = 10;
constexpr int kPreviewSamples = 3;
/// Blur takes this many times the rays.
constexpr int kBlurSamples = 2;
/// With blur the first look takes this many, since smoke may be where it is not at the frame's own time.
constexpr int kFirstBlurSamples = 3;
/// A fast object's streak takes `samples` rays for each of this many pixels of its length, up to that length.
constexpr int kStreakPixelsPerRound = 3;
constexpr float kLongestStreak = 32;
/// The first rays meet a thin, fast object in only a few of the pixels that it crosses. So those within this
/// share of its streak take its rays too, or it would be drawn as specks.
constexpr float kStreakReach = 0.25F;
/// From this many samples on, every pixel gets them all.
constexpr int kExhaustiveSamples = 32;
/// Square tiles keep a thread's rays in the same voxels.
constexpr int kTileSide = 16;

template <class Work>
void forEachPixel(const Picture& picture, const std::stop_token& stop, const Work& work) {
    tbb::parallel_for(
        tbb::blocked_range2d<int>(0, picture.height, kTileSide, 0, picture.width, kTileSide),
        [&](const auto& tile) {
            const FlushDenormals flush;
            for (int y = tile.rows().begin(); y < tile.rows().end() && !stop.stop_requested(); ++y)
                for (int x = tile.cols().begin(); x < tile.cols().end(); ++x)
                    work(x, y);
        },
        tbb::simple_partitioner());
}

/// About as a screen would show it, in steps of 8 bits, and then the alpha.
Eigen::Array4f perceived(const Picture::Pixel& pixel) {
    const Colour light = (pixel.light + pixel.backdrop).max(0);
    const Eigen::Array4f padded(light[0], light[1], light[2], 0);
    return 255 * (padded / (padded + 0.45F)).sqrt() + Eigen::Array4f(0, 0, 0, 64 * pixel.alpha);
}

/// What each pixel's first rays have found.
class FirstLook {
public:
    FirstLook(int width, int height)
        : _width(width), _height(height), _values(std::size_t(width) * height), _doubts(_values.size()),
          _streaks(_values.size()) {}

    void set(int x, int y, const PixelTracer::Result& result) {
        _values[indexOf(x, y)] = perceived(result.pixel);
        _doubts[indexOf(x, y)] = std::uint8_t(result.mayHideDetail);
        _streaks[indexOf(x, y)] = std::uint8_t(std::min(result.streak, kLongestStreak));
    }
    bool mayHideDetail(int x, int y) const { return _doubts[indexOf(x, y)] != 0; }
    /// In pixels.
    int streakAt(int x, int y) const { return _streaks[indexOf(x, y)]; }

    /// Passes each streak on to the pixels around it, if it has left that much contrast, and else drops it.
    void spreadStreaks(float leastContrast) {
        std::vector<std::uint8_t> spread(_streaks.size());
        Eigen::Map<Eigen::ArrayXX<std::uint8_t>> plane(spread.data(), _width, _height);
        forEachIndex(Vec3i::Zero(), {_width - 1, _height - 1, 0}, [&](const Vec3i& at) {
            const std::uint8_t length = _streaks[indexOf(at.x(), at.y())];
            if (length == 0 || contrastAt(at.x(), at.y()) <= leastContrast)
                return;
            const auto reach = int(kStreakReach * float(length));
            auto near = plane(Eigen::seq(std::max(at.x() - reach, 0), std::min(at.x() + reach, _width - 1)),
                              Eigen::seq(std::max(at.y() - reach, 0), std::min(at.y() + reach, _height - 1)));
            near = near.max(length);
        });
        _streaks = std::move(spread);
    }

    /// The largest second difference through the pixel, halved. A smooth slope has none.
    float contrastAt(int x, int y) const {
        const auto at = [&](int u, int v) -> const Eigen::Array4f& {
            return _values[indexOf(std::clamp(u, 0, _width - 1), std::clamp(v, 0, _height - 1))];
        };
        Eigen::Array4f most = Eigen::Array4f::Zero();
        for (const auto& [dx, dy] : {std::pair(1, 0), {0, 1}, {1, 1}, {1, -1}})
            most = most.max(((at(x - dx, y - dy) + at(x + dx, y + dy)) / 2 - at(x, y)).abs());
        return most.maxCoeff();
    }

private:
    std::size_t indexOf(int x, int y) const { return std::size_t(y) * _width + x; }

    int _width;
    int _height;
    HugeVector<Eigen::Array4f> _values;
    std::vector<std::uint8_t> _doubts;
    std::vector<std::uint8_t> _streaks;
};

int raysFor(const Moment& moment, int samples, float contrast, bool mayHideDetail) {
    if (moment.settings.quality == RenderQuality::Preview)
        return contrast > kPreviewContrast ? std::min(samples, kPreviewSamples) : 1;
    const float threshold = kContrastOverSamples / float(samples);
    if (contrast > kStrongContrast * threshold)
        return 2 * samples * (moment.shutter.blurs() ? kBlurSamples : 1);
    if (contrast > threshold && moment.shutter.blurs())
        return kBlurSamples * samples;
    return contrast > threshold || mayHideDetail ? samples : 1;
}

Picture traceRays(const Moment& moment, const OrbitCamera& camera, int samples, const std::stop_token& stop,
                  const OrbitCamera& next) {
    Picture picture{int(camera.size.x()), int(camera.size.y()), {}};
    picture.pixels.resize(std::size_t(picture.width) * picture.height);
    picture.passes.resize(moment.hasPasses ? picture.pixels.size() : 0);
    const PixelTracer tracer(moment, camera, next);
    const auto store = [&](int x, int y, const PixelTracer::Result& result) {
        picture.pixels[std::size_t(y) * picture.width + x] = result.pixel;
        if (moment.hasPasses)
            picture.passes[std::size_t(y) * picture.width + x] = result.passes;
        return result;
    };
    const auto trace = [&](int x, int y, int rays) { return store(x, y, tracer.pixel(x, y, rays)); };
    // A tiny picture has too few neighbours to judge by.
    const bool isFinal = moment.settings.quality == RenderQuality::Final;
    if (samples == 1 || (isFinal && samples >= kExhaustiveSamples) || camera.size.minCoeff() < kTileSide) {
        forEachPixel(picture, stop, [&](int x, int y) { trace(x, y, samples); });
        return picture;
    }

    FirstLook first(picture.width, picture.height);
    const int firstRays = moment.shutter.blurs() ? kFirstBlurSamples : 1;
    forEachPixel(picture, stop, [&](int x, int y) { first.set(x, y, trace(x, y, firstRays)); });
    const bool mendsStreaks = isFinal && moment.shutter.blurs();
    if (mendsStreaks)
        first.spreadStreaks(kStrongContrast * kContrastOverSamples / float(samples));
    forEachPixel(picture, stop, [&](int x, int y) {
        const int rays = raysFor(moment, samples, first.contrastAt(x, y), first.mayHideDetail(x, y));
        const int streakRays = mendsStreaks ? samples * (first.streakAt(x, y) / kStreakPixelsPerRound) : 0;
        // These are spread evenly over the exposure, which the first rays would upset.
        if (streakRays > std::max(rays, firstRays)) {
            trace(x, y, streakRays);
            return;
        }
        if (rays <= firstRays)
            return;
        // A lone first ray is central, and so no fair sample.
        if (firstRays == 1) {
            trace(x, y, rays);
            return;
        }
        const std::size_t i = std::size_t(y) * picture.width + x;
        const PixelTracer::Result earlier{picture.pixels[i],
                                          moment.hasPasses ? picture.passes[i] : Picture::Passes{}};
        store(x, y, tracer.refined(x, y, earlier, firstRays, std::max(firstRays, rays - firstRays)));
    });
    return picture;
}

} // namespace

Picture tracePicture(const Moment& moment, const OrbitCamera& camera, int samples,
                     const std::stop_token& stop, const std::optional<OrbitCamera>& next) {
    const OrbitCamera later = next.value_or(camera);
    Picture picture = traceRays(moment, camera, samples, stop, later);
    drawSparks(picture, moment, Lens::of(camera, moment.origin), Lens::of(later, moment.origin));
    return picture;
}

} // namespace brisance
