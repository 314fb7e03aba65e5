#include "tests/Testing.h"

#include "render/raytracer/Shading.h"
#include "tests/render/Balls.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfMultiPartOutputFile.h>
#include <ImfOutputPart.h>
#include <ImfPartType.h>
#include <QRgba64>

namespace brisance {

class CompositingTest : public QObject {
    Q_OBJECT

    static constexpr int kSide = 40;
    ScratchFolder _folder;
    /// From above, at 4 pixels to a metre, with +X to the right.
    const OrbitCamera _above{
        Vec3::Zero(), 200, 0, 90, {kSide, kSide}, 2 * std::atan(5.0 / 200) / kRadiansPerDegree};

    std::string exrOf(const char* name, int width, int height,
                      const std::function<Colour(int, int)>& colour) const {
        Picture picture{width, height, {}};
        forEachIndex(Vec3i::Zero(), {width - 1, height - 1, 0},
                     [&](const Vec3i& at) { picture.pixels.push_back({colour(at.x(), at.y())}); });
        writeExr(picture, _folder / name);
        return (_folder / name).string();
    }

    /// One pixel, with those channels in each of the named parts.
    Path layeredExr(const std::vector<std::pair<std::string, std::map<std::string, float>>>& parts) const {
        std::vector<Imf::Header> headers;
        for (const auto& [name, channels] : parts) {
            Imf::Header& header = headers.emplace_back(1, 1);
            header.setName(name);
            header.setType(Imf::SCANLINEIMAGE);
            for (const auto& channel : channels)
                header.channels().insert(channel.first, Imf::Channel(Imf::FLOAT));
        }
        Imf::MultiPartOutputFile file((_folder / "layers.exr").c_str(), headers.data(), int(headers.size()));
        for (int i = 0; i < file.parts(); ++i) {
            Imf::FrameBuffer buffer;
            for (const auto& [name, value] : parts[i].second)
                buffer.insert(name, Imf::Slice::Make(Imf::FLOAT, &value, headers[i].dataWindow()));
            Imf::OutputPart part(file, i);
            part.setFrameBuffer(buffer);
            part.writePixels(1);
        }
        return _folder / "layers.exr";
    }

    Scene overPlate() const {
        Scene scene;
        scene.render.backdrop = Backdrop::Plate;
        scene.render.plate = exrOf("plate.exr", kSide, kSide,
                                   [](int x, int) { return Colour(0.1F, 0.12F, 0.002F * float(x)); });
        scene.render.sunElevation = 45;
        scene.render.sunAzimuth = 0;
        return scene;
    }

    static Moment momentOf(const Scene& scene) { return {stageOf(scene), {}, true}; }
    static Colour whole(const Picture::Pixel& pixel) { return pixel.light + pixel.backdrop; }
    static Airborne flameAt(const Vec3f& place) {
        return {{Blob{place, 0.4F, 3, Colour::Constant(0.5F), Colour(30, 15, 3)}}, {}};
    }

private Q_SLOTS:
    void platesKeepTheirRangeAndTheirSixteenBits() {
        const std::string exr = exrOf(
            "bright.exr", 2, 2, [](int, int y) { return y == 0 ? Colour(50, 2, 0.001F) : Colour::Zero(); });
        CHECK_SAME_POINT(Plate(exr, 1).at({0.25F, 0.75F}).cast<double>(), Vec3(50, 2, 0.001), 1e-6);

        QImage deep(2, 1, QImage::Format_RGBX64);
        deep.setPixelColor(0, 0, QColor::fromRgba64(30000, 30000, 30000));
        deep.setPixelColor(1, 0, QColor::fromRgba64(30020, 30020, 30020));
        deep.save((_folder / "deep.png").c_str());
        const Plate plate(_folder / "deep.png", 1);
        CHECK_NEAR(65535 * displayFromLight(plate.at({0.25F, 0.5F}))[1], 30000, 2);
        CHECK_NEAR(65535 * displayFromLight(plate.at({0.75F, 0.5F}))[1], 30020, 2);

        replaceFile(_folder / "notes.exr", "not a picture");
        CHECK_SAYS(refusalOf([&] { return Plate(_folder / "notes.exr", 1); }), "notes.exr");
    }

    void aLayeredPlateShowsItsFinishedPicture() {
        using Channels = std::map<std::string, float>;
        const auto with = [](Channels channels, const std::string& layer, float red) {
            channels.insert({{layer + "R", red}, {layer + "G", red + 1}, {layer + "B", red + 2}});
            return channels;
        };
        const auto seen = [](const Path& file) -> Vec3 {
            return Plate(file, 1).at({0.5F, 0.5F}).cast<double>();
        };
        const Channels passes = with({{"View.Depth.Z", 9}, {"View.Combined.A", 1}}, "View.AO.", 7);
        CHECK_SAME_POINT(seen(layeredExr({{"all", with(passes, "View.Combined.", 1)}})), Vec3(1, 2, 3), 0);
        CHECK_SAME_POINT(seen(layeredExr({{"all", with(passes, "", 2)}})), Vec3(2, 3, 4), 0);
        CHECK_SAME_POINT(seen(layeredExr({{"albedo", with({}, "", 7)}, {"rgba", with({}, "", 3)}})),
                         Vec3(3, 4, 5), 0);
        CHECK_SAME_POINT(seen(layeredExr({{"all", passes}})), Vec3(7, 8, 9), 0);
        CHECK_SAME_POINT(seen(layeredExr({{"all", {{"Y", 2}, {"A", 1}, {"Z", 9}}}})), Vec3(2, 2, 2), 0);
        CHECK_SAYS(refusalOf([&] {
                       return seen(layeredExr({{"all", with(passes, "View.Emit.", 1)}}));
                   }),
                   "View.AO, View.Emit");
    }

