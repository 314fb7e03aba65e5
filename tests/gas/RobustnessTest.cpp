#include "tests/Testing.h"

#include "core/gas/Simd.h"
#include "tests/support/FlowCases.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <random>

namespace brisance {

class RobustnessTest : public QObject {
    Q_OBJECT

    /// A bit of everything, on a grid that fills no brick evenly.
    static Scene busyScene(Scheme scheme) {
        Scene scene = emptyYard(Vec3::Zero(), {8.6, 7.4, 5.8}, 0.2, scheme);
        scene.air.gravity = 9.81;
        scene.air.viscosity = 0.5;
        addSphereCharge(scene, {2, 3, 1}, 0.5, 200);
        addBox(scene, {4, 3, 1}, {0.5, 2, 2}).rotation = {0, 15, 25};
        return scene;
    }

    /// The stored numbers themselves, with no floor applied in the reading.
    static int unphysicalCells(const Simulation& simulation) {
        int count = 0;
        forEachGasCell(simulation, [&](const Vec3&, const GasState& gas) {
            count += gas.density > 0 && gas.pressure > 0 &&
                             std::isfinite(gas.pressure + gas.velocity.sum() + gas.products)
                         ? 0
                         : 1;
        });
        return count;
    }

private Q_SLOTS:
    void cleanup() { useSimdTarget(""); }

    void stratifiedAirStaysExactlyStill_data() { addSchemeRows(); }
    void stratifiedAirStaysExactlyStill() {
        QFETCH(Scheme, scheme);
        Scene scene = emptyBox(Vec3::Zero(), {900, 900, 3000}, 50, Boundary::Free, scheme);
        scene.domain.boundaries[0] = scene.domain.boundaries[4] = Boundary::Hard;
        scene.air.gravity = 9.81;
        scene.air.conductivity = 1e4;
        scene.solver.prune = false;
        addBox(scene, {400, 400, 700}, {300, 420, 510}).rotation = {10, 20, 30};
        for (const std::string& target : simdTargets()) {
            useSimdTarget(target);
            Simulation simulation(stageOf(scene));
            const std::uint64_t before = simulation.stateHash();
            simulation.advanceTo(2);
            QVERIFY2(simulation.stateHash() == before, target.c_str());
            CHECK_CLOSE(simulation.gasAt({100, 100, 2000}).pressure,
                        kAtmosphere * std::exp(-9.81 * 2000 / (287.05 * 290)), 1e-4);
        }
    }

    void faintNoiseAmongWallsDoesNotGrow_data() { addSchemeRows(); }
    void faintNoiseAmongWallsDoesNotGrow() {
        QFETCH(Scheme, scheme);
        std::mt19937 random(31);
        const auto within = [&](double size) {
            return Vec3(Vec3::NullaryExpr([&] { return std::uniform_real_distribution(0.0, size)(random); }));
        };
        for (const double tilt : {0, 5, 180}) {
            Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(3.2), 0.2, Boundary::Hard, scheme);
            scene.air.gravity = 9.81;
            for (int i = 0; i < 40; ++i)
                addBox(scene, within(3.2), within(1) + Vec3::Constant(0.01)).rotation = within(tilt);
            Simulation simulation(stageOf(scene));
            simulation.setGas([&](const Vec3&) { return GasState{1.2172, within(0.1), kAtmosphere, 0}; });
            simulation.advanceTo(1);
            double fastest = 0;
            forEachGasCell(simulation, [&](const Vec3&, const GasState& gas) {
                fastest = std::max(fastest, gas.velocity.norm());
            });
            CHECK_BETWEEN(fastest, 0, 1);
        }
    }

    void hardSidesSlip_data() { addSchemeRows(); }
    void hardSidesSlip() {
        QFETCH(Scheme, scheme);
        Scene scene = emptyBox(Vec3::Zero(), {30, 0.8, 0.8}, 0.1, Boundary::Hard, scheme);
        scene.air.viscosity = 1;
        addBox(scene, {15, 0, 0}, {40, 4, 0.46});
        Simulation simulation(stageOf(scene));
        simulation.setGas([](const Vec3&) { return GasState{1.2, {50, 0, 0}, 1e5, 0}; });
        simulation.advanceTo(0.01);
        for (const Vec3& atWall : {Vec3(15, 0.05, 0.75), Vec3(15, 0.4, 0.25)})
            CHECK_SAME_POINT(simulation.gasAt(atWall).velocity, Vec3(50, 0, 0), 0.01);
    }

