#include "tests/Testing.h"

#include "core/gas/Burning.h"
#include "core/gas/Simd.h"
#include "tests/support/SlowCases.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

namespace brisance {

class SlowFlowTest : public QObject {
    Q_OBJECT

    static double fastestGas(const Simulation& simulation, const Vec3& wind = Vec3::Zero()) {
        double fastest = 0;
        forEachGasCell(simulation, [&](const Vec3&, const GasState& gas) {
            fastest = std::max(fastest, (gas.velocity - wind).norm());
        });
        return fastest;
    }

private Q_SLOTS:
    void cleanup() { useSimdTarget(""); }

    void aHotBubbleRisesAsFarAsUnderHllc() { CHECK_CLOSE(bubbleRise(true), bubbleRise(false), 0.1); }

    void smokeIsKeptAcrossTheHandOver() {
        CHECK_CLOSE(smokeMassAfterHandOver(true), smokeMassAfterHandOver(false), 0.01);
    }

    void aVortexKeepsMoreOfItsEnergy() {
        const double slow = vortexEnergyKept(true);
        CHECK_BETWEEN(slow, 0.9, 1);
        CHECK_BETWEEN((1 - slow) / (1 - vortexEnergyKept(false)), 0, 0.7);
        CHECK_BETWEEN(vortexEnergyKept(true, 1) / slow, 1.01, 3);
    }

    void theHandOverShowsNoPop() {
        Simulation simulation(stageOf(smallFireball()));
        const auto field = [&] {
            std::vector<double> smoke;
            forEachGasCell(simulation, [&](const Vec3&, const GasState& gas) {
                smoke.push_back(gas.products + gas.fire[kSmoke]);
            });
            return Eigen::VectorXd(Eigen::VectorXd::Map(smoke.data(), std::ssize(smoke)));
        };
        // Frame by frame, the picture changes no more where the scheme does than just before.
        Eigen::VectorXd last = field();
        double lastChange = 1;
        for (int frame = 1; simulation.clock().slowSteps < 12; ++frame) {
            simulation.advanceTo(0.01 * frame);
            const double change = (field() - last).norm() / last.norm();
            if (simulation.clock().isSlow())
                CHECK_BETWEEN(change / lastChange, 0.4, 1.3);
            last = field();
            lastChange = change;
            QVERIFY(frame < 100);
        }
    }

    void aWindowSolvesLessAirForTheSameRise() {
        Scene scene = smallFireball();
        scene.domain.min = {-24, -16, 0};
        scene.domain.max = {24, 16, 28};
        const auto run = [&](bool prune) {
            scene.solver.prune = prune;
            Simulation simulation(stageOf(scene));
            for (int frame = 1; frame <= 30; ++frame)
                simulation.advanceTo(0.05 * frame);
            const GasTotals totals = simulation.totals();
            return std::tuple(smokeCentre(simulation).z(),
                              totals.products / simulation.totalsAtStart().products,
                              double(simulation.gas().activeCells()));
        };
        const auto [height, products, cells] = run(true);
        const auto [trueHeight, trueProducts, allCells] = run(false);
        CHECK_BETWEEN(cells / allCells, 0.05, 0.6);
        CHECK_CLOSE(height, trueHeight, 0.1);
        CHECK_CLOSE(products, trueProducts, 1e-3);
    }

    void substepsInHotGasLengthenTheStepAndChangeLittle() {
        Scene scene = smallFireball();
        scene.domain.voxel = 0.25;
        scene.domain.boundaries.fill(Boundary::Hard);
        const auto run = [&](bool substeps) {
            // They come with slow flow, which cannot take over before the blast has crossed the box.
            scene.solver.slowFlow = substeps;
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(0.033);
            return std::tuple(simulation.totals(), simulation.totalsAtStart(), smokeCentre(simulation).z(),
                              double(simulation.clock().steps));
        };
        const auto [totals, atStart, height, steps] = run(true);
        const auto [plain, plainAtStart, plainHeight, plainSteps] = run(false);
        CHECK_BETWEEN(steps / plainSteps, 0.3, 0.75);
        CHECK_CLOSE(totals.mass, atStart.mass, 1e-5);
        CHECK_CLOSE(totals.energy + kHeatOfFuel * totals.fuel, atStart.energy + kHeatOfFuel * atStart.fuel,
                    1e-4);
        CHECK_CLOSE(totals.fuel, plain.fuel, 0.05);
        CHECK_CLOSE(height, plainHeight, 0.05);
    }

