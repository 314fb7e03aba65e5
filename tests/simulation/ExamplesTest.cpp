#include "tests/Testing.h"

namespace brisance {

class ExamplesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void everyExampleRuns_data() {
        QTest::addColumn<QString>("file");
        for (const char* folder : {"examples", "resources/presets"})
            for (const auto& entry : std::filesystem::recursive_directory_iterator(sourcePath(folder)))
                if (entry.path().extension() == ".brisance")
                    QTest::newRow(entry.path().stem().c_str()) << entry.path().c_str();
    }
    void everyExampleRuns() {
        QFETCH(QString, file);
        Scene scene = loadScene(file.toStdString());
        scene.domain.voxel *= 3;
        scene.fire.tracers /= 27;
        for (Object& object : scene.objects) {
            object.elements /= 9;
            object.cells /= 4;
        }
        Simulation simulation(stageOf(scene));
        QCOMPARE(joined(warningsAbout(simulation.stage()), " "), "");
        double fastest = 0;
        simulation.advanceTo(scene.time.duration, [&](const Clock& clock) {
            return (fastest = std::max(fastest, clock.signal)) > 0;
        });
        QCOMPARE(simulation.clock().retries, 0);
        // The benchmarks need the first as release 0.1 has it, in a box that its smoke reaches. The house
        // fades its windows' smoke out on purpose, before that hides it from the camera.
        const bool isCut = file.endsWith("examples/fuel.brisance") || scene.fire.edgeFade > 0;
        if (isCut)
            CHECK_SAYS(simulation.warnings().at(0), "Smoke is cut off");
        QVERIFY2(simulation.warnings().size() == (isCut ? 1U : 0U),
                 joined(simulation.warnings(), " ").c_str());
        CHECK_BETWEEN(fastest, 1000, 1e5);
    }

    void theBarrierShowsReflectionMachStemAndDiffraction() {
        Scene scene = loadScene(sourcePath("examples/barrier.brisance"));
        QCOMPARE(scene.domain.cellCounts(), Vec3(101, 101, 101));
        const Vec3 charge = scene.charges[0].position;
        scene.probes.clear();
        enum { ground, aboveAsFar, stemFoot, stemTop, openAirAsFar, behindTop, behindFoot };
        for (const Vec3& place : {Vec3(charge.x(), 0, 0.1), Vec3(charge + Vec3(0, 0, 1.9)),
                                  Vec3(charge.x() - 7, 0, 0.1), Vec3(charge.x() - 7, 0, 1.1),
                                  Vec3(charge + Vec3(0, 0, 7.25)), Vec3(4.2, 0, 2.7), Vec3(4.2, 0, 1.2)})
            addProbeAt(scene, place);
        const std::vector<Pulse> at = measurePulses(scene, 0.014);
        CHECK_BETWEEN(at[ground].peak / at[aboveAsFar].peak, 2.5, 10);
        // The stem is upright, ahead of the free shock, and much stronger.
        CHECK_NEAR(at[stemTop].arrival, at[stemFoot].arrival, 3e-4); // The time to cross a voxel.
        CHECK_BETWEEN(at[stemFoot].arrival / at[openAirAsFar].arrival, 0.7, 0.95);
        CHECK_BETWEEN(at[stemFoot].peak / at[openAirAsFar].peak, 1.5, 3);
        // In the wall's shadow, a weaker wave comes down from its top.
        CHECK_BETWEEN(at[behindFoot].arrival - at[behindTop].arrival, 1e-3, 5e-3);
        CHECK_BETWEEN(at[behindFoot].peak / at[stemFoot].peak, 0.05, 0.5);
    }

    void theProjectileLeavesItsChamber() {
        const Scene scene = loadScene(sourcePath("examples/projectile.brisance"));
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.1);
        const BodyState& projectile = simulation.solids().states().at(1);
        CHECK_BETWEEN(projectile.pose.position.z(), 16, 40);
        CHECK_BETWEEN(projectile.velocity.z(), 100, 300);
        CHECK_BETWEEN(projectile.velocity.head<2>().norm(), 0, 3);
    }
};

BRISANCE_TEST(ExamplesTest)

} // namespace brisance

#include "ExamplesTest.moc"
