#include "tests/import/MeshFiles.h"

#include "core/import/MeshReaderPath.h"
#include "core/import/MeshReaderProtocol.h"
#include "core/support/Sandbox.h"
#include "tests/Forking.h"

#include <pthread.h>
#include <thread>

namespace brisance {

/// The mesh reader as a program of its own.
class MeshReaderTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void importingForksNothing() {
        static std::atomic<int> forks = 0;
        ::pthread_atfork([] { ++forks; }, nullptr, nullptr);
        QCOMPARE(modelOfFile(sourcePath("tests/data/box.obj"))->surface.closedCount(), 12U);
        QCOMPARE(forks.load(), 0);
        // A fork shows that the count works.
        inSandboxedFork([](ResourceLimits&) { return std::string(); }, 1, 2e8);
        QCOMPARE(forks.load(), 1);
    }

    void aStopEndsAReaderThatIsStillAtWork() {
        const ScratchFolder folder;
        const Path program = folder / "slow-reader";
        replaceFile(program, "#!/bin/sh\n: >\"$0.started\"\nexec sleep 3600\n");
        permissions(program, std::filesystem::perms::owner_all);
        std::stop_source stop;
        const std::jthread stopper([&](const std::stop_token& done) {
            while (!done.stop_requested() && !exists(folder / "slow-reader.started"))
                std::this_thread::sleep_for(std::chrono::milliseconds(1));
            stop.request_stop();
        });
        CHECK_SAYS(refusalOf<Error>([&] { runInSandbox(program, "", stop.get_token()); }), "cancelled");
    }

    void aReaderThatIsMissingOrOfAnotherVersionIsNamed() {
        CHECK_SAYS(refusalOf<Error>([] { runInSandbox(sourcePath("no-such-reader"), ""); }),
                   "no-such-reader");
        CHECK_SAYS(refusalOf([] { runInSandbox(meshReaderPath(), "\xFF\xFF\xFF\xFF"); }), "another version");
    }

    void aDamagedFlagInAReplyIsStillABool() {
        MeshFile file;
        file.materials.emplace_back();
        std::string reply = encodeMeshReply(file);
        file.materials[0].maps[0].clamps = true;
        *std::ranges::mismatch(reply, encodeMeshReply(file)).in1 = 21;
        const MeshFile read = decodeMeshReply(reply);
        QCOMPARE(std::memcmp(&read.materials[0].maps[0].clamps, &file.materials[0].maps[0].clamps, 1), 0);
    }

    void aNewBlendIsRefusedWithAdvice() {
        const ScratchFolder folder;
        // Blender 3 writes the first signature, or the second if it compresses.
        for (const char* signature : {"BLENDER-v304", "\x28\xB5\x2F\xFD"}) {
            replaceFile(folder / "set.blend", signature + std::string(200, '\0'));
            CHECK_SAYS(refusalOf([&] { modelOfFile(folder / "set.blend"); }), "export it as glTF or FBX");
        }
        CHECK_SAYS(importWarningsOf(testModel("BLEND/Suzanne_248.blend")), "without its animation");
    }

    /// A cache is stale unless its meshes hash as they did when it was baked. These are release 0.1's hashes.
    void filesThatWereReadRightlyKeepTheirHashes() {
        const std::map<std::string, std::string> hashes{
            {"box.obj", "b32dcac967a6e481"},      {"box.fbx", "42ceb4c39508738a"},
            {"box.glb", "313c4930388469a6"},      {"box-z-up.dae", "98efe09621647aae"},
            {"animated.fbx", "e3f8bfb38bbeb3f8"}, {"animated.glb", "e6053b49a0220d84"}};
        for (const auto& [name, hash] : hashes)
            QCOMPARE(hexDigits(modelOfFile(sourcePath("tests/data") / name)->contentHash), hash);
    }
};

BRISANCE_TEST(MeshReaderTest)

} // namespace brisance

#include "MeshReaderTest.moc"
