#include "tests/Testing.h"

#include "core/shot/Collect.h"
#include "core/simulation/Bake.h"
#include "render/export/ExportShot.h"
#include "render/raytracer/RenderShot.h"
#include "tests/export/Readers.h"

namespace brisance {

class PlacedEffectsTest : public QObject {
    Q_OBJECT

    ScratchFolder _folder;
    /// Fire in the first frames, and only smoke in the last.
    const Scene _hit = parseScene(R"({
      "format": 1,
      "domain": {"min": [-4, -4, 0], "max": [4, 4, 8], "voxel": 0.34},
      "time": {"duration": 1, "frames": 11},
      "fire": {"tracers": 0, "shading": "scattering"},
      "turbulence": {"irregularity": 1},
      "burning": {"rate": 30, "cooling": 8},
      "render": {"width": 96, "height": 64, "samples": 8, "refraction": 0, "ground": false},
      "cameras": [{"name": "front", "position": [0, -24, 3], "target": [0, 0, 3]}],
      "charges": [{"name": "main", "position": [0.5, 0, 1.5], "pressure": "20 atm", "fuel": 3}],
      "objects": [{"name": "crate", "shape": {"type": "box", "size": [1, 1, 1]}, "position": [-3, -2, 0.5],
                   "motion": "rigid", "material": "wood"}]
    })");

    /// An empty set that places those effects, each of which is the hit unless it says otherwise.
    Scene shotOf(const std::vector<std::string>& effects, std::vector<std::string> settings = {}) const {
        std::vector<std::string> entries;
        entries.reserve(effects.size());
        for (const std::string& effect : effects)
            entries.push_back(
                "{" + effect +
                (effect.find("scene") == std::string::npos ? R"(, "scene": "hit.brisance"})" : "}"));
        settings.insert(settings.begin(),
                        {"charges=[]", "objects=[]", "effects=[" + joined(entries, ",") + "]"});
        return parseScene(formatScene(_hit), _folder / "", settings);
    }

    /// The sum of each pixel's channels, indexed (x, y) from the top left.
    Eigen::ArrayXXd picture(const Scene& scene, int frame, const Path& cache = "none") const {
        Eigen::ArrayXXd sums(scene.render.width, scene.render.height);
        renderShot(stageOf(scene), {{_folder / cache, _folder / "pictures", FrameRange{frame, frame}},
                                    false,
                                    false,
                                    [&](const QImage& image) {
                                        for (int y = 0; y < sums.cols(); ++y)
                                            for (int x = 0; x < sums.rows(); ++x)
                                                sums(x, y) = qRed(image.pixel(x, y)) +
                                                             qGreen(image.pixel(x, y)) +
                                                             qBlue(image.pixel(x, y));
                                    }});
        return sums;
    }

    /// How far one picture is from another, over how far that one is from the empty set's.
    double mismatch(const Eigen::ArrayXXd& one, const Eigen::ArrayXXd& other) const {
        return (one - other).abs().sum() /
               (other - picture(shotOf({R"("name": "a", "start": 9, "objects": "none")"}), 1)).abs().sum();
    }

    std::string refusalFor(const Scene& shot) const {
        return refusalOf([&] { picture(shot, 1); });
    }

private Q_SLOTS:
    void initTestCase() {
        saveScene(_hit, _folder / "hit.brisance");
        bake(stageOf(_hit), {_folder / "hit.cache"});
    }

    void anEffectLooksAsItsOwnSceneDoes() {
        for (const int frame : {2, 11})
            CHECK_BETWEEN(
                mismatch(picture(shotOf({R"("name": "a")"}), frame), picture(_hit, frame, "hit.cache")), 0,
                0.05);
    }

