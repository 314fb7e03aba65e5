#include "core/simulation/HandOver.h"

#include "core/flow/slow/SlowFlow.h"

#include <tbb/blocked_range.h>
#include <tbb/parallel_reduce.h>

namespace brisance {
namespace {

/// A step in pressure between neighbours, as a share of it, that still counts as a shock.
constexpr float kShockJump = 0.012F;
constexpr float kSlowMach = 0.35F;

/// The largest jump in pressure, Mach number and speed.
using Unrest = Eigen::Array3f;

Unrest unrestIn(const GasGrid& gas, const Walls& walls, int index) {
    const Vec3i extent = gas.layout().extent(index);
    const WallBrick* solids = walls.brick(index);
    std::array<Lanes, kBrickRows> excess;
    Unrest most = Unrest::Zero();
    forEachIndex(Vec3i::Zero(), {0, extent.y() - 1, extent.z() - 1}, [&](const Vec3i& at) {
        const int r = at.z() * kLanes + at.y();
        const auto field = [&](int which) {
            return Lanes::MapAligned(gas.brick(index)->rows[r].field[which]);
        };
        const Lanes twiceKinetic =
            (field(kMomentumX).square() + field(kMomentumY).square() + field(kMomentumZ).square()) /
            field(kDensity);
        const Lanes pressure = (kGamma - 1) * (field(kEnergy) - 0.5F * twiceKinetic);
        excess[r] = pressure - gas.atmosphere().at(gas.layout().firstCell(index).z() + at.z()).pressure;
        Lanes jump = Lanes::Zero();
        // A wall may rightly have two pressures on its two sides.
        if (solids == nullptr || solids->row(1, r) == nullptr) {
            jump.head(extent.x() - 1) =
                (excess[r].segment(1, extent.x() - 1) - excess[r].head(extent.x() - 1)).abs();
            jump = jump.max((excess[r] - excess[at.y() > 0 ? r - 1 : r]).abs());
            jump = jump.max((excess[r] - excess[at.z() > 0 ? r - kLanes : r]).abs());
        }
        most = most.max(Unrest((jump / pressure).maxCoeff(),
                               std::sqrt((twiceKinetic / (kGamma * pressure)).maxCoeff()),
                               std::sqrt((twiceKinetic / field(kDensity)).maxCoeff())));
    });
    return most;
}

/// By then, sound from every blast has passed the furthest corner.
double quietTime(const GasGrid& gas, const std::vector<Detonation>& detonations) {
    const Box domain = gas.layout().bounds();
    const double soundSpeed = gas.atmosphere().soundSpeed();
    double time = detonations.empty() ? domain.diagonal().norm() / soundSpeed : 0;
    for (const Detonation& blast : detonations)
        time = std::max(time, blast.time +
                                  (blast.centre - domain.min()).cwiseMax(domain.max() - blast.centre).norm() /
                                      soundSpeed);
    return time;
}

/// Bodies and slow gas take turns, which is unstable for a body much lighter than the air that it drags
/// along.
bool needsShockScheme(const Solids& solids, const GasGrid& gas) {
    const Box domain = gas.layout().bounds();
    for (std::size_t i = 0; i < solids.bodies().size(); ++i) {
        const Body& body = solids.bodies()[i];
        const BodyState& state = solids.states()[i];
        if (!body.moves() || !body.meetsGas || domain.exteriorDistance(state.pose.position) > body.radius)
            continue;
        const Vec3 size = body.bounds.sizes();
        const double dragged = gas.atmosphere().at(0).density * size.prod() /
                               std::max(size.minCoeff(), 1e-9) *
                               (size.sum() - size.minCoeff() - size.maxCoeff());
        if (state.topSpeed(body.radius) > kSlowMach * gas.atmosphere().soundSpeed() ||
            (body.isRigid() && body.mass < 2 * dragged))
            return true;
    }
    return false;
}

} // namespace

std::optional<double> speedForSlowFlow(const Stage& stage, const SimulationState& state, const Solids& solids,
                                       const std::vector<Detonation>& detonations, double longestStep) {
    const GasGrid& gas = state.gas;
    const auto cells = double(stage.grid.cellCount());
    const auto isCheaper = [&](double speed) {
        const double slowStep = std::min(longestStep, kSlowCourant * stage.grid.voxel / speed);
        return kSlowStepCost * cells / slowStep <
               double(gas.activeCells()) * state.clock.signal / stage.grid.voxel;
    };
    if (!isCheaper(leastSlowSpeed(stage)) || state.clock.time < quietTime(gas, detonations) ||
        needsShockScheme(solids, gas))
        return {};
    const std::vector<int> active = gas.activeBricks();
    const Unrest unrest = tbb::parallel_reduce(
        tbb::blocked_range(active.begin(), active.end()), Unrest(Unrest::Zero()),
        [&](const auto& some, Unrest most) {
            for (const int index : some)
                most = most.max(unrestIn(gas, solids.walls(), index));
            return most;
        },
        [](const Unrest& a, const Unrest& b) -> Unrest { return a.max(b); });
    const double speed = std::max<double>(unrest[2], leastSlowSpeed(stage));
    if (unrest[0] > kShockJump || unrest[1] > kSlowMach || !isCheaper(speed))
        return {};
    // Short steps at first, while the last of the sound dies.
    return 2 * kSlowCourant * speed;
}

double leastSlowSpeed(const Stage& stage) {
    const Scene& scene = stage.scene;
    // Very quick burning waits on mixing, and so on the flow itself.
    const double burning = scene.hasFuel() ? std::min(4 * scene.burning.rate * stage.grid.voxel, 20.0) : 0;
    return kSlowCourant * std::max({2.0, 3 * std::sqrt(scene.air.gravity * stage.grid.voxel), burning});
}

bool outrunsSlowFlow(const GasGrid& gas, const Solids& solids, double signal) {
    // A narrow voxel's signal is up to a few times the speed of its gas.
    return signal > 2 * gas.atmosphere().soundSpeed() || needsShockScheme(solids, gas);
}

} // namespace brisance
