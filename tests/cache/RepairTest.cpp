#include "tests/Testing.h"

#include "core/cache/CacheWriter.h"
#include "core/cache/FrameJob.h"
#include "core/simulation/Bake.h"
#include "core/simulation/BakeCheck.h"
#include "tests/cache/LateCharge.h"

#include <random>

namespace brisance {

/// No damage to a cache, and no new version, costs a good frame.
class RepairTest : public QObject {
    Q_OBJECT

    static constexpr int kFrames = 8;
    static constexpr int kNever = -1;

    /// It has tracers, dust, fuel, a rigid body, a wall that breaks and a probe.
    const Path _fixture = sourcePath("tests/data/format-1/shot.brisance");

    /// The file makes its wall of 40 elements, and it needs no more cells.
    Stage shot() const {
        return stageOf(loadScene(_fixture, {"time.frames=" + std::to_string(kFrames), "objects.1.cells=40"}));
    }

    /// Any bake of it does, since its box is too small for its smoke.
    static bool warnsOnlyOfItsBox(const BakeResult& result) {
        return result.warnings.size() == 1 && result.warnings[0].starts_with("Smoke is cut off");
    }

    struct Run {
        BakeResult result;
        std::set<int> framesSolved;
    };

    static Run run(const Stage& stage, const Path& cache, int stopInFrame = kNever, bool upgrade = false) {
        std::stop_source stop;
        Run done;
        BakeOptions options;
        options.cache = cache;
        options.stop = stop.get_token();
        options.upgrade = upgrade;
        options.onProgress = [&](const BakeProgress& progress) {
            done.framesSolved.insert(progress.framesDone);
            if (progress.framesDone == stopInFrame)
                stop.request_stop();
        };
        done.result = bake(stage, options);
        return done;
    }

    static void flipABit(const Path& file) {
        std::string bytes = readFile(file);
        bytes[bytes.size() / 2] ^= 1;
        replaceFile(file, bytes);
    }

    static std::map<std::string, std::string> framesIn(const Path& cache) {
        auto files = contentsOf(cache);
        std::erase_if(files, [](const auto& file) { return !file.first.ends_with(".bframe"); });
        return files;
    }

    Path copyOfOldCache(const ScratchFolder& folder) const {
        copy(defaultCacheFolder(_fixture), folder / "old");
        return folder / "old";
    }

private Q_SLOTS:
    void aDamagedFrameIsTheOnlyOneWritten() {
        const ScratchFolder folder;
        run(shot(), folder / "c");
        const auto whole = contentsOf(folder / "c");
        const Cache cache(folder / "c");
        const ino_t before = inodeOf(cache.frameFile(1));
        flipABit(cache.frameFile(2));

        QVERIFY(!run(shot(), folder / "c", 1).result.finished);
        QCOMPARE(framesIn(folder / "c").size(), std::size_t(kFrames));
        QCOMPARE(contentsOf(folder / "c").at("probes.csv"), whole.at("probes.csv"));

        const Run repair = run(shot(), folder / "c");
        QVERIFY(repair.result.finished && warnsOnlyOfItsBox(repair.result));
        QCOMPARE(repair.result.framesWritten, 1);
        QCOMPARE(repair.framesSolved, (std::set{1, 2, 3}));
        QCOMPARE(inodeOf(cache.frameFile(1)), before);
        QVERIFY(contentsOf(folder / "c") == whole);
    }

    void anUnusableCheckpointCostsNoFrame() {
        const ScratchFolder folder;
        run(shot(), folder / "whole");
        run(shot(), folder / "c", 5);
        const auto frames = framesIn(folder / "c");
        QCOMPARE(frames.size(), 5U);
        flipABit(folder / "c/checkpoint.bin");
        for (const auto& kept : std::filesystem::directory_iterator(folder / "c/checkpoints"))
            flipABit(kept.path());
        run(shot(), folder / "c", 2);
        QVERIFY(framesIn(folder / "c") == frames);
        QCOMPARE(run(shot(), folder / "c").result.framesWritten, kFrames - 5);
        QVERIFY(contentsOf(folder / "c") == contentsOf(folder / "whole"));
    }

    void aCheckpointBeyondTheDamageIsStillUsed() {
        const ScratchFolder folder;
        run(shot(), folder / "whole");
        run(shot(), folder / "c", 6);
        flipABit(Cache(folder / "c").frameFile(1));
        QCOMPARE(run(shot(), folder / "c").framesSolved, (std::set{1, 2, 6, 7}));
        QVERIFY(contentsOf(folder / "c") == contentsOf(folder / "whole"));
    }

