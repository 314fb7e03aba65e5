#include "tests/Testing.h"

#include "core/cache/Cache.h"
#include "core/gas/Simd.h"
#include "tests/Running.h"
#include "tests/support/VdbReader.h"

#include <QImage>

namespace brisance {

/// Drives the real program, with no display.
class CommandLineTest : public QObject {
    Q_OBJECT

    ScratchFolder _folder;
    const QString _barrier = sourcePath("examples/barrier.brisance").c_str();

    Outcome run(const QStringList& arguments) const {
        return runProgram(brisanceCommand(arguments), _folder / "");
    }

private Q_SLOTS:
    void aPresetIsWrittenAtAnySize() {
        const QStringList command{"new", "--preset", "air-burst",         "--size",
                                  "40",  "--out",    "shots/new.brisance"};
        CHECK_RAN(run(command));
        const QJsonDocument info = jsonOf(run({"info", "shots/new.brisance", "--json"}).out);
        CHECK_CLOSE(info["charges"][0]["fireball"].toDouble(), 40, 1e-6);
        for (const auto& [more, cause] :
             {std::pair<QStringList, const char*>(command, "exists already"),
              {{"new", "--preset", "airburst", "--out", "a.brisance"}, "did you mean \"air-burst\""},
              {{"new", "--size", "0", "--out", "a.brisance"}, "may be from"}}) {
            const Outcome refused = run(more);
            QCOMPARE(refused.code, 2);
            CHECK_SAYS(refused.err, cause);
        }
        QVERIFY(!exists(_folder / "a.brisance"));
    }

    void sodsTubeFromASceneFile() {
        // Sod's states, with 100 kPa and 1 kg/m³ as the units.
        replaceFile(_folder / "sod.brisance", R"({"format": 1,
            "domain": {"min": [0, 0, 0], "max": [1, 0.01, 0.01], "voxel": 0.0025, "boundaries":
                {"x_min": "hard", "x_max": "hard", "y_min": "hard", "y_max": "hard", "z_max": "hard"}},
            "air": {"pressure": "10 kPa", "temperature": 278.697, "gravity": 0}, "time": {"duration": 7.9057e-4, "frames": 2},
            "charges": [{"shape": {"type": "box"}, "pressure": "1 bar", "temperature": 348.371}],
            "probes": [{"name": "left", "position": [0.6, 0, 0]}, {"name": "right", "position": [0.85, 0, 0]}]})");
        const Outcome baked = run({"bake", "sod.brisance", "--threads", "1"});
        QVERIFY2(baked.code == 0 && baked.out.empty(), baked.err.c_str());
        CHECK_SAYS(baked.err, " left\n");

        const auto rows = split(trimmed(readFile(_folder / "sod.cache/probes.csv")), '\n');
        for (const auto& [row, density] :
             {std::pair(rows[rows.size() - 2], 0.42632), {rows.back(), 0.26557}}) {
            const auto number = [fields = split(row, ',')](int i) {
                return parseQuantity(fields.at(i), Dimension::None);
            };
            CHECK_CLOSE(number(2), 0.30313e5, 0.003);
            CHECK_CLOSE(number(3), density, 0.003);
            CHECK_CLOSE(number(5), 0.92745 * std::sqrt(1e5), 0.003);
        }
        const QJsonDocument report = jsonOf(readFile(_folder / "sod.cache/report.json"));
        QCOMPARE(report["simd"].toString().toStdString(), simdTargets().front());
        QCOMPARE(report["threads"].toInt(), 1);

        QCOMPARE(
            run({"bake", "sod.brisance", "--cache", "plain", "--simd", simdTargets().back().c_str()}).code,
            0);
        QCOMPARE(jsonOf(readFile(_folder / "plain/report.json"))["simd"].toString().toStdString(),
                 simdTargets().back());
    }

