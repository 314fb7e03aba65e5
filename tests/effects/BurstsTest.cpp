#include "core/scene/Bursts.h"
#include "tests/refine/SmokeMeasures.h"

namespace brisance {

/// Charges that are aimed, repeated or carried, and the fire that they leave.
class BurstsTest : public QObject {
    Q_OBJECT

    static Scene openAir() {
        Scene scene = emptyBox(Vec3::Constant(-6), Vec3::Constant(6), 0.3, Boundary::Free);
        scene.fire.tracers = 0;
        addSphereCharge(scene, Vec3::Zero(), 0.5, 100);
        return scene;
    }

    static Plume smokeAfter(const Scene& scene, double time) {
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(time);
        return smokeOf(simulation);
    }

private Q_SLOTS:
    void aConeBurstsAlongItsAxisAndARingAcrossIt() {
        Scene scene = openAir();
        const double energy = Simulation(stageOf(scene)).totals().energy;
        const Plume ball = smokeAfter(scene, 0.003);
        scene.charges[0].burst = Burst::Cone;
        scene.charges[0].rotation = {0, 90, 0};
        CHECK_CLOSE(Simulation(stageOf(scene)).totals().energy, energy, 1e-4);
        const Plume cone = smokeAfter(scene, 0.003);
        CHECK_BETWEEN(cone.centre().x(), 1, 4);
        CHECK_BETWEEN(cone.centre().tail<2>().norm(), 0, 0.05);
        scene.charges[0].burst = Burst::Ring;
        scene.charges[0].spread = 10;
        const Plume ring = smokeAfter(scene, 0.003);
        CHECK_BETWEEN(ring.centre().norm(), 0, 0.05);
        CHECK_BETWEEN(ring.deviation().y() / ring.deviation().x(), 1.3, 5);
        CHECK_CLOSE(ball.deviation().y(), ball.deviation().x(), 0.05);
    }

    void aLineGoesOffInTurn() {
        Scene scene = openAir();
        Charge& charge = scene.charges[0];
        charge.position.y() = -3;
        charge.rotation.z() = 90;
        charge.pattern = Pattern::Line;
        std::tie(charge.count, charge.extent, charge.interval) = std::tuple(4, 6, 0.001);
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.004);
        const std::vector<Detonation> bursts = simulation.particles().detonations;
        QCOMPARE(bursts.size(), 4U);
        for (int i = 0; i < 4; ++i) {
            CHECK_SAME_POINT(bursts[i].centre, Vec3(0, -3 + 2 * i, 0), 0.6);
            CHECK_NEAR(bursts[i].time, 0.001 * i, 2.1e-4);
        }
    }

    void aClusterIsSeededAndStaysWithinItsExtent() {
        Charge charge;
        charge.pattern = Pattern::Cluster;
        charge.count = 30;
        const std::vector<Charge> repeats = repeatsOf(charge, 1);
        QVERIFY(repeats.size() == 29 && repeats == repeatsOf(charge, 1) && repeats != repeatsOf(charge, 2));
        QVERIFY(std::ranges::is_sorted(repeats, {}, &Charge::delay));
        Box spread;
        for (const Charge& repeat : repeats)
            spread.extend(repeat.position);
        CHECK_BETWEEN(spread.sizes().x(), 0.7 * charge.extent, charge.extent);
    }

    void aChargeGoesOffWhereItsAnimationHasTakenIt() {
        const Stage stage = stageOf(loadScene(sourcePath("tests/data/moving-charge.brisance")));
        QCOMPARE(joined(warningsAbout(stage), " "), "");
        Simulation simulation(stage);
        simulation.advanceTo(0.1);
        CHECK_SAME_POINT(simulation.particles().detonations.at(0).centre, Vec3(3, 0, 1), 0.01);
    }

    void aChargeFollowsItsKeysAndKeepsTheirSpeed() {
        Scene scene = openAir();
        scene.charges[0].keys = {{0, {-20, 0, 0}}, {0.2, {20, 0, 0}}};
        scene.charges[0].delay = 0.1;
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.1);
        CHECK_SAME_POINT(simulation.particles().detonations.at(0).centre, Vec3::Zero(), 0.01);
        CHECK_CLOSE(simulation.gasAt(Vec3::Zero()).velocity.x(), 200, 0.02);
    }

    void aChargeFromOutsideWaitsUntilItIsIn() {
        Scene scene = openAir();
        scene.solver.timeStep = 1e-4;
        scene.charges[0].keys = {{0, {-8, 0, 0}}, {0.1, {2, 0, 0}}};
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.018);
        CHECK_SAYS(simulation.warnings().at(0), "outside the domain");
        simulation.advanceTo(0.0202);
        CHECK_NEAR(simulation.particles().detonations.at(0).centre.x(), -6, 0.02);
        QVERIFY(simulation.warnings().empty());
    }

    void aThrownBodyCarriesItsCharge() {
        Scene scene = openAir();
        Object& carrier = addBox(scene, {-3, 0, 0}, {1, 1, 1}, Motion::Rigid);
        carrier.name = "crate";
        carrier.velocity = {40, 0, 0};
        carrier.angularVelocity = {0, 0, 900};
        carrier.scale = Vec3::Constant(0.8);
        scene.charges[0].parent = "crate";
        scene.charges[0].position = {2, 0, 0};
        scene.charges[0].delay = 0.1;
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.101);
        const Detonation burst = simulation.particles().detonations.at(0);
        CHECK_SAME_POINT(burst.centre, Vec3(1, 1.6, 0), 0.05);
        CHECK_CLOSE(burst.radius, 0.5, 0.02);

        // Another simulation, given this one's state, knows where it went off.
        simulation.advanceTo(0.102);
        Simulation resumed(stageOf(scene));
        resumed.restore(simulation.lastStart());
        QCOMPARE(resumed.particles().detonations.at(0).centre, burst.centre);

        scene.charges[0].parent = "create";
        CHECK_SAYS(refusalOf([&] { stageOf(scene); }), "did you mean \"crate\"");
    }

    void fuelBurnsForItsTimeAndThenGoesOut() {
        Scene scene = boxedFireball();
        scene.charges[0].position.z() = 0.5;
        const auto hottestNearGround = [](const Simulation& simulation) {
            double hottest = 0;
            forEachGasCell(simulation, [&](const Vec3& point, const GasState& gas) {
                hottest = std::max(hottest, point.z() < 1.5 ? gas.temperature() : 0);
            });
            return hottest;
        };
        Simulation brief(stageOf(scene));
        brief.advanceTo(2.4);
        CHECK_BETWEEN(hottestNearGround(brief), 280, 500);
        scene.charges[0].burnTime = 3.1;
        Simulation lasting(stageOf(scene));
        lasting.advanceTo(2.4);
        CHECK_BETWEEN(hottestNearGround(lasting), 1000, 2600);
        lasting.advanceTo(4.6);
        CHECK_BETWEEN(hottestNearGround(lasting), 280, 500);
    }
};

BRISANCE_TEST(BurstsTest)

} // namespace brisance

#include "BurstsTest.moc"