    void anyDamageIsRepairedToTheSameBytes() {
        const ScratchFolder folder;
        const Stage stage = shot();
        const Path cache = folder / "c";
        run(stage, cache);
        const auto whole = contentsOf(cache);
        std::mt19937 random(14);
        for (int round = 0; round < 30; ++round) {
            auto damaged = contentsOf(cache);
            std::erase_if(damaged, [&](const auto& file) {
                return file.second.empty() || file.first == Cache::kManifestName || random() % 5 != 0;
            });
            for (const auto& [name, bytes] : damaged) {
                if (random() % 2 == 0)
                    remove(cache / name);
                else
                    resize_file(cache / name, random() % (bytes.size() / 2));
            }
            auto good = framesIn(cache);
            std::erase_if(good, [&](const auto& file) { return file.second != whole.at(file.first); });
            const bool finishes = round % 3 == 2;
            const Run done = run(stage, cache, finishes ? kNever : 1 + int(random() % (kFrames - 1)));
            QVERIFY(std::ranges::includes(framesIn(cache), good));
            QVERIFY(done.result.framesWritten <= kFrames - int(good.size()));
            QVERIFY(!finishes || contentsOf(cache) == whole);
        }
    }

    void aDamagedManifestCostsNoFrame() {
        const ScratchFolder folder;
        run(shot(), folder / "c");
        const auto whole = contentsOf(folder / "c");
        resize_file(folder / "c" / Cache::kManifestName, 20);
        QCOMPARE(run(shot(), folder / "c").result.framesKept, kFrames);
        QVERIFY(contentsOf(folder / "c") == whole);
    }

    void theFramesAfterAMissingOneCanBeUsed() {
        const ScratchFolder folder;
        run(shot(), folder / "c");
        const Cache cache(folder / "c");
        remove(cache.frameFile(1));
        QCOMPARE(framesToUse(cache, shot(), FrameRange{1003, 1008}).count(), 6);
        CHECK_SAYS(refusalOf([&] { framesToUse(cache, shot(), {}); }), "Finish the bake");
    }

    /// Another kind of processor is stood in for by another scene under the same fingerprint.
    void framesOfARunThatDiffersAreSetAsideNotJoined() {
        const ScratchFolder folder;
        const Stage stage = shot();
        Stage elsewhere = stage;
        elsewhere.scene.burning.staining += 1;
        elsewhere.scene.objects[0].density *= 1.01;
        run(stage, folder / "whole");
        run(elsewhere, folder / "c");
        remove_all(folder / "c/checkpoints");
        remove(Cache(folder / "c").frameFile(5));
        const auto earlier = framesIn(folder / "c");
        CHECK_SAYS(joined(run(stage, folder / "c").result.warnings, " "), "previous-1");
        QVERIFY(contentsOf(folder / "c") == contentsOf(folder / "whole"));
        QVERIFY(framesIn(folder / "c/previous-1") == earlier);
        QVERIFY(Cache(folder / "c/previous-1").belongsTo(stage.fingerprint));
    }

    void anOlderSolversFinishedBakeIsKeptAndLabelled() {
        const ScratchFolder folder;
        const Stage stage = stageOf(loadScene(_fixture));
        const Path cache = copyOfOldCache(folder);
        const auto old = framesIn(cache);
        QCOMPARE(Cache(cache).manifest()->solver, 1);
        const Run kept = run(stage, cache);
        QVERIFY(kept.result.finished && kept.framesSolved.empty() && framesIn(cache) == old);
        CHECK_SAYS(kept.result.warnings.at(0), "an older solver (version 1");

        flipABit(Cache(cache).frameFile(1));
        const auto damaged = framesIn(cache);
        CHECK_SAYS(refusalOf([&] { run(stage, cache); }), "cannot repair \"frame.0002.bframe\"");
        QVERIFY(framesIn(cache) == damaged);

        QVERIFY(warnsOnlyOfItsBox(run(stage, cache, kNever, true).result));
        run(stage, folder / "new");
        QVERIFY(contentsOf(cache) == contentsOf(folder / "new"));
        QCOMPARE(Cache(cache).manifest()->solver, kSolverVersion);
        QCOMPARE(run(stage, cache, kNever, true).result.framesKept, 3);
    }

    void aResumeNeverMixesTwoSolvers() {
        const ScratchFolder folder;
        const Stage stage = stageOf(loadScene(_fixture));
        run(stage, folder / "new");
        // Release 0.1 leaves this solver's manifest as it is, if it bakes such a cache again.
        for (const bool manifestIsOurs : {false, true}) {
            const ScratchFolder other;
            const Path cache = copyOfOldCache(other);
            remove(cache / "report.json");
            remove(cache / "frame.0003.bframe");
            if (manifestIsOurs)
                replaceFile(cache / Cache::kManifestName, readFile(folder / "new" / Cache::kManifestName));
            const auto old = framesIn(cache);
            CHECK_SAYS(run(stage, cache).result.warnings.at(0), "baked from the start");
            QVERIFY(contentsOf(cache) == contentsOf(folder / "new"));
            QVERIFY(framesIn(cache / "previous-1") == old);
            QCOMPARE(Cache(cache / "previous-1").loadFrame(1)->solver(), 1);
        }
    }

