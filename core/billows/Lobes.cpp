#include "core/billows/Lobes.h"

#include "core/flow/Fireball.h"
#include "core/flow/Pruning.h"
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
/// Near the ground they favour the zenith, by the cosine law, and reach this much further upward.
constexpr float kLobeLift = 0.8F;
/// The share of the fuel that burns as it is shed, and lights the rest.
constexpr float kPilotShare = 0.15F;
/// A lobe has shed everything by this share of its reach.
constexpr double kSpentAt = 0.97;
/// Air slows a jet in space too, as the artist expects it to.
constexpr double kEarthGravity = 9.81;

} // namespace

const double Lobes::kFuelShare = 0.85;
const double Lobes::kGasShare = 0.3;

Lobes::Lobes(const PhysicalStage& stage) {
    for (std::size_t i = 0; i < stage.chargeModels.size(); ++i)
        if (stage.chargeModels[i] && stage.scene.charges[i].explodes())
            addLobesOf(stage, i);
}

void Lobes::addLobesOf(const PhysicalStage& stage, std::size_t index) {
    const Charge& charge = stage.scene.charges[index];
    const double volume = chargeVolume(stage, index);
    const double fireball = fireballDiameter(charge, volume, stage.scene.air);
    const double period = std::sqrt(fireball / kEarthGravity);
    const Vec3 centre = charge.worldFromShape() * stage.chargeModels[index]->bounds.center();
    const bool grounded =
        stage.scene.domain.hasGround() && centre.z() - stage.scene.domain.min.z() < fireball / 2;

    Random random(stage.scene.turbulence.seed, ~std::uint64_t(index));
    std::vector<double> shares(charge.lobes);
    for (double& share : shares)
        share = std::exp(kLobeSpread * random.normal());
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    // A Fibonacci spiral with some scatter, so that no seed leaves one side bare.
    const double firstTurn = random.uniform();
    for (int i = 0; i < charge.lobes; ++i) {
        const double share = shares[i] / total;
        const double along = (i + random.uniform()) / charge.lobes;
        const double z = grounded ? std::sqrt(along) : 2 * along - 1;
        const double turn = 2 * kPi * (firstTurn + i * std::numbers::phi + 0.2 * random.uniform());
        Vec3 way(std::sqrt(1 - z * z) * std::cos(turn), std::sqrt(1 - z * z) * std::sin(turn), z);
        way.z() *= grounded ? 1 + kLobeLift : 1;
        _lobes.push_back(
            {index, centre, way * fireball * std::lerp(kLeastReach, kMostReach, random.uniform()),
             period * kMostLobeDelay * square(random.uniform()),
             period * kLobeSlowing * (0.6 + 0.8 * random.uniform()),
             fireball * kLobeRadius * std::cbrt(share), kFuelShare * share * fuelMassOf(charge, volume),
             kGasShare * share * volume * charge.pressure / (kGasConstant * charge.temperature)});
    }
}

void Lobes::shed(GasGrid& gas, const Solids& solids, const std::vector<double>& fired, double time,
                 double dt) const {
    for (const Lobe& lobe : _lobes)
        if (fired[lobe.charge] >= 0)
            shed(lobe, gas, solids, time - fired[lobe.charge] - lobe.delay, dt);
}

void Lobes::shed(const Lobe& lobe, GasGrid& gas, const Solids& solids, double age, double dt) {
    const auto gone = [&](double at) { return std::clamp(-std::expm1(-at / lobe.slowing), 0.0, kSpentAt); };
    // Most is shed toward the end, which gives each lobe a head.
    const double share = (square(gone(age + dt)) - square(gone(age))) / square(kSpentAt);
    if (share <= 0)
        return;
    const double part = gone(age + dt / 2);
    const Vec3 velocity = lobe.reach * (1 - part) / lobe.slowing;
    const VoxelGrid& grid = gas.layout();
    // A wall or a hard side stops it, and it sheds the rest there.
    Vec3 centre = lobe.start + part * lobe.reach;
    const auto isCutOff = [&](const Vec3& point) {
        return !grid.bounds().contains(point) || solids.blocks(lobe.start, point);
    };
    const bool stopped = isCutOff(centre);
    while (isCutOff(centre) && (centre - lobe.start).norm() > grid.voxel)
        centre -= grid.voxel * lobe.reach.normalized();

    const double sigma = std::max(lobe.radius * (0.4 + 0.6 * part), 0.6 * grid.voxel);
    const Vec3 span = Vec3::Constant(2.2 * sigma);
    std::vector<std::pair<Vec3i, double>> weights;
    double total = 0;
    forEachIndex(grid.cellAt(centre - span), grid.cellAt(centre + span), [&](const Vec3i& cell) {
        const Vec3 point = grid.centre(cell);
        if ((point - centre).norm() < span.x() && !solids.walls().isSolid(cell) &&
            !solids.blocks(centre, point)) {
            weights.emplace_back(cell, std::exp(-(point - centre).squaredNorm() / (2 * square(sigma))));
            total += weights.back().second * solids.walls().volume(cell) * grid.cellVolume();
        }
    });
    gas.activate(grid.cellAt(centre - span) - Vec3i::Constant(kReach),
                 grid.cellAt(centre + span) + Vec3i::Constant(kReach));
    for (const auto& [cell, weight] : weights) {
        GasState state = GasState::of(gas.at(cell));
        const double density = share * weight / total;
        const double freshAir = std::max(0.0, state.density - state.products - state.fire[kSpentAir]);
        const double lit = std::min(kPilotShare * density * lobe.fuel, freshAir / kAirForFuel);
        state.fire[kFuel] += density * lobe.fuel - lit;
        state.fire[kSpentAir] += kAirForFuel * lit;
        state.pressure += (kGamma - 1) * kHeatOfFuel * lit;
        state.density += density * lobe.products;
        state.products += density * lobe.products;
        if (!stopped)
            state.velocity +=
                -std::expm1(-kLobeDrag * weight * dt / lobe.slowing) * (velocity - state.velocity);
        gas.set(cell, state.conserved());
    }
}

} // namespace brisance
