#include "tests/Testing.h"

// Release 0.1's paths and names, on purpose. If this stops compiling, add an alias or a forwarding header.
#include "core/cache/Cache.h"
#include "core/cache/ProbeHistory.h"
#include "core/detail/Smoke.h"
#include "core/export/Collect.h"
#include "core/export/GltfExport.h"
#include "core/export/PlyExport.h"
#include "core/export/Shot.h"
#include "core/export/ShotManifest.h"
#include "core/export/UsdExport.h"
#include "core/export/VdbExport.h"
#include "core/flow/Simd.h"
#include "core/flow/hllc/Sweep.h"
#include "core/flow/slow/PressureSolver.h"
#include "core/flow/slow/SlowGas.h"
#include "core/flow/stencil/Tile.h"
#include "core/geometry/Stage.h"
#include "core/scene/Reference.h"
#include "core/scene/SceneFile.h"
#include "core/simulation/Bake.h"
#include "core/simulation/BakeEstimate.h"
#include "core/simulation/Simulation.h"
#include "core/support/Containment.h"
#include "render/export/ExportLooks.h"
#include "render/export/ExportShot.h"
#include "render/tracer/Movie.h"
#include "render/tracer/RayTracer.h"
#include "render/tracer/RenderShot.h"
#include "tests/Running.h"

#include <sstream>

namespace brisance {

/// Scripts and programs that were written against release 0.1, which every later version must run. Add to
/// them, but never change one to make it pass. They use the scene and the cache of tests/data/format-1.
class Release01Test : public QObject {
    Q_OBJECT

    ScratchFolder _folder;

    /// Runs a line of shell in the folder, where `brisance` is the program and `sbatch` is a stand-in.
    Outcome shell(const QString& line) const {
        const QString path =
            QString("PATH=%1:%2:%3")
                .arg((_folder / "bin").c_str(), brisanceProgram().parent_path().c_str(), qgetenv("PATH"));
        return runProgram({path, "sh", "-ec", line}, _folder / "");
    }

    Stage stage() const {
        ModelLibrary library;
        return prepareStage(loadScene(_folder / "shot.brisance"), library);
    }

private Q_SLOTS:
    void initTestCase() {
        copy(sourcePath("tests/data/format-1"), _folder / "", std::filesystem::copy_options::recursive);
        // It runs each task of the job at once. Jobs are submitted in the order that they depend on each
        // other.
        createFolder(_folder / "bin");
        replaceFile(
            _folder / "bin/sbatch",
            "#!/bin/sh -e\nlast=0\n"
            "for word; do case $word in --array=0-*) last=${word#--array=0-};; esac; done\n"
            "for task in $(seq 0 $last); do SLURM_ARRAY_TASK_ID=$task sh \"$word\" >&2; done\necho 1\n");
        permissions(_folder / "bin/sbatch", std::filesystem::perms::owner_all);
    }

