#include "render/contents/Blobs.h"

#include "core/refine/detail/Eddies.h"

#include "core/geometry/Field3.h"
#include "core/support/Noise.h"
#include "render/optics/SootLook.h"

namespace brisance {
namespace {

/// At an opacity of 1, the tracers together crossSection this many times the charges' volume to the power ⅔.
constexpr float kSootArea = 1100;

/// A flash swells at about this speed, in m/s. It has this radiance and colour, and fades by this many
/// e-folds as it grows by its first radius.
constexpr double kFlashSpeed = 900;
constexpr double kFlashRadiance = 60;
constexpr float kFlashKelvin = 4200;
constexpr double kFlashDecay = 1.6;
/// Billows: how many fit in the cloud's radius, their height as a share of it, and how much cooler a crown
/// is.
constexpr float kBillowFrequency = 1.7F;
constexpr float kBillowHeight = 0.14F;
constexpr float kCrownCooling = 0.19F;
/// A blob's sigma is this share of the tracers' spacing, and at most that share of the cloud's radius.
constexpr float kSigmaOverSpacing = 0.6F;
constexpr float kWidestBlob = 0.045F;

/// Where a cloud of particles is, and how large.
struct Spread {
    Vec3f centre;
    float radius; ///< Root mean square.
};

template <class Particle>
Spread spreadOf(const std::vector<Particle>& particles) {
    Vec3 sum = Vec3::Zero();
    for (const Particle& particle : particles)
        sum += particle.position.template cast<double>();
    const Vec3f centre = (sum / double(particles.size())).cast<float>();
    double squares = 0;
    for (const Particle& particle : particles)
        squares += (particle.position - centre).squaredNorm();
    return {centre, std::max(1e-6F, float(std::sqrt(squares / double(particles.size()))))};
}

/// How many tracers there are in a cubic metre, smoothed over a tenth of the cloud.
Field3<float> numberDensity(const std::vector<FrameTracer>& tracers, const Spread& spread) {
    const Vec3 reach = Vec3::Constant(4 * spread.radius);
    Field3<float> counts(
        gridOver({spread.centre.cast<double>() - reach, spread.centre.cast<double>() + reach},
                 spread.radius / 8),
        0);
    const auto each = float(1 / counts.grid().cellVolume());
    for (const FrameTracer& tracer : tracers)
        counts[counts.grid().cellAt(tracer.position.cast<double>())] += each;
    return counts;
}

/// Particles fade as they drift out of the domain, toward where they are dropped.
float presence(const Frame& frame, const Vec3f& position) {
    const double beyond =
        frame.layout().bounds().exteriorDistance(position.cast<double>()) / frame.layout().voxel;
    return square(std::max(0.01F, 1 - float(beyond) / kParticleMargin));
}

/// How far the fine detail moves each tracer. Empty if there is none.
std::vector<Vec3f> swirlsOf(const std::vector<FrameTracer>& tracers, const Frame& frame, const Scene& scene) {
    const Eddies eddies(scene, frame.contents().index);
    std::vector<Vec3f> swirls(eddies.any() ? tracers.size() : 0);
    tbb::parallel_for(std::size_t(0), swirls.size(), std::size_t(DetailBatch::kSize), [&](std::size_t first) {
        DetailBatch batch;
        for (std::size_t i = first; i < std::min(first + DetailBatch::kSize, tracers.size()); ++i)
            batch.add(tracers[i].position, tracers[i].velocity);
        sampleEddies(eddies.field(), batch);
        for (int i = 0; i < batch.count; ++i)
            swirls[first + i] = float(frame.layout().voxel) * batch.resultAt(i).head<3>();
    });
    return swirls;
}

} // namespace

void addFlashBlobs(std::vector<Blob>& blobs, const Frame& frame, const Fire& fire) {
    const FrameContents& contents = frame.contents();
    for (const Detonation& detonation : contents.particles.detonations) {
        // A flash lasts about as long as the charge takes to swell to a few times its size.
        const double age = (contents.time - detonation.time) / (detonation.radius / kFlashSpeed);
        const auto sigma = float(detonation.radius * (1 + age));
        const auto peak = float(kFlashRadiance * fire.flash * std::exp(-kFlashDecay * age));
        if (peak > 0.01F)
            blobs.push_back({detonation.centre.cast<float>(), sigma, 0, Colour::Zero(),
                             peak * float(2 * kPi) * square(sigma) * blackbodyColour(kFlashKelvin)});
    }
}

void addTracerBlobs(std::vector<Blob>& blobs, const Frame& frame, const Scene& scene,
                    const Barriers& barriers) {
    const Fire& fire = scene.fire;
    const std::vector<FrameTracer> tracers = frame.contents().particles.tracers.unpacked();
    if (tracers.empty())
        return;
    const Spread spread = spreadOf(tracers);
    const Field3<float> crowd = numberDensity(tracers, spread);
    const auto section = float(fire.opacity * kSootArea * frame.contents().particles.tracerArea);
    const SootLook soot(scene);
    const SimpleEmission emission(fire);
    const Colour albedo = albedoOf(fire.smokeColour);
    const auto detail = float(fire.detail);
    // Lumps move blobs by no more than a voxel or two, so that the cloud keeps its outline.
    const float lumpHeight =
        detail * std::min(kBillowHeight * spread.radius, 2 * float(frame.layout().voxel));

    const std::vector<Vec3f> swirls = swirlsOf(tracers, frame, scene);

    const std::size_t first = blobs.size();
    blobs.resize(first + tracers.size());
    tbb::parallel_for(std::size_t(0), tracers.size(), [&](std::size_t i) {
        const FrameTracer& tracer = tracers[i];
        // The lumps are laid out in the cloud's own space, so that they swell and rise with it.
        const Vec3f place = (tracer.position - spread.centre) / spread.radius;
        const float lump = billows(kBillowFrequency * place);
        const float spacing = std::cbrt(1 / (crowd.at(tracer.position) + 1e-12F));
        // Crowns have met the cold air and are sooty, and creases show the fire within.
        const float shown = soot.kelvin({.density = 0, .temperature = tracer.temperature, .flame = 0});
        const float kelvin = shown * (1 - std::clamp(kCrownCooling * detail * lump, -0.3F, 0.4F) *
                                              std::min(1.0F, shown / 1500));
        const float crossSection = section * presence(frame, tracer.position);
        const Vec3f swirled = swirls.empty() ? Vec3f::Zero() : swirls[i];
        const Vec3f moved =
            tracer.position + swirled + lumpHeight * lump * place / std::max(place.norm(), 0.5F);
        blobs[first + i] = {
            barriers.stopShort(tracer.position.cast<double>(), moved.cast<double>()).cast<float>(),
            float(fire.size) * std::min(kSigmaOverSpacing * spacing, kWidestBlob * spread.radius),
            crossSection, albedo, emission.of(crossSection, kelvin)};
    });
}

void addTrailBlobs(std::vector<Blob>& blobs, const Frame& frame, const Scene& scene) {
    constexpr float sigmaOverRadius = 0.45F;
    const DebrisFrame& debris = frame.contents().debris;
    const Colour smokeAlbedo = albedoOf(scene.fire.smokeColour);
    const Colour dustAlbedo = albedoOf(scene.dust.colour);
    const auto dustArea = float(kDustArea * scaledDust(scene.dust, scene.fire).opacity);
    const SimpleEmission emission(scene.fire);
    for (const FramePuff& puff : debris.puffs) {
        const float soot = kSmokeArea * volumeOpacity(scene.fire) * puff.smoke;
        blobs.push_back({(debris.origin + puff.position.cast<double>()).cast<float>(),
                         sigmaOverRadius * puff.radius, soot + dustArea * puff.dust,
                         puff.dust > 0 ? dustAlbedo : smokeAlbedo,
                         emission.of(soot, float(scene.air.temperature) + puff.heat)});
    }
}

void addDustBlobs(std::vector<Blob>& blobs, const Frame& frame, const Dust& dust) {
    const ParticleFrame& particles = frame.contents().particles;
    const auto section = float(dust.opacity * kDustArea * particles.dustMass);
    const auto startVariance = float(square(0.3 * dust.size * frame.layout().voxel));
    const Colour albedo = albedoOf(dust.colour);
    for (const FrameDust& puff : particles.dust)
        blobs.push_back({puff.position,
                         std::sqrt(startVariance + puff.variance + 2 * float(dust.spread) * puff.age),
                         section * presence(frame, puff.position), albedo});
}

} // namespace brisance
