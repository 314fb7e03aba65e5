#include "tests/Testing.h"

#include "core/simulation/Bake.h"
#include "render/export/ExportShot.h"
#include "render/raytracer/RenderShot.h"
#include "tests/export/Readers.h"

namespace brisance {

/// Models and a camera are made in a real Blender, go through a shot, and come back.
class RoundTripTest : public QObject {
    Q_OBJECT

    static constexpr int kFrames = 7;
    ScratchFolder _folder;
    QJsonDocument _made;

    Outcome blender(const QString& version, const char* action) const {
        return runBlender(
            version.toStdString(), "round_trip.py",
            {action, (_folder / "").c_str(), sourcePath("resources/blender/io_import_brisance.py").c_str()},
            _folder / "");
    }

    /// The marker plays its animation, the camera follows its file, and the crate is thrown, out of sight.
    Stage shot(const std::string& extension) const {
        Scene scene = emptyYard({-4, -4, 0}, {4, 4, 6}, 0.5);
        scene.time = {(kFrames - 1) / 24.0, kFrames};
        scene.render = {.width = 320,
                        .height = 180,
                        .samples = 16,
                        .bloom = 0,
                        .refraction = 0,
                        .ground = false,
                        .sun = 0,
                        .sky = 0};
        for (const std::string name : {"marker", "crate"}) {
            Object& object = scene.objects.emplace_back();
            object.name = name;
            object.shape.type = ShapeType::Mesh;
            object.shape.file = _folder / (name + extension);
            object.motion = Motion::Keyframed;
        }
        scene.objects[1].motion = Motion::Rigid;
        scene.objects[1].position = {-3, -3, 1};
        scene.objects[1].velocity = {-4, 0, 2};
        scene.objects[1].angularVelocity = {200, 100, 0};
        scene.cameras = {{.name = "shot", .file = _folder / ("camera" + extension)}};
        Stage stage = stageOf(scene);
        bake(stage, {_folder / "cache"});
        return stage;
    }

    static Vec3 centreOfBlue(const QImage& image) {
        Vec3 sum = Vec3::Zero();
        forEachIndex(Vec3i::Zero(), {image.width() - 1, image.height() - 1, 0}, [&](const Vec3i& at) {
            sum += qBlue(image.pixel(at.x(), at.y())) * Vec3(at.x() + 0.5, at.y() + 0.5, 1);
        });
        return {sum.x() / sum.z(), sum.y() / sum.z(), 0};
    }

private Q_SLOTS:
    void initTestCase() {
        CHECK_RAN(blender(kBlenders[0], "make"));
        _made = jsonOf(readFile(_folder / "make.json"));
    }

    void itComesBackAsItWent_data() {
        QTest::addColumn<QString>("extension");
        QTest::addColumn<QString>("reader");
        QTest::newRow("glTF") << ".glb" << kBlenders[0];
        QTest::newRow("FBX") << ".fbx" << kBlenders[0];
        QTest::newRow("glTF, into the newest Blender") << ".glb" << kBlenders[1];
    }
    void itComesBackAsItWent() {
        QFETCH(QString, extension);
        QFETCH(QString, reader);
        const Stage stage = shot(extension.toStdString());
        std::vector<Vec3> rendered;
        renderShot(stage, {{_folder / "cache", _folder / "render"}, false, false, [&](const QImage& image) {
                               rendered.push_back(centreOfBlue(image));
                           }});
        exportShot(stage, {{_folder / "cache", _folder / "export"}});
        CHECK_RAN(blender(reader, "read"));
        const QJsonDocument back = jsonOf(readFile(_folder / "read.json"));
        for (int frame = 0; frame < kFrames; ++frame) {
            CHECK_SAME_POINT(rendered.at(frame), vectorOf(_made["marker"][frame]), 0.5);
            CHECK_SAME_POINT(rendered.at(frame), vectorOf(back["marker"][frame]), 0.5);
        }
        QCOMPARE(back["texels"].toArray().size(), 24);
        QCOMPARE(back["texels"], _made["texels"]);
        QVERIFY(!back["driver_has_mesh"].toBool());
        CHECK_SAME_POINT(
            vectorOf(back["driven"]),
            Cache(_folder / "cache").loadFrame(kFrames - 1)->contents().bodies.at(1).state.pose.position,
            1e-3);

        for (const char* name : {"bodies.glb", "motion.glb"}) {
            const Outcome validated = readWithNode("gltf.mjs", {_folder / "export" / name});
            QVERIFY2(jsonOf(validated.out)["issues"]["numErrors"].toInt(1) == 0, validated.out.c_str());
        }
        const std::string usd = readFile(_folder / "export/shot.usda");
        CHECK_SAYS(usd, "asset inputs:file = @./texture.0001.png@");
        CHECK_SAYS(usd, "primvars:st");
        QCOMPARE(QImage((_folder / "export/texture.0001.png").c_str()).size(), QSize(15, 15));
    }
};

BRISANCE_TEST(RoundTripTest)

} // namespace brisance

#include "RoundTripTest.moc"
