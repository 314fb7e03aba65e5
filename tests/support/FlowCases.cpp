#include "tests/support/FlowCases.h"

namespace brisance {
namespace {

/// One voxel across, with hard sides.
Scene tubeScene(double from, double to, double voxel, int axis, Scheme scheme) {
    Vec3 min = Vec3::Zero();
    Vec3 max = Vec3::Constant(voxel);
    min[axis] = from;
    max[axis] = to;
    return emptyBox(min, max, voxel, Boundary::Hard, scheme);
}

GasState stillAirOf(const Scene& scene) {
    return GasState::atRest(scene.air.pressure, scene.air.temperature);
}

/// The amount of a spatial mode in a field, by projection.
double amplitudeOf(const Simulation& simulation, const std::function<double(const Vec3&)>& mode,
                   const std::function<double(const GasState&)>& field) {
    double along = 0;
    double norm = 0;
    forEachGasCell(simulation, [&](const Vec3& x, const GasState& gas) {
        along += mode(x) * field(gas);
        norm += square(mode(x));
    });
    return along / norm;
}

} // namespace

const std::array<TubeCase, 4>& toroCases() {
    static const std::array<TubeCase, 4> cases{{
        {"Sod", {1, 0, 1}, {0.125, 0, 0.1}, 0.25, 0.30313, 0.92745, 0.42632, 0.26557},
        {"Near vacuum", {1, -2, 0.4}, {1, 2, 0.4}, 0.15, 0.0018939, 0, 0.021852, 0.021852},
        {"Strong shock", {1, 0, 1000}, {1, 0, 0.01}, 0.012, 460.894, 19.5975, 0.57506, 5.99924},
        {"Colliding shocks",
         {5.99924, 19.5975, 460.894},
         {5.99242, -6.19633, 46.0950},
         0.035,
         1691.65,
         8.68977,
         14.2823,
         31.0426},
    }};
    return cases;
}

double TubeResult::error(double TubeState::*field) const {
    double wrong = 0;
    double size = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
        wrong += std::abs(computed[i].*field - exact[i].*field);
        size += std::abs(exact[i].*field);
    }
    return wrong / size;
}

TubeResult runTube(const TubeCase& tube, Scheme scheme, int axis, double timeStep) {
    // Toro's unit of speed is taken as 300 m/s, and the ends are too far away for any wave to reach.
    constexpr double speed = 300;
    Scene scene = tubeScene(-2, 2, 1.0 / 400, axis, scheme);
    scene.solver.timeStep = timeStep / speed;
    Simulation simulation(stageOf(scene));
    simulation.setGas([&](const Vec3& x) {
        const TubeState& s = x[axis] < 0 ? tube.left : tube.right;
        return GasState{s.rho, s.u * speed * Vec3::Unit(axis), s.p * square(speed), 0};
    });
    simulation.advanceTo(tube.time / speed);

    const ExactRiemann exact(tube.left, tube.right);
    TubeResult result;
    forEachGasCell(simulation, [&](const Vec3& x, const GasState& gas) {
        if (std::abs(x[axis]) > 0.5)
            return;
        result.x.push_back(x[axis]);
        result.computed.push_back({gas.density, gas.velocity[axis] / speed, gas.pressure / square(speed)});
        result.exact.push_back(exact.at(x[axis] / tube.time));
    });
    return result;
}

double soundWaveError(int cells, Scheme scheme) {
    constexpr double amplitude = 2e-3;
    const Scene scene = emptyBox(Vec3::Zero(), Vec3::Ones(), 1.0 / cells, Boundary::Hard, scheme);
    const GasState air = stillAirOf(scene);
    const auto mode = [](const Vec3& x) { return (2 * kPi * x).array().cos().prod(); };
    // The exact answer is linear acoustics. The mean of a wave and its negative cancels the true steepening.
    Eigen::ArrayXd errors = Eigen::ArrayXd::Zero(cells * cells * cells);
    for (const double size : {amplitude, -amplitude}) {
        Simulation simulation(stageOf(scene));
        simulation.setGas([&](const Vec3& x) {
            const double squeeze = 1 + size * mode(x);
            return GasState{air.density * std::pow(squeeze, 1 / 1.4), Vec3::Zero(), air.pressure * squeeze,
                            0};
        });
        // An eighth of a period beyond the whole one, where errors of phase show as well as those of size.
        simulation.advanceTo(1.125 / (std::sqrt(3.0) * air.soundSpeed()));
        Eigen::Index i = 0;
        forEachGasCell(simulation, [&](const Vec3& x, const GasState& gas) {
            errors[i++] += ((gas.pressure / air.pressure - 1) / size - std::sqrt(0.5) * mode(x)) / 2;
        });
    }
    return errors.abs().mean();
}