    void commands_data() {
        QTest::addColumn<QString>("line");
        QTest::addColumn<QString>("files");
        const auto row = [](const char* name, const QString& line, const QString& files = {}) {
            QTest::newRow(name) << line << files;
        };
        row("help", "brisance --help | grep -q bake; brisance --version | grep -q '^Brisance '");
        row("reference", "brisance reference | grep -q trigger_temperature");
        row("info", "brisance info shot.brisance --set objects.crate.position=-1,0,1 | grep -q crate");
        row("bake an old cache", "brisance bake shot.brisance 2>&1 | grep -q 'up to date'");
        row("bake",
            QString("brisance bake shot.brisance --cache c --threads 1 --checkpoint 0 --simd %1 --set "
                    "domain.voxel=0.3 "
                    "--set 'charges.0.pressure=200 atm' --set charges.main.position.z=0.7")
                .arg(simdTargets().back().c_str()),
            "c/brisance-cache.json c/frame.0003.bframe c/probes.csv c/bodies.csv c/report.json");
        for (const char* preset : {"blender", "houdini", "unreal"})
            row(preset,
                QString("brisance export shot.brisance --out %1 --preset %1 --frames 1002-1003").arg(preset),
                QString(
                    "%1/volume.1002.vdb %1/fire.1003.ply %1/dust.1003.ply %1/points.1003.usda %1/bodies.glb "
                    "%1/shot.usda %1/brisance-shot.json")
                    .arg(preset));
        row("export's choices",
            "brisance export shot.brisance --cache shot.cache --out e --first-frame 1 --formats "
            "vdb,ply,gltf,usd,vti "
            "--grids density,temperature,flame,vel,overpressure,air_density --half --playback-velocity "
            "--threads 1",
            "e/volume.0001.vdb e/gas.0003.vti e/gas.pvd");
        row("estimate",
            "brisance export shot.brisance --out none --estimate | grep -q '^About '; test ! -e none");
        row("export in two steps",
            "for part in frames shot; do brisance export shot.brisance --out two --$part-only; done",
            "two/volume.1003.vdb two/shot.usda");
        row("render",
            "brisance render shot.brisance --cache shot.cache --out r --frames 7-8 --first-frame 6 --size "
            "32x18 --exr "
            "--mp4 --threads 1",
            "r/frame.0007.png r/frame.0008.exr r/movie.mp4");
        row("movie only",
            "brisance render shot.brisance --out m --size 32x18; brisance render shot.brisance --out m "
            "--movie-only",
            "m/frame.1001.png m/movie.mp4");
        row("wedge and sheet",
            "brisance wedge shot.brisance --vary charges.0.fuel=0,1 --columns 1 --size 32x18; "
            "rm shot.wedge/contact-sheet.png; brisance sheet shot.wedge --columns 1 --size 32x18",
            "shot.wedge/contact-sheet.png shot.wedge/variant.0002.brisance "
            "shot.wedge/variant.0002.cache/report.json "
            "shot.wedge/brisance-wedge.json");
        row("collect", "brisance collect shot.brisance --out moved", "moved/shot.brisance");
        row("farm",
            "brisance bake shot.brisance --cache f --slurm --sbatch=--partition=fx; "
            "brisance export shot.brisance --cache f --out fe --formats gltf,ply --slurm --chunk 2; "
            "brisance render shot.brisance --cache f --out fr --frames 1003 --size 32x18 --slurm; "
            "brisance wedge shot.brisance --vary charges.0.fuel=0 --out fw --columns 1 --size 32x18 --slurm",
            "f/report.json fe/fire.1003.ply fe/bodies.glb fr/frame.1003.png fw/contact-sheet.png");
        row("exit codes",
            "code() { status=0; brisance \"$@\" || status=$?; echo $status; }; "
            "test $(code bake missing.brisance) = 2; test $(code bake shot.brisance --nothing) = 2; "
            "test $(code export shot.brisance --out shot.brisance/x) = 1");
    }
    void commands() {
        QFETCH(QString, line);
        QFETCH(QString, files);
        CHECK_RAN(shell(line));
        for (const QString& file : files.split(' ', Qt::SkipEmptyParts))
            QVERIFY2(QFileInfo((_folder / file.toStdString()).c_str()).size() > 0, qPrintable(file));
    }

    void infoKeepsItsKeys() {
        const QJsonDocument info = jsonOf(shell("brisance info shot.brisance --json").out);
        for (const char* key : {"name", "min", "max", "voxel_volume", "triangles", "warnings", "mass"})
            QVERIFY2(info["charges"][0].toObject().contains(key) &&
                         info["objects"][0].toObject().contains(key),
                     key);
        QVERIFY(info["charges"][0]["energy"].toDouble() > 0 && info["domain"]["most_memory"].toDouble() > 0);
        CHECK_SAME_POINT(vectorOf(info["objects"][0]["centre_of_mass"]), Vec3(-1, 0, 0.25), 1e-9);
        QCOMPARE(vectorOf(info["domain"]["cells"]), Vec3(16, 12, 8));
        QVERIFY(!info["simd"].toArray().isEmpty());
    }

    void aProgramBakesExportsAndRenders() {
        const Stage shot = stage();
        QVERIFY(warningsAbout(shot).empty() && estimateBake(shot.scene).memoryBytes > 0);
        const Path cache = _folder / "program.cache";
        int ready = 0;
        const BakeResult result =
            bake(shot, {cache, 1, {}, [](const BakeProgress&) {}, [&](int frames) { ready = frames; }, 5});
        QVERIFY(result.finished && result.framesKept == 0 && ready == 3);
        QVERIFY(Cache(cache).belongsTo(shot.fingerprint));
        QCOMPARE(readProbeHistories(cache).at(0).name, "behind");

        const FrameJob job{cache, _folder / "program", FrameRange{1002, 1003}, {}, {}};
        const ExportOptions exporting{job, {exportPreset("houdini"), parseFormats("vdb,gltf")}, true, true};
        QVERIFY(estimateExport(shot, exporting) > 0);
        QCOMPARE(exportShot(shot, exporting), 2);
        QVERIFY(exists(job.out / volumeFile(1003)) && exists(job.out / kBodiesFile));

        Stage small = shot;
        small.scene.render.width = 32;
        small.scene.render.height = 18;
        QSize size;
        QCOMPARE(renderShot(small, {job, false, false, [&](const QImage& image) { size = image.size(); }}),
                 2);
        QCOMPARE(size, QSize(32, 18));
        writeMovie({job.out, frameSource(shot)}, *job.frames, 24);
        QVERIFY(exists(job.out / kMovieFile));
        QVERIFY(loadScene(collectScene(shot.scene, "shot.brisance", job.out)) == shot.scene);
    }

