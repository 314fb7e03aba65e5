#include "tests/Testing.h"

namespace brisance {

class DetonationTest : public QObject {
    Q_OBJECT

    static Scene room(Scheme scheme = Scheme::Hllc) {
        return emptyBox(Vec3::Constant(-4), Vec3::Constant(4), 0.25, Boundary::Hard, scheme);
    }

private Q_SLOTS:
    void aDelayShiftsTheBlastByExactlyThatMuch_data() { addSchemeRows(); }
    void aDelayShiftsTheBlastByExactlyThatMuch() {
        QFETCH(Scheme, scheme);
        Scene scene = room(scheme);
        addSphereCharge(scene, Vec3::Zero(), 0.5, 1000);
        addProbeAt(scene, {2, 0, 0});
        const double prompt = measurePulses(scene, 0.002)[0].arrival;
        scene.charges[0].delay = 0.00317;
        CHECK_NEAR(measurePulses(scene, 0.00517)[0].arrival - prompt, 0.00317, 1e-5);
    }

    void hotGasSetsOffAChain_data() { addSchemeRows(); }
    void hotGasSetsOffAChain() {
        QFETCH(Scheme, scheme);
        Scene scene = room(scheme);
        addSphereCharge(scene, {-2.5, 0, 0}, 0.5, 1000);
        addSphereCharge(scene, {-0.5, 0, 0}, 0.5, 1000).triggerTemperature = 600;
        addSphereCharge(scene, {1.5, 0, 0}, 0.5, 1000).triggerTemperature = 600;
        addSphereCharge(scene, {0, 2, 0}, 0.5, 1000).triggerTemperature = 1e6;
        addSphereCharge(scene, {0, -2, 0}, 0.5, 1000).enabled = false;
        Simulation simulation(stageOf(scene));
        const double one = simulation.totals().products;
        std::vector<int> released{1};
        simulation.advanceTo(0.004, [&](const Clock&) {
            if (const int count = int(std::lround(simulation.totals().products / one));
                count != released.back())
                released.push_back(count);
            return true;
        });
        QCOMPARE(released, std::vector({1, 2, 3}));
    }

    void anOutwardVelocityAddsItsEnergyAndNoNetMomentum() {
        Scene scene = room();
        scene.air.pressure = 0.001 * kAtmosphere;
        addSphereCharge(scene, Vec3::Zero(), 1.5, 10);
        const GasTotals resting = Simulation(stageOf(scene)).totals();
        scene.charges[0].outwardVelocity = 2000;
        const Simulation thrown(stageOf(scene));
        CHECK_CLOSE(thrown.totals().energy - resting.energy, 0.5 * resting.products * square(2000), 1e-4);
        CHECK_SAME_POINT(thrown.gasAt({0, -1, 0}).velocity, Vec3(0, -2000, 0), 60);
        CHECK_SAME_POINT(thrown.gasAt({0, 0, 0}).velocity, Vec3::Zero(), 1);
    }

    void aFixedStepIsTaken() {
        Scene scene = room(Scheme::DonorAcceptor);
        scene.solver.timeStep = 1e-5;
        addSphereCharge(scene, Vec3::Zero(), 0.5, 1000);
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.001);
        QCOMPARE(simulation.clock().steps, 100);
        QCOMPARE(simulation.clock().retries, 0);
    }

    void aFailedStepIsRetriedSmaller_data() { addSchemeRows(); }
    void aFailedStepIsRetriedSmaller() {
        QFETCH(Scheme, scheme);
        Scene scene = room(scheme);
        scene.solver.timeStep = 2e-4;
        addSphereCharge(scene, Vec3::Zero(), 0.5, 1000);
        addProbeAt(scene, {1, 0, 0});
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.002);
        QVERIFY(simulation.clock().retries > 0);
        QCOMPARE(std::ssize(simulation.takeReadings()), simulation.clock().steps + 1);
        CHECK_CLOSE(simulation.totals().mass, simulation.totalsAtStart().mass, 1e-5);
    }
};

BRISANCE_TEST(DetonationTest)

} // namespace brisance

#include "DetonationTest.moc"
