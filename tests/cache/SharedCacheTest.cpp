#include "tests/Testing.h"

#include "tests/Running.h"

#include <unistd.h>

namespace brisance {

/// One cache, and a second user who may write its folder.
class SharedCacheTest : public QObject {
    Q_OBJECT

    ScratchFolder _folder;

    Outcome bakeAs(const char* user, const QStringList& more = {}) const {
        const QStringList become{"setpriv", QString("--reuid=") + user, "--regid=nogroup", "--clear-groups"};
        // A copy, since the build may be in a home that others cannot enter.
        return runProgram(become + QStringList{"./brisance", "bake", "shot.brisance"} + more, _folder / "");
    }

private Q_SLOTS:
    void aSecondUserMayUseItButNeverReplaceIt() {
        if (::geteuid() != 0)
            QSKIP("Only root can act as two users.");
        using std::filesystem::perms;
        Scene scene = emptyYard({-2, -2, 0}, {2, 2, 4}, 0.5);
        scene.time = {0.002, 3};
        scene.refine.factor = 2;
        addSphereCharge(scene, {0, 0, 1}, 0.5, 20);
        saveScene(scene, _folder / "shot.brisance");
        copy_file(brisanceProgram(), _folder / "brisance");
        const Path cache = _folder / "shot.cache";
        createFolder(cache / "refined");
        for (const Path& folder : {_folder / "", cache, cache / "refined"})
            permissions(folder, perms::all);
        CHECK_RAN(bakeAs("daemon"));
        const auto baked = std::pair(contentsOf(cache), contentsOf(cache / "refined"));

        CHECK_SAYS(bakeAs("nobody").err, "up to date");
        for (const char* change : {"charges.0.pressure=30 atm", "refine.factor=3"}) {
            const Outcome refused = bakeAs("nobody", {"--set", change});
            QCOMPARE(refused.code, 2);
            CHECK_SAYS(refused.err, "by the user daemon");
        }
        // As an earlier release left its lock, in a folder that others may only read.
        const perms writing = perms::group_write | perms::others_write;
        for (const Path& path : {cache, cache / ".brisance-lock"})
            permissions(path, writing, std::filesystem::perm_options::remove);
        CHECK_SAYS(bakeAs("nobody").err, "up to date");
        QVERIFY(std::pair(contentsOf(cache), contentsOf(cache / "refined")) == baked);

        permissions(cache, perms::all);
        CHECK_RAN(bakeAs("daemon", {"--set", "charges.0.pressure=30 atm"}));
    }
};

BRISANCE_TEST(SharedCacheTest)

} // namespace brisance

#include "SharedCacheTest.moc"