    void theSolversFieldsKeepTheirNames() {
        const PressureSolver::Level level({16, 4, 4});
        QVERIFY(level.guess == level.solution && level.spare == level.scratch && level.guess != level.spare);
        const auto tile = std::make_unique<Tile>();
        QVERIFY(&tile->heat == &tile->internalEnergy &&
                &tile->tentativeHeat == &tile->tentativeInternalEnergy);

        const Simulation simulation(stage());
        const SlowGas slow(simulation.gas());
        QVERIFY(slow.carried == slow.advected && slow.swelling == slow.divergenceSource);
        QVERIFY(slow.carriedCount == slow.advectedCount && slow.carriedCount <= SlowGas::kMostCarried);
        const double since = simulation.clock().slowSince;
        QCOMPARE(since, Clock::kShocks);

        const CutCell cut{.owed = 0.25, .pace = 2};
        const SolidsState::Volume saved{
            .cell = {0, 0, 0}, .volume = 1, .excess = 0, .owed = cut.owed, .pace = cut.pace};
        const Piece::Facts facts;
        QVERIFY(saved.pace == 2 && facts.borne == 0 && facts.quiet == 0 && Node().seenShift.isZero());
        QVERIFY(SweepBuffers().passages.empty());
    }

    void aForkedSandboxRepliesOrSaysWhyNot() {
        QCOMPARE(runContained([](Allowance&) { return std::string("reply"); }, 1, 2e8), "reply");
        const auto failing = [](Allowance&) -> std::string { throw Error("cause"); };
        CHECK_SAYS(refusalOf([&] { runContained(failing, 1, 2e8); }), "cause");
    }

    void aProgramUsesTheParts() {
        const Stage shot = stage();
        const Scene& scene = shot.scene;
        QCOMPARE(bakeSignature(parseScene(formatScene(scene))), bakeSignature(scene));
        CHECK_SAYS(sceneReference(), "voxel");
        Simulation simulation(shot);
        const std::uint64_t atStart = simulation.stateHash();
        QVERIFY(simulation.advanceTo(1e-4) && simulation.stateHash() != atStart);
        QVERIFY(simulation.gasAt({0, 0, 0.6}).pressure > 10 * kAtmosphere);

        const auto frame = Cache(defaultCacheFolder(_folder / "shot.brisance")).loadFrame(2);
        QVERIFY(!Smoke(*frame, scene).cells().isEmpty());
        const ExportSettings settings;
        const Shot whole{scene,         settings,        {1003, 1003}, BodyTracker(shot, {1003, 1003}).take(),
                         looksOf(shot), camerasOf(scene)};
        std::ostringstream out;
        writeVdb(out, *frame, scene, settings);
        writePly(out, pointsOf(*frame, scene).fire, settings.preset, 1);
        writeGltf(out, whole);
        writeUsd(out, whole);
        for (const char* mark : {"overpressure", "end_header", "glTF", "#usda"})
            QVERIFY2(out.view().find(mark) != std::string::npos, mark);
        CHECK_SAYS(formatShotManifest(whole), "simulated_times");

        OrbitCamera camera = renderCamera(scene);
        camera.size = {16, 9};
        const Moment moment(scene, arrangeObjects(scene, shot.objectModels, 0, nullptr), 0);
        const Picture picture = tracePicture(moment, camera, 1);
        writePng(developed(picture, scene.render.bloom), _folder / "part.png");
        QCOMPARE(QImage((_folder / "part.png").c_str()).size(), QSize(16, 9));
    }
};

BRISANCE_TEST(Release01Test)

} // namespace brisance

#include "Release01Test.moc"
