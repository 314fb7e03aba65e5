#include "tests/Testing.h"

#include "core/geometry/Review.h"
#include "tests/Running.h"
#include "tests/geometry/MeshFiles.h"

namespace brisance {

/// The command line and the farm warn of all that the window does.
class WarningsTest : public QObject {
    Q_OBJECT

    /// As the window gets them.
    static std::vector<std::string> reviewed(const Scene& scene) {
        ModelLibrary library;
        RayLibrary rays;
        return warningLines(reviewScene(scene, library, rays, {}), scene);
    }

    static Scene troubledScene() {
        Scene scene = emptyYard({-4, -4, 0}, {4, 4, 4}, 0.5);
        scene.time.duration = 1e-4;
        scene.time.frames = 2;
        addBox(scene, {2, 2, 1}, Vec3::Constant(2));
        addSphereCharge(scene, {2, 2, 1}, 0.1, 10);
        addProbeAt(scene, {2, 2, 1});
        addBox(scene, Vec3::Zero(), Vec3::Ones()).shape = shapeOfFile(sourcePath("tests/data/late.glb"));
        Object& disabled = addBox(scene, Vec3::Zero(), Vec3::Ones());
        disabled.shape = shapeOfFile(sourcePath("tests/data/gone.obj"));
        disabled.enabled = false;
        return scene;
    }

private Q_SLOTS:
    void everyCommandGivesThemAll() {
        const ScratchFolder folder;
        const Scene scene = troubledScene();
        saveScene(scene, folder / "shot.brisance");
        const std::vector<std::string> expected = reviewed(scene);
        for (const char* kind :
             {"too small", "no room for its gas", "no gas to record", "animation is ignored", "is missing"})
            CHECK_SAYS(joined(expected, "\n"), kind);

        // A stand-in for Slurm, which takes every job and runs none.
        replaceFile(folder / "sbatch", "#!/bin/sh\necho 1\n");
        permissions(folder / "sbatch", std::filesystem::perms::owner_all);
        const QString path = QString("PATH=%1:/usr/bin:/bin").arg((folder / "").c_str());
        for (const char* command :
             {"bake", "export --out out --formats gltf", "render --out pictures --size 16x16 --frames 1",
              "bake --slurm", "export --out out --slurm", "render --out pictures --slurm",
              "wedge --vary fire.tracers=1,2 --slurm"}) {
            const Outcome outcome = runProgram(
                QStringList{path} + brisanceCommand(QString(command).split(' ') << "shot.brisance"),
                folder / "");
            CHECK_RAN(outcome);
            for (const std::string& line : expected)
                CHECK_SAYS(outcome.err, line);
        }

        const QJsonDocument info =
            jsonOf(runProgram(brisanceCommand({"info", "shot.brisance", "--json"}), folder / "").out);
        QCOMPARE(info["warnings"].toArray().size(), std::ssize(expected));
        QCOMPARE(info["charges"][0]["warnings"].toArray().size(), 2);
        const std::string text = runProgram(brisanceCommand({"info", "shot.brisance"}), folder / "").out;
        QCOMPARE(QString::fromStdString(text).count("warning: "), std::ssize(expected));
    }

    void animationThatIsNotPlayedIsWarnedOf() {
        Scene scene;
        scene.time.duration = 1;
        Object& object = addBox(scene, Vec3::Zero(), Vec3::Ones(), Motion::Keyframed);
        object.shape = shapeOfFile(sourcePath("tests/data/step.glb"));
        const auto warnings = [&] { return joined(reviewed(scene), " "); };
        QCOMPARE(warnings(), "");
        scene.time.duration = 0.5;
        CHECK_SAYS(warnings(), "until 900 ms");
        object.keys.emplace_back();
        CHECK_SAYS(warnings(), "keys of its own");
        object.motion = Motion::Rigid;
        CHECK_SAYS(warnings(), "Set Motion to keyframed");

        GltfFile still;
        still.animate<float>("translation", "LINEAR", {0, 1}, {0, 1, 0, 0, 1, 0});
        object.shape = shapeOfFile(still.write());
        QCOMPARE(warnings(), "");
        addSphereCharge(scene, {5, 0, 0}, 1, 10).shape = shapeOfFile(sourcePath("tests/data/step.glb"));
        QVERIFY(warnings().find("animation") == std::string::npos);
        scene.charges.back().keys.emplace_back();
        CHECK_SAYS(warnings(), "animation is ignored");
    }
};

BRISANCE_TEST(WarningsTest)

} // namespace brisance

#include "WarningsTest.moc"
