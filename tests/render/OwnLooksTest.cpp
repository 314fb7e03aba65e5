#include "tests/Testing.h"

#include "core/simulation/Records.h"
#include "render/camera/CameraPath.h"
#include "render/contents/DebrisLooks.h"
#include "tests/render/Balls.h"

namespace brisance {

/// Models' own materials, sparks and clods, and cameras that move.
class OwnLooksTest : public QObject {
    Q_OBJECT

    /// A square 2 m wide at the origin, which faces the distant camera. Its UVs span it.
    static Picture pictureOf(const SurfaceMaterial& material, Scene scene,
                             const std::vector<Vec3f>& colours = {}) {
        scene.objects.resize(1);
        const TriangleMesh mesh{{{-1, 0, -1}, {1, 0, -1}, {1, 0, 1}, {-1, 0, 1}}, {{0, 1, 2}, {0, 2, 3}}};
        ShownShape shape{{GroupId::Objects}, std::make_shared<Model>()};
        shape.appearance = std::make_shared<Appearance>(
            Appearance{mesh,
                       {{}, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}, colours},
                       {{2, 0, 0}},
                       std::make_shared<std::vector<SurfaceMaterial>>(1, material)});
        shape.fileMaterials = true;
        return tracePicture(Moment(scene, {shape}, 0), distantCamera(40, 40, 10), 4);
    }

    static Scene daylit() {
        Scene scene = darkSpace();
        scene.render.sun = scene.render.sky = 1;
        scene.render.sunAzimuth = -90;
        return scene;
    }

    static Picture pictureOf(const DebrisFrame& debris, const Scene& scene) {
        FrameContents contents;
        contents.debris = debris;
        Moment moment(stageOf(scene), contents, false);
        moment.debris = debris;
        return tracePicture(moment, distantCamera(80, 40, 10), 4);
    }

    static double lightIn(const Picture& picture) {
        double sum = 0;
        for (const Picture::Pixel& pixel : picture.pixels)
            sum += luminance(pixel.light);
        return sum;
    }

private Q_SLOTS:
    void aTextureLiesAsItsUvsSay() {
        const ScratchFolder folder;
        QImage image(64, 64, QImage::Format_RGB32);
        image.fill(Qt::black);
        forEachIndex(Vec3i::Zero(), {31, 31, 0},
                     [&](const Vec3i& at) { image.setPixel(at.x(), at.y(), qRgb(188, 0, 0)); });
        image.save((folder / "glow.png").c_str());
        SurfaceMaterial lamp{.emission = {2, 2, 2}};
        lamp.maps[SurfaceMaterial::kEmissionMap].file = folder / "glow.png";
        const Picture picture = pictureOf(lamp, darkSpace());
        // Against a plain lamp, since the haze dims both.
        const double plain = pictureOf({.emission = {1, 1, 1}}, darkSpace()).at(15, 15).light[0];
        CHECK_SAME_POINT(picture.at(15, 15).light.cast<double>(), Vec3(plain, 0, 0), 0.02);
        QVERIFY(picture.at(25, 15).light.isZero() && picture.at(15, 25).light.isZero());

        image.fill(Qt::green);
        image.save((folder / "glow.png").c_str());
        CHECK_CLOSE(pictureOf(lamp, darkSpace()).at(25, 25).light[1], 2 * plain, 0.01);
    }

    void metalMirrorsGlassShowsThroughAndVerticesTint() {
        const Scene scene = daylit();
        const Colour sky = Daylight(scene.render).sky(-Vec3f::UnitY());
        const Colour mirrored = pictureOf({.roughness = 0, .metal = 1}, scene).at(20, 19).light;
        CHECK_BETWEEN((mirrored / sky - 1).abs().maxCoeff(), 0, 0.1);
        const Colour matt = pictureOf({.roughness = 1}, scene).at(20, 20).light;
        QVERIFY((matt - mirrored).abs().maxCoeff() > 0.1);
        CHECK_BETWEEN(pictureOf({.opacity = 0.2F}, scene).at(20, 20).alpha, 0.05, 0.4);
        const Colour tinted =
            pictureOf({.roughness = 1}, scene, std::vector(4, Vec3f(0.5F, 1, 0))).at(20, 20).light;
        // Its sheen takes no tint.
        const Colour sheen = pictureOf({.colour = Colour::Zero(), .roughness = 1}, scene).at(20, 20).light;
        CHECK_SAME_POINT(((tinted - sheen) / (matt - sheen)).cast<double>(), Vec3(0.5, 1, 0), 1e-3);
    }