    void freeSidesLetABlastLeave_data() { addSchemeRows(); }
    void freeSidesLetABlastLeave() {
        QFETCH(Scheme, scheme);
        // Against a box so large that nothing can come back in time.
        const auto history = [&](double size) {
            Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(size), 0.25, Boundary::Free, scheme);
            scene.domain.boundaries[0] = scene.domain.boundaries[2] = scene.domain.boundaries[4] =
                Boundary::Hard;
            scene.solver.timeStep = 2e-5;
            addSphereCharge(scene, Vec3::Zero(), 0.5, 1000);
            addProbeAt(scene, {6, 0, 0});
            return measurePulses(scene, 0.022)[0];
        };
        const Pulse cropped = history(8);
        const Pulse open = history(14);
        double echo = 0;
        for (std::size_t i = 0; i < open.history.size(); ++i)
            echo = std::max(echo, std::abs(cropped.history.at(i)[1] - open.history[i][1]));
        CHECK_BETWEEN(echo / open.peak, 0, 0.08);
    }

    void freeSidesDoNotRing_data() { addSchemeRows(); }
    void freeSidesDoNotRing() {
        QFETCH(Scheme, scheme);
        Scene scene = emptyYard({-10, -10, 0}, {10, 10, 10}, 0.5, scheme);
        addSphereCharge(scene, {0, 0, 1}, 0.65, 1000);
        addProbeAt(scene, {6, 3, 2});
        const Pulse pulse = measurePulses(scene, 0.25)[0];
        for (const auto& [time, overpressure] : pulse.history)
            CHECK_NEAR(time > 0.12 ? overpressure : 0, 0, 0.015 * kAtmosphere);
    }

    void aSlowPlumeLeavesByAFreeSide_data() { addSchemeRows(); }
    void aSlowPlumeLeavesByAFreeSide() {
        QFETCH(Scheme, scheme);
        Scene scene = emptyBox(Vec3::Zero(), {12, 12, 16}, 1, Boundary::Free, scheme);
        scene.domain.boundaries[0] = scene.domain.boundaries[2] = scene.domain.boundaries[4] = Boundary::Hard;
        scene.air.gravity = 9.81;
        addSphereCharge(scene, {0, 0, 10}, 4, 1, 900);
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(4);
        CHECK_BETWEEN(simulation.totals().products / simulation.totalsAtStart().products, 0, 0.2);
    }

    void freeSidesDoNotDrift_data() { addSchemeRows(); }
    void freeSidesDoNotDrift() {
        QFETCH(Scheme, scheme);
        CHECK_BETWEEN(pressureLeftAfterTenSeconds(scheme), 0, 1e-3);
    }

    void pruningMovesNoPeak_data() { addSchemeRows(); }
    void pruningMovesNoPeak() {
        QFETCH(Scheme, scheme);
        CHECK_BETWEEN(pruningPeakChange(scheme, 1000), 0, 0.01);
        CHECK_BETWEEN(pruningPeakChange(scheme, 1.01), 0, 0.01);
    }

    void memoryFollowsTheBlast() {
        Scene scene = emptyBox(Vec3::Constant(-51.2), Vec3::Constant(51.2), 0.2, Boundary::Free);
        scene.air.gravity = 9.81;
        addSphereCharge(scene, Vec3::Zero(), 0.5, 1000);
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.002);
        CHECK_BETWEEN(double(simulation.gas().activeCells()), std::pow(32, 3), std::pow(64, 3));
    }

    void extremesStayPhysical_data() { addSchemeRows(); }
    void extremesStayPhysical() {
        QFETCH(Scheme, scheme);
        std::mt19937 random(2000);
        const auto between = [&](double low, double high) {
            return low * std::pow(high / low, std::uniform_real_distribution()(random));
        };
        // The eight corners of the promised range, and then random scenes within it.
        for (int round = 0; round < 24; ++round) {
            const auto pick = [&](int bit, double low, double high) {
                return round >= 8 ? between(low, high) : (round >> bit & 1) == 0 ? low : high;
            };
            Scene scene = emptyYard(Vec3::Zero(), Vec3::Constant(4.6), 0.2, scheme);
            scene.air.gravity = 9.81;
            scene.air.pressure = pick(0, 0.001, 1) * kAtmosphere;
            const double atmospheres = pick(1, 1.01, 1e5);
            const double kelvin = pick(2, 290, 1e6);
            addSphereCharge(scene, {between(1.5, 2.5), 2.3, between(0.3, 2)}, between(0.1, 0.8), atmospheres,
                            kelvin);
            addBox(scene, {3.4, 2.3, 1}, {between(0.02, 1), 2, 2}).rotation = {between(1, 90), between(1, 90),
                                                                               between(1, 90)};
            Simulation simulation(stageOf(scene));
            int bad = 0;
            simulation.advanceTo(1, [&](const Clock& clock) {
                bad += clock.steps < 10 || clock.steps % 20 == 0 ? unphysicalCells(simulation) : 0;
                return clock.steps < 400;
            });
            QVERIFY2(bad == 0, formatScene(scene).c_str());
        }
    }

    void anyThreadCountGivesTheSameBits_data() { addSchemeRows(); }
    void anyThreadCountGivesTheSameBits() {
        QFETCH(Scheme, scheme);
        Scene scene = busyScene(scheme);
        scene.fire.tracers = 10000;
        scene.dust.rate = 1;
        for (int i = 0; i < 4; ++i)
            addBox(scene, {2.2, 4.4, 0.3 + 0.6 * i}, Vec3::Constant(0.6), Motion::Rigid).density = 30;
        const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 8);
        std::set<std::uint64_t> hashes;
        for (const int threads : {1, 2, 8}) {
            tbb::task_arena(threads).execute([&] {
                Simulation simulation(stageOf(scene));
                simulation.advanceTo(0.012);
                hashes.insert(simulation.stateHash());
            });
        }
        QCOMPARE(hashes.size(), 1U);
    }

    void everyVectorTargetAgrees_data() { addSchemeRows(); }
    void everyVectorTargetAgrees() {
        QFETCH(Scheme, scheme);
        Scene scene = busyScene(scheme);
        scene.solver.timeStep = 2e-5;
        std::vector<double> best;
        for (const std::string& target : simdTargets()) {
            useSimdTarget(target);
            QCOMPARE(simdTarget(), target);
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(0.003);
            std::vector<double> pressures;
            forEachGasCell(simulation,
                           [&](const Vec3&, const GasState& gas) { pressures.push_back(gas.pressure); });
            if (best.empty())
                best = pressures;
            for (std::size_t i = 0; i < best.size(); ++i)
                CHECK_CLOSE(pressures[i], best[i], 2e-4);
        }
    }
};

BRISANCE_TEST(RobustnessTest)

} // namespace brisance

#include "RobustnessTest.moc"
