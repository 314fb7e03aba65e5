#include "tests/Testing.h"

#include "core/cache/Cache.h"
#include "core/cache/RefinedCache.h"
#include "core/support/Stopwatch.h"
#include "tests/Running.h"

#include <QThread>
#include <random>

namespace brisance {

/// What is left when the real program is killed, or its disk is full.
class SurvivalTest : public QObject {
    Q_OBJECT

    ScratchFolder _folder;
    const QString _scene = sourcePath("tests/data/format-1/shot.brisance").c_str();
    static constexpr int kFrames = 30;
    static constexpr int kRefinedFrames = 16;

    QStringList bakeInto(const char* cache) const {
        return brisanceCommand({"bake", _scene, "--cache", cache, "--checkpoint", "0", "--set",
                                "time.frames=" + QString::number(kFrames)});
    }

    /// A limit on the size of files fails a write part of the way through, as a full disk does.
    Outcome runWithRoomFor(int bytes, const QStringList& command) const {
        return runProgram(QStringList{"prlimit", "--fsize=" + QString::number(bytes)} + command,
                          _folder / "");
    }

    /// Into slow flow, in a domain that grows, with debris.
    QStringList refineInto(const char* cache, int factor = 2) const {
        return brisanceCommand({"bake", sourcePath("tests/data/volume-1/shot.brisance").c_str(), "--cache",
                                cache, "--checkpoint", "0", "--set",
                                "time.frames=" + QString::number(kRefinedFrames), "--set",
                                "refine.factor=" + QString::number(factor)});
    }

    std::map<std::string, std::string> refinedIn(const char* cache) const {
        const Path folder = _folder / cache / RefinedCache::kFolderName;
        return exists(folder) ? contentsOf(folder) : std::map<std::string, std::string>();
    }

    /// Every refined frame that has a frame's name is whole and right.
    static bool holdsOnlyFramesOf(const std::map<std::string, std::string>& some,
                                  const std::map<std::string, std::string>& all) {
        return std::ranges::all_of(some, [&](const auto& file) {
            return !file.first.ends_with(".bvolume") || file.second == all.at(file.first);
        });
    }

private Q_SLOTS:
    void fiftyKillsLoseNothing() {
        const Stopwatch watch;
        CHECK_RAN(runProgram(bakeInto("unbroken"), _folder / ""));
        const double seconds = watch.seconds();
        const Stopwatch again;
        CHECK_RAN(runProgram(bakeInto("unbroken"), _folder / ""));
        const double starting = again.seconds();
        const auto unbroken = contentsOf(_folder / "unbroken");
        const FrameContents last = Cache(_folder / "unbroken").loadFrame(kFrames - 1)->contents();
        QVERIFY(!last.particles.tracers.empty() && !last.particles.dust.empty());
        CHECK_SAYS(unbroken.at("bodies.csv"), "#2,");
        CHECK_SAYS(unbroken.at("probes.csv"), "behind,");

        std::mt19937 random(50);
        const auto share = [&] { return std::uniform_real_distribution()(random); };
        int resumes = 0;
        for (int kills = 0; kills < 50;) {
            // Some kills come as it starts or resumes, and the rest while it works on one of the next few
            // frames.
            const int awaited =
                share() < 0.3
                    ? 0
                    : std::min(kFrames, Cache(_folder / "killed").frameCount() + 1 + int(random() % 4));
            const double delay = awaited == 0 ? (0.5 + share()) * starting : share() * seconds / kFrames;
            QProcess process;
            startProgram(process, bakeInto("killed"), _folder / "");
            while (Cache(_folder / "killed").frameCount() < awaited && !process.waitForFinished(1)) {
            }
            QThread::usleep(static_cast<unsigned long>(1e6 * delay));
            process.kill();
            process.waitForFinished();
            kills += process.exitStatus() == QProcess::CrashExit ? 1 : 0;
            QVERIFY2(process.exitStatus() == QProcess::CrashExit || process.exitCode() == 0,
                     process.readAllStandardError());

            const Cache cache(_folder / "killed");
            for (int frame = 0; frame < kFrames; ++frame)
                if (const Path file = cache.frameFile(frame); exists(file))
                    QVERIFY2(readFile(file) == unbroken.at(file.filename().string()), file.c_str());
            if (cache.frameCount() < kFrames - 3 && kills < 50)
                continue;
            const Outcome resumed = runProgram(bakeInto("killed"), _folder / "");
            CHECK_RAN(resumed);
            QVERIFY(contentsOf(_folder / "killed") == unbroken);
            resumes += resumed.err.find("resuming") != std::string::npos ? 1 : 0;
            remove_all(_folder / "killed");
        }
        QVERIFY(resumes > 0);
    }

