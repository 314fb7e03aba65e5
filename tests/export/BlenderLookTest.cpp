#include "tests/Testing.h"

#include "render/raytracer/RenderShot.h"
#include "tests/export/DustyShot.h"
#include "tests/export/Readers.h"

#include <QImage>

namespace brisance {

/// Cycles, as the add-on sets it up, beside our own picture of a refined shot.
class BlenderLookTest : public QObject {
    Q_OBJECT

    DustyShot _shot{2};

    QImage ours(const std::function<void(Scene&)>& change) const {
        Scene scene = _shot.scene;
        change(scene);
        QImage picture;
        renderShot(stageOf(scene), {_shot.lastFrameInto(_shot.folder / "ours"), false, false,
                                    [&](const QImage& image) { picture = image; }});
        return picture;
    }

    /// With no other light, and none scattered, the picture is the emission and the extinction alone.
    static void showFireAlone(Scene& scene) {
        scene.render.sun = scene.render.sky = scene.debrisLook.brightness = 0;
        scene.render.ground = false;
        scene.fire.smokeColour = scene.dust.colour = Vec3::Zero();
    }

    /// The mean in 255, between blocks that are large enough to hide Cycles' noise.
    static double difference(const QImage& a, const QImage& b) {
        const auto blocks = [](const QImage& image) {
            return image.scaled(image.size() / 4, Qt::IgnoreAspectRatio, Qt::SmoothTransformation)
                .convertToFormat(QImage::Format_RGB888);
        };
        const std::array pair{blocks(a), blocks(b)};
        double sum = 0;
        for (int i = 0; i < pair[0].sizeInBytes(); ++i)
            sum += std::abs(pair[0].bits()[i] - pair[1].bits()[i]);
        return sum / double(pair[0].sizeInBytes());
    }

private Q_SLOTS:
    void initTestCase() {
        Scene& scene = _shot.scene;
        // With none of what Cycles is not given.
        scene.render = {.width = 64, .height = 48, .exposure = 0.5, .bloom = 0, .refraction = 0};
        scene.render.skyModel = SkyModel::Clear;
        scene.render.display = DisplayTransform::Filmic;
        scene.fire.detail = scene.fire.flash = 0;
        scene.fire.whiteHot = 2800;
        scene.dust.colour = {0.2, 0.9, 0.2};
        scene.dust.opacity = 4;
        scene.cameras = {{"close", {3, -11, 2}, {0, 0, 2.5}}};
    }

    void cyclesDrawsWhatWeDo_data() {
        QTest::addColumn<QString>("version");
        for (const char* version : kBlenders)
            QTest::newRow(version) << version;
    }
    void cyclesDrawsWhatWeDo() {
        QFETCH(QString, version);
        const std::string name = version.toStdString();
        const Path plain = _shot.exportLastFrame(name);
        const Path normalised = _shot.folder / (name + " normalised");
        Scene night = _shot.scene;
        showFireAlone(night);
        exportShot(stageOf(night), {_shot.lastFrameInto(normalised),
                                    {.preset = exportPreset("houdini"), .normalised = true}});
        CHECK_RAN(runBlender(name, "look.py",
                             {(plain / "report.json").c_str(), plain.c_str(), normalised.c_str()}, plain));

        const QImage cycles((plain / "cycles.png").c_str());
        QCOMPARE(cycles.size(), QSize(64, 48));
        const double apart = difference(cycles, ours([](Scene&) {}));
        // Ours has mottled ground and smoother light, and Cycles has few samples.
        CHECK_BETWEEN(apart, 0, 7);
        QVERIFY(apart < difference(cycles, ours([](Scene& scene) { scene.dust.opacity = 0; })));
        const QImage fire((normalised / "cycles.png").c_str());
        const double fireApart = difference(fire, ours(showFireAlone));
        CHECK_BETWEEN(fireApart, 0, 2);
        for (const double stops : {-1, 1})
            QVERIFY(fireApart < difference(fire, ours([&](Scene& scene) {
                                               showFireAlone(scene);
                                               scene.fire.exposure = stops;
                                           })));

        const QImage sparks = QImage((plain / "sparks.png").c_str()).convertToFormat(QImage::Format_RGB888);
        QVERIFY(std::count_if(sparks.bits(), sparks.bits() + sparks.sizeInBytes(),
                              [](int part) { return part > 128; }) > 10);

        const DebrisFrame debris = _shot.lastDebris();
        const FrameSpark& spark = debris.sparks.at(0);
        const Vec3 path =
            _shot.scene.debrisLook.streak * _shot.scene.time.timeOf(1) * spark.velocity.cast<double>();
        for (const QJsonValue seen : jsonOf(readFile(plain / "report.json")).array()) {
            QCOMPARE(std::size_t(seen["streak_ends"].toArray().size()), 2 * debris.sparks.size());
            for (const int end : {0, 1})
                CHECK_SAME_POINT(vectorOf(seen["streak_ends"][end]),
                                 debris.origin + spark.position.cast<double>() + (0.5 - end) * path,
                                 1.1 * spark.radius);
            CHECK_SAME_POINT(vectorOf(seen["clods"][0]),
                             debris.origin + debris.clods.at(0).position.cast<double>(), 1e-4);
        }
    }
};

BRISANCE_TEST(BlenderLookTest)

} // namespace brisance

#include "BlenderLookTest.moc"
