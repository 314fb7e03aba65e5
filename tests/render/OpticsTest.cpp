#include "tests/Testing.h"

#include "render/raytracer/RayTracer.h"

namespace brisance {

class OpticsTest : public QObject {
    Q_OBJECT

    const VoxelGrid _cube{Vec3::Constant(-5), 0.1, Vec3i::Constant(100)};

    Refractor refractorOf(const std::function<double(const Vec3&)>& excess, double gain) const {
        Field3<float> field(_cube, 0);
        field.forEach([&](const Vec3i& cell, float& value) { value = float(excess(_cube.centre(cell))); });
        return {field, gain};
    }

    /// The direction in which a ray along Y leaves.
    static Vec3 bent(const Refractor& refractor, float x, float z) {
        Vec3f last = Vec3f::Zero();
        refractor.follow({x, -20, z}, Vec3f::UnitY(), 0.5F, [&](const Vec3f&, const Vec3f& direction, float) {
            last = direction;
            return true;
        });
        return last.cast<double>();
    }

    static Scene night() {
        Scene scene;
        scene.render.sun = scene.render.sky = 0;
        scene.render.backdrop = Backdrop::Sky;
        scene.render.groundColour = Vec3::Ones();
        return scene;
    }

    /// Over the albedo of a small patch of ground, seen from just above it.
    static double groundLight(const Moment& moment, const Vec3& point) {
        const Picture picture = tracePicture(moment, {point, 0.001, 0, 90, {4, 4}}, 16);
        double sum = 0;
        for (const Picture::Pixel& pixel : picture.pixels)
            sum += luminance(pixel.light) / 16;
        return sum / moment.surfaces.firstHit(point.cast<float>() + Vec3f(0, 0, 0.001F), -Vec3f::UnitZ(), 1)
                         .value()
                         .albedo[0];
    }

private Q_SLOTS:
    void blackbodiesHaveTheirChromaticities() {
        Eigen::Matrix3d xyzFromSrgb;
        xyzFromSrgb << 0.4124, 0.3576, 0.1805, 0.2126, 0.7152, 0.0722, 0.0193, 0.1192, 0.9505;
        for (const auto& [kelvin, x, y] : {std::tuple(1000, 0.6528, 0.3445),
                                           {1500, 0.5857, 0.3931},
                                           {2000, 0.5267, 0.4133},
                                           {2900, 0.4442, 0.4064},
                                           {6500, 0.3135, 0.3236}}) {
            CHECK_NEAR(blackbodyChromaticity(kelvin).x(), x, 0.003);
            CHECK_NEAR(blackbodyChromaticity(kelvin).y(), y, 0.003);
            // Below 1900 K the colour lies outside sRGB.
            const Vec3 drawn = xyzFromSrgb * blackbodyColour(float(kelvin)).cast<double>().matrix();
            if (kelvin >= 2000)
                CHECK_BETWEEN((drawn.head<2>() / drawn.sum() - Eigen::Vector2d(x, y)).norm(), 0, 0.003);
        }
    }

    void theRemapIsLinearAndCanBeTurnedOff() {
        Fire fire;
        QCOMPARE(remappedTemperature(fire, float(fire.coolGas + fire.hotGas) / 2),
                 float(fire.coolShown + fire.hotShown) / 2);
        QCOMPARE(remappedTemperature(fire, 9000), 9000.0F);
        fire.remap = false;
        QCOMPARE(remappedTemperature(fire, 500), 500.0F);
    }

    void aLinearGradientBendsTowardTheDenseSide() {
        for (const double gain : {1, 10}) {
            const Vec3 out = bent(refractorOf([](const Vec3& x) { return 0.5 * x.z(); }, gain), 0.3F, 0);
            CHECK_CLOSE(out.z(), gain * 2.26e-4 * 0.5 * 10, 0.02);
            QCOMPARE(out.x(), 0.0);
        }
    }

    void aDenseSphereIsALens() {
        // A ball of radius R and index 1 + δ turns a ray at b by 2δb / √(R² − b²). Its edge is two voxels
        // soft.
        const Refractor ball =
            refractorOf([](const Vec3& x) { return 2 * (1 - std::tanh((x.norm() - 4) / 0.1)); }, 1);
        for (const double b : {1.0, 2.0, 3.0})
            CHECK_CLOSE(bent(ball, float(b), 0).x(), -2 * 4 * 2.26e-4 * b / std::sqrt(16 - b * b), 0.02);
    }

    void uniformAirBendsNothing() {
        QCOMPARE(bent(refractorOf([](const Vec3&) { return 3; }, 1000), 1, 2), Vec3(0, 1, 0));
    }

