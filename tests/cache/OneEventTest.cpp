#include "tests/cache/LateCharge.h"

#include "core/scene/Playback.h"
#include "core/simulation/Records.h"

#include <random>

namespace brisance {

/// The explosion does not depend on how it is sampled, or on what comes later.
class OneEventTest : public QObject {
    Q_OBJECT

    using Frames = std::map<double, std::string>;

    static Frames baked(const Scene& scene) {
        const ScratchFolder folder;
        BakeOptions options{folder / "c"};
        options.keepsCheckpoints = false;
        bake(stageOf(scene), options);
        return framesByTime(folder / "c");
    }

    /// How many of the times that both have are the same bits, up to the first that is not.
    static int countAlike(const Frames& some, const Frames& others) {
        int alike = 0;
        for (const auto& [time, bytes] : some) {
            if (const auto other = others.find(time); other != others.end() && other->second != bytes)
                break;
            alike += others.contains(time) ? 1 : 0;
        }
        return alike;
    }

    static Scene edited(Scene scene, const std::function<void(Scene&)>& edit) {
        edit(scene);
        return scene;
    }

    const Scene _scene = sceneWithLateCharge();
    Frames _frames;

private Q_SLOTS:
    void initTestCase() { _frames = baked(_scene); }

    void otherFramesShowTheSameEvent() {
        const auto alikeWith = [&](const Timing& timing) {
            return countAlike(_frames, baked(edited(_scene, [&](Scene& scene) { scene.time = timing; })));
        };
        QCOMPARE(alikeWith({0.8, 201}), 41);
        QCOMPARE(alikeWith({0.8, 3}), 3);
        QCOMPARE(alikeWith({0.88, 45}), 41);
        QCOMPARE(alikeWith({0.06, 4}), 4);
        QCOMPARE(alikeWith({0.8, 9, 24, 1, {{0.5, 0.02}}}), 3);
    }

    void anExtendedShotKeepsItsTimes() {
        std::mt19937 random(30);
        const auto share = [&] { return std::uniform_real_distribution(0.1, 0.9)(random); };
        for (int trial = 0; trial < 50; ++trial) {
            Timing timing{3 * share(), 2 + int(80 * share())};
            if (trial % 5 > 0)
                timing.ramp = {{share(), timing.duration * share() / 10}};
            const Timing longer = extendedBy(extendedBy(timing, 7), 24);
            QCOMPARE(longer.frames, timing.frames + 31);
            for (int frame = 0; frame < timing.frames; ++frame) {
                QVERIFY(longer.sampleTime(frame) == timing.sampleTime(frame));
                QVERIFY(hasCome(timing.timeOf(frame), timing.sampleTime(frame)));
                CHECK_BETWEEN(timing.sampleTime(frame) - timing.timeOf(frame), -1e-12, 1e-9);
            }
        }
    }

    void namesAndProbesChangeNothing() {
        const Scene other = edited(_scene, [](Scene& scene) {
            scene.charges[0].name = scene.objects[0].name = "other";
            scene.probes = {{"corner", {-3.9, 3.9, 7.9}}};
        });
        QCOMPARE(countAlike(_frames, baked(other)), 41);
    }

    void aChargeChangesNothingUntilItGoesOff_data() {
        QTest::addColumn<QStringList>("settings");
        QTest::newRow("as it is") << QStringList();
        QTest::newRow("growing") << QStringList{"domain.grow=true", "air.wind=12"};
        QTest::newRow("draft") << QStringList{"domain.quality=draft", "domain.voxel=0.25"};
        QTest::newRow("breakable") << QStringList{"objects.0.motion=breakable", "objects.0.cells=12",
                                                  "objects.0.strength=0.001", "objects.0.material=brick"};
    }

    void aChargeChangesNothingUntilItGoesOff() {
        QFETCH(const QStringList, settings);
        std::vector<std::string> overrides{"time.duration=0.32", "time.frames=33",
                                           "charges.late.delay=0.3001"};
        for (const QString& setting : settings)
            overrides.push_back(setting.toStdString());
        const Scene scene = parseScene(formatScene(_scene), {}, overrides);
        const Frames without = baked(edited(scene, [](Scene& own) { own.charges.pop_back(); }));
        // The last frame that is alike is a tenth of a millisecond before it.
        QCOMPARE(countAlike(without, baked(scene)), 31);
        const Scene larger = edited(scene, [](Scene& own) {
            own.charges[1].fuel = 20;
            own.charges[1].sparks = 50;
            std::swap(own.charges[0], own.charges[1]);
        });
        QCOMPARE(countAlike(without, baked(larger)), 31);
    }

    void aChargesDebrisIsItsOwn() {
        const auto sparksOfLast = [](const Scene& scene) {
            const Simulation simulation(stageOf(scene));
            std::vector<float> speeds;
            for (const FrameSpark& spark : simulation.debris().sparks)
                if (spark.position.x() < 5)
                    speeds.push_back(spark.velocity.x());
            return speeds;
        };
        Scene scene = _scene;
        scene.charges[1] = scene.charges[0];
        scene.charges[0].name = "other";
        scene.charges[0].position.x() = 3;
        const std::vector<float> withOther = sparksOfLast(scene);
        QVERIFY(withOther.size() >= 20);
        scene.charges.erase(scene.charges.begin());
        QVERIFY(sparksOfLast(scene) == withOther);
        scene.charges[0].seed = 2;
        QVERIFY(sparksOfLast(scene) != withOther);
    }

    void twinsAreWarnedOf() {
        Scene scene = _scene;
        scene.charges[1].lobes = scene.charges[0].lobes;
        QCOMPARE(joined(warningsAbout(stageOf(scene)), " ").find("same lobes"), std::string::npos);
        scene.charges[1].seed = scene.charges[0].seed;
        CHECK_SAYS(joined(warningsAbout(stageOf(scene)), " "), "same lobes as \"first\"");
    }

    /// Its gas takes steps of many frames.
    void aFallingBodyIsSampledBetweenSteps() {
        Scene scene = emptyBox({-8, -8, 0}, {8, 8, 16}, 2, Boundary::Free);
        scene.domain.boundaries[4] = Boundary::Hard;
        scene.air.gravity = kStandardGravity;
        scene.solver.prune = false;
        scene.solver.slowFlow = true;
        addBox(scene, {0, 0, 6}, Vec3::Ones(), Motion::Rigid).material = Material::Steel;
        std::vector<double> times;
        for (int frame = 0; frame <= 200; ++frame)
            times.push_back(frame / 100.0);
        Simulation simulation(stageOf(scene));
        double worstFall = 0;
        double lowest = 6;
        simulation.sample(times, [&](std::size_t i) {
            const double height = frameContents(simulation, 0).bodies.at(0).state.pose.position.z();
            if (times[i] < 1)
                worstFall =
                    std::max(worstFall, std::abs(6 - scene.air.gravity / 2 * square(times[i]) - height));
            lowest = std::min(lowest, height);
            return true;
        });
        QVERIFY(simulation.clock().slowSteps > 0 && simulation.clock().slowSteps < 100);
        CHECK_BETWEEN(worstFall, 0, 0.06);
        CHECK_BETWEEN(lowest, 0.45, 0.55);
    }
};

BRISANCE_TEST(OneEventTest)

} // namespace brisance

#include "OneEventTest.moc"
