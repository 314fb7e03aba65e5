#include "tests/Testing.h"

#include "tests/support/SolidCases.h"

namespace brisance {

class CouplingTest : public QObject {
    Q_OBJECT

    static Scene openAir(Scheme scheme) {
        return emptyBox(Vec3::Constant(-4), Vec3::Constant(4), 0.2, Boundary::Free, scheme);
    }

    static BodyState firstBodyAfter(const Scene& scene, double time) {
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(time);
        return simulation.solids().states().front();
    }

private Q_SLOTS:
    void aHeavyPistonFollowsTheAdiabaticLaw_data() { addSchemeRows(); }
    void aHeavyPistonFollowsTheAdiabaticLaw() {
        QFETCH(Scheme, scheme);
        CHECK_NEAR(heavyPistonSpeedRatio(scheme, false), 1, 0.03);
        CHECK_NEAR(heavyPistonSpeedRatio(scheme, true), 1, 0.03);
    }

    void aDrivenPistonMakesTheRankineHugoniotShock_data() { addSchemeRows(); }
    void aDrivenPistonMakesTheRankineHugoniotShock() {
        QFETCH(Scheme, scheme);
        for (const double thickness : {0.5, 0.005}) {
            const DrivenShock shock = runDrivenPiston(scheme, thickness);
            CHECK_NEAR(shock.pressureRatio, 1, 0.03);
            CHECK_NEAR(shock.speedRatio, 1, 0.03);
        }
    }

    void aSupersonicBodyCarriesABowShock_data() { addSchemeRows(); }
    void aSupersonicBodyCarriesABowShock() {
        QFETCH(Scheme, scheme);
        const BowShock bow = runSupersonicSphere(scheme);
        CHECK_NEAR(bow.noseOverPitot, 1, 0.15);
        CHECK_NEAR(bow.standOffInRadii, 0.32, 0.15);
        CHECK_BETWEEN(bow.overpressureAhead, 0, 0.01);
    }

    void aBodyInStillAirStaysPut_data() { addSchemeRows(); }
    void aBodyInStillAirStaysPut() {
        QFETCH(Scheme, scheme);
        Scene scene = openAir(scheme);
        scene.solver.prune = false;
        Object& body = addBox(scene, {0.13, -0.27, 0.31}, {1, 1.5, 0.7}, Motion::Rigid);
        body.rotation = {15, 25, 35};
        body.density = 5;
        const BodyState state = firstBodyAfter(scene, 0.03);
        CHECK_SAME_POINT(state.pose.position, body.position, 1e-9);
        CHECK_BETWEEN(state.topSpeed(1), 0, 1e-9);
    }

    void aLightBodyStaysStable_data() { addSchemeRows(); }
    void aLightBodyStaysStable() {
        QFETCH(Scheme, scheme);
        Scene scene = openAir(scheme);
        scene.domain.max.x() = 16;
        addSphereCharge(scene, {-1.5, 0, 0}, 0.5, 1000);
        addBox(scene, {0.2, 0.05, 0.1}, Vec3::Constant(0.8), Motion::Rigid).density = 5;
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
    }

    void gasMassReturnsWithMovingBodies_data() { addSchemeRows(); }
    void gasMassReturnsWithMovingBodies() {
        QFETCH(Scheme, scheme);
        CHECK_NEAR(massDriftWithMovingBodies(scheme), 0, 0.005);
    }

    void thinWallsAndSheetsHold_data() { addSchemeRows(); }
    void thinWallsAndSheetsHold() {
        QFETCH(Scheme, scheme);
        CHECK_BETWEEN(leakFromSealedBox(scheme, false), 0, 0.001);
        CHECK_BETWEEN(leakFromSealedBox(scheme, true), 0, 0.001);
    }

    void aTumblingBoxOfSheetsHoldsItsGas_data() { addSchemeRows(); }
    void aTumblingBoxOfSheetsHoldsItsGas() {
        QFETCH(Scheme, scheme);
        const ScratchFolder folder;
        Scene scene = openAir(scheme);
        Object& box = addMeshObject(scene, boxMesh(-Vec3::Ones(), Vec3::Ones()), folder / "box.ply");
        box.shape.interior = Interior::Hollow;
        box.motion = Motion::Keyframed;
        box.keys = {{0, {-1, 0, 0}, {30, 0, 0}}, {0.02, {1, 0.5, 0.3}, {60, 40, 20}}};
        addSphereCharge(scene, {-1, 0, 0}, 0.4, 200);
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.025);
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

    void aBlastEntersARoomOnlyByItsDoor() {
        const ScratchFolder folder;
        const auto peakInside = [&](double doorWidth) {
            Scene scene = emptyYard({-5, -4, 0}, {5, 4, 5}, 0.2);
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
            return measurePulses(scene, 0.01)[0].peak;
        };
        CHECK_BETWEEN(peakInside(1), 5e4, 1e6);
        CHECK_BETWEEN(peakInside(-0.1), 0, 1);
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

    void anOffCentreBlastSpinsAPlate_data() { addSchemeRows(); }
    void anOffCentreBlastSpinsAPlate() {
        QFETCH(Scheme, scheme);
        Scene scene = openAir(scheme);
        addBox(scene, {0.5, 0, 0}, {0.02, 2, 3}, Motion::Rigid);
        addSphereCharge(scene, {-0.5, 0, 1.2}, 0.3, 500);
        const BodyState plate = firstBodyAfter(scene, 0.004);
        CHECK_BETWEEN(plate.velocity.x(), 2, 50);
        CHECK_BETWEEN(plate.spin.y() / plate.velocity.x(), 0.4, 1.6);
        CHECK_BETWEEN(std::hypot(plate.spin.x(), plate.spin.z()) / plate.spin.y(), 0, 0.05);
    }

    void aRestoredRunGoesOnBitForBit_data() { addSchemeRows(); }
    void aRestoredRunGoesOnBitForBit() {
        QFETCH(Scheme, scheme);
        Scene scene = emptyBox({-3, -3, 0}, {5, 3, 4}, 0.2, Boundary::Hard, scheme);
        scene.air.gravity = 9.81;
        addSphereCharge(scene, {-1, 0, 0.6}, 0.4, 500);
        for (int i = 0; i < 4; ++i)
            addBox(scene, {0.5, 0.1 * i, 0.25 + 0.5 * i}, Vec3::Constant(0.5), Motion::Rigid).density = 40;
        Simulation unbroken(stageOf(scene));
        unbroken.advanceTo(0.01);
        unbroken.advanceTo(0.02);
        Simulation resumed(stageOf(scene));
        resumed.restore(unbroken.lastStart());
        resumed.advanceTo(0.02);
        QCOMPARE(resumed.stateHash(), unbroken.stateHash());
    }
};

BRISANCE_TEST(CouplingTest)

} // namespace brisance

#include "CouplingTest.moc"
