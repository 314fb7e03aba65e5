#include "core/particles/debris/Puffs.h"

#include "core/stage/Fireball.h"
#include "core/support/Noise.h"
#include "core/support/Random.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

// Lengths are in fireballs and times in periods, as in Blast. All were tuned by eye.
constexpr float kTrailRadius = 0.010F;
constexpr float kDustRadius = 0.014F;
/// A body's puffs have this share of its radius, up to that much.
constexpr float kBodyPuffShare = 0.35F;
constexpr float kLargestBodyPuff = 0.03F;
/// Between puffs, in their first radii.
constexpr float kPuffSpacing = 0.7F;
/// Of a new puff, kg/m³.
constexpr float kPuffSmoke = 1.6F;
constexpr float kPuffDust = 8.0F;
/// A trail widens by diffusion, and doubles its cross-section in this time.
constexpr float kSwellingTime = 0.07F;
constexpr float kPuffLife = 4.0F;
/// A puff fades over this share of its life.
constexpr float kPuffFading = 0.6F;
constexpr float kFlameHeat = 1900;
constexpr float kFlameTime = 0.12F;
/// A puff starts with this share of its source's velocity, and takes the gas's in that time.
constexpr float kInheritedShare = 0.2F;
constexpr float kEntrainingTime = 0.15F;
/// In fireballs a period. Dust sinks, and the plume of a body that has come to rest rises fastest.
constexpr float kTrailRise = 0.03F;
constexpr float kDustRise = -0.05F;
constexpr float kPlumeRise = 0.3F;
/// Neighbours stray and thicken together over this many first radii, which makes billows.
constexpr float kBillowLength = 5;
/// Only the first so many fragments of an object smoke, or their trails would be one cloud.
constexpr int kMostSmokingFragments = 40;

/// What a source leaves now.
struct PuffSource {
    Vec3f velocity;
    float fireball;
    float radius;
    float smoke; ///< kg/m³, as is the next.
    float dust;
    float burning; ///< From 0 to 1.
    float rise;    ///< Fireballs a period.
    float life;    ///< A multiple of the usual.
    const DebrisSurroundings* around;

    void leave(DebrisState& state, const Vec3f& position, float age, Random& random) const {
        if (state.puffs.size() >= kMostTrailPuffs) {
            state.ranOutOfPuffs = true;
            return;
        }
        const float period = fireballPeriod(fireball);
        const Vec3f place = position / (kBillowLength * radius);
        const Vec3f scatter = (random.inUnitCube() - Vec3::Constant(0.5)).cast<float>();
        const float clump = valueNoise(0.8F * place.reverse());
        const float volume = radius * radius * radius * std::exp(1.5F * clump);
        const Vec3f scattered = position + 0.6F * radius * scatter;
        state.puffs.push_back(
            {.position = around != nullptr ? around->stopShort(position, scattered) : scattered,
             .velocity = kInheritedShare * velocity,
             .stray = 0.8F * vectorValueNoise(place) + 0.9F * scatter,
             .radius = radius * (1 + 0.3F * clump),
             .swelling = float(0.45 + 0.4 * random.uniform()) * (1 + 0.4F * clump),
             .smoke = smoke * volume,
             .dust = dust * volume,
             .heat = kFlameHeat * burning * float(0.85 + 0.25 * random.uniform()),
             .rise = rise * fireball / period,
             .period = period,
             .age = age,
             .life = kPuffLife * life * period * float(0.7 + 0.6 * random.uniform())});
    }
};

} // namespace

float burningShare(const Projectile& trail, const Debris& debris) {
    constexpr float dyingShare = 0.3F;
    const float burns = float(debris.trailBurn) * trail.life;
    return trail.age < burns ? std::min(1.0F, (1 - trail.age / burns) / dyingShare) : 0;
}

void shedPuffs(DebrisState& state, Projectile& projectile, const Vec3f& before, const Debris& debris,
               float dt, const DebrisSurroundings* around) {
    const bool isTrail = projectile.kind == ProjectileKind::Trail;
    // It tapers as it is spent.
    const float left = 1 - projectile.age / projectile.life;
    const auto thickness = float(isTrail ? debris.trailSmoke : debris.clodDust);
    if (left <= 0 || thickness == 0)
        return;
    const float radius = float(debris.trailWidth) * (isTrail ? kTrailRadius : kDustRadius) *
                         projectile.fireball * (0.5F + 0.7F * left);
    const float density = thickness * std::min(1.0F, 3 * left);
    const PuffSource source{projectile.velocity,
                            projectile.fireball,
                            radius,
                            isTrail ? kPuffSmoke * density : 0,
                            isTrail ? 0 : kPuffDust * density,
                            isTrail ? burningShare(projectile, debris) : 0,
                            isTrail ? kTrailRise : kDustRise,
                            float(debris.life),
                            around};
    const Vec3f path = projectile.position - before;
    const float length = path.norm();
    for (float& at = projectile.nextPuffAt; at < projectile.travelled;
         at = std::max(at + kPuffSpacing * radius, std::nextafter(at, projectile.travelled))) {
        const float behind = std::min(1.0F, (projectile.travelled - at) / (length + 1e-20F));
        // Not by its id, which counts what other charges threw.
        Random random(std::bit_cast<std::uint32_t>(projectile.life), std::bit_cast<std::uint32_t>(at));
        source.leave(state, projectile.position - behind * path, behind * dt, random);
    }
}

