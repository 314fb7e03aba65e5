#include "core/particles/debris/Flight.h"

#include "core/particles/Obstacles.h"
#include "core/particles/debris/Puffs.h"

#include <tbb/concurrent_vector.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

/// A launch speed includes the push of the charge itself. So the gas is not felt until sound could have
/// crossed this many fireballs, by when its shock has gone ahead.
constexpr float kFireballsUnfelt = 2;
/// A spark is dark at this temperature, in K, and is then dropped.
constexpr float kDarkKelvin = 850;
/// Clods are soft, and bounce this share as well as sparks do.
constexpr float kClodBounce = 0.45F;
constexpr float kDebrisFriction = 0.7F;
/// A projectile is left this share of its radius off a surface, well above the rounding of its position.
constexpr float kStandOff = 0.5F;
/// A step has no more bounces than this.
constexpr int kMostBounces = 3;
/// A trail's head burns over a spot of this share of its radius.
constexpr float kGlowingShare = 0.3F;
/// A clod turns a radian in this many of its radii.
constexpr float kRadiiPerRadian = 25;

/// What is the same for every projectile in a step.
struct FlightStep {
    const DebrisSurroundings& around;
    float dt;
    float gravity;
    float bounce;
    float soundSpeed;

    /// Each stage is done for a batch before the next, so that the processor overlaps its reads of the gas.
    __attribute__((flatten)) void fly(std::span<Projectile> projectiles) const {
        constexpr std::size_t batch = 32;
        std::array<DebrisSurroundings::Wind, batch> winds;
        std::array<Vec3f, batch> paths;
        for (std::size_t first = 0; first < projectiles.size(); first += batch) {
            const auto some = projectiles.subspan(first, std::min(batch, projectiles.size() - first));
            for (std::size_t i = 0; i < some.size(); ++i)
                winds[i] = windOn(some[i]);
            for (std::size_t i = 0; i < some.size(); ++i)
                paths[i] = accelerate(some[i], winds[i]);
            for (std::size_t i = 0; i < some.size(); ++i)
                move(some[i], paths[i]);
        }
    }

    DebrisSurroundings::Wind windOn(const Projectile& p) const {
        if (p.age * soundSpeed > kFireballsUnfelt * p.fireball)
            return around.windAt(p.position);
        return {Vec3f::Zero(), 1};
    }

    /// By gravity and quadratic drag, which this solves exactly for a steady wind. Returns its free path.
    Vec3f accelerate(Projectile& p, const DebrisSurroundings::Wind& wind) const {
        const Vec3f before = p.velocity;
        const Vec3f through = p.velocity - wind.velocity;
        p.velocity = wind.velocity + through / (1 + dt * wind.density * through.norm() / p.dragLength);
        p.velocity.z() -= gravity * dt;
        return dt / 2 * (before + p.velocity);
    }

    void move(Projectile& p, Vec3f path) const {
        float left = dt;
        for (int bounces = 0; bounces < kMostBounces; ++bounces) {
            const auto contact = around.firstContact(p.position, p.position + path, p.radius);
            const float length = path.norm();
            const float free = contact ? std::max(0.0F, contact->along - kStandOff * p.radius / length) : 1;
            p.position += free * path;
            p.travelled += free * length;
            if (!contact)
                break;
            rebound(p, *contact);
            left *= 1 - free;
            path = left * p.velocity;
        }
        p.age += dt;
    }

    /// With Coulomb friction. What lands no harder than it falls in two steps stays down.
    void rebound(Projectile& p, const DebrisSurroundings::Contact& contact) const {
        const Vec3f relative = p.velocity - contact.velocity;
        const float closing = std::max(0.0F, -relative.dot(contact.normal));
        const Vec3f sliding = relative - relative.dot(contact.normal) * contact.normal;
        const float kept =
            closing > 2 * gravity * dt ? bounce * (p.kind == ProjectileKind::Spark ? 1 : kClodBounce) : 0;
        const float slide =
            std::max(0.0F, 1 - kDebrisFriction * (1 + kept) * closing / (sliding.norm() + 1e-20F));
        p.velocity = contact.velocity + slide * sliding + kept * closing * contact.normal;
    }
};