    /// The camera and the sun go with it, and so nothing should change.
    void itIsMovedTurnedScaledDelayedAndRetimed() {
        const Scene shot = shotOf(
            {R"("name": "a", "position": [30, 10, 0], "rotation": [0, 0, 90], "scale": 2, "start": 3, "speed": 0.5)"},
            {"cameras.0.position=[78,10,6]", "cameras.0.target=[30,10,6]",
             "render.sun_azimuth=" + std::to_string(_hit.render.sunAzimuth + 90)});
        CHECK_BETWEEN(mismatch(picture(shot, 7), picture(_hit, 3, "hit.cache")), 0, 0.1);
    }

    void theOrderOfTheListHasNoSay() {
        const std::string fire = R"("name": "fire", "position": [-1, 1, 0], "start": 10)";
        const std::string smoke = R"("name": "smoke", "position": [1, 0, -1.5])";
        CHECK_BETWEEN(mismatch(picture(shotOf({fire, smoke}), 11), picture(shotOf({smoke, fire}), 11)), 0,
                      0.02);
    }

    void smokeHidesFireAndFireLightsSmoke() {
        std::vector<std::string> night{"render.sun=0", "render.sky=0", "render.bloom=0"};
        const std::string fire = R"("name": "fire", "objects": "none", "start": 10)";
        const auto smokeAt = [](const char* place) {
            return std::string(R"("name": "smoke", "objects": "none", "position": )") + place;
        };
        const Eigen::ArrayXXd alone = picture(shotOf({fire}, night), 11);
        CHECK_BETWEEN(picture(shotOf({fire, smokeAt("[0, -8, -2]")}, night), 11).sum() / alone.sum(), 0, 0.8);
        CHECK_BETWEEN(picture(shotOf({fire, smokeAt("[0, 8, -2]")}, night), 11).sum() / alone.sum(), 0.98, 2);

        night.emplace_back("render.exposure=6");
        const auto rightThird = [&](const std::vector<std::string>& effects) {
            return picture(shotOf(effects, night), 11).bottomRows(32).sum();
        };
        const std::string beside = smokeAt("[5, 2, -2]");
        CHECK_BETWEEN(rightThird({fire, beside}), 2 * (rightThird({fire}) + rightThird({beside})) + 100,
                      INFINITY);
    }

    void oneShadesAnother() {
        const std::vector<std::string> noon{"render.sun_elevation=90", "render.sky=0"};
        const std::string below = R"("name": "below", "objects": "none")";
        const std::string above = R"("name": "above", "objects": "none", "position": [0, 0, 20], "scale": 2)";
        CHECK_BETWEEN(picture(shotOf({below, above}, noon), 11).sum() /
                          picture(shotOf({below}, noon), 11).sum(),
                      0, 0.6);
    }

    void aMissingAStaleAndAnEndlessOneAreNamed() {
        const std::string missing = refusalFor(shotOf({R"("name": "lost", "scene": "gone.brisance")"}));
        CHECK_SAYS(missing, "lost");
        CHECK_SAYS(missing, "gone.brisance\" is missing");

        Scene edited = _hit;
        edited.charges[0].fuel = 4;
        saveScene(edited, _folder / "edited.brisance");
        const std::string stale =
            refusalFor(shotOf({R"("name": "old", "scene": "edited.brisance", "cache": "hit.cache")"}));
        CHECK_SAYS(stale, "old");
        CHECK_SAYS(stale, "stale");

        saveScene(shotOf({R"("name": "to b", "scene": "b.brisance")"}), _folder / "a.brisance");
        saveScene(shotOf({R"("name": "to a", "scene": "a.brisance")"}), _folder / "b.brisance");
        CHECK_SAYS(refusalFor(loadScene(_folder / "a.brisance")), "places itself");
        const Outcome checked = runProgram(brisanceCommand({"info", "a.brisance"}), _folder / "");
        CHECK_SAYS(checked.err + checked.out, "a.brisance\" places itself");
    }

    void theCachesOfOldReleasesArePlaced() {
        for (const char* release : {"format-1", "volume-1"}) {
            Scene shot = shotOf({R"("name": "a")"}, {"time.frames=3"});
            shot.effects[0].scene = sourcePath("tests/data") / release / "shot.brisance";
            QVERIFY((picture(shot, 3) - picture(shot, 1)).abs().maxCoeff() > 100);
        }
    }