    void aPlateIsNumberedAsByHashesOrByPrintf() {
        for (const auto& [file, pattern] : {std::pair("a.0012.exr", "a.%04d.exr"),
                                            {"b_12.exr", "b_%d.exr"},
                                            {"c%d.012.exr", "c%d.###.exr"},
                                            {"100%done.exr", "100%done.exr"}}) {
            exrOf(file, 1, 1, [](int, int) { return Colour(1, 2, 3); });
            QCOMPARE(Plate(_folder / pattern, 12).at({0.5F, 0.5F})[1], 2.0F);
        }
    }

    void anEnvironmentLightsTheGroundAndItsSunCastsShadows() {
        // An even sky of 0.2, and a sun 45° up toward +Y whose irradiance is 3.
        constexpr int rows = 90;
        const auto sun = float(3 / (4 * square(kPi / rows) * std::sin(kPi / 4)));
        Scene scene;
        scene.render.groundColour = Vec3::Ones();
        scene.render.environment = exrOf("sky.exr", 2 * rows, rows, [&](int x, int y) {
            return Colour::Constant(0.2F + ((x == 44 || x == 45) && (y == 22 || y == 23) ? sun : 0));
        });
        const Daylight day(scene.render);
        CHECK_SAME_POINT(day.toSun.cast<double>(), Vec3(0, 1, 1).normalized(), 0.03);
        CHECK_CLOSE(day.sunlight[1] * day.toSun.z() + kPi * day.ambientOn(Vec3f::UnitZ())[1],
                    3 * std::sqrt(0.5) + 0.2 * kPi, 0.02);
        CHECK_CLOSE(day.sky({1, 0, 0})[1], 0.2, 1e-5);

        scene.render.environmentRotation = -90;
        addBox(scene, {0, 0, 3}, Vec3::Ones());
        const Picture picture = tracePicture(momentOf(scene), _above, 16);
        CHECK_BETWEEN(picture.at(8, 20).light[1] / picture.at(32, 20).light[1], 0.1, 0.5);
        scene.render.environment += ".gone";
        CHECK_SAYS(refusalOf([&] { return Daylight(scene.render); }), "sky.exr.gone");
    }

    void anEnvironmentsSunLeavesNoSparklesOnPaint() {
        // An even sky of 0.2, and a sun whose irradiance is 3.
        constexpr int rows = 90;
        const auto sun = float(3 / (4 * square(kPi / rows)));
        Scene scene;
        scene.render.ground = false;
        scene.render.environment = exrOf("bright.exr", 2 * rows, rows, [&](int x, int y) {
            return Colour::Constant(0.2F + (x / 2 == 22 && y / 2 == 14 ? sun : 0));
        });
        const Moment moment = momentOf(scene);
        const Vec3f toSun = moment.daylight.toSun;
        Surfaces::Hit paint{1, Vec3f::UnitZ(), Colour::Constant(0.1F)};
        paint.roughness = 0.5F;
        Sampler sampler(0, 0, 4000);
        Eigen::ArrayXf seen(4000);
        for (float& light : seen) {
            light = shadeCoated(moment, Vec3f::Zero(), {toSun.x(), toSun.y(), -toSun.z()}, paint, sampler)[1];
            sampler.next();
        }
        CHECK_BETWEEN(seen.maxCoeff() / seen.minCoeff(), 1, 1.1);

        // Nor does haze show it through a wall.
        addBox(scene, 6 * toSun.cast<double>(), Vec3::Constant(3));
        const OrbitCamera sunward = OrbitCamera::through({"", Vec3::Zero(), toSun.cast<double>()}, {9, 9});
        CHECK_BETWEEN(tracePicture(momentOf(scene), sunward, 1).at(4, 4).light[1], 0, 0.3);
    }