SedovResult runSedov(Scheme scheme) {
    // An eighth of the blast between mirrors, in air of negligible pressure, from a charge that weighs next
    // to nothing.
    Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(6.4), 0.1, Boundary::Hard, scheme);
    scene.air.pressure = 1000;
    scene.air.temperature = 3;
    const Charge& charge = addSphereCharge(scene, Vec3::Zero(), 0.25, 1e5, 1e7);
    const double energy = charge.pressure / 0.4 * 4 * kPi * std::pow(charge.shape.radius, 3) / 3;
    const double density = stillAirOf(scene).density;
    SedovResult result{5.5, 0, 0, scene.domain.voxel, {}};
    Simulation simulation(stageOf(scene));
    simulation.advanceTo(std::sqrt(std::pow(result.exact / 1.03278, 5) * density / energy));

    // The front is where the pressure last falls through half its peak.
    const auto front = [&](const Vec3& direction) {
        double peak = 0;
        double radius = 0;
        for (int mm = 3000; mm < 6300; ++mm) {
            const double pressure = simulation.gasAt(1e-3 * mm * direction).pressure;
            peak = std::max(peak, pressure);
            radius = pressure >= peak / 2 ? 1e-3 * mm : radius;
        }
        return radius;
    };
    const Vec3 diagonal = Vec3::Ones().normalized();
    result.alongAxis = front(Vec3::UnitX());
    result.alongDiagonal = front(diagonal);
    for (int i = 0; i < 64; ++i) {
        const double r = 0.1 * i + 0.05;
        result.profile.push_back({r, simulation.gasAt(r * Vec3::UnitX()).density / density,
                                  simulation.gasAt(r * diagonal).density / density});
    }
    return result;
}

double reflectedPressure(Scheme scheme, bool wallIsObject) {
    Scene scene = tubeScene(-10, wallIsObject ? 1 : 0, 0.02, 0, scheme);
    if (wallIsObject)
        addBox(scene, {0.5 - 0.007, 0, 0}, Vec3::Ones());
    const GasState air = stillAirOf(scene);
    const GasState behind{air.density * 8 / 3, Vec3(1.25 * air.soundSpeed(), 0, 0), air.pressure * 4.5, 0};
    Simulation simulation(stageOf(scene));
    simulation.setGas([&](const Vec3& x) { return x.x() < -1 ? behind : air; });
    double sum = 0;
    for (int i = 0; i < 10; ++i) {
        simulation.advanceTo(4e-3 + 1e-4 * i);
        sum += simulation.gasAt({-0.02, 0.01, 0.01}).pressure / air.pressure;
    }
    return sum / 10;
}

std::vector<Pulse> runFreeAir(Scheme scheme) {
    Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(10), 0.1, Boundary::Free, scheme);
    for (const int mirror : {0, 2, 4})
        scene.domain.boundaries[mirror] = Boundary::Hard;
    scene.solver.slowFlow = true; // For the substeps that come with it. It ends before the hand-over.
    addSphereCharge(scene, Vec3::Zero(), 0.5, 1000);
    for (const Vec3& direction : {Vec3(1, 0, 0), Vec3(Vec3::Ones().normalized())})
        for (const FreeAirReference& reference : kFreeAir)
            addProbeAt(scene, reference.radius * direction);
    return measurePulses(scene, 0.014);
}

std::array<double, 2> closedBoxDrift(Scheme scheme) {
    Scene scene = emptyBox(Vec3::Zero(), {6.6, 5.4, 4.2}, 0.2, Boundary::Hard, scheme);
    addSphereCharge(scene, {2, 2.2, 1.5}, 0.5, 1000);
    addBox(scene, {4.5, 3, 2}, {1, 1.7, 2.1}).rotation = {20, 30, 40};
    Simulation simulation(stageOf(scene));
    simulation.advanceTo(0.05);
    return {simulation.totals().mass / simulation.totalsAtStart().mass - 1,
            simulation.totals().energy / simulation.totalsAtStart().energy - 1};
}