    void aUniformSlabFollowsBeerAndLambert() {
        const Scene scene = night();
        for (const float extinction : {0.02F, 0.3F, 1.2F}) {
            Medium medium = Medium::Zero();
            medium[kExtinction] = extinction;
            medium[kEmission] = 5 * extinction;
            const Cloud slab(Field3<Medium>({{-20, 0, -20}, 0.5, {80, 6, 80}}, medium),
                             Daylight(scene.render), Surfaces());
            for (const Vec3f& direction : {Vec3f(0, 1, 0), Vec3f(0.6F, 0.8F, 0)}) {
                const double expected = std::exp(-extinction * 3 / direction.y());
                Gathered gathered;
                slab.gather(gathered, {0, -4, 0}, direction, 100, 0, 0.3F);
                CHECK_CLOSE(gathered.transmittance, expected, 1e-3);
                CHECK_CLOSE(gathered.light[0], 5 * (1 - expected), 1e-3);
                CHECK_CLOSE(slab.transmittance({0, -4, 0}, direction), expected, 1e-3);
            }
        }
    }

    void splattingKeepsEachBlobsSection() {
        std::vector<Blob> blobs(20);
        for (int i = 0; i < 20; ++i)
            blobs[i] = {Vec3f(0.37F * float(i), 0.11F * float(i), 0), 0.05F * float(1 + i), 2,
                        Colour::Ones()};
        const Field3<Medium> field = splat(blobs, 1e6);
        double section = 0;
        forEachIndex(Vec3i::Zero(), field.grid().cells - Vec3i::Ones(),
                     [&](const Vec3i& cell) { section += field[cell][kExtinction]; });
        CHECK_CLOSE(section * field.grid().cellVolume(), 40.0, 0.02);
    }

    void fireLightsTheGroundByTheInverseSquareAndCastsShadows() {
        Scene scene = night();
        addBox(scene, {-3, 0, 2}, {0.2, 8, 4});
        Moment moment(scene, arrangeObjects(scene, stageOf(scene).objectModels, 0, nullptr), 0);
        moment.addCloud({{Blob{{0, 0, 4}, 0.1F, 0, Colour::Zero(), Colour::Constant(50)}}, {}}, 1e5);
        CHECK_CLOSE(groundLight(moment, {0, 0, 0}), 50 / 16.0 / kPi, 0.05);
        CHECK_CLOSE(groundLight(moment, {3, 0, 0}), 50 / 25.0 * 0.8 / kPi, 0.05);
        QCOMPARE(groundLight(moment, {-4, 0, 0}), 0.0);
    }

    void objectsAndSmokeShadeTheSun() {
        Scene scene = night();
        scene.render.sun = 1;
        scene.render.sunElevation = 90;
        addBox(scene, {-5, 0, 3}, Vec3::Ones());
        Moment moment(scene, arrangeObjects(scene, stageOf(scene).objectModels, 0, nullptr), 0);
        // A blob of optical depth 1 through its middle, and a thick one.
        moment.addCloud({{{{5, 0, 4}, 0.7F, float(2 * kPi * 0.49), Colour::Ones()},
                          {{0, 6, 4}, 0.1F, 0.01F, Colour::Ones()},
                          {{0, -7, 4}, 0.7F, 60, Colour::Ones()}},
                         {}},
                        1e6);
        const double sunlit = luminance(moment.daylight.sunlight) / kPi;
        CHECK_CLOSE(groundLight(moment, {0, 0, 0}), sunlit, 0.01);
        QCOMPARE(groundLight(moment, {-5, 0, 0}), 0.0);
        CHECK_CLOSE(groundLight(moment, {5, 0, 0}), sunlit * std::exp(-1), 0.2);
        QVERIFY(moment.cloud.colourAt({0, -7, 5.2F})[0] > 4 * moment.cloud.colourAt({0, -7, 2.8F})[0]);
    }

    void bloomSpreadsOnlyBrightLight() {
        Picture picture{64, 64, std::vector<Picture::Pixel>(std::size_t(64) * 64)};
        picture.pixels[32 * 64 + 32].light = Colour::Constant(0.4F);
        QCOMPARE(qRed(toneMapped(picture, 1).pixel(36, 32)), 0);
        picture.pixels[32 * 64 + 32].light = Colour::Constant(4000);
        QVERIFY(qRed(toneMapped(picture, 1).pixel(36, 32)) > 50);
        QCOMPARE(qRed(toneMapped(picture, 0).pixel(36, 32)), 0);
    }
};

BRISANCE_TEST(OpticsTest)

} // namespace brisance

#include "OpticsTest.moc"
