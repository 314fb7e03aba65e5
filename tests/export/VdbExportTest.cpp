#include "tests/Testing.h"

#include "core/export/Export.h"
#include "core/simulation/Bake.h"
#include "tests/support/VdbReader.h"

namespace brisance {

class VdbExportTest : public QObject {
    Q_OBJECT

    const Vec3 _place{1.33, -2.17, 3.41};
    ScratchFolder _folder;
    Scene _scene = emptyBox({-3, -7, 0}, {6, 2, 7}, 0.2, Boundary::Free);

    int exportAs(const std::string& preset, std::optional<FrameRange> frames = {}) {
        return exportShot(stageOf(_scene),
                          {{_folder / "cache", _folder / preset, frames, {}, {}}, exportPreset(preset)});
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
