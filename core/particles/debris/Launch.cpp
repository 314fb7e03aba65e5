#include "core/particles/debris/Launch.h"

#include "core/support/Random.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

/// A quantity that is spread evenly in its logarithm.
struct Spread {
    double least;
    double most;

    double at(double share) const { return least * std::pow(most / least, share); }
    double draw(Random& random) const { return at(random.uniform()); }
};

/// Lengths are in fireballs, times in periods, and speeds in fireballs a period. All were tuned by eye.
struct Breed {
    ProjectileKind kind;
    Spread speed;
    Spread radius;
    Spread dragLength;
    Spread life;
    Spread kelvin;
};
constexpr Breed kTrails{ProjectileKind::Trail, {2.2, 4.6}, {0.004, 0.009}, {1.1, 2.2}, {1.1, 2.4},
                        {2300, 2600}};
constexpr Breed kSparks{ProjectileKind::Spark, {1.5, 9}, {2e-4, 9e-4}, {0.4, 1.6}, {0.3, 2.2}, {2100, 2900}};
/// Embers are sparks that are light enough to drift, and that glow for long.
constexpr Breed kEmbers{ProjectileKind::Spark, {3, 12}, {3e-4, 9e-4}, {0.05, 0.25}, {1.5, 6}, {1700, 2100}};
constexpr double kEmberShare = 0.2;
/// A clod's drag length is that of one of the largest radius; smaller ones have less.
constexpr Breed kClods{ProjectileKind::Clod, {0.5, 3}, {0.0022, 0.022}, {6, 12}, {0.5, 1.3}, {1, 1}};
/// Clods over a radius r number as r to minus this, as the fragments of rock do.
constexpr double kClodSizeExponent = 2.2;
/// The crater's radius, and the angle from the upright at which its rim throws.
constexpr double kCraterRadius = 0.1;
constexpr double kRimAngle = 42 * kRadiansPerDegree;
/// Ejecta leave in rays. This many clods lead one each and shed dust, and that share of the rest follow them.
constexpr int kEjectaRays = 90;
constexpr double kShareInRays = 0.6;
constexpr double kRayScatter = 0.07;
/// A charge higher than this, in fireballs, does not reach the ground.
constexpr double kHighestCratering = 0.6;

class Thrower {
public:
    Thrower(const Blast& blast, std::size_t seed, const PhysicalScene& scene)
        : _blast(blast), _debris(scene.debris), _start(blast.centre - scene.domain.min),
          _stream(std::uint64_t(scene.debris.seed) << 32 | seed << 2) {}

    /// On a Fibonacci spiral with some scatter, so that few leave no side bare.
    Projectile trail(int i) const {
        Random random(_stream, i);
        const double along = (i + random.uniform()) / _blast.charge.trails;
        const double turns = Random(_stream, ~std::uint64_t(0)).uniform() + i * std::numbers::phi;
        return make(kTrails, _blast.direction(along, turns + 0.3 * random.uniform()), random);
    }

    Projectile spark(int i) const {
        Random random(_stream + 1, i);
        const double along = random.uniform();
        const Vec3 way = _blast.direction(along, random.uniform());
        return make(random.uniform() < kEmberShare ? kEmbers : kSparks, way, random);
    }

    Projectile clod(int i) const {
        Random random(_stream + 2, i);
        const bool leads = i < kEjectaRays;
        const bool inRay = leads || random.uniform() < kShareInRays;
        Random ray(_stream + 3, inRay ? i % kEjectaRays : i);
        // The crater's middle throws fastest and most steeply.
        const double out = std::sqrt(ray.uniform());
        const double turn = 2 * kPi * ray.uniform();
        const Vec3 level(std::cos(turn), std::sin(turn), 0);
        Vec3 way = std::sin(out * kRimAngle) * level + std::cos(out * kRimAngle) * Vec3::UnitZ();
        double speed = kClods.speed.at((1 - 0.5 * out) * (0.45 + 0.55 * ray.uniform()));
        if (!leads) {
            way += kRayScatter * Vec3{random.normal(), random.normal(), 0};
            speed *= 0.35 + 0.7 * random.uniform();
        }
        Projectile made = make(kClods, way, random);
        const double share = leads ? 0.05 * random.uniform() : random.uniform();
        const double radius = std::min(kClods.radius.least * std::pow(share + 1e-9, -1 / kClodSizeExponent),
                                       kClods.radius.most);
        made.kind = leads ? ProjectileKind::DustyClod : ProjectileKind::Clod;
        made.radius = float(_debris.clodSize * radius * _blast.fireball);
        made.dragLength *= float(std::sqrt(_debris.clodSize * radius / kClods.radius.most));
        made.velocity = (speed * speedUnit() * way).cast<float>();
        made.position = (_start + out * kCraterRadius * _blast.fireball * level).cast<float>();
        made.position.z() = made.radius;
        return made;
    }

private:
    double speedUnit() const { return _debris.speed * _blast.fireball / _blast.period; }

    Projectile make(const Breed& breed, const Vec3& way, Random& random) const {
        const double size = _blast.fireball;
        return {.position = _start.cast<float>(),
                .velocity = (_blast.velocity + breed.speed.draw(random) * speedUnit() * way).cast<float>(),
                .radius = float(size * breed.radius.draw(random)),
                .dragLength = float(size * _debris.speed * breed.dragLength.draw(random)),
                .life = float(_blast.period * _debris.life * breed.life.draw(random)),
                .kelvin = float(breed.kelvin.draw(random)),
                .fireball = float(size),
                .kind = breed.kind};
    }

    const Blast& _blast;
    const Debris& _debris;
    Vec3 _start;
    std::uint64_t _stream;
};

} // namespace

void launchDebris(DebrisState& state, const Blast& blast, std::size_t seed, const PhysicalScene& scene,
                  const DebrisSurroundings* around) {
    const Charge& charge = blast.charge;
    const Thrower thrower(blast, seed, scene);
    const auto add = [&](int count, Projectile (Thrower::*make)(int) const) {
        const std::size_t first = state.projectiles.size();
        state.projectiles.resize(first + count);
        tbb::parallel_for(0, count, [&](int i) {
            state.projectiles[first + i] = (thrower.*make)(i);
            state.projectiles[first + i].id = state.nextId + i;
        });
        state.nextId += count;
    };
    add(charge.trails, &Thrower::trail);
    add(charge.sparks, &Thrower::spark);
    const auto firstClod = std::ssize(state.projectiles);
    add(blast.height < kHighestCratering * blast.fireball ? charge.clods : 0, &Thrower::clod);
    const Vec3f centre = (blast.centre - scene.domain.min).cast<float>();
    const auto isShielded = [&](const Projectile& clod) {
        // A clod starts with its middle off the ground, and so may be above a thin slab.
        const Vec3f ground(clod.position.x(), clod.position.y(), 0);
        return around != nullptr && around->stopShort(centre, ground) != ground;
    };
    state.projectiles.erase(
        std::remove_if(state.projectiles.begin() + firstClod, state.projectiles.end(), isShielded),
        state.projectiles.end());
}

} // namespace brisance
