#include "tests/cache/LateCharge.h"

#include "core/cache/KeptCheckpoints.h"
#include "core/cache/ReplacedBakes.h"
#include "core/support/Stopwatch.h"

#include <QThread>
#include <random>

namespace brisance {

/// What an edit leaves is not simulated again, and what it replaces is not lost.
class EditedBakeTest : public QObject {
    Q_OBJECT

    static constexpr double kNoSolve = -1;

    struct Run {
        BakeResult result;
        double solvedFrom = kNoSolve; ///< As a share of the shot, as is the next.
        double refinedFrom = kNoSolve;
    };

    static Run run(const Scene& scene, const Path& cache) {
        Run done;
        BakeOptions options{cache};
        options.onProgress = [&](const BakeProgress& progress) {
            if (done.solvedFrom == kNoSolve)
                done.solvedFrom = progress.fraction;
        };
        options.onRefineProgress = [&](const BakeProgress& progress) {
            if (done.refinedFrom == kNoSolve && progress.fraction < 1)
                done.refinedFrom = progress.fraction;
        };
        done.result = bake(stageOf(scene), options);
        return done;
    }

    static std::map<std::string, std::string> withRefined(const Path& cache) {
        auto files = contentsOf(cache);
        if (exists(cache / RefinedCache::kFolderName))
            files.merge(contentsOf(cache / RefinedCache::kFolderName));
        return files;
    }

    static bool isWholeBakeOf(const Scene& scene, const Path& cache) {
        const ScratchFolder folder;
        run(scene, folder / "whole");
        return withRefined(cache) == withRefined(folder / "whole");
    }

    static double bytesIn(const Path& folder) {
        double bytes = 0;
        for (const auto& [name, contents] :
             exists(folder) ? contentsOf(folder) : decltype(contentsOf(folder))())
            bytes += double(contents.size());
        return bytes;
    }

    Path copyOfTake(const ScratchFolder& folder) const {
        copy(_folder / "take", folder / "c", std::filesystem::copy_options::recursive);
        return folder / "c";
    }

    Scene _scene = sceneWithLateCharge();
    ScratchFolder _folder;

private Q_SLOTS:
    void initTestCase() {
        _scene.refine.factor = 2;
        run(_scene, _folder / "take");
    }

    void checkpointsAddAtMostHalfAndCanBeDropped() {
        const ScratchFolder folder;
        const Path cache = copyOfTake(folder);
        for (const Path& frames : {cache, cache / RefinedCache::kFolderName})
            CHECK_BETWEEN(bytesIn(frames / KeptCheckpoints::kFolderName) / bytesIn(frames), 0.01, 0.5);
        BakeOptions options{cache};
        options.keepsCheckpoints = false;
        bake(stageOf(_scene), options);
        QVERIFY(!exists(cache / "checkpoints") && !exists(cache / "refined/checkpoints"));
        Scene scene = _scene;
        scene.charges[1].fuel = 2;
        QCOMPARE(run(scene, cache).result.framesWritten, 2);
        QVERIFY(isWholeBakeOf(scene, cache));
    }

    void anEditKeepsTheFramesBeforeIt_data() {
        QTest::addColumn<QStringList>("settings");
        QTest::addColumn<int>("kept");
        QTest::addColumn<double>("solvedFrom");
        QTest::newRow("longer") << QStringList{"time.duration=0.88", "time.frames=45"} << 41 << 0.6;
        QTest::newRow("shorter") << QStringList{"time.duration=0.78", "time.frames=40"} << 40 << 0.6;
        QTest::newRow("stronger") << QStringList{"charges.late.pressure=20 atm"} << 39 << 0.6;
        QTest::newRow("switched off") << QStringList{"charges.late.enabled=false"} << 39 << 0.6;
        QTest::newRow("sooner") << QStringList{"charges.late.delay=0.7"} << 35 << 0.0;
        QTest::newRow("probe moved") << QStringList{"probes.near.position=1,1,1"} << 41 << 0.0;
    }

    void anEditKeepsTheFramesBeforeIt() {
        QFETCH(const QStringList, settings);
        QFETCH(const int, kept);
        QFETCH(const double, solvedFrom);
        std::vector<std::string> overrides;
        for (const QString& setting : settings)
            overrides.push_back(setting.toStdString());
        const Scene scene = parseScene(formatScene(_scene), {}, overrides);
        const ScratchFolder folder;
        const Cache cache(copyOfTake(folder));
        QCOMPARE(cache.framesHoldingFor(stageOf(scene)), kept);
        CHECK_SAYS(describeReplacement(cache, stageOf(scene)), "Keeping frames 1-" + std::to_string(kept));
        const auto inodes = [&] {
            return std::pair(inodeOf(cache.frameFile(kept - 1)),
                             inodeOf(RefinedCache(cache, scene).frameFile(kept - 1)));
        };
        const auto before = inodes();

        const Run done = run(scene, cache.folder());
        QCOMPARE(done.result.framesWritten, scene.time.frames - kept);
        QCOMPARE(inodes(), before);
        CHECK_BETWEEN(done.solvedFrom, solvedFrom, 1);
        if (kept < scene.time.frames)
            CHECK_BETWEEN(done.refinedFrom, solvedFrom, 1);
        QVERIFY(isWholeBakeOf(scene, cache.folder()));
    }