    void aCollectedShotNeedsNothingElse() {
        const ScratchFolder away;
        copy(_folder / "hit.brisance", away / "hit.brisance");
        copy(_folder / "hit.cache", away / "hit.cache", std::filesystem::copy_options::recursive);
        Scene shot = shotOf({R"("name": "a")", R"("name": "b", "position": [4, 0, 0], "start": 2)"});
        const Eigen::ArrayXXd before = picture(shot, 4);
        for (Effect& effect : shot.effects)
            effect.scene = away / "hit.brisance";
        const Path file = collectScene(shot, "shot.brisance", _folder / "collected").filename();
        remove_all(away / "hit.cache");
        rename(_folder / "collected", _folder / "moved");
        const Scene moved = loadScene(_folder / "moved" / file);
        QCOMPARE(moved.effects[0].scene, moved.effects[1].scene);
        QVERIFY((picture(moved, 4) == before).all());
    }

    void exportsHaveOneCopyOfTheFilesAndAnInstanceForEach() {
        const Scene shot =
            shotOf({R"("name": "a")", R"("name": "b", "position": [10, 0, 0], "scale": 2, "start": 4)"});
        const Path out = _folder / "export";
        exportShot(stageOf(shot), {{_folder / "none", out}});
        QVERIFY(exists(out / "effect-1/shot.usda") && !exists(out / "effect-2"));

        const Outcome gltf = readWithNode("gltf.mjs", {out / "bodies.glb"});
        QVERIFY2(jsonOf(gltf.out)["issues"]["numErrors"] == 0, gltf.out.c_str());
        const Vec3 crate =
            Cache(_folder / "hit.cache").loadFrame(2)->contents().bodies.at(0).state.pose.position;
        const auto check = [&](const Outcome& outcome, const char* reader) {
            CHECK_RAN(outcome);
            const QJsonDocument found = jsonOf(readFile(_folder / "found.json"));
            QVERIFY2(found["a"]["volume"].toString().endsWith("effect-1/volume.0007.vdb"), reader);
            QVERIFY2(found["b"]["volume"].toString().endsWith("effect-1/volume.0004.vdb"), reader);
            CHECK_SAME_POINT(vectorOf(found["b"]["origin"]), Vec3(10, 0, 0), 1e-4);
            CHECK_SAME_POINT(vectorOf(found["b"]["body"]), Vec3(10, 0, 0) + 2 * crate, 1e-3);
        };
        const QStringList arguments{out.c_str(), "6", "found.json"};
        check(runProgram(
                  QStringList{readersPython(), sourcePath("tests/export/readers/pixar_effects.py").c_str()} +
                      arguments,
                  _folder / ""),
              "USD");
        for (const char* version : kBlenders) {
            remove(_folder / "found.json");
            check(runBlender(version, "blender_effects.py", arguments, _folder / ""), version);
        }
    }

    void aFarmsSeparateJobsWriteTheSameFiles() {
        const Stage stage = stageOf(shotOf({R"("name": "a", "start": 3)", R"("name": "b", "start": -2)"}));
        const ExportSettings settings{.formats = {ExportFormat::Usd, ExportFormat::Ply, ExportFormat::Gltf}};
        exportShot(stage, {{_folder / "none", _folder / "whole"}, settings});
        for (const FrameRange range : {FrameRange{7, 11}, {1, 6}})
            exportShot(stage, {{_folder / "none", _folder / "jobs", range}, settings, true, false});
        exportShot(stage, {{_folder / "none", _folder / "jobs"}, settings, false, true});
        for (const char* folder : {"", "effect-1"})
            for (const auto& [name, bytes] : contentsOf(_folder / "whole" / folder))
                QVERIFY2(name.starts_with(".") || readFile(_folder / "jobs" / folder / name) == bytes,
                         name.c_str());
    }
};

BRISANCE_TEST(PlacedEffectsTest)

} // namespace brisance

#include "PlacedEffectsTest.moc"
