#include "tests/Testing.h"

#include "core/simulation/Bake.h"
#include "render/export/ExportShot.h"
#include "tests/Running.h"
#include "tests/export/DustyShot.h"
#include "tests/support/VdbReader.h"

namespace brisance {

class VdbExportTest : public QObject {
    Q_OBJECT

    const Vec3 _place{1.33, -2.17, 3.41};
    ScratchFolder _folder;
    Scene _scene = emptyBox({-3, -7, 0}, {6, 2, 7}, 0.2, Boundary::Free);

    int exportAs(const std::string& preset, std::optional<FrameRange> frames = {}) {
        return exportShot(stageOf(_scene),
                          {{_folder / "cache", _folder / preset, frames, {}, {}}, {exportPreset(preset)}});
    }

    std::map<std::string, VdbGrid> gridsOf(const Scene& scene, const std::string& cache, int number,
                                           ExportSettings settings) {
        settings.formats = {ExportFormat::Vdb};
        exportShot(stageOf(scene),
                   {{_folder / cache, _folder / "one", FrameRange{number, number}}, settings});
        return readVdb(_folder / "one" / numberedName("volume", number, "vdb"));
    }

private Q_SLOTS:
    void initTestCase() {
        _scene.time = {0.002, 3, 24, 1001};
        addSphereCharge(_scene, _place, 0.6, 1000).delay = 0.001;
        bake(stageOf(_scene), {_folder / "cache", 0, {}, {}, {}});
    }

    void eachPresetHasTheChargeInItsPlace_data() {
        QTest::addColumn<QString>("preset");
        for (const ExportPreset& preset : exportPresets())
            QTest::newRow(preset.name.c_str()) << preset.name.c_str();
    }
    void eachPresetHasTheChargeInItsPlace() {
        QFETCH(QString, preset);
        QCOMPARE(exportAs(preset.toStdString()), 3);
        const auto frame = [&](int number) {
            return readVdb(_folder / preset.toStdString() / numberedName("volume", number, "vdb"));
        };
        const auto empty = frame(1001);
        QCOMPARE(empty.size(), 5U);
        for (const char* name : {"density", "temperature", "flame", "vel", "overpressure"})
            QVERIFY2(empty.at(name).voxels.empty(), name);

        const Vec3 place = preset == "houdini" ? Vec3(_place.x(), _place.z(), -_place.y()) : _place;
        const auto start = frame(1002);
        CHECK_SAME_POINT(start.at("density").centroid(), place, 0.005);
        CHECK_CLOSE(start.at("density").integral(),
                    4 * kPi / 3 * 0.216 * 1000 * kAtmosphere / (287.05 * 2900), 0.005);
        CHECK_CLOSE(start.at("overpressure").largest(), 999.0, 0.002);
        CHECK_CLOSE(start.at("temperature").largest(), preset == "blender" ? 2.9 : 2900, 0.003);
        QVERIFY(start.at("density").isFog);
        QCOMPARE(start.at("density").creator.starts_with("Houdini"), preset == "houdini");

        const auto later = frame(1003);
        Vec3 outward = Vec3::Zero();
        for (const VdbGrid::Voxel& voxel : later.at("vel").voxels)
            outward += voxel.value.cwiseProduct((voxel.position - place).normalized());
        CHECK_BETWEEN(outward.minCoeff() / outward.maxCoeff(), 0.9, 1);
        CHECK_BETWEEN(outward.minCoeff(), 1e5, 1e9);
    }

