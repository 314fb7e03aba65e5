#include "tests/Testing.h"

#include "core/support/Sandbox.h"
#include "core/support/Zstd.h"
#include "tests/Forking.h"
#include "tests/Running.h"
#include "tests/import/MeshFiles.h"

#include <csignal>
#include <thread>

namespace brisance {

/// Memory that runs out, inside a library or out, is never a crash, and is never blamed on a file.
class OutOfMemoryTest : public QObject {
    Q_OBJECT

    static constexpr double kMegabyte = 1 << 20;

    /// What becomes of `work` in a child process that may map that many more bytes.
    static std::string outcomeWithin(double bytes, const std::function<void()>& work) {
        return refusalOf([&] {
            inSandboxedFork(
                [&](ResourceLimits&) {
                    work();
                    return std::string();
                },
                10, bytes);
        });
    }

    static Outcome runWithin(int megabytes, const QString& command, const Path& folder) {
        return runProgram(QStringList{"prlimit", QString("--as=%1").arg(qint64(megabytes * kMegabyte))} +
                              brisanceCommand(command.split(' ')),
                          folder);
    }

private Q_SLOTS:
    void initTestCase() {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
        QSKIP("A sanitizer maps terabytes, and has an allocator of its own.");
#endif
    }

    void aLibraryThatDiesForWantOfMemorySaysSo() {
        const auto useUnchecked = [] {
            void* volatile block = std::malloc(std::size_t(1000 * kMegabyte));
            if (block == nullptr)
                std::raise(SIGSEGV);
            std::free(block);
        };
        CHECK_SAYS(outcomeWithin(100 * kMegabyte, useUnchecked), "memory");
        CHECK_SAYS(outcomeWithin(100 * kMegabyte, [] { std::thread([] { throw std::bad_alloc(); }).join(); }),
                   "memory");
        CHECK_SAYS(outcomeWithin(100 * kMegabyte,
                                 [] {
                                     errno = 0;
                                     std::raise(SIGSEGV);
                                 }),
                   "crashed");
    }

    void zstandardSaysSo() {
        const std::vector<std::uint8_t> bytes(std::size_t(32 * kMegabyte));
        // There is room for what it writes, but not for the tables of its highest level.
        CHECK_SAYS(outcomeWithin(64 * kMegabyte, [&] { zstd::compress(bytes, ZSTD_maxCLevel()); }),
                   "more memory");
    }

    /// Assimp, Embree, Qhull, Zstandard, OpenVDB, OpenImageIO and TBB's threads each run out at some limit.
    void everyCommandEndsWellOrSaysSo() {
        const ScratchFolder folder;
        Scene scene = emptyYard({-2, -2, 0}, {2, 2, 2}, 0.5);
        scene.time = {1e-4, 2};
        addSphereCharge(scene, {-1, 0, 1}, 0.3, 10);
        addBox(scene, {1, 1, 0.5}, Vec3::Ones(), Motion::Breakable).elements = 300;
        addBox(scene, {0, -1, 0}, Vec3::Ones()).shape = shapeOfFile(sourcePath("tests/data/box.obj"));
        saveScene(scene, folder / "shot.brisance");
        replaceFile(folder / "sky.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\naaa\x80"
                                        "aaa\x80");
        constexpr int refusedByLoader = 127;
        int least = 64;
        for (Outcome start; (start = runWithin(least, "--version", folder / "")).code != 0; least += 16)
            if (start.code != refusedByLoader)
                CHECK_SAYS(start.err, "of memory");
        for (const char* command :
             {"bake shot.brisance --threads 4", "export shot.brisance --threads 4 --out out --formats vdb",
              "render shot.brisance --threads 4 --out pictures --size 8x8 --frames 1 --set "
              "render.environment=sky.hdr"}) {
            int refusals = 0;
            for (int spare = 4;; spare += spare / 2, ++refusals) {
                const Outcome outcome = runWithin(least + spare, command, folder / "");
                if (outcome.code == 0)
                    break;
                QVERIFY2(outcome.code == 1 || outcome.code == 2, outcome.err.c_str());
                CHECK_SAYS(outcome.err, "of memory");
                QVERIFY(spare < 8000);
            }
            QVERIFY2(refusals > 0, command);
        }
    }
};

BRISANCE_TEST(OutOfMemoryTest)

} // namespace brisance

#include "OutOfMemoryTest.moc"
