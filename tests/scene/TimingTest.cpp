#include "tests/Testing.h"

#include "core/scene/Validation.h"

#include <random>

namespace brisance {

class TimingTest : public QObject {
    Q_OBJECT

    static Scene sceneWithRamp(const std::string& keys) {
        return parseScene(
            "{\"format\": 1, \"time\": {\"duration\": 5, \"frames\": 121, \"ramp\": [" + keys + "]}}", {});
    }

private Q_SLOTS:
    void oneShotHoldsAShockAndAFireball() {
        const Scene scene = sceneWithRamp("{\"at\": \"20%\", \"time\": \"25 ms\"}");
        const Timing& timing = scene.time;
        QCOMPARE(timing.timeOf(0), 0.0);
        CHECK_CLOSE(timing.timeOf(24), 0.025, 1e-12);
        QCOMPARE(timing.timeOf(120), 5.0);
        // The slow stretch is slow throughout, and the speed never jumps.
        for (int frame = 1; frame < 120; ++frame) {
            const double step = timing.timeOf(frame) - timing.timeOf(frame - 1);
            CHECK_BETWEEN(step, 5e-4, frame <= 24 ? 0.0021 : 0.08);
            CHECK_BETWEEN((timing.timeOf(frame + 1) - timing.timeOf(frame)) / step, 0.8, 1.7);
        }
        QVERIFY(parseScene(formatScene(scene), {}) == scene);
        QVERIFY(bakeSignature(scene) != bakeSignature(sceneWithRamp("")));
    }

    void anyRampRunsForwardAndInverts() {
        std::mt19937 random(6);
        std::uniform_real_distribution<double> roll(0.01, 1);
        for (int round = 0; round < 200; ++round) {
            Timing timing{2, 50, 24, 1, {}};
            for (RampKey key{1, 2}; timing.ramp.size() < 4;)
                timing.ramp.push_back(
                    key = {key.at * std::sqrt(roll(random)), key.time * std::pow(roll(random), 3)});
            for (int frame = 1; frame < 50; ++frame) {
                QVERIFY(timing.timeOf(frame) > timing.timeOf(frame - 1));
                CHECK_NEAR(timing.frameOf(timing.timeOf(frame)), frame, 1e-6);
            }
        }
    }

    void aRampThatRunsBackwardIsRefused() {
        CHECK_SAYS(refusalOf([] { sceneWithRamp("{\"at\": 0.2, \"time\": 2}, {\"at\": 0.6, \"time\": 1}"); }),
                   "run it backward");
    }

    void aKeyBeyondTheDurationHasNoPart() {
        CHECK_CLOSE(sceneWithRamp("{\"at\": 0.2, \"time\": 7}").time.timeOf(30), 1.25, 1e-12);
    }
};

BRISANCE_TEST(TimingTest)

} // namespace brisance

#include "TimingTest.moc"
