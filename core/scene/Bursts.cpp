#include "core/scene/Bursts.h"

#include "core/support/Random.h"

namespace brisance {
namespace {

/// A repeat's width differs from the first's by up to this share, so that no two are alike.
constexpr double kRepeatSizeScatter = 0.12;
/// A line's bursts stray from their even places and times by up to this share of the gap.
constexpr double kLineScatter = 0.2;
/// A cluster is this share of its width tall, and lies above its first burst, which may be on the ground.
constexpr double kClusterHeight = 0.35;
/// More than a pattern has bursts, so that the repeats of two charges have no seed in common.
constexpr std::int64_t kRepeatSeedStride = 10007;

} // namespace

Vec3 aimed(const Charge& charge, const Vec3& way) {
    if (charge.burst == Burst::Ball)
        return way;
    // Each keeps areas on the sphere in proportion, so an even scatter stays even.
    const double spread = charge.spread * kRadiansPerDegree;
    const double z = charge.burst == Burst::Cone ? 1 - (1 - way.z()) / 2 * (1 - std::cos(spread))
                                                 : way.z() * std::sin(spread);
    const Eigen::Vector2d level = std::sqrt(std::max(0.0, 1 - z * z)) * way.head<2>().normalized();
    return {level.x(), level.y(), z};
}

std::vector<Charge> repeatsOf(const Charge& charge, int seed) {
    std::vector<Charge> repeats;
    Random random(~std::uint64_t(seed), charge.seed);
    const auto either = [&] { return 2 * random.uniform() - 1; };
    const double firstTurn = random.uniform();
    for (int i = 1; charge.pattern != Pattern::Single && i < charge.count; ++i) {
        Vec3 offset;
        if (charge.pattern == Pattern::Line) {
            const double gap = charge.extent / (charge.count - 1);
            offset = gap * Vec3{i + kLineScatter * either(), kLineScatter * either(), 0};
        } else {
            // Vogel's spiral, so that it spreads outward in time and leaves no side bare.
            const double radius =
                charge.extent / 2 * std::sqrt((i - random.uniform() / 2) / (charge.count - 1));
            const double turn = 2 * kPi * (firstTurn + i * std::numbers::phi + 0.1 * either());
            offset = {radius * std::cos(turn), radius * std::sin(turn),
                      kClusterHeight * charge.extent * random.uniform()};
        }
        Charge& repeat = repeats.emplace_back(charge);
        repeat.name += "#" + std::to_string(i + 1);
        repeat.pattern = Pattern::Single;
        repeat.seed = int((kRepeatSeedStride * charge.seed + i) % kLargestSeed);
        repeat.position += rotationFromEuler(charge.rotation) * offset;
        for (Key& key : repeat.keys)
            key.position += rotationFromEuler(key.rotation) * offset;
        repeat.scale *= 1 + kRepeatSizeScatter * either();
        repeat.delay += charge.interval * (i + kLineScatter * either());
    }
    return repeats;
}

std::vector<Charge> withRepeats(const std::vector<Charge>& charges, int seed) {
    std::vector<Charge> all = charges;
    for (std::size_t i = 0; i < charges.size(); ++i) {
        all[i].pattern = Pattern::Single;
        std::ranges::move(repeatsOf(charges[i], seed), std::back_inserter(all));
    }
    return all;
}

std::vector<std::size_t> sourcesOfBursts(const std::vector<Charge>& charges) {
    std::vector<std::size_t> sources(charges.size());
    for (std::size_t i = 0; i < charges.size(); ++i) {
        sources[i] = i;
        sources.resize(sources.size() + repeatsOf(charges[i], 0).size(), i);
    }
    return sources;
}

double firstDelay(const std::vector<Charge>& charges) {
    double first = std::numeric_limits<double>::infinity();
    for (const Charge& charge : charges)
        if (charge.enabled)
            first = std::min(first, charge.delay);
    return first;
}

int unusedSeed(const std::vector<Charge>& charges) {
    int seed = 0;
    while (std::ranges::count(charges, seed, &Charge::seed) > 0)
        ++seed;
    return seed;
}

double debrisCount(const std::vector<Charge>& charges) {
    double count = 0;
    for (const Charge& charge : charges)
        if (charge.throwsDebris())
            count += double(charge.trails + charge.sparks + charge.clods) *
                     (charge.pattern == Pattern::Single ? 1 : charge.count);
    return count;
}

std::optional<int> parentOf(const Charge& charge, const std::vector<Object>& objects) {
    return objectNamed(charge.parent, objects);
}

std::optional<int> parentOf(const Force& force, const std::vector<Object>& objects) {
    return objectNamed(force.parent, objects);
}

std::optional<int> objectNamed(const std::string& name, const std::vector<Object>& objects) {
    const auto found = name.empty() ? objects.end() : std::ranges::find(objects, name, &Object::name);
    return found == objects.end() ? std::nullopt : std::optional(int(found - objects.begin()));
}

} // namespace brisance