    void aCatcherTakesShadowAndFirelightAndElseShowsThePlate() {
        Scene scene = overPlate();
        scene.render.groundMatte = Matte::Catcher;
        const Plate plate(scene.render.plate, 1);
        const auto filmed = [&](int x) { return plate.at({(float(x) + 0.5F) / kSide, 0.5F}); };
        const Picture bare = tracePicture(momentOf(scene), _above, 4);
        CHECK_BETWEEN((whole(bare.at(8, 20)) - filmed(8)).abs().maxCoeff(), 0, 1e-5);
        CHECK_NEAR(bare.at(8, 20).alpha, 0, 1e-5);

        addBox(scene, {0, 0, 3}, Vec3::Ones()).name = "crate";
        const Picture::Pixel shaded = tracePicture(momentOf(scene), _above, 16).at(8, 20);
        CHECK_BETWEEN(whole(shaded)[1] / filmed(8)[1], 0.1, 0.45);
        CHECK_BETWEEN((shaded.light + (1 - shaded.alpha) * filmed(8) - whole(shaded)).abs().maxCoeff(), 0,
                      1e-4);

        // A filmed crate's shadow is in the plate already.
        scene.render.catchers = "crate";
        Moment moment = momentOf(scene);
        CHECK_BETWEEN((whole(tracePicture(moment, _above, 16).at(8, 20)) - filmed(8)).abs().maxCoeff(), 0,
                      1e-5);
        moment.addCloud(flameAt({3, -3, 2}), 1e5);
        const Picture::Pixel lit = tracePicture(moment, _above, 16).at(32, 24);
        QVERIFY(lit.light[0] > 0.02 && lit.light[0] > 3 * lit.light[2]);

        scene.render.catchers = "crate, crete";
        CHECK_SAYS(refusalOf([&] { return momentOf(scene); }), "did you mean \"crate\"");
    }

    void firePassesBehindAHoldout() {
        Scene scene = overPlate();
        scene.render.ground = false;
        addBox(scene, {-2, 0, 6}, {4, 8, 1}).name = "roof";
        scene.render.holdouts = "roof";
        Moment moment = momentOf(scene);
        moment.addCloud(flameAt({0, 0, 3}), 1e5);
        const Picture picture = tracePicture(moment, _above, 4);
        QVERIFY(picture.at(21, 20).light[0] > 1 && picture.at(21, 20).alpha > 0.5);
        QVERIFY(picture.at(18, 20).light[0] == 0 && picture.at(18, 20).alpha == 0);
        CHECK_CLOSE(picture.at(18, 20).backdrop[1], 0.12, 1e-4);
    }

    void thePassesAddUpToThePicture() {
        Scene scene;
        scene.render.exposure = 1;
        addBox(scene, {-2, 0, 1}, Vec3::Ones());
        addBox(scene, {1, 1, 6}, {1, 1, 0.1}).material = Material::Glass;
        Moment moment = momentOf(scene);
        moment.addCloud(flameAt({0, 0, 3}), 1e5);
        const Picture picture = tracePicture(moment, _above, 4);
        for (std::size_t i = 0; i < picture.pixels.size(); ++i) {
            const Picture::Passes& passes = picture.passes[i];
            CHECK_BETWEEN(
                (passes.fire + passes.smoke + passes.surfaces - picture.pixels[i].light).abs().maxCoeff(), 0,
                1e-4);
        }
        const Picture::Passes& middle = picture.passes[20 * kSide + 20];
        CHECK_CLOSE(middle.fire[0], 2 * 10 * (1 - std::exp(-3 / (2 * kPi * 0.16))), 0.15);
        QVERIFY(middle.smoke[2] > 0.05 && middle.smoke[0] < middle.fire[0] / 2);
        QVERIFY(picture.passes[0].surfaces[0] > 0 && picture.passes[0].fire[0] == 0 &&
                picture.passes[0].smoke[0] < 1e-5);
    }

    void theStudiosConfigShowsThePicture() {
        const QByteArray before = qgetenv("OCIO");
        const auto restore = qScopeGuard([&] { qputenv("OCIO", before); });
        Scene scene;
        const Picture picture{1, 1, {{Colour(0.32F, 0.36F, 0.04F)}}};
        const auto shown = [&] { return toneMapped(picture, 0, ViewTransform(scene)).pixel(0, 0); };
        qunsetenv("OCIO");
        const QRgb filmic = shown();
        scene.render.display = DisplayTransform::Ocio;
        CHECK_SAYS(refusalOf(shown), "OCIO names no config");

        qputenv("OCIO", sourcePath("tests/data/settings/config.ocio").c_str());
        scene.render.display = DisplayTransform::Automatic;
        QCOMPARE(shown(), filmic);
        scene.refine.factor = 2;
        QCOMPARE(shown(), qRgb(102, 153, 51));

        QImage plate(1, 1, QImage::Format_RGB32);
        plate.fill(qRgb(102, 153, 51));
        plate.save((_folder / "shown.png").c_str());
        CHECK_SAME_POINT(Plate(_folder / "shown.png", 1, ViewTransform(scene)).at({0, 0}).cast<double>(),
                         Vec3(0.32, 0.36, 0.04), 1e-3);
        CHECK_NEAR(Plate(_folder / "shown.png", 1, ViewTransform(scene), "wide").at({0, 0})[0], 0.8, 1e-3);

        scene.render.ocioView = "raw";
        CHECK_NEAR(qGreen(shown()), 0.36 * 255, 1);
        scene.render.ocioView = "rwa";
        CHECK_SAYS(refusalOf(shown), "it has root, raw");
    }
};

BRISANCE_TEST(CompositingTest)

} // namespace brisance

#include "CompositingTest.moc"