bool leavesPuffs(const Projectile& p) {
    return (p.kind == ProjectileKind::Trail || p.kind == ProjectileKind::DustyClod) && p.age < p.life;
}

} // namespace

void advanceDebris(DebrisState& state, const PhysicalScene& scene, const GasGrid& gas, const Solids& solids,
                   double time, double fireball) {
    const auto dt = float(time - std::exchange(state.time, time));
    if (dt <= 0 || (state.projectiles.empty() && state.puffs.empty() && fireball == 0))
        return;
    const DebrisSurroundings around(scene, gas, solids);
    advancePuffs(state.puffs, around, dt);

    using Shedder = std::pair<Projectile*, Vec3f>; // With its place before the step.
    tbb::concurrent_vector<Shedder> shedding;
    const FlightStep step{around, dt, float(scene.air.gravity), float(scene.debris.bounce),
                          float(gas.atmosphere().soundSpeed())};
    constexpr std::size_t grain = 2048;
    tbb::parallel_for(tbb::blocked_range(state.projectiles.begin(), state.projectiles.end(), grain),
                      [&](const auto& some) {
                          for (Projectile& p : some)
                              if (leavesPuffs(p))
                                  shedding.emplace_back(&p, p.position);
                          step.fly({some.begin(), some.end()});
                      });
    // The same order for any number of threads.
    std::sort(shedding.begin(), shedding.end(),
              [](const Shedder& a, const Shedder& b) { return a.first < b.first; });
    for (const auto& [projectile, before] : shedding)
        shedPuffs(state, *projectile, before, scene.debris, dt, &around);
    if (fireball > 0)
        shedPuffs(state, solids, scene, fireball, std::bit_cast<std::int64_t>(time), dt, &around);
    std::erase_if(state.projectiles,
                  [](const Projectile& p) { return p.kind == ProjectileKind::Spark && p.age >= p.life; });
}

void pushDebris(DebrisState& state, const PhysicalScene& scene, const Solids& solids) {
    // Clods are left out. Most are the grit of cracks, which starts among the moving pieces.
    const auto isPushed = [](const Projectile& p) { return p.kind != ProjectileKind::Clod; };
    if (!solids.anyMoving() || (state.puffs.empty() && std::ranges::none_of(state.projectiles, isPushed)))
        return;
    const Obstacles obstacles(solids, solids.stepStart());
    const auto push = [&](Vec3f& position) {
        const Vec3 point = scene.domain.min + position.cast<double>();
        if (const Vec3 end = obstacles.slide(point, point).value_or(point); end != point)
            position = (end - scene.domain.min).cast<float>();
    };
    tbb::parallel_for_each(state.puffs, [&](TrailPuff& puff) { push(puff.position); });
    tbb::parallel_for_each(state.projectiles, [&](Projectile& p) {
        if (isPushed(p))
            push(p.position);
    });
}

DebrisFrame describeDebris(const DebrisState& state, const PhysicalScene& scene,
                           const DebrisSurroundings* around) {
    DebrisFrame frame;
    frame.origin = scene.domain.min;
    for (const Projectile& p : state.projectiles) {
        if (p.kind == ProjectileKind::Spark) {
            // It loses heat fastest while it is hottest.
            const float kelvin = p.kelvin / (1 + p.age / p.life * (p.kelvin / kDarkKelvin - 1));
            frame.sparks.push_back({p.position, p.velocity, p.radius, kelvin, p.id});
            continue;
        }
        frame.clods.push_back(
            {p.position, p.velocity, p.radius, p.travelled / (kRadiiPerRadian * p.radius), p.id});
        if (const float burning = p.kind == ProjectileKind::Trail ? burningShare(p, scene.debris) : 0;
            burning > 0)
            frame.sparks.push_back({p.position, p.velocity, kGlowingShare * p.radius,
                                    std::lerp(kDarkKelvin, p.kelvin, burning), p.id});
    }
    frame.puffs.resize(state.puffs.size());
    tbb::parallel_for(std::size_t(0), state.puffs.size(), [&](std::size_t i) {
        FramePuff& puff = frame.puffs[i] = describePuff(state.puffs[i]);
        if (around != nullptr)
            puff.position = around->stopShort(state.puffs[i].position, puff.position);
    });
    return frame;
}

} // namespace brisance
