#include "core/stage/Resize.h"
#include "core/scene/Playback.h"
#include "tests/Testing.h"

namespace brisance {

class ResizeTest : public QObject {
    Q_OBJECT

    static Scene preset(const std::string& name) {
        return loadScene(sourcePath("resources/presets") / (name + ".brisance"));
    }

    struct Fire {
        double width = 0; ///< The most that gas over 1000 K spans, as the mean of X and Y.
        double life = 0;  ///< Until there is none.
        double cost = 0;  ///< In updates of a voxel by the shock scheme.
    };

    static Fire fireOf(Scene scene) {
        scene.domain.quality = Quality::Draft;
        Simulation simulation(stageOf(scene));
        Fire fire;
        const auto count = [&](const Clock& clock) {
            constexpr double slowUpdateCost = 5;
            fire.cost += double(simulation.gas().activeCells()) * (clock.isSlow() ? slowUpdateCost : 1);
            return true;
        };
        for (int step = 1; step <= 24; ++step) {
            simulation.advanceTo(scene.time.duration * step / 24, count);
            Box hot;
            forEachGasCell(simulation, [&](const Vec3& point, const GasState& gas) {
                if (gas.temperature() > 1000)
                    hot.extend(point);
            });
            if (hot.isEmpty())
                continue;
            fire.width = std::max(fire.width, hot.sizes().head<2>().mean() + scene.domain.voxelSize());
            fire.life = simulation.clock().time;
        }
        return fire;
    }

private Q_SLOTS:
    void theFireballIsAsWideAsAskedAndLargeOnesAreSlower() {
        const Stage stage = stageOf(preset("fuel-fireball"));
        const Fire usual = fireOf(resized(stage, 12));
        CHECK_CLOSE(usual.width, 12, 0.25);
        for (const double size : {0.5, 500.0}) {
            const Fire fire = fireOf(resized(stage, size));
            CHECK_CLOSE(fire.width, size, 0.25);
            CHECK_BETWEEN(fire.life / usual.life / std::sqrt(size / 12), 0.6, 1.6);
            CHECK_BETWEEN(fire.cost / usual.cost, 0.4, 2);
        }
    }

    void everyPresetResizesToAValidSceneThatIsFramedAlike() {
        for (const auto& entry : std::filesystem::directory_iterator(sourcePath("resources/presets"))) {
            const Stage stage = stageOf(loadScene(entry.path()));
            const auto distance = [](const Scene& s) {
                return (s.cameras[0].position - s.charges[0].position).norm();
            };
            for (const double size : {0.5, 40.0, 500.0}) {
                const Stage other = stageOf(parseScene(formatScene(resized(stage, size))));
                CHECK_CLOSE(effectSize(other), size, 1e-6);
                QCOMPARE(other.grid.cells, stage.grid.cells);
                CHECK_CLOSE(distance(other.scene) / size, distance(stage.scene) / effectSize(stage), 1e-6);
                CHECK_BETWEEN(other.scene.time.frames, 36, 144);
                CHECK_CLOSE(resized(other, effectSize(stage)).time.duration, stage.scene.time.duration, 1e-6);
            }
        }
    }

    void importedObjectsKeepTheirSize() {
        const ScratchFolder folder;
        Scene scene = preset("doorway");
        const Object model = addMeshObject(scene, boxMesh({4, 0, 0}, {5, 1, 1}), folder / "crate.ply");
        const Stage stage = stageOf(scene);
        const Scene twice = resized(stage, 2 * effectSize(stage));
        QVERIFY(twice.objects.back() == model);
        CHECK_SAME_POINT(twice.objects[0].shape.size, 2 * scene.objects[0].shape.size, 1e-9);
        CHECK_SAYS(refusalOf([&] { resized(stage, -1); }), "may be from");
        CHECK_SAYS(refusalOf([] { resized(stageOf({}), 5); }), "no charge");
    }

    void aSpeedHoldsFromItsFrameOn() {
        const Timing before = preset("fuel-fireball").time;
        for (const double speed : {1.0, 0.05}) {
            for (const int frame : {0, 20, 60}) {
                const Timing timing = withSpeedFrom(before, frame, speed);
                CHECK_NEAR(timing.timeOf(frame), before.timeOf(frame), 1e-9);
                CHECK_NEAR(timing.duration, before.duration, speed / before.fps);
                for (int later = frame + 3; later < timing.frames; ++later)
                    CHECK_CLOSE(playbackSpeed(timing, later), speed, 1e-6);
            }
        }
        CHECK_SAYS(refusalOf([&] { withSpeedFrom(before, 0, 1e-5); }), "the limit is 100000");
        QCOMPARE(describeSpeed(0.05) + ", " + describeSpeed(1.01) + ", " + describeSpeed(2.5),
                 "20× slower, real time, 2.5× faster");
    }

    void aLongerShotGetsMoreFrames() {
        const Timing before = withSpeedFrom(preset("fuel-fireball").time, 30, 1);
        Timing longer = before;
        longer.duration += 4;
        longer = withFramesFollowing(before, longer);
        QCOMPARE(longer.frames, before.frames + 96);
        for (const int frame : {5, 20, 40})
            CHECK_CLOSE(longer.timeOf(frame), before.timeOf(frame), 1e-6);
        // Slow motion keeps its frames, until it would be faster than real time.
        QCOMPARE(withFramesFollowing({0.025, 26}, {0.1, 26}).frames, 26);
        QCOMPARE(withFramesFollowing({0.025, 26}, {2, 26}).frames, 49);
    }
};

BRISANCE_TEST(ResizeTest)

} // namespace brisance

#include "ResizeTest.moc"