    void bakesExportsAndRendersWithOverrides() {
        const QStringList shot{_barrier,
                               "--cache",
                               "my cache",
                               "--set",
                               "domain.voxel=0.5",
                               "--set",
                               "charges.0.pressure=500 atm"};
        QCOMPARE(run(QStringList{"bake"} + shot).code, 0);
        QCOMPARE(run(QStringList{"export", "--out", "out", "--frames", "1-2"} + shot).code, 0);
        CHECK_CLOSE(readVdb(_folder / "out/volume.0001.vdb").at("overpressure").integral(), 0.52 * 499, 0.01);
        QVERIFY(exists(_folder / "out/volume.0002.vdb") && !exists(_folder / "out/volume.0003.vdb"));
        QCOMPARE(run(QStringList{"render", "--out", "out", "--frames", "3", "--size", "96x54", "--set",
                                 "fire.exposure=1"} +
                     shot)
                     .code,
                 0);
        QCOMPARE(QImage((_folder / "out/frame.0003.png").c_str()).size(), QSize(96, 54));
    }

    void exportTakesItsChoices() {
        const QStringList shot{_barrier,           "--cache", "coarse",          "--set",
                               "domain.voxel=0.8", "--set",   "fire.tracers=100"};
        CHECK_RAN(run(QStringList{"bake"} + shot));
        const QStringList command =
            QStringList{"export",    "--out",  "chosen",    "--first-frame", "1001",    "--frames",
                        "1002-1003", "--half", "--formats", "VDB, vti",      "--grids", "air_density,vel"} +
            shot;
        CHECK_SAYS(run(command + QStringList{"--estimate"}).out, " kB");
        QVERIFY(!exists(_folder / "chosen"));
        CHECK_RAN(run(command));
        std::vector<std::string> names;
        for (const auto& [name, bytes] : contentsOf(_folder / "chosen"))
            names.push_back(name);
        QCOMPARE(joined(names, " "),
                 "brisance-readme.txt brisance-shot.json brisance-sky.exr gas.1002.vti gas.1003.vti gas.pvd "
                 "io_import_brisance.zip volume.1002.vdb volume.1003.vdb");
        const auto grids = readVdb(_folder / "chosen/volume.1003.vdb");
        QVERIFY(grids.size() == 2 && grids.at("air_density").isHalf && grids.at("vel").isHalf);
    }

    void theFramesOfAnotherBakeAreNeverFinishedAsCurrent() {
        const auto attempt = [&](QStringList command, const QString& wall) {
            if (command[0] != "bake")
                command << "--out=mixed"
                        << "--first-frame=101"
                        << "--frames=101-102"
                        << "--threads=1";
            if (command[0] == "render")
                command << "--size=32x18";
            return run(command << _barrier << "--cache=moved"
                               << "--set=domain.voxel=0.8"
                               << "--set=fire.tracers=100"
                               << "--set=objects.0.position.x=" + wall);
        };
        CHECK_RAN(attempt({"bake"}, "3"));
        CHECK_SAYS(attempt({"export", "--shot-only"}, "3").err, "volume.0101.vdb\" is missing");
        for (const QStringList& command : QList<QStringList>{{"export", "--frames-only"},
                                                             {"export", "--shot-only"},
                                                             {"render"},
                                                             {"render", "--movie-only"}})
            CHECK_RAN(attempt(command, "3"));
        QVERIFY(exists(_folder / "mixed/movie.mp4") && exists(_folder / "mixed/shot.usda"));
        CHECK_SAYS(attempt({"export", "--shot-only", "--preset=houdini"}, "3").err, "same preset");
        CHECK_RAN(attempt({"bake"}, "5"));
        CHECK_SAYS(attempt({"export", "--shot-only"}, "5").err, "not made from the scene as it is now");
        CHECK_SAYS(attempt({"render", "--movie-only"}, "5").err, "not made from the scene as it is now");
        CHECK_RAN(attempt({"render", "--mp4"}, "5"));
    }

    void aPressureThatLacksItsUnitIsPointedOut() {
        const auto bakeAt = [&](const QString& pressure) {
            return run({"bake", _barrier, "--cache=weak", "--set=domain.voxel=1",
                        "--set=charges.0.pressure=" + pressure})
                .err;
        };
        CHECK_SAYS(bakeAt("500"), "a bare number is pascals");
        QVERIFY(bakeAt("500 atm").find("pascals") == std::string::npos);
    }