    void everyVoxelIsTheCaches() {
        const auto frame = Cache(_folder / "cache").loadFrame(2);
        std::vector<FrameBrick> bricks(frame->layout().brickCount());
        for (int index = 0; index < int(bricks.size()); ++index)
            frame->read(index, bricks[index]);
        const auto gasAt = [&](const Vec3& yUp) {
            const CellAddress at =
                frame->layout().address(frame->layout().cellAt({yUp.x(), -yUp.z(), yUp.y()}));
            return bricks[at.brick].at(at.cell);
        };
        ExportSettings settings{exportPreset("houdini")};
        settings.grids = parseGrids("air_density,vel");
        settings.playbackVelocity = true;
        const auto grids = gridsOf(_scene, "cache", 1003, settings);
        QCOMPARE(grids.size(), 2U);
        // Sparse: the blast has reached a part of the domain.
        CHECK_BETWEEN(double(grids.at("air_density").voxels.size()) / double(frame->layout().cellCount()),
                      0.05, 0.5);
        for (const auto& [position, value] : grids.at("air_density").voxels)
            CHECK_CLOSE(value.x(), gasAt(position).density, 1e-5);
        QVERIFY(!grids.at("vel").voxels.empty());
        // A millisecond passes in a twenty-fourth of a second.
        for (const auto& [position, value] : grids.at("vel").voxels)
            CHECK_SAME_POINT(value, 0.024 * yUpFromZUp(gasAt(position).velocity), 1e-4);
    }

    void halfFloatsAreSmallerAndNeverOverflow() {
        ExportSettings settings{exportPreset("unreal")};
        const double mass = gridsOf(_scene, "cache", 1003, settings).at("density").integral();
        const auto fullSize = double(file_size(_folder / "one/volume.1003.vdb"));
        settings.halfFloats = true;
        CHECK_CLOSE(gridsOf(_scene, "cache", 1003, settings).at("density").integral(), mass, 1e-3);
        CHECK_BETWEEN(double(file_size(_folder / "one/volume.1003.vdb")) / fullSize, 0.3, 0.85);

        Scene hot = _scene;
        hot.time = {1e-6, 1, 24, 1};
        hot.charges[0].delay = 0;
        hot.charges[0].temperature = 2e5;
        bake(stageOf(hot), {_folder / "hot"});
        const auto grids = gridsOf(hot, "hot", 1, settings);
        CHECK_CLOSE(grids.at("temperature").largest(), 2e5, 0.003);
        QVERIFY(grids.at("overpressure").isHalf);
    }

    void fuelGivesFlameAndSmokeAndDetailRefinesThem() {
        Scene scene = emptyBox({-3, -2, 0}, {3, 4, 5}, 0.25, Boundary::Free);
        scene.time = {0.02, 2, 24, 1};
        scene.burning.rate = 60;
        addSphereCharge(scene, {0.3, 1.1, 2.5}, 0.4, 40).fuel = 3;
        bake(stageOf(scene), {_folder / "fuel"});
        const auto frame = Cache(_folder / "fuel").loadFrame(1);
        double visible = 0;
        double smoke = 0;
        double flame = 0;
        FrameBrick brick;
        for (const int index : frame->storedBricks()) {
            frame->read(index, brick);
            for (int i = 0; i < kBrickCells; ++i) {
                visible += brick.visible(i) * frame->layout().cellVolume();
                smoke += brick.smoke[i] * frame->layout().cellVolume();
                flame += brick.flame[i] * frame->layout().cellVolume();
            }
        }
        const auto plain = gridsOf(scene, "fuel", 2, {});
        QVERIFY(flame > 0 && smoke > 0);
        CHECK_CLOSE(plain.at("flame").integral(), flame, 0.01);
        CHECK_NEAR(plain.at("density").integral(), visible, smoke / 2);

        scene.turbulence.detail = 1;
        for (const ExportPreset& preset : exportPresets()) {
            const auto fine = gridsOf(scene, "fuel", 2, {preset});
            for (const char* name : {"density", "temperature", "flame"})
                CHECK_CLOSE(fine.at(name).voxelSize, 0.25 / 3, 1e-9);
            CHECK_CLOSE(fine.at("vel").voxelSize, preset.name == "unreal" ? 0.25 / 3 : 0.25, 1e-9);
            CHECK_CLOSE(fine.at("overpressure").integral(), plain.at("overpressure").integral(), 1e-6);
            for (const char* name : {"density", "flame"}) {
                CHECK_BETWEEN(fine.at(name).integral() / plain.at(name).integral(), 0.5, 2);
                CHECK_SAME_POINT(fine.at(name).centroid(), preset.oriented(plain.at(name).centroid()), 0.25);
            }
        }
    }