void shedPuffs(DebrisState& state, const Solids& solids, const PhysicalScene& scene, double fireball,
               std::int64_t step, float dt, const DebrisSurroundings* around) {
    std::map<int, int> smoking;
    const auto size = float(fireball);
    for (std::size_t i = 0; i < solids.bodies().size(); ++i) {
        const Body& body = solids.bodies()[i];
        const Trail trail = body.object().trail;
        if (trail == Trail::None || body.held || ++smoking[body.index] > kMostSmokingFragments)
            continue;
        const BodyState& moving = solids.states()[i];
        const float radius =
            float(scene.debris.trailWidth) *
            std::clamp(kBodyPuffShare * float(body.radius), kTrailRadius * size, kLargestBodyPuff * size);
        const float plumeSpeed = kPlumeRise * size / fireballPeriod(size);
        const auto speed = float(moving.velocity.norm());
        const PuffSource source{moving.velocity.cast<float>(),
                                size,
                                radius,
                                kPuffSmoke * float(scene.debris.trailSmoke),
                                0,
                                trail == Trail::Fire ? 1.0F : 0.0F,
                                std::lerp(kTrailRise, kPlumeRise, plumeSpeed / (plumeSpeed + speed)),
                                float(scene.debris.life),
                                around};
        // A body that is wider than its puffs needs more of them, up to this many abreast.
        constexpr float mostAbreast = 12;
        const float abreast =
            std::clamp(square(kBodyPuffShare * float(body.radius) / radius), 1.0F, mostAbreast);
        Random random(~std::uint64_t(step), i << 32 | std::uint64_t(scene.debris.seed));
        const std::vector<Vec3>& corners = body.surface.mesh.vertices;
        const auto corner = [&] { return corners[std::size_t(random.uniform() * double(corners.size()))]; };
        for (int count =
                 int(abreast * (speed + plumeSpeed) * dt / (kPuffSpacing * radius) + random.uniform());
             count > 0; --count) {
            // Just outside the body, or it would be caught within.
            constexpr double clearance = 1.05;
            const Vec3 outside = clearance * corner();
            const double age = dt * random.uniform();
            const Vec3 position =
                moving.pose.worldFromBody() * outside - age * moving.velocity - scene.domain.min;
            source.leave(state, position.cast<float>(), float(age), random);
        }
    }
}

void advancePuffs(std::vector<TrailPuff>& puffs, const DebrisSurroundings& around, float dt) {
    tbb::parallel_for(std::size_t(0), puffs.size(), [&](std::size_t i) {
        TrailPuff& puff = puffs[i];
        const Vec3f wanted = around.windAt(puff.position).velocity + puff.rise * Vec3f::UnitZ();
        puff.velocity += dt / (dt + kEntrainingTime * puff.period) * (wanted - puff.velocity);

        for (int tries = 0; tries < 2; ++tries) {
            const Vec3f to = puff.position + dt * puff.velocity;
            const auto contact = around.firstContact(puff.position, to, 0);
            if (!contact) {
                puff.position = to;
                break;
            }
            puff.velocity -= 1.01F * puff.velocity.dot(contact->normal) * contact->normal;
        }
        puff.age += dt;
    });
    std::erase_if(puffs, [](const TrailPuff& puff) { return puff.age >= puff.life; });
}

FramePuff describePuff(const TrailPuff& puff) {
    const float growth = puff.radius * (std::sqrt(1 + puff.age / (kSwellingTime * puff.period)) - 1);
    const float left = square(std::min(1.0F, (1 - puff.age / puff.life) / kPuffFading));
    return {puff.position + growth * puff.stray,
            puff.velocity,
            puff.radius + puff.swelling * growth,
            left * puff.smoke,
            left * puff.dust,
            puff.heat / (1 + square(puff.age / (kFlameTime * puff.period)))};
}

} // namespace brisance
