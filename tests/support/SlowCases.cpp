#include "tests/support/SlowCases.h"

#include "core/support/Error.h"

namespace brisance {

void advanceUnder(bool slow, Simulation& simulation, double time) {
    simulation.advanceTo(time);
    if (simulation.clock().isSlow() != slow)
        throw Error("The case did not run under the scheme that it is to measure.");
}

double delayUntilSlowFlow(Scene& scene) {
    scene.solver.slowFlow = true;
    scene.solver.prune = false;
    // Sound must cross the domain, and the hand-over is considered only now and then.
    const double soundSpeed = GasState::atRest(scene.air.pressure, scene.air.temperature).soundSpeed();
    const double delay =
        ((scene.domain.max - scene.domain.min).norm() + 30 * scene.domain.voxel) / soundSpeed;
    for (Charge& charge : scene.charges)
        charge.delay += delay;
    for (Object& object : scene.objects)
        for (Key& key : object.keys)
            key.time += delay;
    return delay;
}

void advanceIntoSlowFlow(Simulation& simulation) {
    const std::int64_t wanted = simulation.clock().slowSteps + 20;
    for (int frame = 0; frame < 100 && simulation.clock().slowSteps < wanted; ++frame)
        simulation.advanceTo(simulation.clock().time + 0.04);
    if (simulation.clock().slowSteps < wanted || !simulation.clock().isSlow())
        throw Error("Slow flow did not take over.");
}

Scene slowBox(const Vec3& min, const Vec3& max, double voxel, Boundary sides) {
    Scene scene = emptyBox(min, max, voxel, sides);
    scene.solver.slowFlow = true;
    return scene;
}

Scene smallFireball() {
    Scene scene = slowBox({-6.5, -6, 0}, {6.5, 6, 13}, 0.5, Boundary::Free);
    scene.domain.boundaries[4] = Boundary::Hard;
    scene.air.gravity = 9.81;
    addSphereCharge(scene, {0.1, 0, 1.2}, 0.3, 300).fuel = 3;
    return scene;
}

Vec3 smokeCentre(const Simulation& simulation) {
    Vec3 moment = Vec3::Zero();
    double mass = 0;
    forEachGasCell(simulation, [&](const Vec3& centre, const GasState& gas) {
        moment += (gas.products + gas.fire[kSmoke]) * centre;
        mass += gas.products + gas.fire[kSmoke];
    });
    return moment / mass;
}

double bubbleRise(bool slow) {
    // A quarter of it, between mirrors.
    Scene scene = emptyBox(Vec3::Zero(), {8, 8, 18}, 0.25, Boundary::Free);
    scene.domain.boundaries[0] = scene.domain.boundaries[2] = scene.domain.boundaries[4] = Boundary::Hard;
    scene.air.gravity = 9.81;
    scene.solver.slowFlow = slow;
    addSphereCharge(scene, {0, 0, 6}, 2, 1.05, 600);
    Simulation simulation(stageOf(scene));
    advanceUnder(slow, simulation, 1);
    return smokeCentre(simulation).z() - 6;
}

double smokeMassAfterHandOver(bool slow) {
    Scene scene = smallFireball();
    scene.domain.min = {-8, -8, 0};
    scene.domain.max = {8, 8, 16};
    scene.solver.slowFlow = slow;
    scene.burning.rate = 500;
    scene.charges[0].fuel = 1;
    Simulation simulation(stageOf(scene));
    advanceUnder(slow, simulation, 0.6);
    return simulation.totals().smoke + simulation.totals().products;
}

double vortexEnergyKept(bool slow, double swirl) {
    constexpr double width = 4;
    constexpr double speed = 10;
    Scene scene = emptyBox(Vec3::Zero(), {width, 0.5, width}, width / 16, Boundary::Hard);
    scene.solver.slowFlow = slow;
    scene.turbulence.swirl = swirl;
    Simulation simulation(stageOf(scene));
    simulation.setGas([&](const Vec3& point) {
        const Vec3 angle = kPi / width * point;
        GasState gas = GasState::atRest(kAtmosphere, 290);
        gas.velocity = speed * Vec3(std::sin(angle.x()) * std::cos(angle.z()), 0,
                                    -std::cos(angle.x()) * std::sin(angle.z()));
        gas.pressure += gas.density * square(speed) / 4 * (std::cos(2 * angle.x()) + std::cos(2 * angle.z()));
        return gas;
    });
    const auto energy = [&] {
        double sum = 0;
        forEachGasCell(simulation, [&](const Vec3&, const GasState& gas) {
            sum += gas.density * gas.velocity.squaredNorm();
        });
        return sum;
    };
    const double before = energy();
    advanceUnder(slow, simulation, 4 * width / speed);
    return energy() / before;
}

} // namespace brisance
