#include "tests/Testing.h"

#include "core/cache/CacheWriter.h"
#include "tests/app/SlurmCluster.h"

#include <QImage>

namespace brisance {

class FarmTest : public QObject {
    Q_OBJECT

    ScratchFolder _folder;
    const Path _home = _folder / "it's $HOME; `touch oops` \"100%j\"";
    std::optional<SlurmCluster> _slurm;

    Outcome run(const QStringList& arguments) const { return _slurm->run(brisanceCommand(arguments), _home); }

    /// What every job of the folder's submissions printed.
    static std::string logsIn(const Path& out) {
        std::string logs;
        for (const auto& entry : std::filesystem::recursive_directory_iterator(out / "farm"))
            if (entry.path().extension() == ".log")
                logs += readFile(entry.path());
        return logs;
    }

    static QStringList wedgeInto(const char* out) {
        return {"wedge",     "my $hot.brisance",
                "--out",     out,
                "--size",    "64x36",
                "--columns", "2",
                "--set",     "domain.voxel=0.5",
                "--set",     "time.duration=2 ms",
                "--vary",    "charges.it's $(true).pressure=10 atm,900 atm",
                "--vary",    "charges.0.position=[-2,0,1],[2,0,1]"};
    }

private Q_SLOTS:
    void initTestCase() {
        createFolder(_home);
        Scene scene = emptyBox({-5, -5, 0}, {5, 5, 8}, 0.125, Boundary::Free);
        scene.time = {0.04, 8, 24, 1001};
        scene.fire.tracers = 500;
        addSphereCharge(scene, {0, 0, 1}, 0.5, 1000).name = "it's $(true)";
        addMeshObject(scene, boxMesh({2, 2, 1}, {3, 3, 2}), _home / "a 'box'.ply").motion = Motion::Rigid;
        saveScene(scene, _home / "my $hot.brisance");
        _slurm.emplace();
        QTRY_VERIFY2_WITH_TIMEOUT(_slurm->isUp(), _slurm->log().c_str(), 30'000);
    }

    void cleanupTestCase() {
        _slurm.reset();
        for (const auto& entry : std::filesystem::recursive_directory_iterator(_folder / ""))
            QVERIFY(entry.path().filename() != "oops");
    }

    void aWedgeIsTheSameHereAndOnTheFarm() {
        const Outcome submitted = run(wedgeInto("far\\$away") + QStringList{"--slurm"});
        CHECK_RAN(submitted);
        CHECK_SAYS(submitted.err, "an array of 4");
        CHECK_RAN(run(wedgeInto("here")));
        for (int i = 0; i < 4; ++i) {
            const Path file = _home / "here" / numberedName("variant", i + 1, "brisance");
            const Scene variant = loadScene(file);
            QCOMPARE(variant.charges[0].pressure, (i < 2 ? 10 : 900) * kAtmosphere);
            QCOMPARE(variant.charges[0].position.x(), i % 2 == 0 ? -2.0 : 2.0);
            QVERIFY(Cache(defaultCacheFolder(file)).belongsTo(stageOf(variant).fingerprint));
        }

        // Each row has a label of its own in white, and under it that variant's pictures.
        const QImage sheet((_home / "here/contact-sheet.png").c_str());
        const int rowHeight = sheet.height() / 4 - 1;
        QImage lastLabel;
        for (int i = 0; i < 4; ++i) {
            const QImage picture(
                (_home / "here" / numberedName("variant", i + 1, "frames") / "frame.1008.png").c_str());
            QCOMPARE(picture.size(), QSize(64, 36));
            int top = i * rowHeight;
            while (top < sheet.height() && sheet.copy(76, top, 64, 36) != picture)
                ++top;
            CHECK_BETWEEN(top - i * rowHeight, 20, rowHeight - 36);
            const QImage label = sheet.copy(0, i * rowHeight + 6, sheet.width(), top - i * rowHeight - 6);
            QVERIFY(label != lastLabel && std::count(label.bits(), label.bits() + label.sizeInBytes(), 255) >
                                              label.width() * label.height());
            lastLabel = label;
        }
        QVERIFY(_slurm->waitUntilIdle());
        QVERIFY2(QImage((_home / "far\\$away/contact-sheet.png").c_str()) == sheet,
                 logsIn(_home / "far\\$away").c_str());
    }

    void oneFailedVariantCostsNoOther() {
        const Outcome outcome = run({"wedge", "my $hot.brisance", "--size", "32x18", "--set",
                                     "domain.voxel=0.5", "--set", "charges.0.temperature=1e6", "--set",
                                     "time.duration=2 ms", "--vary", "solver.time_step=1 s,auto"});
        QCOMPARE(outcome.code, 1);
        CHECK_SAYS(outcome.err, "not fully baked: variant.0001.");
        QCOMPARE(Cache(_home / "my $hot.wedge/variant.0002.cache").frameCount(), 8);
        QVERIFY(exists(_home / "my $hot.wedge/contact-sheet.png"));
    }

    void framesWaitForABakeThatIsKilledAndRequeued() {
        const Path cache = _home / "my $hot.cache";
        const auto waitForFrames = [&](int count) {
            return QTest::qWaitFor([&] { return Cache(cache).frameCount() >= count; }, 120'000);
        };
        const auto firstJob = [](const Outcome& outcome) {
            return QString::fromStdString(split(outcome.out, '\n').front());
        };
        const Outcome killed = run({"bake", "my $hot.brisance", "--slurm", "--checkpoint", "0"});
        CHECK_RAN(killed);
        QVERIFY2(waitForFrames(3), logsIn(cache).c_str());
        CHECK_RAN(_slurm->run({"scancel", "--signal=KILL", "--batch", firstJob(killed)}));

        const QStringList frames{"my $hot.brisance", "--frames", "1006-1008"};
        const QStringList exporting =
            QStringList{"export", "--preset", "houdini", "--grids", "density"} + frames;
        const QStringList rendering = QStringList{"render", "--size", "32x18", "--mp4"} + frames;
        const Outcome exported = run(
            exporting + QStringList{"--slurm", "--chunk", "2", "--out", "o'ut", "--sbatch=--comment=a b"});
        CHECK_RAN(exported);
        CHECK_SAYS(exported.err, "an array of 2");
        CHECK_SAYS(_slurm->run({"scontrol", "show", "job", firstJob(exported)}).out, "Comment=a b");
        QVERIFY2(waitForFrames(Cache(cache).frameCount() + 1), logsIn(_home / "o'ut").c_str());
        CHECK_RAN(_slurm->run({"scontrol", "requeue", firstJob(exported)}));
        // Slurm would hold it for two minutes, and refuses it within the second that it ended in.
        QTRY_COMPARE_WITH_TIMEOUT(
            _slurm->run({"squeue", "--noheader", "--format=%T", "--jobs", firstJob(exported)}).out,
            "PENDING\n", 60'000);
        QTest::qSleep(1100);
        CHECK_RAN(_slurm->run({"scontrol", "update", "JobId=" + firstJob(exported), "StartTime=now"}));
        CHECK_RAN(run(rendering + QStringList{"--slurm", "--chunk", "1", "--out", "o'ut"}));
        QVERIFY(_slurm->waitUntilIdle());

        const std::string logs = logsIn(_home / "o'ut");
        CHECK_SAYS(logs, "Stopped.");
        CHECK_SAYS(logs, "resuming after the first");
        const QStringList here{"--cache", "here.cache", "--out", "here out"};
        CHECK_RAN(run({"bake", "my $hot.brisance", "--cache", "here.cache"}));
        CHECK_RAN(run(exporting + here));
        CHECK_RAN(run(rendering + here));
        QVERIFY(contentsOf(cache) == contentsOf(_home / "here.cache"));
        auto farmed = contentsOf(_home / "o'ut");
        for (const auto& [name, bytes] : contentsOf(_home / "here out"))
            QVERIFY2(name.ends_with(".vdb") ? farmed[name].size() == bytes.size() : farmed[name] == bytes,
                     joined({name, logs}, "\n").c_str());
    }

    void theUsersDependenciesAreAddedToOurs() {
        const auto held = [&] {
            const Outcome job = _slurm->run({"sbatch", "--parsable", "--hold", "--wrap=true"}, _home);
            return std::string(trimmed(job.out));
        };
        const std::array theirs{held(), held(), held()};
        QStringList command{"export", "my $hot.brisance", "--cache", "held", "--out", "held out", "--slurm"};
        for (const std::string& option : std::vector<std::string>{
                 "--dependency=afterany:" + theirs[0], "-d",
                 "afterok:" + theirs[1] + "?afternotok:" + theirs[2], "--job-name=mine", "--dep=singleton"})
            command << QString::fromStdString("--sbatch=" + option);
        const auto cancel = qScopeGuard([&] { _slurm->run({"scancel", "--partition=all"}); });
        // Twice, since Slurm lists "singleton" only while an earlier job has that name.
        CHECK_RAN(run(command));
        const Outcome submitted = run(command);
        CHECK_RAN(submitted);
        const std::vector<std::string> ids = split(trimmed(submitted.out), '\n');
        QCOMPARE(ids.size(), 4U);
        const auto queued = [&](int job) {
            return _slurm->run({"squeue", "--noheader", "--format=%j %E", "--jobs", ids[job].c_str()}).out;
        };
        CHECK_SAYS(queued(0), "?afternotok:" + theirs[2]);
        for (int job = 1; job < 4; ++job) {
            CHECK_SAYS(queued(job), job == 1 ? "brisance-bake-" : "mine ");
            for (const std::string& needed : {"afterany:" + theirs[0], "afterok:" + ids[0],
                                              "afterok:" + ids[job - 1], std::string("singleton")})
                CHECK_SAYS(queued(job), needed);
        }
    }

    /// Slurm's "singleton" does not see another user's bake, for which the lock stands here.
    void aRefinedExportWaitsForWhoeverHoldsTheCache() {
        const QStringList shot{"my $hot.brisance", "--set", "domain.voxel=0.5", "--set",
                               "time.frames=3",    "--set", "refine.factor=2"};
        const QStringList exporting = QStringList{"export", "--formats", "vdb", "--normalise"} + shot;
        {
            const FolderLock theirs(_home / "fine");
            CHECK_RAN(run(exporting + QStringList{"--cache", "fine", "--out", "fine out", "--slurm"}));
            QTRY_VERIFY_WITH_TIMEOUT(logsIn(_home / "fine out").find("Waiting for") != std::string::npos,
                                     60'000);
            QCOMPARE(Cache(_home / "fine").frameCount(), 0);
        }
        CHECK_RAN(run(QStringList{"bake", "--cache", "fine here"} + shot));
        CHECK_RAN(run(exporting + QStringList{"--cache", "fine here", "--out", "fine here out"}));
        QVERIFY(_slurm->waitUntilIdle());
        CHECK_SAYS(logsIn(_home / "fine out"), "Baked and refined 3 frames");
        QVERIFY(contentsOf(_home / "fine/refined") == contentsOf(_home / "fine here/refined"));
        auto farmed = contentsOf(_home / "fine out");
        for (const auto& [name, bytes] : contentsOf(_home / "fine here out"))
            QVERIFY2(name.ends_with(".vdb") ? farmed[name].size() == bytes.size() : farmed[name] == bytes,
                     name.c_str());
    }

    void whatSlurmRefusesIsReported() {
        const Outcome refused =
            run({"bake", "my $hot.brisance", "--cache", "c", "--slurm", "--sbatch=--partition=none"});
        QCOMPARE(refused.code, 1);
        CHECK_SAYS(refused.err, "nvalid partition");
        const Outcome missing = runProgram(
            QStringList{"PATH=/nowhere"} + brisanceCommand({"bake", "my $hot.brisance", "--slurm"}), _home);
        QCOMPARE(missing.code, 2);
        CHECK_SAYS(missing.err, "needs sbatch");
    }
};

BRISANCE_TEST(FarmTest)

} // namespace brisance

#include "FarmTest.moc"
