#include "render/viewport/Splats.h"

#include "core/support/Random.h"
#include "render/raytracer/Cloud.h"

namespace brisance {
namespace {

constexpr std::size_t kMostSplats = 40'000;
/// thinSplats grows a splat no more than this, beside a wall.
constexpr float kMostWalledGrowth = 2;
/// Ambient light that keeps smoke visible in a night scene.
constexpr float kSplatAmbient = 0.12F;

} // namespace

std::vector<Splat> makeSplats(const std::vector<Blob>& blobs, const RenderSettings& settings,
                              const Barriers& barriers) {
    const float share = std::min(1.0F, float(kMostSplats) / float(blobs.size()));
    std::vector<std::pair<double, std::size_t>> order;
    for (std::size_t i = 0; i < blobs.size(); ++i)
        if (const double rank = Random(0, i).uniform(); rank < share && blobs[i].section > 0)
            order.emplace_back(rank, i);
    std::ranges::sort(order);
    std::vector<Blob> kept;
    for (const auto& [rank, i] : order) {
        Blob& blob = kept.emplace_back(blobs[i]);
        blob = {blob.position, blob.sigma / std::cbrt(share), blob.section / share, blob.albedo,
                blob.glow / share};
    }

    std::vector<Blob> unlit = kept;
    for (Blob& blob : unlit)
        blob.glow.setZero();
    const Cloud cloud(splat(unlit, 1e5), Daylight(settings), Surfaces());
    const auto gain = float(std::exp2(settings.exposure));
    std::vector<Splat> splats(kept.size());
    tbb::parallel_for(std::size_t(0), kept.size(), [&](std::size_t i) {
        const Blob& blob = kept[i];
        const Colour light =
            gain * (cloud.colourAt(blob.position) + blob.glow / blob.section) + kSplatAmbient * blob.albedo;
        splats[i] = {blob.position, blob.sigma, blob.section / (2 * float(kPi) * square(blob.sigma)),
                     toneMapped(light)};
        if (const double reach = kMostWalledGrowth * Splat::kReach * blob.sigma;
            barriers.mayTouch(blob.position.cast<double>(), reach)) {
            splats[i].widestSigma =
                float(barriers.roomAround(blob.position.cast<double>(), reach)) / Splat::kReach;
            splats[i].sigma = std::min(blob.sigma, splats[i].widestSigma);
        }
    });
    return splats;
}

void thinSplats(std::vector<Splat>& splats, std::size_t count) {
    if (splats.size() <= count)
        return;
    const float growth = std::cbrt(float(splats.size()) / float(count));
    splats.resize(count);
    for (Splat& splat : splats) {
        splat.sigma = std::min(growth * splat.sigma, splat.widestSigma);
        splat.depth *= growth;
    }
}

} // namespace brisance
