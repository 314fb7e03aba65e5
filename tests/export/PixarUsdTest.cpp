#include "tests/Testing.h"

#include "render/camera/OrbitCamera.h"
#include "render/optics/Light.h"
#include "render/optics/Paint.h"
#include "tests/export/DustyShot.h"
#include "tests/export/Readers.h"
#include "tests/export/StagedShot.h"
#include "tests/support/VdbReader.h"

namespace brisance {

/// Opens exports with Pixar's own USD library.
class PixarUsdTest : public QObject {
    Q_OBJECT

    QJsonDocument _read;

    /// Fails if the library warns, or any of its validators objects.
    void open(const Path& folder, int frame) {
        const Outcome outcome =
            runProgram({readersPython(), sourcePath("tests/export/readers/pixar.py").c_str(),
                        (folder / "shot.usda").c_str(), QString::number(frame)},
                       "/");
        _read = jsonOf(outcome.out);
        CHECK_RAN(outcome);
        QVERIFY2(outcome.err.empty(), outcome.err.c_str());
        QVERIFY(_read["validators"].toInt() > 20);
        QCOMPARE(_read["problems"].toString(), "");
    }

    void checkVolume(const Path& file) const {
        const QJsonValue volume = _read["volumes"][0];
        const Box extent(vectorOf(volume["extent"][0]), vectorOf(volume["extent"][1]));
        const auto grids = readVdb(file);
        QCOMPARE(std::size_t(volume["fields"].toObject().size()), grids.size());
        for (const auto& [name, grid] : grids) {
            QCOMPARE(volume["fields"][name.c_str()].toArray(), QJsonArray({name.c_str(), file.c_str()}));
            for (const VdbGrid::Voxel& voxel : grid.voxels)
                QVERIFY2(extent.contains(voxel.position), name.c_str());
        }
    }

private Q_SLOTS:
    void sampledFramesAreTheCaches() {
        const StagedShot shot;
        for (const auto& [name, frame] : {std::pair("blender", 1), {"blender", 4}, {"houdini", 3}}) {
            const ExportPreset& preset = exportPreset(name);
            const Path out = shot.exportTo(name, {preset});
            open(out, 1001 + frame);
            QCOMPARE(_read["up"].toString(), preset.yUp ? "Y" : "Z");
            checkVolume(out / numberedName("volume", 1001 + frame, "vdb"));

            const FrameContents cached = shot.frame(frame)->contents();
            QCOMPARE(std::size_t(_read["bodies"].toObject().size()), cached.bodies.size() + 1);
            for (const FrameBody& body : cached.bodies) {
                const QJsonValue found = _read["bodies"][QString::fromStdString(body.name)];
                const Box bounds = Box(preset.oriented(shot.boundsOf(body).min()))
                                       .extend(preset.oriented(shot.boundsOf(body).max()));
                CHECK_SAME_POINT(vectorOf(found["min"]), bounds.min(), 1e-4);
                CHECK_SAME_POINT(vectorOf(found["max"]), bounds.max(), 1e-4);
            }
            CHECK_SAME_POINT(vectorOf(_read["bodies"]["ball"]["materials"][0]["colour"]),
                             albedoOf(paintOf(Material::Wood).colour).matrix().cast<double>(), 1e-3);
            if (frame >= 2)
                QCOMPARE(_read["bodies"]["pane#1"]["materials"][1]["name"].toString(), "concrete_cracks");

            const std::vector<FrameTracer> tracers = cached.particles.tracers.unpacked();
            const QJsonValue fire = _read["clouds"]["fire"];
            QCOMPARE(std::size_t(fire["points"].toArray().size()), tracers.size());
            QCOMPARE(std::size_t(_read["clouds"]["dust"]["ids"].toArray().size()),
                     cached.particles.dust.size());
            for (int i = 0; const FrameTracer& tracer : tracers) {
                CHECK_SAME_POINT(vectorOf(fire["points"][i]), preset.oriented(tracer.position).cast<double>(),
                                 1e-4);
                CHECK_SAME_POINT(vectorOf(fire["velocities"][i]),
                                 playbackSpeed(shot.scene.time, frame) *
                                     preset.oriented(tracer.velocity).cast<double>(),
                                 0.02);
                QCOMPARE(fire["ids"][i++].toInteger(), tracer.id);
            }

            const OrbitCamera ours = renderCamera(shot.scene);
            const Vec3 corner = vectorOf(_read["cameras"]["hero"]["top_right"]);
            const Vec3 zUp = preset.yUp ? Vec3(corner.x(), -corner.z(), corner.y()) : corner;
            CHECK_SAME_POINT(vectorOf(_read["cameras"]["hero"]["eye"]), preset.oriented(ours.eye()), 1e-4);
            CHECK_BETWEEN((ours.project(zUp) - Pixel(48, 0)).norm(), 0, 0.01);
        }
    }

    void aRefinedShotHasItsDustAndDebris() {
        const DustyShot shot(2);
        const Path out = shot.exportLastFrame("out");
        open(out, DustyShot::kLast);
        QVERIFY(_read["volumes"][0]["fields"]["dust"].isArray());
        checkVolume(out / "volume.0003.vdb");
        const DebrisFrame debris = shot.lastDebris();
        CHECK_SAME_POINT(vectorOf(_read["clouds"]["sparks"]["points"][0]),
                         debris.origin + debris.sparks.at(0).position.cast<double>(), 1e-3);
        CHECK_SAME_POINT(vectorOf(_read["clouds"]["clods"]["points"][0]),
                         debris.origin + debris.clods.at(0).position.cast<double>(), 1e-3);
    }

    void aLongShotOpensOnlyTheFrameInUse() {
        const ScratchFolder folder;
        Scene scene = emptyBox(Vec3::Constant(-2), Vec3::Constant(2), 0.5, Boundary::Hard);
        scene.time = {0.0024, 240};
        scene.fire.tracers = 20;
        scene.cameras = {{.name = "dolly", .keys = {{1, {0, -9, 1}}, {240, {5, -9, 1}}}}};
        addSphereCharge(scene, {1, 1, 1}, 0.5, 5);
        Object& model = addBox(scene, Vec3::Zero(), Vec3::Ones());
        model.name = "model";
        model.shape.type = ShapeType::Mesh;
        model.shape.file = testModel("glTF2/BoxTextured-glTF/BoxTextured.gltf");
        bake(stageOf(scene), {folder / "cache"});
        exportShot(stageOf(scene), {{folder / "cache", folder / "out"}, {.formats = {ExportFormat::Usd}}});
        open(folder / "out", 240);
        QCOMPARE(_read["opened"].toArray(),
                 QJsonArray({"points.0240.usda", "points.manifest.usda", "shot.usda"}));
        QCOMPARE(_read["clouds"]["fire"]["ids"].toArray().size(), 20);
        CHECK_SAME_POINT(vectorOf(_read["cameras"]["dolly"]["eye"]), Vec3(5, -9, 1), 1e-4);
        QCOMPARE(_read["bodies"]["model"]["materials"][0]["texture"].toString(),
                 (folder / "out/texture.0001.png").c_str());
        QVERIFY(_read["bodies"]["model"]["uvs"].toInt() >= 24);
    }
};

BRISANCE_TEST(PixarUsdTest)

} // namespace brisance

#include "PixarUsdTest.moc"
