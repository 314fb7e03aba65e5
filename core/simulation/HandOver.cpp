#include "core/simulation/HandOver.h"

#include "core/gas/GasLanes.h"
#include "core/gas/slow/SlowFlow.h"
#include "core/simulation/SlowWindow.h"

#include <tbb/blocked_range.h>
#include <tbb/parallel_reduce.h>

namespace brisance {
namespace {

/// A step in pressure between neighbours, as a share of it, that still counts as a shock.
constexpr float kShockJump = 0.012F;
/// Faster gas or bodies would need pressure waves that slow flow damps.
constexpr float kSlowMach = 0.35F;

/// Slow flow's first steps are this many times shorter than its usual ones, while the last of the sound dies.
constexpr double kFirstStepMargin = 2;
/// A body and slow gas are advanced in turn, which is stable only if the body is this many times its added
/// mass.
constexpr double kLeastMassOverAddedMass = 2;
/// Slow flow ends when its signal is this many times the speed of sound. A narrow voxel's signal is up to a
/// few times the speed of its gas.
constexpr double kMostSlowSignalMach = 2;

// Slow steps are sized for at least these speeds.
/// In m/s, for air with nothing to drive it.
constexpr double kLeastSlowSpeed = 2;
/// Times √(g h): about what very hot gas gains in rising through a voxel of height h.
constexpr double kBuoyantSpeedFactor = 3;
/// A step burns for no more than the burning's time constant over this...
constexpr double kStepsPerBurnTime = 3;
/// ...unless that asks for more than this, in m/s. Quicker burning waits on mixing, and so on the flow
/// itself.
constexpr double kMostBurningSpeed = 20;

/// The largest values in some gas.
struct ShockSensor {
    float pressureJump = 0; ///< Between neighbours, as a share of the pressure.
    float mach = 0;
    float speed = 0; ///< m/s

