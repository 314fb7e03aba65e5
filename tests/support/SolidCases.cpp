#include "tests/support/SolidCases.h"

#include "core/support/Error.h"
#include "tests/support/SlowCases.h"

namespace brisance {

double heavyPistonSpeedRatio(Scheme scheme, bool tubeOfObjects, bool slow) {
    const double bore = tubeOfObjects ? 0.65 : 0.4;
    const double half = tubeOfObjects ? 0.5 : bore / 2;
    Scene scene = emptyBox({0, -half, -half}, {4, half, half}, 0.1, Boundary::Hard, scheme);
    scene.domain.boundaries[1] = Boundary::Free;
    scene.solver.slowFlow = slow;
    Charge& charge = addSphereCharge(scene, {0.5, 0, 0}, 1, 10, 290);
    charge.shape.type = ShapeType::Cuboid;
    charge.shape.size = {1, bore, bore};
    Object& piston = addBox(scene, {1.25, 0, 0}, {0.5, bore, bore}, Motion::Rigid);
    const double mass = piston.mass = 20000 * square(bore);
    piston.friction = 0;
    for (int side = 2; side < 6 && tubeOfObjects; ++side) {
        const Vec3 outward = stepAcross(side).cast<double>();
        addBox(scene, Vec3(2, 0, 0) + (bore / 2 + 0.5) * outward, Vec3(6, 2, 2) - outward.cwiseAbs());
    }

    Simulation simulation(stageOf(scene));
    const BodyState& state = simulation.solids().states().front();
    simulation.advanceTo(1, [&](const Clock&) { return state.pose.position.x() < 2.25; });
    if (simulation.clock().isSlow() != slow ||
        (slow && simulation.clock().slowSince > simulation.clock().time / 4))
        throw Error("The piston did not run under the scheme that it is to measure.");
    const double length = state.pose.position.x() - 0.25;
    const double work = square(bore) * kAtmosphere * (10 / 0.4 * (1 - std::pow(length, -0.4)) - (length - 1));
    return state.velocity.x() / std::sqrt(2 * work / mass);
}

DrivenShock runDrivenPiston(Scheme scheme, double thickness, bool slow) {
    constexpr double speed = 200;
    Scene scene = emptyBox({-2, 0, 0}, {12, 0.1, 0.1}, 0.05, Boundary::Hard, scheme);
    addBox(scene, Vec3::Zero(), {thickness, 1, 1}, Motion::Keyframed).keys = {
        {0, {-thickness / 2, 0, 0}}, {1, {speed - thickness / 2, 0, 0}}};
    const GasState air = GasState::atRest(scene.air.pressure, scene.air.temperature);
    const double shockSpeed = 0.6 * speed + std::hypot(0.6 * speed, air.soundSpeed());
    const double rise = air.density * shockSpeed * speed;

    constexpr double time = 0.02;
    const double delay = slow ? delayUntilSlowFlow(scene) : 0;
    Simulation simulation(stageOf(scene));
    advanceUnder(slow, simulation, delay);
    advanceUnder(false, simulation, delay + time);
    double front = 0;
    double sum = 0;
    int count = 0;
    forEachGasCell(simulation, [&](const Vec3& x, const GasState& gas) {
        if (gas.pressure > air.pressure + rise / 2)
            front = std::max(front, x.x());
        if (x.x() > speed * time && x.x() < 0.9 * shockSpeed * time) {
            sum += gas.pressure - air.pressure;
            ++count;
        }
    });
    return {sum / count / rise, (front + scene.domain.voxel / 2) / time / shockSpeed};
}

BowShock runSupersonicSphere(Scheme scheme, bool slow, double voxel) {
    // A quarter of the flow, between mirrors.
    Scene scene = emptyBox({-2, 0, 0}, {12, 3.2, 3.2}, voxel, Boundary::Free, scheme);
    scene.domain.boundaries[2] = scene.domain.boundaries[4] = Boundary::Hard;
    const GasState air = GasState::atRest(scene.air.pressure, scene.air.temperature);
    const double speed = 2 * air.soundSpeed();
    Object& sphere = addBox(scene, Vec3::Zero(), Vec3::Ones(), Motion::Keyframed);
    sphere.shape = {};
    sphere.shape.radius = 1;
    sphere.keys = {{0, {0, 0, 0}}, {1, {speed, 0, 0}}};
    const double delay = slow ? delayUntilSlowFlow(scene) : 0;
    Simulation simulation(stageOf(scene));
    advanceUnder(slow, simulation, delay);

    constexpr int looks = 10;
    BowShock mean{0, 0, 0};
    for (int look = 0; look < looks; ++look) {
        const double nose = 9.5 + 0.47 * voxel * look;
        advanceUnder(false, simulation, delay + (nose - 1) / speed);
        const auto ahead = [&](double gap) {
            return simulation.gasAt({nose + gap, 0, 0}).pressure / air.pressure;
        };
        int mm = 1000;
        while (mm > 0 && ahead(1e-3 * mm) < (1 + 4.5) / 2)
            --mm;
        mean.noseOverPitot += ahead(voxel / 2) / 5.6404 / looks;
        mean.standOffInRadii += 1e-3 * mm / looks;
        mean.overpressureAhead = std::max(mean.overpressureAhead, std::abs(ahead(1) - 1));
    }
    return mean;
}

double massDriftWithMovingBodies(Scheme scheme, bool slow) {
    Scene scene = emptyBox(Vec3::Zero(), {6, 5, 4}, 0.2, Boundary::Hard, scheme);
    scene.air.gravity = 9.81;
    addSphereCharge(scene, {2.6, 2.4, 1}, 0.4, 300);
    addBox(scene, {4, 2.5, 0.5}, Vec3::Ones(), Motion::Rigid).density = 20;
    Object& plate = addBox(scene, {1.4, 2, 1.6}, {0.04, 1.5, 1.2}, Motion::Rigid);
    plate.rotation = {10, 20, 30};
    plate.density = 500;
    Object& ball = addBox(scene, {2.8, 3.7, 1.4}, Vec3::Ones(), Motion::Rigid);
    ball.shape = {};
    ball.density = 15;
    addBox(scene, Vec3::Zero(), {2, 0.3, 0.5}, Motion::Keyframed).keys = {{0, {3, 2.5, 3.3}},
                                                                          {0.15, {3, 2.5, 3.3}, {0, 0, 360}}};
    scene.solver.slowFlow = slow;
    if (slow)
        scene.objects.back().keys.push_back({3, {3, 2.5, 3.3}, {0, 0, 2000}});
    Simulation simulation(stageOf(scene));
    simulation.advanceTo(0.2);
    if (slow) {
        advanceIntoSlowFlow(simulation);
        advanceUnder(true, simulation, simulation.clock().time + 0.3);
    }
    return simulation.totals().mass / simulation.totalsAtStart().mass - 1;
}

double leakFromSealedBox(Scheme scheme, bool sheets, bool slow) {
    const ScratchFolder folder;
    Scene scene = emptyBox(Vec3::Constant(-2.4), Vec3::Constant(2.4), 0.2, Boundary::Hard, scheme);
    const TriangleMesh inner = boxMesh(-Vec3::Ones(), Vec3::Ones());
    const Vec3 outer = Vec3::Constant(1 + scene.domain.voxel / 5);
    Object& box = addMeshObject(scene, sheets ? inner : together({boxMesh(-outer, outer), reversed(inner)}),
                                folder / "box.ply");
    box.shape.interior = sheets ? Interior::Hollow : Interior::Automatic;
    box.rotation = {30, 30, 0};
    const Transform worldFromBox = box.worldFromShape();
    // Touching a wall, so that the charge shares voxels with the outside.
    addSphereCharge(scene, worldFromBox * Vec3(0.59, 0.1, 0), 0.4, 1000);
    scene.solver.slowFlow = slow;
    Simulation simulation(stageOf(scene));
    simulation.advanceTo(0.01);
    if (slow)
        advanceIntoSlowFlow(simulation);
    double leak = 0;
    double inside = 0;
    forEachGasCell(simulation, [&](const Vec3& x, const GasState& gas) {
        double& worst = (worldFromBox.inverse() * x).cwiseAbs().maxCoeff() > 1.001 ? leak : inside;
        worst = std::max(worst, std::abs(gas.pressure / scene.air.pressure - 1));
    });
    // A charge that never went off would leak nothing either.
    return inside > 20 ? leak : std::numeric_limits<double>::quiet_NaN();
}

} // namespace brisance
