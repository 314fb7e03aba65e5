#include "core/particles/debris/Grit.h"

#include "core/support/Random.h"

namespace brisance {
namespace {

/// Grains are from the first to the second in radius, m, and the number above a size falls as its square.
constexpr double kFinestGrit = 0.004;
constexpr double kCoarsestGrit = 0.03;
/// A crack sheds this many for a square metre, which is under 1% of the mass of a wall's pieces...
constexpr double kGritPerArea = 160;
/// ...within these limits, for one crack and for the shot.
constexpr double kMostGritPerCrack = 24;
constexpr std::size_t kMostProjectilesWithGrit = 200'000;
/// It leaves the crack at about this speed, m/s, and that share of the crack's own.
constexpr double kGritSpeed = 1.2;
constexpr double kGritSpeedShare = 0.3;
/// A stone's drag length, in its radii: 8/3 of its density over the air's, at a drag coefficient of 1.
constexpr double kGritDragRadii = 5000;

} // namespace

void launchGrit(DebrisState& state, const std::vector<CrackDust>& cracks, const PhysicalScene& scene,
                std::int64_t step) {
    for (std::size_t i = 0; i < cracks.size(); ++i) {
        const CrackDust& crack = cracks[i];
        Random random(std::uint64_t(step) << 16 | std::uint64_t(scene.debris.seed), i);
        const auto scatter = [&] { return Vec3{random.normal(), random.normal(), random.normal()}; };
        for (int count = int(std::min(kGritPerArea * crack.grittyArea, kMostGritPerCrack) + random.uniform());
             count > 0 && state.projectiles.size() < kMostProjectilesWithGrit; --count) {
            const double radius = scene.debris.clodSize *
                                  std::min(kCoarsestGrit, kFinestGrit / std::sqrt(1 - random.uniform()));
            Vec3 position = crack.position + std::sqrt(crack.grittyArea) / 4 * scatter();
            position.z() = std::max(position.z(), scene.domain.floor() + radius);
            const Vec3 velocity =
                crack.velocity + (kGritSpeed + kGritSpeedShare * crack.velocity.norm()) * scatter();
            state.projectiles.push_back({.position = (position - scene.domain.min).cast<float>(),
                                         .velocity = velocity.cast<float>(),
                                         .radius = float(radius),
                                         .dragLength = float(kGritDragRadii * radius),
                                         .id = state.nextId++,
                                         .kind = ProjectileKind::Clod});
        }
    }
}

} // namespace brisance