    ShockSensor max(const ShockSensor& other) const {
        return {std::max(pressureJump, other.pressureJump), std::max(mach, other.mach),
                std::max(speed, other.speed)};
    }
};

ShockSensor senseShocks(const GasGrid& gas, const Walls& walls, int index) {
    const Vec3i extent = gas.layout().extent(index);
    const WallBrick* solids = walls.brick(index);
    std::array<Lanes, kBrickRows> excess;
    ShockSensor most;
    forEachIndex(Vec3i::Zero(), {0, extent.y() - 1, extent.z() - 1}, [&](const Vec3i& at) {
        const int r = at.z() * kLanes + at.y();
        const GasLanes row = GasLanes::of(gas.brick(index)->rows[r]);
        const Atmosphere::Level& still = gas.atmosphere().at(gas.layout().firstCell(index).z() + at.z());
        excess[r] = row.overpressure(still);
        const Lanes pressure = still.pressure + excess[r];
        const Lanes kinetic = row.kinetic();
        Lanes jump = Lanes::Zero();
        // A wall may rightly have two pressures on its two sides.
        if (solids == nullptr || solids->row(1, r) == nullptr) {
            jump.head(extent.x() - 1) =
                (excess[r].segment(1, extent.x() - 1) - excess[r].head(extent.x() - 1)).abs();
            jump = jump.max((excess[r] - excess[at.y() > 0 ? r - 1 : r]).abs());
            jump = jump.max((excess[r] - excess[at.z() > 0 ? r - kLanes : r]).abs());
        }
        // An eddy's own motion holds up a step of about its dynamic pressure.
        most = most.max({((jump - kinetic) / pressure).maxCoeff(),
                         std::sqrt((2 * kinetic / (kGamma * pressure)).maxCoeff()),
                         std::sqrt((2 * kinetic / row.density).maxCoeff())});
    });
    return most;
}

/// By then, sound from every blast has reached the furthest side. It must have passed the furthest corner if
/// a body may be waiting for it there.
double timeSoundLeaves(const GasGrid& gas, const std::vector<Detonation>& detonations, bool isAwaited) {
    const Box domain = gas.layout().bounds();
    const double soundSpeed = gas.atmosphere().soundSpeed();
    double time = detonations.empty() ? domain.diagonal().norm() / soundSpeed : 0;
    for (const Detonation& blast : detonations) {
        const Vec3 toCorner = (blast.centre - domain.min()).cwiseMax(domain.max() - blast.centre);
        time = std::max(time, blast.time + (isAwaited ? toCorner.norm() : toCorner.maxCoeff()) / soundSpeed);
    }
    return time;
}

/// Whether any body is too fast or too light for slow flow.
bool needsShockScheme(const Solids& solids, const GasGrid& gas) {
    const Box domain = gas.layout().bounds();
    for (std::size_t i = 0; i < solids.bodies().size(); ++i) {
        const Body& body = solids.bodies()[i];
        const BodyState& state = solids.states()[i];
        if (!body.moves() || !body.meetsGas || domain.exteriorDistance(state.pose.position) > body.radius)
            continue;
        // That of a plate as long and as wide as the body: air to the depth of its width.
        const Vec3 size = body.bounds.sizes();
        const double addedMass = gas.atmosphere().at(0).density * size.prod() /
                                 std::max(size.minCoeff(), 1e-9) *
                                 (size.sum() - size.minCoeff() - size.maxCoeff());
        if (state.topSpeed(body.radius) > kSlowMach * gas.atmosphere().soundSpeed() ||
            (body.isRigid() && body.mass < kLeastMassOverAddedMass * addedMass))
            return true;
    }
    return false;
}

} // namespace

std::optional<double> speedForSlowFlow(const Stage& stage, const SimulationState& state, const Solids& solids,
                                       const std::vector<Detonation>& detonations) {
    const GasGrid& gas = state.gas;
    const auto isCheaper = [&](double speed, std::int64_t cells) {
        const double slowStep = kSlowCourant * stage.grid.voxel / speed;
        // The shock scheme's steps are also a little short of a voxel, and some slices take substeps.
        constexpr double shockOverhead = 1.25;
        return kSlowStepCost * double(cells) / slowStep <
               shockOverhead * double(gas.activeCells()) * state.clock.signal / stage.grid.voxel;
    };
    // First by the most that a window is likely to save, which costs nothing to ask.
    if (!isCheaper(leastSlowSpeed(stage, state.hasFuel), gas.activeCells() / 4) ||
        state.clock.time < timeSoundLeaves(gas, detonations, solids.anyMoving()) ||
        needsShockScheme(solids, gas))
        return {};
    const std::vector<int> active = gas.activeBricks();
    const ShockSensor sensor = tbb::parallel_reduce(
        tbb::blocked_range(active.begin(), active.end()), ShockSensor(),
        [&](const auto& some, ShockSensor most) {
            for (const int index : some)
                most = most.max(senseShocks(gas, solids.walls(), index));
            return most;
        },
        [](const ShockSensor& a, const ShockSensor& b) -> ShockSensor { return a.max(b); });
    const double speed = std::max<double>(sensor.speed, leastSlowSpeed(stage, state.hasFuel));
    if (sensor.pressureJump > kShockJump || sensor.mach > kSlowMach ||
        !isCheaper(speed, voxelsIn(windowForSlowFlow(stage.scene, state, solids, speed))))
        return {};
    return kFirstStepMargin * kSlowCourant * speed;
}

double leastSlowSpeed(const Stage& stage, bool hasFuel) {
    const Scene& scene = stage.scene;
    const double burning =
        hasFuel ? std::min(kStepsPerBurnTime * scene.burning.rate * stage.grid.voxel, kMostBurningSpeed) : 0;
    return kSlowCourant *
           std::max({kLeastSlowSpeed, kBuoyantSpeedFactor * std::sqrt(scene.air.gravity * stage.grid.voxel),
                     burning});
}

bool outrunsSlowFlow(const GasGrid& gas, const Solids& solids, double signal) {
    return signal > kMostSlowSignalMach * gas.atmosphere().soundSpeed() || needsShockScheme(solids, gas);
}

} // namespace brisance
