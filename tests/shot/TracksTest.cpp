#include "tests/Testing.h"

#include "core/scene/Curve.h"
#include "core/scene/KeyEdits.h"
#include "core/scene/Tracks.h"
#include "core/stage/Approval.h"
#include "tests/cache/LateCharge.h"

#include <random>

namespace brisance {

class TracksTest : public QObject {
    Q_OBJECT

    ScratchFolder _folder;

    static Scene tracked(const std::string& tracks) {
        return parseScene(formatScene(sceneWithLateCharge()), {}, {"tracks=[" + tracks + "]"});
    }

    static int sameFrames(const std::map<double, std::string>& one,
                          const std::map<double, std::string>& other) {
        return int(std::distance(one.begin(), std::ranges::mismatch(one, other).in1));
    }

private Q_SLOTS:
    void aCurveEasesAsItsKeysSay() {
        const Curve curve({{0, 0}, {1, 4, Ease::Smooth}, {2, 4}, {4, 0, Ease::Linear}, {5, 9, Ease::Step}});
        QCOMPARE(curve(-1), 0.0);
        CHECK_NEAR(curve(0.25), 4 * (3 * 0.0625 - 2 * 0.015625), 1e-12);
        QCOMPARE(curve(1.5), 4.0);
        QCOMPARE(curve(2.5), 3.0);
        QCOMPARE(curve(4.99), 0.0);
        QCOMPARE(curve(5), 9.0);
        CHECK_NEAR(curve.integral(-1, 6), 2 + 4 + 4 + 9, 1e-12);
    }

    void noCurveLeavesTheRangeOfTwoKeys() {
        std::mt19937 random(31);
        std::uniform_real_distribution share;
        for (int trial = 0; trial < 200; ++trial) {
            std::vector<Curve::Point> keys;
            for (double at = 0; keys.size() < 6; at += 0.01 + share(random))
                keys.push_back({at, share(random), Ease(random() % 3)});
            const Curve curve(keys);
            for (std::size_t i = 1; i < keys.size(); ++i) {
                const auto [low, high] = std::minmax(keys[i - 1].value, keys[i].value);
                CHECK_BETWEEN(curve(std::lerp(keys[i - 1].at, keys[i].at, share(random))), low - 1e-12,
                              high + 1e-12);
            }
        }
    }

    void keysOnALookNeverBake() {
        const Scene scene = tracked(R"({"key": "render.exposure", "keys": [
            {"frame": 1, "value": 0}, {"frame": 11, "value": 2, "ease": "linear"}]})");
        QCOMPARE(stageOf(scene).fingerprint, stageOf(sceneWithLateCharge()).fingerprint);
        QCOMPARE(sceneAtFrame(scene, 5).render.exposure, 1.0);
        QVERIFY(parseScene(formatScene(scene)) == scene);
    }

    void keysOnPhysicsKeepTheFramesBeforeThem() {
        const Scene windy = tracked(R"({"key": "air.wind", "keys": [
            {"time": 0.4, "value": 0}, {"time": 0.5, "value": "8 m/s"}]})");
        bake(stageOf(sceneWithLateCharge()), {_folder / "edited"});
        const auto calm = framesByTime(_folder / "edited");
        const auto smokeAt = [&] {
            Vec3 sum = Vec3::Zero();
            const auto tracers =
                Cache(_folder / "edited").loadFrame(38)->contents().particles.tracers.unpacked();
            for (const FrameTracer& tracer : tracers)
                sum += tracer.position.cast<double>();
            return Vec3(sum / double(tracers.size()));
        };
        const Vec3 still = smokeAt();
        QVERIFY(bake(stageOf(windy), {_folder / "edited"}).framesKept > 10);
        QCOMPARE(sameFrames(calm, framesByTime(_folder / "edited")), 21);
        CHECK_BETWEEN((smokeAt() - still).x(), 1, 4);
        bake(stageOf(windy), {_folder / "whole"});
        QVERIFY(framesByTime(_folder / "whole") == framesByTime(_folder / "edited"));
    }

    void badKeysAreNamed() {
        const auto refusal = [](const std::string& key, const std::string& keys) {
            return refusalOf([&] { tracked(R"({"key": ")" + key + R"(", "keys": [)" + keys + "]}"); });
        };
        const std::string one = R"({"time": 0, "value": 1})";
        CHECK_SAYS(refusal("air.wnd", one), "wind");
        CHECK_SAYS(refusal("charges.gone.fuel", one), "gone");
        CHECK_SAYS(refusal("air.wind", one + "," + one), "two keys are at 0 ms");
        CHECK_SAYS(refusal("air.wind", R"({"frame": 3, "value": 1})"), "time");
        CHECK_SAYS(refusal("air.wind", R"({"time": 0, "value": "3 kg"})"), "kg");
        CHECK_SAYS(refusal("domain.voxel", one), groupOf(GroupId::Domain).find("voxel")->whyUnkeyed);
    }

    void aTrackFollowsItsItemsNameAndGoesWithIt() {
        const Scene before =
            tracked(R"({"key": "charges.1.burn_strength", "keys": [{"time": 0, "value": 2}]})");
        QCOMPARE(before.tracks.at(0).key, "charges.late.burn_strength");
        Scene after = before;
        after.charges[1].name = "last";
        followItems(before, after);
        QCOMPARE(after.tracks.at(0).key, "charges.last.burn_strength");
        after = before;
        after.charges.pop_back();
        followItems(before, after);
        QVERIFY(after.tracks.empty());
    }

    void anEditAfterAnApprovalActsOnlyAfterIt() {
        Scene approved = sceneWithLateCharge();
        approved.time.approved = approved.time.timeOf(19);
        bake(stageOf(approved), {_folder / "approved"});
        const auto frames = framesByTime(_folder / "approved");

        Scene edited = approved;
        edited.air.wind = 6;
        edited.burning.cooling = 4;
        edited.charges.push_back(edited.charges[0]);
        edited.charges.back().name = "new";
        CHECK_SAYS(refusalOf([&] { bake(stageOf(edited), {_folder / "approved"}); }), "approved");
        QVERIFY(framesByTime(_folder / "approved") == frames);
        protectApproved(approved, edited);
        bake(stageOf(edited), {_folder / "approved"});
        QCOMPARE(sameFrames(frames, framesByTime(_folder / "approved")), 20);

        for (const char* setting :
             {"charges.0.fuel=9", "objects.0.position.x=-3", "time.duration=1", "domain.voxel=0.5"}) {
            Scene harmful = parseScene(formatScene(approved), {}, {setting});
            CHECK_SAYS(refusalOf([&] { protectApproved(approved, harmful); }),
                       "frames up to 20 are approved");
        }
    }
};

BRISANCE_TEST(TracksTest)

} // namespace brisance

#include "TracksTest.moc"