    void fiftyKillsOfARefineLoseNothing() {
        CHECK_RAN(runProgram(refineInto("coarse", 1), _folder / ""));
        const auto coarse = contentsOf(_folder / "coarse");
        copy(_folder / "coarse", _folder / "fine");
        const Stopwatch watch;
        CHECK_RAN(runProgram(refineInto("fine"), _folder / ""));
        const double seconds = watch.seconds();
        const auto unbroken = refinedIn("fine");
        QCOMPARE(unbroken.size(), kRefinedFrames + 1U);

        std::mt19937 random(50);
        const Path refined = _folder / "cut" / RefinedCache::kFolderName;
        const auto framesThere = [&] {
            int count = 0;
            while (exists(refined / Cache(refined).frameFile(count).filename().replace_extension(".bvolume")))
                ++count;
            return count;
        };
        int midway = 0;
        for (int kills = 0; kills < 50;) {
            if (!exists(_folder / "cut"))
                copy(_folder / "coarse", _folder / "cut");
            const int awaited = std::min(kRefinedFrames, framesThere() + int(random() % 3));
            QProcess process;
            startProgram(process, refineInto("cut"), _folder / "");
            while (framesThere() < awaited && !process.waitForFinished(1)) {
            }
            QThread::usleep(static_cast<unsigned long>(2e6 * std::uniform_real_distribution()(random) *
                                                       seconds / kRefinedFrames));
            process.kill();
            process.waitForFinished();
            kills += process.exitStatus() == QProcess::CrashExit ? 1 : 0;
            midway += exists(refined / "checkpoint.bin") ? 1 : 0;
            QVERIFY(holdsOnlyFramesOf(refinedIn("cut"), unbroken));
            if (framesThere() < kRefinedFrames - 2 && kills < 50)
                continue;
            CHECK_RAN(runProgram(refineInto("cut"), _folder / ""));
            QVERIFY(refinedIn("cut") == unbroken && contentsOf(_folder / "cut") == coarse);
            remove_all(_folder / "cut");
        }
        QVERIFY(midway > 10);
    }

