#include "core/fire/Aftermath.h"

#include "core/fire/FuelCloud.h"
#include "core/support/Random.h"

namespace brisance {
namespace {

/// The pool's diameter, in fireballs.
constexpr double kPoolWidth = 0.3;
/// Zukoski's Q*, the heat release over ρ c_p T √g d^2.5. By Heskestad's rule the flames are then about four
/// times as tall as the pool is wide.
constexpr double kPoolHeatRelease = 2.5;
/// It burns in this many spots, each of which flares and sinks by that share at about the rate at which a
/// pool fire puffs: 0.48 √(g ÷ d), by Cetegen and Ahmed.
constexpr int kPoolSpots = 5;
constexpr double kFlaring = 0.8;
constexpr double kPuffingStrouhal = 0.48;
/// Voxels would stir the fuel into cold air and put it out, so most is lit as it is fed.
constexpr double kPoolPilotShare = 0.4;
/// It dies down over this share of its time.
constexpr double kDyingShare = 0.2;
/// A charge lower than this, in fireballs, leaves its pool on the ground.
constexpr double kHighestSpill = 0.25;

} // namespace

void feedAftermath(GasGrid& gas, const Solids& solids, const Blast& blast, std::uint64_t seed, double age,
                   double dt) {
    const Charge& charge = blast.charge;
    const double left = std::min(1.0, (1 - age / charge.burnTime) / kDyingShare);
    const double width = kPoolWidth * blast.fireball;
    const double sigma = width / 6;
    const double watts = charge.burnStrength * kPoolHeatRelease * gas.atmosphere().air().pressure * kGamma /
                         (kGamma - 1) * std::sqrt(kStandardGravity * width) * square(width);
    const double puffs = age * kPuffingStrouhal * std::sqrt(kStandardGravity / width);
    Random random(seed, 0);
    for (int i = 0; i < kPoolSpots; ++i) {
        const double turn = 2 * kPi * (i + random.uniform()) / kPoolSpots;
        const double radius = width / 2 * std::sqrt(random.uniform());
        const double rate = 0.6 + 0.8 * random.uniform();
        const double flare = 1 + kFlaring * std::sin(2 * kPi * (rate * puffs + random.uniform()));
        Vec3 spot = blast.centre + radius * Vec3(std::cos(turn), std::sin(turn), 0);
        if (blast.height < kHighestSpill * blast.fireball)
            spot.z() += sigma - blast.height;
        if (solids.blocks(blast.centre, spot))
            spot = blast.centre;
        if (gas.layout().bounds().contains(spot))
            FuelCloud{spot, sigma, left * flare * watts * dt / (kHeatOfFuel * kPoolSpots), 0, kPoolPilotShare}
                .addTo(gas, solids);
    }
}

} // namespace brisance
