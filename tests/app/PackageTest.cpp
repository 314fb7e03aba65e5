#include "tests/Testing.h"

#include "tests/Running.h"
#include <QTemporaryDir>

namespace brisance {

class PackageTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theDebianPackageHoldsAllThatAnArtistNeeds() {
        const ScratchFolder folder;
        const Path here = folder / "";
        const Path settings = brisanceProgram().parent_path() / "CPackConfig.cmake";
        // CPack's own steps cannot take a space in the path.
        const QTemporaryDir built;
        CHECK_RAN(runProgram({"cpack", "--config", settings.c_str(), "-B", built.path(), "-D",
                              "CPACK_DEBIAN_FILE_NAME=brisance.deb"},
                             here));
        const QString package = built.filePath("brisance.deb");
        const std::string needs = runProgram({"dpkg-deb", "--field", package, "Depends"}, here).out;
        for (const char* name : {"libqt6widgets6", "libvtk9", "libopenvdb", "libassimp", "libtinygltf",
                                 "libqt6svg6", "qt6-qpa-plugins"})
            CHECK_SAYS(needs, name);
        QVERIFY2(needs.find("-dev") == std::string::npos, needs.c_str());

        CHECK_RAN(runProgram({"dpkg-deb", "--extract", package, "."}, here));
        CHECK_RAN(runProgram({"desktop-file-validate", "usr/share/applications/brisance.desktop"}, here));
        CHECK_RAN(runProgram({"update-mime-database", "usr/share/mime"}, here));
        CHECK_SAYS(readFile(folder / "usr/share/mime/globs"), "application/x-brisance:*.brisance");
        for (const char* file :
             {"icons/hicolor/scalable/apps/brisance.svg", "brisance/blender/io_import_brisance.py",
              "brisance/blender/io_import_brisance.zip", "doc/brisance/docs/export.md"})
            QVERIFY2(exists(folder / "usr/share" / file), file);
        QVERIFY(readFile(folder / "usr/bin/brisance").find(sourcePath("examples").string()) ==
                std::string::npos);

        const QStringList shot{"usr/share/brisance/examples/projectile.brisance",
                               "--cache",
                               "cache",
                               "--set",
                               "domain.quality=draft",
                               "--set",
                               "time.duration=2 ms",
                               "--set",
                               "time.frames=2",
                               "--set",
                               "fire.tracers=100"};
        CHECK_RAN(runProgram(QStringList{"usr/bin/brisance", "bake"} + shot, here));
        CHECK_RAN(runProgram(QStringList{"usr/bin/brisance", "export", "--out", "out"} + shot, here));
        QVERIFY(exists(folder / "out/volume.0002.vdb") && exists(folder / "out/bodies.glb"));

        // That example has a mesh. The reader that it used was the package's, not the build tree's.
        replaceFile(folder / "usr/libexec/brisance/brisance-mesh-reader", "#!/bin/sh\n");
        CHECK_SAYS(runProgram({"usr/bin/brisance", "info", shot[0]}, here).err, "the reader gave no answer");
    }
};

BRISANCE_TEST(PackageTest)

} // namespace brisance

#include "PackageTest.moc"