    void anUnrefinedVolumeHasTheTrails() {
        const DustyShot shot(1);
        const DebrisFrame debris = shot.lastDebris();
        const auto frame = Cache(shot.folder / "cache").loadFrame(DustyShot::kLast - 1);
        double gas = 0;
        FrameBrick brick;
        for (const int index : frame->storedBricks()) {
            frame->read(index, brick);
            frame->layout().forEachVoxel(
                index, [&](const Vec3i&, int i) { gas += brick.visible(i) * frame->layout().cellVolume(); });
        }
        double smoke = 0;
        double dust = 0;
        Vec3 dustMoment = Vec3::Zero();
        for (const FramePuff& puff : debris.puffs) {
            smoke += puff.smoke;
            dust += puff.dust;
            dustMoment += puff.dust * (debris.origin + puff.position.cast<double>());
        }
        QVERIFY(smoke > 0 && dust > 0);
        for (const ExportPreset& preset : exportPresets()) {
            const auto grids = readVdb(shot.exportLastFrame(preset.name, {preset}) / "volume.0003.vdb");
            // A puff is only a few voxels wide, and is warped by noise.
            CHECK_CLOSE(grids.at("density").integral() - gas, smoke, 0.25);
            CHECK_CLOSE(grids.at("dust").integral(), dust, 0.25);
            CHECK_SAME_POINT(grids.at("dust").centroid(), preset.oriented<Vec3>(dustMoment / dust), 0.4);
        }
    }

    void normalisedGridsRunFromZeroToOne() {
        ExportSettings settings{.preset = exportPreset("houdini"), .normalised = true};
        const auto charge = gridsOf(_scene, "cache", 1002, settings);
        QCOMPARE(charge.at("density").largest(), 1.0);
        CHECK_CLOSE(charge.at("temperature").largest(), 2900.0 / 5000, 0.003);
        QCOMPARE(charge.at("overpressure").integral(),
                 gridsOf(_scene, "cache", 1002, {settings.preset}).at("overpressure").integral());

        // Thin enough that nothing is clipped, so the density times its scale is what our pictures draw.
        DustyShot shot(2);
        shot.scene.fire.opacity = shot.scene.dust.opacity = 0.01;
        const auto plain = readVdb(shot.exportLastFrame("plain") / "volume.0003.vdb");
        const Path out = shot.exportLastFrame("normalised", settings);
        const auto grids = readVdb(out / "volume.0003.vdb");
        QVERIFY(!grids.contains("dust"));
        for (const char* name : {"density", "temperature", "flame"})
            CHECK_BETWEEN(grids.at(name).largest(), 1e-3, 1);
        const double scale =
            jsonOf(readFile(out / "brisance-shot.json"))["volume"]["extinction"]["density"].toDouble();
        CHECK_CLOSE(scale * grids.at("density").integral(),
                    0.01 * (14 * plain.at("density").integral() + 0.25 * plain.at("flame").integral() +
                            10 * plain.at("dust").integral()),
                    0.05);
    }

    void onlyFramesOfThisSceneAreExported() {
        QCOMPARE(exportAs("blender", FrameRange{1002, 1002}), 1);
        CHECK_SAYS(refusalOf([&] {
                       exportAs("blender", FrameRange{1, 3});
                   }),
                   "not within the scene's 1001-1003");
        _scene.charges[0].position.x() += 1;
        CHECK_SAYS(refusalOf([&] { exportAs("blender"); }), "stale");
        _scene.charges[0].position = _place;
    }

    void aFullDiskIsReportedAndKeepsTheEarlierFile() {
        exportAs("unreal");
        const Path file = _folder / "unreal/volume.1003.vdb";
        const std::string before = readFile(file);
        std::filesystem::create_symlink("/dev/full", Path(file).concat(kPartialSuffix));
        CHECK_SAYS(refusalOf<Error>([&] { exportAs("unreal"); }), "No space left");
        QVERIFY(readFile(file) == before);
    }
};

BRISANCE_TEST(VdbExportTest)

} // namespace brisance

#include "VdbExportTest.moc"
