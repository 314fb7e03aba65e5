#include "tests/Testing.h"

#include "tests/support/SlowCases.h"
#include "tests/support/SolidCases.h"

namespace brisance {

class CouplingTest : public QObject {
    Q_OBJECT

    static Scene openAir(Scheme scheme) {
        return emptyBox(Vec3::Constant(-4), Vec3::Constant(4), 0.2, Boundary::Free, scheme);
    }

    /// Each shock scheme alone, and the default one across the hand-over to slow flow.
    static void addRows() {
        QTest::addColumn<Scheme>("scheme");
        QTest::addColumn<bool>("slow");
        QTest::newRow("hllc") << Scheme::Hllc << false;
        QTest::newRow("donor-acceptor") << Scheme::DonorAcceptor << false;
        QTest::newRow("hllc, slow flow") << Scheme::Hllc << true;
    }

private Q_SLOTS:
    void aHeavyPistonFollowsTheAdiabaticLaw_data() { addRows(); }
    void aHeavyPistonFollowsTheAdiabaticLaw() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        CHECK_NEAR(heavyPistonSpeedRatio(scheme, false, slow), 1, 0.03);
        CHECK_NEAR(heavyPistonSpeedRatio(scheme, true, slow), 1, 0.03);
    }

    /// The piston is ten voxels thick, or a sixth of one, so that voxels pass from one side's gas to the
    /// other's.
    void aSealedChamberKeepsItsEnergyBehindAMovingWall_data() { addRows(); }
    void aSealedChamberKeepsItsEnergyBehindAMovingWall() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        for (const double thickness : {0.6, 0.01}) {
            Scene scene = emptyBox(Vec3::Zero(), {7, 0.6, 0.6}, 0.06, Boundary::Hard, scheme);
            scene.domain.boundaries[1] = Boundary::Free;
            scene.solver.slowFlow = slow;
            addSphereCharge(scene, {0.6, 0.3, 0.3}, 1, 8, 290).shape = {.type = ShapeType::Cuboid,
                                                                        .size = {1.2, 0.6, 0.6}};
            addBox(scene, {1.2 + thickness / 2, 0.3, 0.3}, {thickness, 0.6, 0.6}, Motion::Rigid).mass = 324;
            Simulation simulation(stageOf(scene));
            for (int frame = 3; frame <= 9; ++frame)
                advanceUnder(slow, simulation, 0.01 * frame);
            const BodyState& piston = simulation.solids().states().front();
            const double length = piston.pose.position.x() - thickness / 2;
            CHECK_CLOSE(simulation.gasAt({0.3, 0.3, 0.3}).pressure / kAtmosphere,
                        8 * std::pow(1.2 / length, 1.4), 0.015);
            CHECK_CLOSE(piston.velocity.x(), 35.9, 0.01);
        }
    }

    void aDrivenWallCompressesAndExpandsAdiabatically_data() { addRows(); }
    void aDrivenWallCompressesAndExpandsAdiabatically() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        for (const double thickness : {0.4, 0.01}) {
            Scene scene = emptyBox({-3, 0, 0}, {3, 0.2, 0.2}, 0.1, Boundary::Hard, scheme);
            addBox(scene, Vec3::Zero(), {thickness, 1, 1}, Motion::Keyframed).keys = {{0, {0, 0, 0}},
                                                                                      {1, {1.8, 0, 0}}};
            const double delay = slow ? delayUntilSlowFlow(scene) : 0;
            Simulation simulation(stageOf(scene));
            advanceUnder(slow, simulation, delay);
            advanceUnder(slow, simulation, delay + 1);
            const double length = 3 - thickness / 2;
            for (const double side : {-1.0, 1.0})
                CHECK_CLOSE(simulation.gasAt({2.5 * side, 0.1, 0.1}).pressure / kAtmosphere,
                            std::pow(length / (length - 1.8 * side), 1.4), 0.015);
        }
    }

    void aDrivenPistonMakesTheRankineHugoniotShock_data() { addRows(); }
    void aDrivenPistonMakesTheRankineHugoniotShock() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        for (const double thickness : {0.5, 0.005}) {
            const DrivenShock shock = runDrivenPiston(scheme, thickness, slow);
            CHECK_NEAR(shock.pressureRatio, 1, 0.03);
            CHECK_NEAR(shock.speedRatio, 1, 0.03);
        }
    }

    void aSupersonicBodyCarriesABowShock_data() { addRows(); }
    void aSupersonicBodyCarriesABowShock() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        const BowShock bow = runSupersonicSphere(scheme, slow);
        CHECK_NEAR(bow.noseOverPitot, 1, 0.15);
        // Against Billig's fit. Under hllc the shock stands 22% too far out, as docs/validation.md says.
        CHECK_BETWEEN(bow.standOffInRadii / 0.32, 0.95, scheme == Scheme::Hllc ? 1.25 : 1.05);
        CHECK_BETWEEN(bow.overpressureAhead, 0, 0.01);
    }

    void aBodyInStillAirStaysPut_data() { addRows(); }
    void aBodyInStillAirStaysPut() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        Scene scene = openAir(scheme);
        scene.solver.prune = false;
        Object& body = addBox(scene, {0.13, -0.27, 0.31}, {1, 1.5, 0.7}, Motion::Rigid);
        body.rotation = {15, 25, 35};
        body.density = 5;
        scene.solver.slowFlow = slow;
        Simulation simulation(stageOf(scene));
        advanceUnder(slow, simulation, slow ? 0.5 : 0.03);
        const BodyState& state = simulation.solids().states().front();
        CHECK_SAME_POINT(state.pose.position, body.position, 1e-9);
        CHECK_BETWEEN(state.topSpeed(1), 0, 1e-9);
    }

    void aLightBodyStaysStable_data() { addRows(); }
    void aLightBodyStaysStable() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        Scene scene = openAir(scheme);
        // It tumbles, and so swerves.
        scene.domain.max = {16, slow ? 10.0 : 4.0, slow ? 10.0 : 4.0};
        addSphereCharge(scene, {-1.5, 0, 0}, 0.5, 1000);
        addBox(scene, {0.2, 0.05, 0.1}, Vec3::Constant(0.8), Motion::Rigid).density = 5;
        scene.solver.slowFlow = slow;
        Simulation simulation(stageOf(scene));
        const BodyState& body = simulation.solids().states().front();
        double fastest = 0;
        simulation.advanceTo(
            0.05, [&](const Clock&) { return (fastest = std::max(fastest, body.topSpeed(0.4))) >= 0; });
        // It is carried off no faster than the gas, and the air then brakes it.
        QCOMPARE(simulation.clock().retries, 0);
        CHECK_BETWEEN(fastest, 200, 2500);
        CHECK_BETWEEN(body.pose.position.x(), 2, 16);
        CHECK_BETWEEN(body.velocity.norm(), 0, fastest / 4);
        if (!slow)
            return;
        const double before = body.velocity.norm();
        advanceIntoSlowFlow(simulation);
        advanceUnder(true, simulation, 0.5);
        QCOMPARE(simulation.clock().retries, 0);
        QVERIFY(simulation.stage().grid.bounds().contains(body.pose.position));
        CHECK_BETWEEN(body.velocity.norm(), 0, before / 2);
    }

    void gasMassReturnsWithMovingBodies_data() { addRows(); }
    void gasMassReturnsWithMovingBodies() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        CHECK_NEAR(massDriftWithMovingBodies(scheme, slow), 0, 0.005);
    }

    void thinWallsAndSheetsHold_data() { addRows(); }
    void thinWallsAndSheetsHold() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        CHECK_BETWEEN(leakFromSealedBox(scheme, false, slow), 0, 0.001);
        CHECK_BETWEEN(leakFromSealedBox(scheme, true, slow), 0, 0.001);
    }

    void aTumblingBoxOfSheetsHoldsItsGas_data() { addRows(); }
    void aTumblingBoxOfSheetsHoldsItsGas() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        const ScratchFolder folder;
        Scene scene = openAir(scheme);
        Object& box = addMeshObject(scene, boxMesh(-Vec3::Ones(), Vec3::Ones()), folder / "box.ply");
        box.shape.interior = Interior::Hollow;
        box.motion = Motion::Keyframed;
        box.keys = {{0, {-1, 0, 0}, {30, 0, 0}}, {0.02, {1, 0.5, 0.3}, {60, 40, 20}}};
        addSphereCharge(scene, {-1, 0, 0}, 0.4, 200);
        // It waits for the hand-over, and then tumbles back.
        box.keys.push_back({0.3, box.keys[1].position, box.keys[1].rotation});
        box.keys.push_back({0.6, box.keys[0].position, box.keys[0].rotation});
        scene.solver.slowFlow = slow;
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.025);
        if (slow) {
            // The voxels' measure of the box's volume changes a little as it turns.
            const auto pressureTimesVolume = [&] {
                const Pose& pose = simulation.solids().states().front().pose;
                double sum = 0;
                forEachGasCell(simulation, [&](const Vec3& x, const GasState& gas) {
                    if (pose.toBody(x).cwiseAbs().maxCoeff() < 1.2 && gas.pressure > 2 * kAtmosphere)
                        sum += gas.pressure *
                               simulation.solids().walls().volume(simulation.stage().grid.cellAt(x));
                });
                return sum;
            };
            advanceUnder(true, simulation, 0.3);
            const double before = pressureTimesVolume();
            advanceUnder(true, simulation, 0.65);
            CHECK_CLOSE(pressureTimesVolume(), before, 0.02);
        }
        const Pose pose = simulation.solids().states().front().pose;
        double escaped = 0;
        forEachGasCell(simulation, [&](const Vec3& x, const GasState& gas) {
            escaped += pose.toBody(x).cwiseAbs().maxCoeff() > 1.1
                           ? gas.products * simulation.stage().grid.cellVolume()
                           : 0;
        });
        CHECK_BETWEEN(escaped / simulation.totalsAtStart().products, 0, 1e-4);
        CHECK_CLOSE(simulation.totals().products, simulation.totalsAtStart().products, 0.01);
    }

    void aBlastEntersARoomOnlyByItsDoor_data() { addRows(); }
    void aBlastEntersARoomOnlyByItsDoor() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        const ScratchFolder folder;
        const auto peakInside = [&](double doorWidth) {
            Scene scene = emptyYard({-5, -4, 0}, {5, 4, 5}, 0.2, scheme);
            const double w = doorWidth / 2;
            addMeshObject(
                scene,
                together({boxMesh({0, -2, 0}, {0.15, -w, 3}), boxMesh({0, w, 0}, {0.15, 2, 3}),
                          boxMesh({0, -2, 2}, {0.15, 2, 3}), boxMesh({4, -2, 0}, {4.15, 2, 3}),
                          reversed(boxMesh({0, -2.1, 0}, {4.15, -1.95, 3})),
                          boxMesh({0, 1.95, 0}, {4.15, 2.1, 3}), boxMesh({0, -2.1, 2.9}, {4.15, 2.1, 3.05})}),
                folder / "room.ply");
            addSphereCharge(scene, {-3, 0, 1}, 0.5, 1000);
            addProbeAt(scene, {2, 0, 1});
            scene.solver.slowFlow = slow;
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(0.01);
            if (slow)
                advanceIntoSlowFlow(simulation);
            double peak = 0;
            for (const ProbeReading& reading : simulation.takeReadings())
                peak = std::max(peak, std::abs(reading.gas.pressure - kAtmosphere));
            return peak;
        };
        CHECK_BETWEEN(peakInside(1), 5e4, 1e6);
        // Slow flow's pressure is solved only to within about a thousandth of an atmosphere.
        CHECK_BETWEEN(peakInside(-0.1), 0, slow ? 20 : 1);
    }

    /// In a steady gradient of pressure, the force is the gradient times the volume, whatever the triangles.
    void theForceIsThePressureOverTheSurface() {
        for (const ShapeType type : {ShapeType::Cuboid, ShapeType::Sphere, ShapeType::Torus}) {
            Scene scene = emptyBox(Vec3::Constant(-2), Vec3::Constant(2), 0.05, Boundary::Hard);
            Object& body = addBox(scene, {0.01, 0.02, 0.03}, Vec3::Constant(2), Motion::Rigid);
            body.shape.type = type;
            body.shape.radius = 1.2;
            body.shape.tubeRadius = 0.6;
            body.rotation = {15, 25, 35};
            Simulation simulation(stageOf(scene));
            simulation.setGas([](const Vec3& x) {
                return GasState{1.2, Vec3::Zero(), 2e5 - 1e4 * x.y(), 0};
            });
            simulation.advanceTo(1e-7);
            const Vec3 expected(0, 1e4 / 2400, 0);
            // The gas is read half a voxel out, so the body seems that much larger.
            CHECK_SAME_POINT(simulation.solids().states()[0].velocity / 1e-7, expected,
                             0.1 * expected.norm());
        }
    }

    void slowFlowsForceIsThePressureOverTheSurface() {
        Scene scene = emptyBox(Vec3::Constant(-2), Vec3::Constant(2), 0.1, Boundary::Hard);
        addBox(scene, {0.01, 0.02, 0.03}, Vec3::Constant(2), Motion::Rigid).rotation = {15, 25, 35};
        const double delay = delayUntilSlowFlow(scene);
        Simulation simulation(stageOf(scene));
        advanceUnder(true, simulation, delay);
        simulation.advanceTo(delay);
        SimulationState state = simulation.lastStart();
        const VoxelGrid& grid = simulation.stage().grid;
        forEachIndex(Vec3i::Zero(), grid.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
            state.gas.set(cell,
                          GasState{1.2, Vec3::Zero(), 2e5 - 1e4 * grid.centre(cell).y(), 0}.conserved());
        });
        state.slowPressure.clear();
        simulation.restore(state);
        advanceUnder(true, simulation, delay + 1e-7);
        const Vec3 expected(0, 1e4 / 2400, 0);
        CHECK_SAME_POINT(simulation.solids().states()[0].velocity / 1e-7, expected, 0.1 * expected.norm());
    }

    void anOffCentreBlastSpinsAPlate_data() { addRows(); }
    void anOffCentreBlastSpinsAPlate() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        Scene scene = openAir(scheme);
        addBox(scene, {0.5, 0, 0}, {0.02, 2, 3}, Motion::Rigid);
        addSphereCharge(scene, {-0.5, 0, 1.2}, 0.3, 500);
        scene.solver.slowFlow = slow;
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.004);
        if (slow)
            advanceIntoSlowFlow(simulation);
        const BodyState& plate = simulation.solids().states().front();
        CHECK_BETWEEN(plate.velocity.x(), 2, 50);
        CHECK_BETWEEN(plate.spin.y() / plate.velocity.x(), 0.4, 1.6);
        CHECK_BETWEEN(std::hypot(plate.spin.x(), plate.spin.z()) / plate.spin.y(), 0, 0.05);
    }

    void aRestoredRunGoesOnBitForBit_data() { addRows(); }
    void aRestoredRunGoesOnBitForBit() {
        QFETCH(Scheme, scheme);
        QFETCH(bool, slow);
        Scene scene = emptyBox({-3, -3, 0}, {5, 3, 4}, 0.2, Boundary::Hard, scheme);
        scene.air.gravity = 9.81;
        addSphereCharge(scene, {-1, 0, 0.6}, 0.4, 500);
        for (int i = 0; i < 4; ++i)
            addBox(scene, {0.5, 0.1 * i, 0.25 + 0.5 * i}, Vec3::Constant(0.5), Motion::Rigid).density = 40;
        scene.solver.slowFlow = slow;
        if (slow)
            scene.domain.boundaries = Domain().boundaries;
        // With slow flow, the hand-over falls within the stretch that is run again.
        const double end = slow ? 0.3 : 0.02;
        Simulation unbroken(stageOf(scene));
        advanceUnder(false, unbroken, 0.01);
        advanceUnder(slow, unbroken, end);
        Simulation resumed(stageOf(scene));
        resumed.restore(unbroken.lastStart());
        resumed.advanceTo(end);
        QCOMPARE(resumed.stateHash(), unbroken.stateHash());
    }
};

BRISANCE_TEST(CouplingTest)

} // namespace brisance

#include "CouplingTest.moc"