    void newNamesNeedNoSolve() {
        const ScratchFolder folder;
        const Path cache = copyOfTake(folder);
        Scene scene = _scene;
        scene.charges[0].name = "bang";
        scene.objects[0].name = "#box, \"big\"";
        scene.probes = {{"=far\naway", _scene.probes[1].position}};
        const Run done = run(scene, cache);
        QVERIFY(done.solvedFrom == kNoSolve && done.refinedFrom == kNoSolve);
        QCOMPARE(Cache(cache).loadFrame(3)->contents().bodies.at(0).name, scene.objects[0].name);
        QVERIFY(isWholeBakeOf(scene, cache));
    }

    void goingBackNeedsNoSolve() {
        const ScratchFolder folder;
        const Path cache = copyOfTake(folder);
        Scene weaker = _scene;
        weaker.charges[0].fuel = 2;
        Scene reseeded = _scene;
        reseeded.refine.seed += 1;
        CHECK_SAYS(describeReplacement(Cache(cache), stageOf(reseeded)), "replacing its refine");
        std::vector<std::map<std::string, std::string>> takes;
        const std::array scenes{_scene, reseeded, weaker};
        for (const Scene& scene : scenes) {
            run(scene, cache);
            takes.push_back(withRefined(cache));
        }
        for (const int take : {0, 1, 2, 1, 0}) {
            CHECK_SAYS(describeReplacement(Cache(cache), stageOf(scenes[take])), "Bringing back");
            const Run done = run(scenes[take], cache);
            QVERIFY(done.solvedFrom == kNoSolve && done.refinedFrom == kNoSolve);
            QVERIFY(withRefined(cache) == takes[take]);
        }
    }

    void theOldestReplacedBakeGoesFirst() {
        const ScratchFolder folder;
        const Path cache = folder / "c";
        std::vector<Stage> stages;
        for (const double fuel : {1, 2, 3}) {
            Scene scene = sceneWithLateCharge();
            scene.time = {0.01, 4};
            scene.charges[0].fuel = fuel;
            bake(stages.emplace_back(stageOf(scene)), {cache});
        }
        QVERIFY(replacedBakeOf(Cache(cache), stages[0]) && replacedBakeOf(Cache(cache), stages[1]));
        // Other programs change the room meanwhile, but by far less than a third.
        pruneReplacedBakes(cache, 1.5 * bytesIn(cache) / double(space(cache).available));
        QVERIFY(!replacedBakeOf(Cache(cache), stages[0]) && replacedBakeOf(Cache(cache), stages[1]));
    }

    void killsAndAFullDiskDuringEditsLoseNothing() {
        const ScratchFolder folder;
        const Path cache = copyOfTake(folder);
        const auto take = withRefined(cache);
        saveScene(_scene, folder / "shot.brisance");
        const auto bakeWith = [&](int atmospheres) {
            return brisanceCommand({"bake", "shot.brisance", "--cache", "c", "--set",
                                    "charges.late.pressure=" + QString::number(atmospheres) + " atm"});
        };
        const auto keepsEarlyFrames = [&] {
            const auto now = withRefined(cache);
            return std::ranges::all_of(take, [&](const auto& file) {
                const bool isEarly = file.first.starts_with("frame.") && file.first < "frame.0040";
                return !isEarly || (now.contains(file.first) && now.at(file.first) == file.second);
            });
        };
        const Stopwatch watch;
        CHECK_RAN(runProgram(bakeWith(11), folder / ""));
        const double seconds = watch.seconds();
        std::mt19937 random(30);
        for (int kill = 0; kill < 20; ++kill) {
            QProcess process;
            startProgram(process, bakeWith(10 + int(random() % 3)), folder / "");
            QThread::usleep(
                static_cast<unsigned long>(1e6 * seconds * square(std::uniform_real_distribution()(random))));
            process.kill();
            process.waitForFinished();
            QVERIFY(keepsEarlyFrames());
        }
        for (const int room : {40, 2000}) {
            QCOMPARE(runProgram(QStringList{"prlimit", "--fsize=" + QString::number(room)} + bakeWith(13),
                                folder / "")
                         .code,
                     1);
            QVERIFY(keepsEarlyFrames());
        }
        CHECK_RAN(runProgram(bakeWith(12), folder / ""));
        Scene scene = _scene;
        scene.charges[1].pressure = 12 * kAtmosphere;
        QVERIFY(isWholeBakeOf(scene, cache));
        QCOMPARE(run(_scene, cache).solvedFrom, kNoSolve);
        QVERIFY(withRefined(cache) == take);
    }

    void aCacheOfFormat2OpensWhole() {
        const Path file = sourcePath("tests/data/format-2/shot.brisance");
        const Stage stage = stageOf(loadScene(file));
        const Cache cache(defaultCacheFolder(file));
        QVERIFY(cache.belongsTo(stage.fingerprint));
        const RefinedCache refined(cache, stage.scene);
        QCOMPARE(refined.frameCount(), stage.scene.time.frames);
        for (int index = 0; index < stage.scene.time.frames; ++index) {
            const auto frame = refined.loadFrame(index);
            QCOMPARE(frame->contents().bodies.at(0).name, "crate");
            QVERIFY(!frame->refined()->set.empty());
        }
    }
};

BRISANCE_TEST(EditedBakeTest)

} // namespace brisance

#include "EditedBakeTest.moc"
