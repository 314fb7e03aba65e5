#include "tests/Testing.h"

#include "core/stage/Review.h"
#include "tests/Running.h"
#include "tests/import/MeshFiles.h"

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

    static Outcome runOn(const Scene& scene, const QStringList& arguments) {
        const ScratchFolder folder;
        saveScene(scene, folder / "shot.brisance");
        return runProgram(brisanceCommand(arguments + QStringList{"shot.brisance"}), folder / "");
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
        scene.objects[0].velocity.x() = 3;
        return scene;
    }

private Q_SLOTS:
    void everyCommandGivesThemAll() {
        const ScratchFolder folder;
        const Scene scene = troubledScene();
        saveScene(scene, folder / "shot.brisance");
        const std::vector<std::string> expected = reviewed(scene);
        for (const char* kind : {"too small", "no room for its gas", "no gas to record",
                                 "animation is ignored", "is missing", "does nothing"})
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

    void eachBurstThatNeverGoesOffIsWarnedOf() {
        Scene scene = emptyYard({-5, -5, 0}, {5, 5, 10}, 0.625);
        scene.time = {0.05, 2};
        const auto add = [&](const char* name, const Vec3& position) -> Charge& {
            Charge& charge = addSphereCharge(scene, position, 0.45, 10);
            charge.name = name;
            return charge;
        };
        add("heat", {-3, 3, 1}).triggerTemperature = 3000;
        CHECK_SAYS(reviewed(scene).at(0), "it waits for hot gas, and nothing makes any");
        add("prompt", {0, 0, 1});
        add("delayed", {3, 3, 1}).delay = 5;
        // Only the box around it reaches in.
        add("corner", {5.4, 5.4, 1});
        for (const auto& [name, extent, interval] : {std::tuple("long", 20, 0.002), {"slow", 1, 0.02}}) {
            Charge& line = add(name, {3, -3, 1});
            std::tie(line.pattern, line.extent, line.interval) = std::tuple(Pattern::Line, extent, interval);
        }
        const std::vector<std::string> before = reviewed(scene);
        QCOMPARE(before.size(), 3U);
        CHECK_SAYS(before[0], "\"delayed\": It never goes off: its delay is 5 s, and the shot ends at 50 ms");
        CHECK_SAYS(before[1], "\"long\": Of its 6 bursts, 5 will never go off, being outside the domain");
        CHECK_SAYS(before[2], "\"slow\": Of its 6 bursts, 3 will never go off, since the shot ends");

        const std::string lines = runOn(scene, {"bake"}).err;
        CHECK_SAYS(lines, "\"heat\": it never went off, since no gas as hot as its trigger, 3000 K");
        CHECK_SAYS(lines, "\"corner\": it is outside the domain");
        QCOMPARE(QString::fromStdString(lines).count("warning: "), 5);
    }

    void aValueThatDoesNothingIsNamedWithItsCause() {
        Scene scene;
        Object& crate = addBox(scene, Vec3::Ones(), Vec3::Ones());
        crate.name = "crate";
        crate.mass = 5;
        crate.velocity.x() = 1;
        crate.shape.radius = 2;
        scene.burning.rate = 3;
        scene.time.ramp = {{0.5, 1}};
        const std::string lines = joined(reviewed(scene), "\n");
        for (const char* line :
             {"burning: \"rate\" does nothing. No charge has fuel.",
              "object \"crate\": \"mass\", \"velocity\" do nothing. Its \"motion\" is fixed.",
              "\"shape.radius\" does nothing. Its \"shape.type\" is box.",
              "time: The key of its \"ramp\" that shows 1 s does nothing."})
            CHECK_SAYS(lines, line);
    }

    void aValueThatOnlyAPartUsesIsNotWarnedOf() {
        Scene scene;
        Object& crate = addBox(scene, {0, 0, 1}, Vec3::Ones());
        crate.shape = shapeOfFile(sourcePath("tests/data/settings/crate.obj"));
        crate.strength = 2;
        CHECK_SAYS(joined(reviewed(scene), " "), "\"strength\" does nothing");
        crate.overrides = {{"near", true, PartMotion::Breakable}};
        QVERIFY(joined(reviewed(scene), " ").find("nothing") == std::string::npos);
    }

    void aKeyedObjectsOwnPositionIsWarnedOfOnlyWhenItIsSet() {
        Scene scene;
        addBox(scene, {1, 0, 1}, Vec3::Ones(), Motion::Keyframed).keys = {{0, {2, 0, 1}}};
        QVERIFY(runOn(scene, {"info"}).out.find("warning") == std::string::npos);
        CHECK_SAYS(runOn(scene, {"info", "--set=objects.0.position.x=3"}).out,
                   "\"position\" does nothing. Its \"motion\" is keyframed.");
    }

    void aCamerasKeysFollowTheFirstFrameOrAreWarnedOf() {
        Scene scene = loadScene(sourcePath("examples/van.brisance"), {"time.first_frame=1020"});
        QCOMPARE(scene.cameras[0].keys[0].frame, 1027.0);
        QCOMPARE(scene.cameras[0].keys[2].frame, 1063.0);
        scene.objects.clear();
        QCOMPARE(joined(reviewed(scene), " "), "");
        scene.time.firstFrame = 1;
        CHECK_SAYS(reviewed(scene).at(0), "its keys are all outside the shot's frames, 1 to 60");
    }

    void aConfigThatIsTooNewStillRendersAndSaysWhy() {
        const ScratchFolder folder;
        Scene scene = emptyYard({-1, -1, 0}, {1, 1, 2}, 0.5);
        scene.time = {1e-4, 1};
        scene.fire.shading = FireShading::Scattering;
        saveScene(scene, folder / "shot.brisance");
        replaceFile(folder / "new.ocio", "ocio_profile_version: 2.99\nroles: {default: raw}\n"
                                         "colorspaces:\n  - !<ColorSpace> {name: raw}\n");
        CHECK_RAN(runProgram(brisanceCommand({"bake", "shot.brisance"}), folder / ""));
        const auto render = [&](const QString& config, const QString& setting) {
            return runProgram(QStringList{"OCIO=" + config} +
                                  brisanceCommand({"render", "shot.brisance", "--size=8x8", "--out=out",
                                                   "--set=render." + setting}),
                              folder / "");
        };
        CHECK_RAN(render("", "display=filmic"));
        const std::string filmic = readFile(folder / "out/frame.0001.png");
        for (const char* config : {"new.ocio", "ocio://no-such-config"}) {
            remove(folder / "out/frame.0001.png");
            const Outcome outcome = render(config, "display=auto");
            CHECK_RAN(outcome);
            CHECK_SAYS(outcome.err,
                       "through the filmic curve. The OCIO config " + inQuotes(config) + " cannot be used");
            QVERIFY(readFile(folder / "out/frame.0001.png") == filmic);
            QCOMPARE(render(config, "display=ocio").code, 2);
        }
        CHECK_SAYS(render("", "ocio_view=raw").err, "The variable OCIO names no config");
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