    void outputsOfTwoSolversAreNotJoined() {
        const ScratchFolder folder;
        for (const int solver : {1, 2})
            OutputFolder(folder / "", 7, {solver}).write(std::to_string(solver), [](const Path& file) {
                replaceFile(file, "picture");
            });
        const OutputFolder any(folder / "", 7);
        any.requireCurrent({"1"}, "");
        CHECK_SAYS(refusalOf([&] { any.requireCurrent({"1", "2"}, ""); }), "another solver");
    }

    void aDelayedChargesWarningSurvivesAResumeAndTheFinish() {
        const ScratchFolder folder;
        Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(4), 0.25, Boundary::Free);
        scene.time = {0.004, 5};
        addSphereCharge(scene, Vec3::Constant(2), 0.5, 100).delay = 0.0005;
        addBox(scene, {2, 2, 1}, Vec3::Constant(2));
        const std::vector<std::string> unbroken = run(stageOf(scene), folder / "whole").result.warnings;
        CHECK_SAYS(joined(unbroken, " "), "inside a solid");
        run(stageOf(scene), folder / "c", 3);
        for (const int kept : {3, 5}) {
            const BakeResult result = run(stageOf(scene), folder / "c").result;
            QCOMPARE(result.framesKept, kept);
            QCOMPARE(result.warnings, unbroken);
        }
    }

    void theHashCoversStainsAndElements() {
        Scene scene = loadScene(_fixture);
        scene.burning.staining = 1;
        for (Object& object : scene.objects)
            object.fracture = Fracture::Elements;
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(1e-4);
        simulation.advanceTo(2e-4);
        const SimulationState state = simulation.lastStart();
        const auto hashAfter = [&](const std::function<void(SimulationState&)>& change) {
            SimulationState changed = state;
            change(changed);
            simulation.restore(changed);
            return simulation.stateHash();
        };
        const auto elasticOf = [](SimulationState& of) -> Elastic& {
            return of.solids.pieces.at(0).elastic.value();
        };
        const std::set hashes{
            hashAfter([](SimulationState&) {}), hashAfter([](SimulationState&) {}),
            hashAfter([](SimulationState& of) { of.particles.stains.at(0)[1] += 1; }),
            hashAfter([&](SimulationState& of) { elasticOf(of).nodes.at(3).velocity.x() += 1; }),
            hashAfter([&](SimulationState& of) { elasticOf(of).elements.at(3).mass += 1; })};
        QCOMPARE(hashes.size(), 4U);
    }

    void chargesThatCanReleaseNothingAreFound() {
        const auto causeAfter = [](const std::function<void(Scene&, Charge&)>& change) {
            Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(4), 0.25, Boundary::Free);
            addBox(scene, {2, 2, 1}, Vec3::Constant(2));
            change(scene, addSphereCharge(scene, {2, 2, 3}, 0.4, 100));
            return whyNothingExplodes(stageOf(scene)).value_or("explodes");
        };
        QCOMPARE(causeAfter([](Scene&, Charge&) {}), "explodes");
        QCOMPARE(causeAfter([](Scene&, Charge& charge) { charge.position.z() = 2; }), "explodes");
        CHECK_SAYS(causeAfter([](Scene& scene, Charge&) { scene.charges.clear(); }), "no charge");
        CHECK_SAYS(causeAfter([](Scene&, Charge& charge) { charge.enabled = false; }), "switched off");
        CHECK_SAYS(causeAfter([](Scene&, Charge& charge) { charge.position.z() = 1; }), "inside a solid");
        CHECK_SAYS(causeAfter([](Scene&, Charge& charge) { charge.position.z() = 9; }), "outside");
        CHECK_SAYS(causeAfter([](Scene&, Charge& charge) { charge.delay = 1; }), "delayed");
        CHECK_SAYS(causeAfter([](Scene&, Charge& charge) { charge.triggerTemperature = 900; }), "hot gas");
        CHECK_SAYS(causeAfter([](Scene&, Charge& charge) { charge.kind = ChargeKind::Fuel; }), "only fuel");
        QCOMPARE(causeAfter([](Scene& scene, Charge& charge) {
                     charge.triggerTemperature = 900;
                     addSphereCharge(scene, {1, 1, 3}, 0.4, 100);
                 }),
                 "explodes");
    }
};

BRISANCE_TEST(RepairTest)

} // namespace brisance

#include "RepairTest.moc"
