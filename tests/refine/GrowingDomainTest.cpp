#include "tests/refine/SmokeMeasures.h"

#include "core/simulation/GrowingDomain.h"

namespace brisance {
namespace {

/// Its smoke leaves through the top of the box in under a second.
Scene risingPlume() {
    Scene scene = boxedFireball();
    scene.domain.max.z() = 4.2;
    scene.time.duration = 1.5;
    scene.domain.grow = true;
    return scene;
}

} // namespace

class GrowingDomainTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void smokeIsNeverCut_data() {
        QTest::addColumn<double>("wind");
        QTest::addColumn<bool>("slowFlow");
        QTest::newRow("still air") << 0.0 << true;
        QTest::newRow("wind") << 12.0 << true;
        QTest::newRow("the shock scheme throughout") << 0.0 << false;
    }
    void smokeIsNeverCut() {
        QFETCH(double, wind);
        QFETCH(bool, slowFlow);
        Scene scene = risingPlume();
        scene.air.wind = wind;
        scene.solver.slowFlow = slowFlow;
        scene.time.duration = slowFlow ? 1.5 : 0.3;
        scene.fire.tracers = 500;
        Simulation simulation(stageOf(scene));
        const double products = simulation.totals().products;
        bool cut = false;
        simulation.advanceTo(scene.time.duration, [&](const Clock& clock) {
            cut = cut || (clock.steps % 8 == 0 && sideCuttingSmoke(simulation.gas()));
            return true;
        });
        QVERIFY(!cut && simulation.warnings().empty());
        CHECK_CLOSE(simulation.totals().products, products, 0.01);
        const Box region = simulation.gas().layout().bounds();
        QVERIFY(region.max().z() > scene.domain.max.z() && region.min().z() == 0);
        // The tracers have moved with the box.
        Plume tracers;
        for (const FrameTracer& tracer : simulation.particles().tracers.unpacked())
            tracers.add(tracer.position.cast<double>(), 1);
        QCOMPARE(tracers.mass, 500.0);
        Plume gas;
        forEachGasCell(simulation,
                       [&](const Vec3& point, const GasState& here) { gas.add(point, here.products); });
        CHECK_BETWEEN((tracers.centre() - gas.centre()).head<2>().norm(), 0, 1);
        // In wind it has let go of where it started.
        QCOMPARE(region.min().x() > 0, wind > 0);
    }

    void itRisesAsInALargeBox() {
        // Both have the same blast. Then one box closes in on the smoke, and follows it.
        Scene scene = risingPlume();
        scene.domain = {{-8.4, -8.4, 0}, {8.4, 8.4, 19.6}, 0.35};
        scene.solver.prune = false;
        Simulation large(stageOf(scene));
        large.advanceTo(1.5);
        scene.solver.prune = scene.domain.grow = true;
        Simulation grown(stageOf(scene));
        grown.advanceTo(1.5);
        QVERIFY(grown.clock().cellUpdates < large.clock().cellUpdates);
        CHECK_CLOSE(smokeOf(grown).centre().z(), smokeOf(large).centre().z(), 0.2);
        CHECK_CLOSE(smokeOf(grown).mass, smokeOf(large).mass, 0.2);
    }

    void itResumesToTheSameBitsWithEverythingOn() {
        Scene scene = risingPlume();
        scene.air.wind = 5;
        scene.dust.rate = 1;
        scene.fire.tracers = 300;
        scene.turbulence.disturbance = scene.burning.exposure = 1;
        scene.charges[0].lobes = 6;
        scene.refine.factor = 2;
        addBox(scene, {2, 0, 0.5}, {1, 1, 1}, Motion::Rigid).density = 200;
        addBox(scene, {-2, 0, 1}, {0.1, 2, 2});
        addSphereCharge(scene, {-1, 2, 1}, 0.3, 20).delay = 0.5;
        const ScratchFolder folder;
        bakeInto(scene, folder / "whole", {.threads = 1});
        std::stop_source stop;
        const auto stopLate = [&](const BakeProgress& progress) {
            if (progress.fraction > 0.65)
                stop.request_stop();
        };
        QVERIFY(
            !bakeInto(scene, folder / "broken", {.stop = stop.get_token(), .onProgress = stopLate}).finished);
        QVERIFY(bakeInto(scene, folder / "broken", {.threads = 3}).framesKept > 3);
        const RefinedCache whole(Cache(folder / "whole"), scene);
        QVERIFY(readFile(whole.frameFile(7)) ==
                readFile(RefinedCache(Cache(folder / "broken"), scene).frameFile(7)));
        const auto frame = whole.loadFrame(7);
        QCOMPARE(frame->contents().particles.detonations.size(), 2U);
        QVERIFY(frame->layout().origin != scene.domain.min);
        CHECK_SAME_POINT(plumeOf(*frame->refined()).centre(), smokeOf(*frame).centre(),
                         2 * scene.domain.voxel);
    }

    void withoutItACutIsReportedAndCanBeFaded() {
        Scene scene = risingPlume();
        scene.domain.grow = false;
        scene.time.duration = 0.7;
        const ScratchFolder folder;
        CHECK_SAYS(joined(bakeInto(scene, folder / "cache").warnings, " "),
                   "Smoke is cut off at the domain's top");
        scene.refine.factor = 2;
        bakeInto(scene, folder / "cache");
        const auto atTheTop = [&](double fade) {
            scene.fire.edgeFade = fade;
            const auto frame = RefinedCache(Cache(folder / "cache"), scene).loadFrame(7);
            double fine = 0;
            forEachFineVoxel(*frame->refined(), [&](const Vec3& point, const VolumeBrick& brick, int i) {
                fine += point.z() > 3.85 ? brick.smoke[i] : 0;
            });
            return Eigen::Array2d(fine, smokeOf(*frame).centre().z());
        };
        const Eigen::Array2d share = atTheTop(1.5) / atTheTop(0);
        CHECK_BETWEEN(share[0], 0, 0.02);
        CHECK_BETWEEN(share[1], 0.1, 0.95);
        for (const double fade : {1.5, 0.0}) {
            scene.fire.edgeFade = fade;
            QCOMPARE(bakeInto(scene, folder / "cache").warnings.empty(), fade > 0);
        }
    }
};

BRISANCE_TEST(GrowingDomainTest)

} // namespace brisance

#include "GrowingDomainTest.moc"
