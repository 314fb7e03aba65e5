#include "core/fire/Lobes.h"

#include "core/fire/FuelCloud.h"
#include "core/support/Random.h"

#include <numeric>

namespace brisance {
namespace {

// Lengths are in fireballs, and times in √(fireball ÷ g), as the flow's own are.
constexpr float kLeastReach = 0.25F;
constexpr float kMostReach = 0.6F;
constexpr float kLobeSlowing = 0.1F;
constexpr float kMostLobeDelay = 0.15F;
/// The deviation of the Gaussian over which a lobe sheds, if it were the only one.
constexpr float kLobeRadius = 0.16F;
/// The spread of the lobes' sizes, as the deviation of their logarithm.
constexpr float kLobeSpread = 0.6F;
/// How many times in its slowing time a lobe brings the gas in it to its own speed.
constexpr float kLobeDrag = 3.0F;
/// Near the ground they reach this much further upward.
constexpr float kLobeLift = 0.8F;
/// The share of the fuel that burns as it is shed, and lights the rest.
constexpr float kPilotShare = 0.15F;
/// A lobe has shed everything by this share of its reach.
constexpr double kSpentAt = 0.97;
/// Aimed lobes share less air, and so reach this many times as far.
constexpr double kConeReach = 2.6;
constexpr double kRingReach = 1.6;

} // namespace

const double Lobes::kFuelShare = 0.85;
const double Lobes::kGasShare = 0.3;

Lobes::Lobes(const PhysicalStage& stage) : _lobes(stage.chargeModels.size()) {
    for (std::size_t i = 0; i < _lobes.size(); ++i)
        if (stage.chargeModels[i] && stage.scene.charges[i].explodes())
            _lobes[i] = lobesOf(stage, i);
}

std::vector<Lobes::Lobe> Lobes::lobesOf(const PhysicalStage& stage, std::size_t index) {
    const Charge& charge = stage.scene.charges[index];
    const double volume = chargeVolume(stage, index);
    const double fireball = fireballDiameter(charge, volume, stage.scene.air);
    const double period = fireballPeriod(fireball);
    const double reach = fireball * std::array{1.0, kConeReach, kRingReach}[std::size_t(charge.burst)];

    Random random(stage.scene.turbulence.seed, ~std::uint64_t(charge.seed));
    std::vector<double> shares(charge.lobes);
    for (double& share : shares)
        share = std::exp(kLobeSpread * random.normal());
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    // A Fibonacci spiral with some scatter, so that no seed leaves one side bare.
    const double firstTurn = random.uniform();
    std::vector<Lobe> lobes;
    for (int i = 0; i < charge.lobes; ++i) {
        const double share = shares[i] / total;
        lobes.push_back({(i + random.uniform()) / charge.lobes,
                         firstTurn + i * std::numbers::phi + 0.2 * random.uniform(),
                         reach * std::lerp(kLeastReach, kMostReach, random.uniform()),
                         period * kMostLobeDelay * square(random.uniform()),
                         period * kLobeSlowing * (0.6 + 0.8 * random.uniform()),
                         fireball * kLobeRadius * std::cbrt(share),
                         kFuelShare * share * fuelMassOf(charge, volume),
                         kGasShare * share * volume * charge.pressure / (kGasConstant * charge.temperature)});
    }
    return lobes;
}

void Lobes::shed(GasGrid& gas, const Solids& solids, std::size_t charge, const Blast& blast, double age,
                 double dt) const {
    for (const Lobe& lobe : _lobes[charge])
        shed(lobe, blast, gas, solids, age - lobe.delay, dt);
}

void Lobes::shed(const Lobe& lobe, const Blast& blast, GasGrid& gas, const Solids& solids, double age,
                 double dt) {
    const auto gone = [&](double at) { return std::clamp(-std::expm1(-at / lobe.slowing), 0.0, kSpentAt); };
    // Most is shed toward the end, which gives each lobe a head.
    const double share = (square(gone(age + dt)) - square(gone(age))) / square(kSpentAt);
    if (share <= 0)
        return;
    Vec3 reach = lobe.reach * blast.direction(lobe.along, lobe.turns);
    reach.z() *= blast.favoursZenith() ? 1 + kLobeLift : 1;
    reach += lobe.slowing * blast.velocity;
    const double part = gone(age + dt / 2);
    const VoxelGrid& grid = gas.layout();
    // A wall or a hard side stops it, and it sheds the rest there.
    Vec3 centre = blast.centre + part * reach;
    const auto isCutOff = [&](const Vec3& point) {
        return !grid.bounds().contains(point) || solids.blocks(blast.centre, point);
    };
    const bool stopped = isCutOff(centre);
    while (isCutOff(centre) && (centre - blast.centre).norm() > grid.voxel)
        centre -= grid.voxel * reach.normalized();
    FuelCloud{.centre = centre,
              .sigma = lobe.radius * (0.4 + 0.6 * part),
              .fuel = share * lobe.fuel,
              .products = share * lobe.products,
              .pilotShare = kPilotShare,
              .velocity = reach * (1 - part) / lobe.slowing,
              .drag = stopped ? 0 : kLobeDrag * dt / lobe.slowing}
        .addTo(gas, solids);
}

} // namespace brisance