    void infoDescribesTheScene() {
        const QJsonDocument info = jsonOf(run({"info", _barrier, "--json"}).out);
        QCOMPARE(info["charges"][0]["name"].toString(), "charge");
        CHECK_CLOSE(info["charges"][0]["voxel_volume"].toDouble(), 0.52, 0.002);
        CHECK_CLOSE(info["objects"][0]["voxel_volume"].toDouble(), 14.4, 1e-6);
        QCOMPARE(info["objects"][0]["min"][1].toDouble(), -4.0);
        QCOMPARE(info["objects"][0]["max"][2].toDouble(), 3.0);
        CHECK_SAYS(run({"info", _barrier}).out, "101 × 101 × 101");
        const QJsonDocument fuel = jsonOf(run({"info", _barrier, "--json", "--set", "charges.0.kind=fuel",
                                               "--set", "charges.0.fuel_mass=3"})
                                              .out);
        QCOMPARE(fuel["charges"][0]["mass"].toDouble(), 3.0);
        CHECK_CLOSE(fuel["charges"][0]["energy"].toDouble(), 3 * 43e6, 1e-6);
    }

    void faultsHaveTheirExitCodes() {
        const auto check = [&](const QStringList& arguments, int code, const char* message) {
            const Outcome outcome = run(arguments);
            QVERIFY2(outcome.code == code && outcome.out.empty(), outcome.err.c_str());
            CHECK_SAYS(outcome.err, message);
        };
        replaceFile(_folder / "file", "");
        check({"bake"}, 2, "SCENE");
        check({"bake", "nowhere.brisance"}, 2, "nowhere.brisance");
        check({"nowhere.brisance"}, 2, "nowhere.brisance");
        check({"bake", _barrier, "--threads", "0"}, 2, "--threads");
        check({"info", _barrier, "--set", "air.gravty=1"}, 2, "gravity");
        check({"export", _barrier, "--cache", "none", "--out", "x"}, 2, "Bake the scene first");
        check({"export", _barrier, "--out", "x", "--frames", "1-"}, 2, "--frames");
        check({"export", _barrier, "--out", "x", "--preset", "maya"}, 2, "blender, houdini, unreal");
        check({"bake", _barrier, "--cache", "file/cache"}, 1, "Cannot create");
        check({"render", _barrier, "--out", "x", "--size", "big"}, 2, "1920x1080");
        check({"render", _barrier, "--out", "x", "--size", "99999x9"}, 2, "--size");
        check({"export", _barrier, "--cache", "none", "--out", "x", "--estimate"}, 2, "Bake the scene first");
        check({"bkae", _barrier}, 2, "did you mean \"bake\"");
        check({"export", _barrier, "--out", "x", "--grids", "heat"}, 2, "density, temperature");
        check({"wedge", _barrier, "--out", "x", "--vary", "charges.0.fuel"}, 2, "KEY=A,B,C");
        check({"wedge", _barrier, "--out", "x", "--vary", "charges.0.fuel=1,-1"}, 2, "out of range");
        check({"render", _barrier, "--out", "x", "--chunk", "2"}, 2, "--slurm");
        QVERIFY(!exists(_folder / "x"));
        check({}, 1, "no display");
    }

    void anInterruptedBakeResumes() {
        const QStringList shot{"bake", _barrier, "--set", "time.duration=60 ms", "--cache"};
        QProcess process;
        startProgram(process, brisanceCommand(shot + QStringList{"broken"}), _folder / "");
        QTRY_VERIFY_WITH_TIMEOUT(Cache(_folder / "broken").frameCount() >= 2, 60000);
        process.terminate();
        process.waitForFinished(-1);
        QCOMPARE(process.exitCode(), 1);
        CHECK_SAYS(run(shot + QStringList{"broken"}).err, "resuming");
        QCOMPARE(run(shot + QStringList{"whole"}).code, 0);
        QCOMPARE(jsonOf(readFile(_folder / "broken/report.json"))["state_hash"],
                 jsonOf(readFile(_folder / "whole/report.json"))["state_hash"]);
    }
};

BRISANCE_TEST(CommandLineTest)

} // namespace brisance

#include "CommandLineTest.moc"