    void aLaterChargeSwitchesBack() {
        Scene scene = smallFireball();
        addSphereCharge(scene, {-3, 2, 1}, 0.3, 500).delay = 0.4;
        addProbeAt(scene, {-3, -4, 1});
        const auto secondPeak = [&] {
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(0.399);
            const bool slowBefore = simulation.clock().isSlow();
            simulation.takeReadings();
            simulation.advanceTo(0.42);
            const bool slowDuring = simulation.clock().isSlow();
            const auto readings = simulation.takeReadings();
            simulation.advanceTo(0.7);
            const auto pressure = [](const ProbeReading& reading) { return reading.gas.pressure; };
            return std::pair(pressure(std::ranges::max(readings, {}, pressure)) - kAtmosphere,
                             std::array{slowBefore, slowDuring, simulation.clock().isSlow()});
        };
        const auto [peak, slow] = secondPeak();
        QVERIFY(slow == (std::array{true, false, true}));
        scene.solver.slowFlow = false;
        const auto [truePeak, never] = secondPeak();
        QVERIFY(never == (std::array{false, false, false}));
        CHECK_CLOSE(peak, truePeak, 0.1);
    }

    void aPressureSolveSaysWhetherItConverged() {
        const auto converges = [](int mostIterations, float source) {
            PressureSolver solver({16, 16, 16}, mostIterations);
            PressureSolver::Level& equations = solver.finest();
            forEachIndex(Vec3i::Zero(), Vec3i::Constant(15), [&](const Vec3i& cell) {
                equations.compliance[equations.lattice.at(cell)] = 1e-3F;
                for (int axis = 0; axis < 3; ++axis)
                    equations.conductance[axis][equations.lattice.at(cell)] = cell[axis] > 0 ? 1 : 0;
            });
            equations.source[equations.lattice.at(3, 4, 5)] = source;
            solver.solve(1e-5F);
            return solver.converged();
        };
        QVERIFY(converges(20, 1));
        QVERIFY(!converges(1, 1));
        QVERIFY(!converges(20, std::numeric_limits<float>::quiet_NaN()));
    }

    void aPressureSolveThatDoesNotConvergeIsRetriedAndThenReported() {
        Simulation simulation(stageOf(smallFireball()), {.pressureIterations = 0});
        const std::string message = refusalOf<Error>([&] { simulation.advanceTo(0.3); });
        CHECK_SAYS(message, "pressure solve did not converge");
        CHECK_SAYS(message, "solver.slow_flow");
        QVERIFY(simulation.clock().retries > 0);
        QCOMPARE(simulation.clock().slowSteps, 0);
    }

    void lessMemoryGivesTheSameBitsOrARefusal() {
        Scene scene = smallFireball();
        const double cells = scene.domain.cellCounts().prod();
        const double forShocks = bakeMemory(cells, scene);
        const double forSlowFlow = forShocks + kSlowFlowBytes * cells;
        const auto hashWith = [&](double memory) {
            Simulation simulation(stageOf(scene), {.memory = memory});
            advanceUnder(true, simulation, 0.3);
            return simulation.stateHash();
        };
        QCOMPARE(hashWith(1.2 * forSlowFlow), hashWith(1e12));
        CHECK_SAYS(refusalOf([&] { hashWith(1.2 * forShocks); }), "solver.slow_flow");

        // A shot that is sure to come to slow flow is refused before its first step.
        QCOMPARE(refusalOf([&] { requireMemoryForShot(scene, 1.2 * forShocks); }), "(it was not refused)");
        scene.time.duration = 2;
        CHECK_SAYS(refusalOf([&] { requireMemoryForShot(scene, 1.2 * forShocks); }),
                   "needs " + formatBytes(forSlowFlow));
        scene.solver.slowFlow = false;
        QCOMPARE(refusalOf([&] { requireMemoryForShot(scene, 1.2 * forShocks); }), "(it was not refused)");
    }

