#include "tests/Testing.h"

#include "core/shot/PlayedBake.h"
#include "core/simulation/Bake.h"
#include "render/export/ExportShot.h"
#include "render/flipbook/Flipbook.h"
#include "render/raytracer/RenderShot.h"
#include "tests/Running.h"
#include "tests/support/Retiming.h"
#include "tests/support/VdbReader.h"

namespace brisance {

class RetimeTest : public QObject {
    Q_OBJECT

    ScratchFolder _folder;
    const Scene _fireball = parseScene(R"({
      "format": 1,
      "domain": {"min": [-5, -5, 0], "max": [5, 5, 12], "voxel": 0.25},
      "time": {"duration": 1, "frames": 49, "first_frame": 1001},
      "fire": {"tracers": 300},
      "turbulence": {"irregularity": 1, "swirl": 1},
      "burning": {"rate": 16, "cooling": 1.5},
      "render": {"width": 64, "height": 48, "samples": 2},
      "cameras": [{"name": "front", "position": [0, -22, 3], "target": [0, 0, 3]}],
      "charges": [{"name": "main", "position": [0, 0, 1.5], "pressure": "20 atm", "fuel": 3, "sparks": 20}],
      "objects": [{"name": "crate", "shape": {"type": "box", "size": [0.5, 0.6, 0.7]}, "position": [-3.5, -3, 6],
                   "motion": "rigid", "material": "steel", "velocity": [3, 0, 4], "angular_velocity": [0, 900, 0]}]
    })");

    Scene fireballWith(const std::vector<std::string>& settings) const {
        return parseScene(formatScene(_fireball), {}, settings);
    }

    Stage baked(const Scene& scene, const char* cache) const {
        Stage stage = stageOf(scene);
        bake(stage, {_folder / cache});
        return stage;
    }

    QImage picture(const Scene& scene, const Path& cache, int frame) const {
        QImage picture;
        renderShot(stageOf(scene), {{cache, _folder / "pictures", FrameRange{frame, frame}},
                                    false,
                                    false,
                                    [&](const QImage& image) { picture = image; }});
        return picture;
    }

    static void checkGas(const Stage& stage, const Path& cache, DenseGas::Field field, int first, int gap) {
        const RetimeError error = retimeError(stage, cache, field, first, gap);
        CHECK_BETWEEN(error.overDissolve, 0, 0.6);
        CHECK_BETWEEN(error.leastSharpness, 0.9, 1.1);
        // A shock's peak is blended evenly, and really falls faster at first.
        CHECK_BETWEEN(error.mostSharpness, 0.9, field == DenseGas::kPressure ? 1.2 : 1.1);
    }

private Q_SLOTS:
    void initTestCase() { baked(_fireball, "fireball"); }

    void aSpeedAndAStartSayWhatEachFrameShows() {
        const Scene scene = fireballWith({"playback.speed=0.5", "playback.start=1011"});
        QCOMPARE(stageOf(scene).fingerprint, stageOf(_fireball).fingerprint);
        const ShotTiming timing(scene);
        QCOMPARE(timing.frames, 10 + 2 * 48 + 1);
        QCOMPARE(timing.timeOf(3), 0.0);
        CHECK_NEAR(timing.timeOf(13), 1.5 / 48, 1e-12);
        QCOMPARE(timing.bakedFramesFor(13), 3);
        QCOMPARE(timing.framesFrom(3), 15);
    }