double shearDecayRatio(Scheme scheme) {
    Scene scene = emptyBox(Vec3::Zero(), {1, 1.0 / 32, 1}, 1.0 / 32, Boundary::Hard, scheme);
    scene.air.viscosity = 1;
    const GasState air = stillAirOf(scene);
    const auto swirl = [](const Vec3& x) {
        return Vec3(std::sin(kPi * x.x()) * std::cos(kPi * x.z()), 0,
                    -std::cos(kPi * x.x()) * std::sin(kPi * x.z()));
    };
    Simulation simulation(stageOf(scene));
    simulation.setGas([&](const Vec3& x) { return GasState{air.density, 0.5 * swirl(x), air.pressure, 0}; });
    const double rate = 2 * square(kPi) * scene.air.viscosity / air.density;
    simulation.advanceTo(1 / rate);
    return -std::log(amplitudeOf(
                         simulation, [&](const Vec3& x) { return swirl(x).x(); },
                         [](const GasState& gas) { return gas.velocity.x(); }) /
                     0.5);
}

double heatDecayRatio(Scheme scheme) {
    Scene scene = tubeScene(0, 1, 1.0 / 32, 1, scheme);
    scene.air.conductivity = 500;
    const auto mode = [](const Vec3& x) { return std::cos(kPi * x.y()); };
    Simulation simulation(stageOf(scene));
    simulation.setGas([&](const Vec3& x) {
        return GasState::atRest(scene.air.pressure, scene.air.temperature + 5 * mode(x));
    });
    const double rate = square(kPi) * scene.air.conductivity / (stillAirOf(scene).density * 1.4 * 717.63);
    simulation.advanceTo(1 / rate);
    return -std::log(amplitudeOf(simulation, mode, [](const GasState& gas) { return gas.temperature(); }) /
                     5);
}

double bubbleAccelerationRatio(Scheme scheme) {
    Scene scene = emptyBox({0, 0, -16}, {16, 16, 16}, 0.5, Boundary::Hard, scheme);
    scene.air.gravity = 9.81;
    addSphereCharge(scene, Vec3::Zero(), 4, 1, 2 * scene.air.temperature);
    Simulation simulation(stageOf(scene));
    constexpr double time = 0.3;
    simulation.advanceTo(time);
    double momentum = 0;
    double mass = 0;
    forEachGasCell(simulation, [&](const Vec3&, const GasState& gas) {
        momentum += gas.products * gas.velocity.z();
        mass += gas.products;
    });
    return momentum / mass / time / (scene.air.gravity / 2);
}

double pruningPeakChange(Scheme scheme, double atmospheres) {
    Scene scene = emptyYard({-8, -8, 0}, {8, 8, 10}, 0.25, scheme);
    scene.air.gravity = 9.81;
    addSphereCharge(scene, {-2, -1, 0}, 0.6, atmospheres);
    for (const Vec3& place :
         {Vec3(1, 0, 0.5), Vec3(5, -1, 0.2), Vec3(-2, 6, 1), Vec3(3, 3, 4), Vec3(-6, -5, 2)})
        addProbeAt(scene, place);
    const std::vector<Pulse> pruned = measurePulses(scene, 0.026);
    scene.solver.prune = false;
    const std::vector<Pulse> whole = measurePulses(scene, 0.026);
    double worst = 0;
    for (std::size_t i = 0; i < whole.size(); ++i) {
        // Over the still air at the probe's own height.
        const double still = whole[i].history.front()[1];
        const auto peak = [&](const Pulse& pulse) {
            return std::ranges::max(pulse.history, {}, [](auto& at) { return at[1]; })[1] - still;
        };
        worst = std::max(worst, std::abs(peak(pruned[i]) / peak(whole[i]) - 1));
    }
    return worst;
}

double pressureLeftAfterTenSeconds(Scheme scheme) {
    Scene scene = emptyYard({-12, -12, 0}, {12, 12, 24}, 1.5, scheme);
    scene.air.gravity = 9.81;
    addSphereCharge(scene, {0, 0, 4}, 1.5, 1000);
    Simulation simulation(stageOf(scene));
    simulation.advanceTo(10);
    double worst = 0;
    forEachGasCell(simulation, [&](const Vec3& x, const GasState& gas) {
        const double still = scene.air.pressure * std::exp(-9.81 * x.z() / (287.05 * scene.air.temperature));
        worst = std::max(worst, std::abs(gas.pressure / still - 1));
    });
    return worst;
}

} // namespace brisance