    void aSparkStreaksKeepsItsLightAndIsHidden() {
        Scene scene = darkSpace();
        scene.time = {1, 11};
        DebrisFrame debris;
        debris.sparks = {{{0, 0, 0}, {0, 0, 0}, 0.002F, 2000, 0}};
        const double expected = kPi * square(0.02) * luminance(sparkRadiance(debris.sparks[0], {}));
        CHECK_CLOSE(lightIn(pictureOf(debris, scene)), expected, 0.02);
        // Half a frame of 0.1 s at 60 m/s is 30 pixels.
        debris.sparks[0].velocity = {60, 0, 0};
        const Picture streak = pictureOf(debris, scene);
        CHECK_CLOSE(lightIn(streak), expected, 0.02);
        CHECK_CLOSE(streak.at(28, 20).light[0], streak.at(40, 20).light[0], 0.01);
        CHECK_NEAR(streak.at(58, 20).light[0] / streak.at(40, 20).light[0], 0, 1e-3);
        debris.clods = {{{0, -1, 0}, {0, 0, 0}, 0.5F, 0, 1}};
        const Picture hidden = pictureOf(debris, scene);
        QVERIFY(lightIn(hidden) == 0 && hidden.at(40, 20).alpha == 1 && hidden.at(60, 20).alpha == 0);
    }

    void keysAreSmoothAndFreeOfTheRamp() {
        Scene scene;
        scene.time = {1, 41, 24, 101};
        Camera& camera = scene.cameras.emplace_back();
        camera.keys = {{101, {0, -10, 0}, {0, 0, 0}, 20},
                       {121, {4, -10, 0}, {0, 0, 0}, 40, 90},
                       {141, {5, -10, 0}, {0, 0, 0}, 40, 90}};
        const auto x = [&](double frame) { return CameraPath(scene, &camera, nullptr).at(frame).eye().x(); };
        CHECK_NEAR(x(20), 4, 1e-9);
        CHECK_CLOSE(x(20.01) - x(20), x(20) - x(19.99), 0.01);
        const double before = x(7);
        scene.time.ramp = {{0.5, 0.01}};
        QCOMPARE(x(7), before);
        QCOMPARE(x(100), x(40));

        camera.sensor = 18;
        const OrbitCamera rolled = CameraPath(scene, &camera, nullptr).at(30);
        CHECK_CLOSE(rolled.focalPixels(), scene.render.width * 40.0 / 18, 1e-9);
        CHECK_SAME_POINT(rolled.right(), Vec3::UnitZ(), 1e-9);
        CHECK_NEAR(rollOf(rolled.forward(), rolled.up()), 90, 1e-9);
    }

    void shakeStartsWhenTheWaveArrivesAndFallsWithDistance() {
        Scene scene = emptyYard({-6, -6, 0}, {6, 6, 6}, 0.3);
        scene.time = {2, 2001};
        scene.fire.tracers = 0;
        addSphereCharge(scene, {0, 0, 1}, 0.4, 200);
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.03);
        const FrameContents baked = frameContents(simulation, 30);
        const auto turnAt = [&](double distance, double shake, int millisecond) {
            const Camera camera{.position = {0, -distance, 1}, .target = {0, 0, 1}, .shake = shake};
            return (CameraPath(scene, &camera, &baked).at(millisecond).forward() - Vec3::UnitY()).norm() /
                   kRadiansPerDegree;
        };
        // Sound takes 0.1 s over 34 m, and the shock gains a few milliseconds on it.
        CHECK_NEAR(turnAt(34, 1, 90), 0, 1e-9);
        CHECK_BETWEEN(turnAt(34, 1, 125), 0.4, 1.5);
        CHECK_CLOSE(turnAt(34, 2, 125), 2 * turnAt(34, 1, 125), 0.01);
        CHECK_CLOSE(turnAt(136.4, 1, 425), turnAt(34, 1, 125) / 2, 0.05);
        CHECK_NEAR(turnAt(34, 1, 2000), 0, 0.01);
    }
};

BRISANCE_TEST(OwnLooksTest)

} // namespace brisance

#include "OwnLooksTest.moc"