    void aSpeedCurveIsIntegrated() {
        const ShotTiming timing(fireballWith({R"(tracks=[{"key": "playback.speed", "keys": [
            {"frame": 1011, "value": 1}, {"frame": 1021, "value": 0.2, "ease": "linear"}]}])"}));
        CHECK_NEAR(timing.placeOf(10), 10, 1e-9);
        CHECK_NEAR(timing.placeOf(20), 16, 1e-9);
        CHECK_NEAR(timing.placeOf(30), 18, 1e-9);
        CHECK_NEAR(timing.frameAtPlace(13.0 + 1.0 / 3), 10 + (1 - std::sqrt(1 - 0.16 * 10 / 3)) / 0.08, 1e-6);
        QCOMPARE(timing.frames, 20 + 5 * 32 + 1);
    }

    void smokeAndHeatBeatADissolve() {
        for (const auto field : {DenseGas::kSmoke, DenseGas::kHeat})
            checkGas(stageOf(_fireball), _folder / "fireball", field, 4, 4);
    }

    void soDoesARefinedVolume() {
        const Stage stage =
            baked(fireballWith({"refine.factor=2", "time.duration=0.5", "time.frames=25"}), "refined");
        for (const auto field : {DenseGas::kSmoke, DenseGas::kHeat})
            checkGas(stage, _folder / "refined", field, 4, 4);
    }

    void aShockIsOneFrontInItsPlace() {
        Scene scene = emptyBox(Vec3::Constant(-7), Vec3::Constant(7), 0.25, Boundary::Free);
        scene.time = {0.008, 17};
        addSphereCharge(scene, Vec3::Zero(), 0.5, 1000);
        checkGas(baked(scene, "shock"), _folder / "shock", DenseGas::kPressure, 8, 4);
    }

    void bodiesAndParticlesKeepToTheirPaths() {
        const Cache cache(_folder / "fireball");
        const auto earlier = cache.loadFrame(8);
        const auto later = cache.loadFrame(20);
        const FrameContents truth = cache.loadFrame(13)->contents();
        const FrameContents made = frameBetween(earlier, later, truth.time, _fireball, nullptr)->contents();
        // It turns by more than half a circle between the two, so the short way would be the wrong one.
        const Pose& pose = truth.bodies.at(0).state.pose;
        CHECK_SAME_POINT(made.bodies.at(0).state.pose.position, pose.position, 0.01);
        CHECK_BETWEEN(made.bodies[0].state.pose.rotation.angularDistance(pose.rotation), 0, 0.05);
        CHECK_SAME_POINT(made.bodies[0].state.velocity, truth.bodies[0].state.velocity, 0.1);
        QCOMPARE(made.particles.tracers.unpacked().size(), truth.particles.tracers.unpacked().size());
        QVERIFY(!made.debris.sparks.empty());
    }

    void beforeTheStartTheSetStandsUnharmed() {
        const Scene late = fireballWith({"playback.start=1011", "render.shutter=0.5"});
        const auto frame = PlayedBake(Cache(_folder / "fireball"), stageOf(late)).loadFrame(9);
        QVERIFY(frame->storedBricks().empty() && frame->contents().particles.detonations.empty());
        CHECK_SAME_POINT(frame->contents().bodies.at(0).state.pose.position, late.objects[0].position, 1e-6);

        const Scene quiet =
            fireballWith({"charges.0.enabled=false", "time.frames=2", "time.duration=1 ms",
                          "objects.0.velocity=[0,0,0]", "objects.0.angular_velocity=[0,0,0]"});
        baked(quiet, "quiet");
        QCOMPARE(picture(late, _folder / "fireball", 1001), picture(quiet, _folder / "quiet", 1001));
        QVERIFY(picture(late, _folder / "fireball", 1014) != picture(late, _folder / "fireball", 1001));
    }

    void exportsAndFlipbooksFollow() {
        const Scene slow = fireballWith({"playback.speed=0.5"});
        const ExportSettings asPlayed{.playbackVelocity = true};
        exportShot(stageOf(_fireball),
                   {{_folder / "fireball", _folder / "plain", FrameRange{1011, 1012}}, asPlayed});
        exportShot(stageOf(slow),
                   {{_folder / "fireball", _folder / "slow", FrameRange{1021, 1023}}, asPlayed});
        const auto before = readVdb(_folder / "plain/volume.1011.vdb");
        const auto same = readVdb(_folder / "slow/volume.1021.vdb");
        QCOMPARE(same.at("density").integral(), before.at("density").integral());
        CHECK_CLOSE(same.at("vel").largest(), before.at("vel").largest() / 2, 0.01);
        const auto height = [&](const char* file) {
            return readVdb(_folder / file).at("density").centroid().z();
        };
        const double rise = height("plain/volume.1012.vdb") - height("plain/volume.1011.vdb");
        CHECK_NEAR(height("slow/volume.1022.vdb") - height("plain/volume.1011.vdb"), rise / 2,
                   0.2 * std::abs(rise));

        FlipbookSettings settings;
        settings.width = settings.height = 128;
        settings.columns = settings.rows = 2;
        writeFlipbook(stageOf(_fireball), {_folder / "fireball", _folder / "every", FrameRange{1011, 1014}},
                      settings);
        writeFlipbook(stageOf(slow), {_folder / "fireball", _folder / "other", FrameRange{1021, 1027}},
                      settings);
        QVERIFY(readFile(_folder / "other/colour.png") == readFile(_folder / "every/colour.png"));
    }

    void theCachesOfOldReleasesAreRetimed() {
        for (const char* file : {"tests/data/format-1/shot.brisance", "tests/data/volume-1/shot.brisance"}) {
            const Scene scene = loadScene(sourcePath(file), {"playback.speed=0.25"});
            const Path cache = defaultCacheFolder(sourcePath(file));
            const PlayedBake played(Cache(cache), stageOf(scene));
            const auto between = played.loadFrame(6);
            QCOMPARE(between->isRefined(), scene.refine.factor > 1);
            const auto smokeAt = [&](int frame) {
                return DenseGas(*played.loadFrame(frame), between->layout()).fields[DenseGas::kSmoke].sum();
            };
            CHECK_CLOSE(smokeAt(6), (smokeAt(4) + smokeAt(8)) / 2, 0.3);
            QCOMPARE(exportShot(stageOf(scene), {{cache, _folder / "old"}}), 9);
            QVERIFY(!picture(scene, cache, scene.time.firstFrame + 6).isNull());
            remove_all(_folder / "old");
        }
    }
};

BRISANCE_TEST(RetimeTest)

} // namespace brisance

#include "RetimeTest.moc"