    /// Three edits take turns in one cache, so that kills also come as a bake is put aside or brought back.
    void killsAndAFullDiskSpareWhatIsApproved() {
        constexpr int approvedFrames = 8;
        const auto edit = [&](const char* cache, int wind) {
            const Timing timing = loadScene(sourcePath("tests/data/volume-1/shot.brisance"),
                                            {"time.frames=" + std::to_string(kRefinedFrames)})
                                      .time;
            return refineInto(cache) +
                   QStringList{"--set", QString("time.approved=%1").arg(timing.timeOf(approvedFrames - 1)),
                               "--set",
                               QString(R"(tracks=[{"key": "air.wind", "keys": [{"time": 0, "value": 0},
                                          {"time": %1, "value": %2, "ease": "step"}]}])")
                                   .arg(timing.timeOf(approvedFrames - 0.5))
                                   .arg(wind)};
        };
        const auto approvedIn = [&](const char* name) {
            std::vector<std::string> files;
            for (int frame = 0; frame < approvedFrames; ++frame) {
                const Path file = Cache(_folder / name).frameFile(frame);
                files.push_back(readFile(file));
                files.push_back(refinedIn(name).at(file.stem().string() + ".bvolume"));
            }
            return files;
        };
        const Stopwatch watch;
        CHECK_RAN(runProgram(edit("noted", 0), _folder / ""));
        const double seconds = watch.seconds();
        const auto approved = approvedIn("noted");

        std::mt19937 random(30);
        for (int round = 0; round < 30; ++round) {
            const QStringList command = edit("noted", int(random() % 3));
            if (round % 5 == 4) {
                runWithRoomFor(int(random() % 20000), command);
            } else {
                QProcess process;
                startProgram(process, command, _folder / "");
                QThread::usleep(
                    static_cast<unsigned long>(1e6 * seconds * std::uniform_real_distribution()(random)));
                process.kill();
                process.waitForFinished();
            }
            QVERIFY(approvedIn("noted") == approved);
        }
        CHECK_RAN(runProgram(edit("noted", 2), _folder / ""));
        CHECK_RAN(runProgram(edit("straight", 2), _folder / ""));
        QVERIFY(framesByTime(_folder / "noted") == framesByTime(_folder / "straight"));
        QVERIFY(approvedIn("straight") == approved);
    }

    void aRefineOnAFullDiskFailsAndResumes() {
        CHECK_RAN(runProgram(refineInto("ample"), _folder / ""));
        const auto ample = refinedIn("ample");
        CHECK_RAN(runProgram(refineInto("tight", 1), _folder / ""));
        const auto coarse = contentsOf(_folder / "tight");
        for (const std::size_t room : {std::size_t(40), ample.at("frame.0003.bvolume").size() + 100}) {
            const Outcome outcome = runWithRoomFor(int(room), refineInto("tight"));
            QCOMPARE(outcome.code, 1);
            CHECK_SAYS(outcome.err, "Cannot write");
            QVERIFY(holdsOnlyFramesOf(refinedIn("tight"), ample) && contentsOf(_folder / "tight") == coarse);
        }
        CHECK_RAN(runProgram(refineInto("tight"), _folder / ""));
        QVERIFY(refinedIn("tight") == ample);
    }

    void aBakeOnAFullDiskFailsAndResumes() {
        CHECK_RAN(runProgram(bakeInto("roomy"), _folder / ""));
        const auto roomy = contentsOf(_folder / "roomy");
        for (const std::size_t room : {std::size_t(40), roomy.at("frame.0001.bframe").size() + 100}) {
            const Outcome outcome = runWithRoomFor(int(room), bakeInto("cramped"));
            QCOMPARE(outcome.code, 1);
            CHECK_SAYS(outcome.err, "Cannot write");
            for (const auto& [name, bytes] : contentsOf(_folder / "cramped"))
                QVERIFY2(name != "report.json" &&
                             (name.ends_with(".csv") || (roomy.contains(name) && roomy.at(name) == bytes)),
                         name.c_str());
        }
        CHECK_RAN(runProgram(bakeInto("cramped"), _folder / ""));
        QVERIFY(contentsOf(_folder / "cramped") == roomy);
    }

    void aFullDiskOrAnUnwritableFolderSparesEarlierFiles() {
        replaceFile(_folder / "file", "");
        for (const QStringList& job :
             {QStringList{"export"}, {"render", "--size", "64x36", "--exr"}, {"collect"}}) {
            const auto into = [&](const QString& out) {
                return brisanceCommand(job + QStringList{_scene, "--out", out});
            };
            const Path out = _folder / job[0].toStdString();
            CHECK_RAN(runProgram(into(job[0]), _folder / ""));
            const auto before = contentsOf(out);
            const Outcome outcome = runWithRoomFor(200, into(job[0]));
            QCOMPARE(outcome.code, 1);
            CHECK_SAYS(outcome.err, "Cannot write");
            QVERIFY(contentsOf(out) == before);
            const Outcome unwritable = runProgram(into("file/out"), _folder / "");
            QCOMPARE(unwritable.code, 1);
            CHECK_SAYS(unwritable.err, "Cannot create");
        }
    }
};

BRISANCE_TEST(SurvivalTest)

} // namespace brisance

#include "SurvivalTest.moc"
#include "tests/cache/LateCharge.h"