    void slowMotionHandsOverLikeAnyShot() {
        const auto handOverWith = [](int frames) {
            std::vector<double> times;
            for (int frame = 1; frame <= frames; ++frame)
                times.push_back(0.2 * frame / frames);
            Simulation simulation(stageOf(smallFireball()));
            simulation.sample(times, [](std::size_t) { return true; });
            return simulation.clock().slowSince;
        };
        const double time = handOverWith(200);
        QVERIFY(time > 0 && time == handOverWith(1));
    }

    void tallStillAirStaysStill() {
        Scene scene = slowBox(Vec3::Zero(), {900, 900, 3000}, 50, Boundary::Free);
        scene.air.gravity = 9.81;
        scene.solver.prune = false;
        addBox(scene, {400, 400, 700}, {300, 420, 510}).rotation = {10, 20, 30};
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(100);
        QVERIFY(simulation.clock().slowSteps > 50);
        CHECK_BETWEEN(fastestGas(simulation), 0, 1e-4);
    }

    void aThinSealedBoxKeepsItsPressureAndItsSmoke() {
        const ScratchFolder folder;
        Scene scene = slowBox(Vec3::Constant(-3), Vec3::Constant(3), 0.2, Boundary::Free);
        scene.air.gravity = 9.81;
        scene.solver.prune = false;
        const TriangleMesh shell = together({boxMesh(Vec3::Constant(-1.54), Vec3::Constant(1.54)),
                                             reversed(boxMesh(Vec3::Constant(-1.5), Vec3::Constant(1.5)))});
        addMeshObject(scene, shell, folder / "box.ply").rotation = {30, 0, 10};
        addSphereCharge(scene, {0.2, 0, 0}, 0.4, 50);
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.3);
        QVERIFY(simulation.clock().isSlow());
        const double inside = simulation.gasAt({0, 0, 0}).pressure;
        simulation.advanceTo(2);
        CHECK_BETWEEN(inside / kAtmosphere, 1.4, 1.6);
        CHECK_CLOSE(simulation.gasAt({0, 0, 0}).pressure, inside, 0.005);
        CHECK_CLOSE(simulation.totals().products, simulation.totalsAtStart().products, 1e-4);
        CHECK_CLOSE(simulation.gasAt({2.6, 0, 0}).pressure, kAtmosphere, 0.001);
        QCOMPARE(simulation.gasAt({2.6, 0, 0}).products, 0.0);
    }

    void aPistonPushesSlowAirAndAFallingBodyLands() {
        Scene tube = slowBox(Vec3::Zero(), {12, 1, 1}, 0.2, Boundary::Hard);
        tube.domain.boundaries[0] = tube.domain.boundaries[1] = Boundary::Free;
        addBox(tube, {2, 0.5, 0.5}, {0.5, 2, 2}, Motion::Keyframed).keys = {{0, {2, 0.5, 0.5}},
                                                                            {2, {8, 0.5, 0.5}}};
        Simulation pushed(stageOf(tube));
        pushed.advanceTo(1);
        const GasTotals before = pushed.totals();
        double speed = 0;
        for (int frame = 1; frame <= 10; ++frame) {
            pushed.advanceTo(1 + 0.05 * frame);
            speed += pushed.gasAt({10, 0.5, 0.5}).velocity.x() / 10;
        }
        QVERIFY(pushed.clock().isSlow());
        CHECK_CLOSE(speed, 3, 0.05);
        CHECK_CLOSE(pushed.totals().mass, before.mass, 0.01);

        Scene scene = smallFireball();
        addBox(scene, {4, 4, 5}, Vec3::Constant(1), Motion::Rigid).material = Material::Wood;
        Simulation dropped(stageOf(scene));
        dropped.advanceTo(3);
        QVERIFY(dropped.clock().isSlow());
        QCOMPARE(dropped.clock().retries, 0);
        CHECK_NEAR(dropped.solids().states().back().pose.position.z(), 0.5, 0.02);
        CHECK_BETWEEN(dropped.solids().states().back().velocity.norm(), 0, 0.05);
    }

    void windBlowsEvenlyAndCarriesSmoke_data() { addSchemeRows(); }
    void windBlowsEvenlyAndCarriesSmoke() {
        QFETCH(Scheme, scheme);
        for (const bool slow : {false, true}) {
            Scene scene = emptyYard({-4, -4, 0}, {8, 8, 4}, 0.4, scheme);
            scene.solver.slowFlow = slow;
            scene.air.wind = 10;
            scene.air.windDirection = 30;
            scene.fire.tracers = 100;
            addSphereCharge(scene, {0, 0, 2}, 1, 1, 290);
            Simulation simulation(stageOf(scene));
            const Vec3 wind(10 * std::sqrt(0.75), 5, 0);
            CHECK_SAME_POINT(simulation.gasAt({5, 5, 2}).velocity, wind, 1e-5);
            // A charge starts at rest, and this puff should not.
            simulation.setGas([&](const Vec3& point) {
                GasState gas = simulation.gasAt(point);
                gas.velocity = wind;
                return gas;
            });
            simulation.advanceTo(0.4);
            QCOMPARE(simulation.clock().isSlow(), slow);
            CHECK_BETWEEN(fastestGas(simulation, wind), 0, 0.05);
            CHECK_SAME_POINT(smokeCentre(simulation), Vec3(0, 0, 2) + 0.4 * wind, 0.1);
            for (const FrameTracer& tracer : simulation.particles().tracers.unpacked())
                CHECK_SAME_POINT(tracer.position.cast<double>(), Vec3(0, 0, 2) + 0.4 * wind, 1.05);
        }
    }

    void anIrregularStartKeepsTheChargeAndFollowsItsSeed() {
        Scene scene = emptyBox(Vec3::Constant(-5), Vec3::Constant(5), 0.25, Boundary::Free);
        addSphereCharge(scene, Vec3::Zero(), 0.5, 200).fuel = 1;
        const auto run = [&](double irregularity, int seed) {
            scene.turbulence = {.irregularity = irregularity, .seed = seed};
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(0.02);
            return std::pair(simulation.totalsAtStart(), smokeCentre(simulation));
        };
        const auto [even, evenCentre] = run(0, 1);
        const auto [uneven, centre] = run(1, 1);
        CHECK_CLOSE(uneven.products, even.products, 1e-5);
        CHECK_CLOSE(uneven.fuel, even.fuel, 1e-5);
        CHECK_NEAR(uneven.energy, even.energy, 0.01 * 200 * kAtmosphere / 0.4 * 0.52);
        CHECK_BETWEEN(evenCentre.norm(), 0, 0.005);
        CHECK_BETWEEN(centre.norm(), 0.03, 1);
        QCOMPARE(run(1, 1).second, centre);
        CHECK_BETWEEN((run(1, 2).second - centre).norm(), 0.03, 2);
    }

    void threadsAndResumingChangeNoBit() {
        Scene scene = smallFireball();
        scene.domain.voxel = 0.3;
        scene.fire.tracers = 2000;
        scene.dust.rate = 1;
        scene.air.wind = 3;
        scene.turbulence = {.irregularity = 1, .swirl = 1};
        addBox(scene, {3, 1, 3}, Vec3::Constant(1), Motion::Rigid);
        const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 8);
        std::set<std::uint64_t> hashes;
        for (const int threads : {1, 2, 8}) {
            tbb::task_arena(threads).execute([&] {
                Simulation simulation(stageOf(scene));
                simulation.advanceTo(0.25);
                QVERIFY(simulation.clock().isSlow());
                simulation.advanceTo(0.4);
                Simulation resumed(stageOf(scene));
                resumed.restore(simulation.lastStart());
                resumed.advanceTo(0.4);
                hashes.insert({simulation.stateHash(), resumed.stateHash()});
            });
        }
        QCOMPARE(hashes.size(), 1U);
    }

    void everyVectorTargetAgrees() {
        const double best = vortexEnergyKept(true, 1);
        for (const std::string& target : simdTargets()) {
            useSimdTarget(target);
            CHECK_CLOSE(vortexEnergyKept(true, 1), best, 1e-3);
        }
    }
};

BRISANCE_TEST(SlowFlowTest)

} // namespace brisance

#include "SlowFlowTest.moc"
