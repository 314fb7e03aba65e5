#include "tests/Testing.h"

#include "core/gas/Simd.h"
#include "core/support/Random.h"
#include "render/optics/Soot.h"
#include "tests/render/Balls.h"

#include <tbb/task_arena.h>

namespace brisance {

class ScatteringTest : public QObject {
    Q_OBJECT

    /// A ball of smoke with a radius of 1 m, and a hot core that glows with a radiance of `glow`.
    struct Case {
        float extinction = 4;
        float albedo = 0.7F;
        float anisotropy = 0.3F;
        float sky = 0;
        float sun = 0;
        float glow = 0;
    };
    static constexpr double kVoxel = 0.05;
    static constexpr double kCore = 0.6;
    static constexpr float kHot = 2000;

    static Vec3f toSun() { return Vec3f(0.7F, 0.3F, 0.5F).normalized(); }
    static double smokeAt(const Vec3& point) { return withinBall(point, 1, 2 * kVoxel); }

    static Cloud cloudOf(const Case& c) {
        const SparseVolume gas = volumeAround(1.2, kVoxel, [&](const Vec3& point, VolumeBrick& brick, int i) {
            brick.smoke[i] = float(smokeAt(point)) * c.extinction / kSmokeArea + 1e-4F;
            brick.temperature[i] = float(kHot * withinBall(point, kCore, 4 * kVoxel));
        });
        VolumeLook look;
        look.smokeAlbedo.setConstant(c.albedo);
        look.anisotropy = c.anisotropy;
        for (int i = 0; i < VolumeLook::kEmissionSteps; ++i)
            look.emission[i].setConstant(c.glow * float(i) * VolumeLook::kKelvinPerStep / kHot);
        return {opticalVolumeOf(gas, darkSpace(), {}, {}),
                look,
                {toSun(), Colour::Constant(c.sun), [&](const Vec3f&) { return Colour::Constant(c.sky); }, {}},
                RenderQuality::Final};
    }

    /// Along +Y, over the sky.
    static double radianceOf(const Cloud& cloud, const Case& c, float x, float z) {
        double sum = 0;
        for (const float random : {0.125F, 0.375F, 0.625F, 0.875F}) {
            Gathered gathered;
            cloud.gather(gathered, {x, -5, z}, Vec3f::UnitY(), 100, 0, random);
            sum += (gathered.light[1] + gathered.transmittance * c.sky) / 4;
        }
        return sum;
    }

    /// The same by path tracing the ball itself, with Woodcock's tracking and no limit on the bounces.
    static double pathTraced(const Case& c, float x, float z, int paths) {
        Random random(1, 2);
        const auto fly = [&](Vec3& point, const Vec3& direction) {
            do {
                point += random.exponential() / c.extinction * direction;
                if (point.norm() > 1 + kVoxel && point.dot(direction) > 0)
                    return false;
            } while (random.uniform() >= smokeAt(point));
            return true;
        };
        const double g = c.anisotropy;
        const Vec3 sun = toSun().cast<double>();
        double sum = 0;
        for (int path = 0; path < paths; ++path) {
            Vec3 point(x, -1.2, z);
            Vec3 direction = Vec3::UnitY();
            double weight = 1;
            while (weight > 1e-3 && fly(point, direction)) {
                sum += weight * c.glow * withinBall(point, kCore, 4 * kVoxel);
                weight *= c.albedo;
                if (Vec3 shadow = point; c.sun > 0 && !fly(shadow, sun))
                    sum += weight * c.sun * (1 - g * g) /
                           (4 * kPi * std::pow(1 + g * g - 2 * g * direction.dot(sun), 1.5));
                const double cosine =
                    (1 + g * g - square((1 - g * g) / (1 - g + 2 * g * random.uniform()))) / (2 * g);
                const Vec3 aside =
                    Eigen::AngleAxisd(2 * kPi * random.uniform(), direction) * direction.unitOrthogonal();
                direction =
                    (cosine * direction + std::sqrt(std::max(0.0, 1 - square(cosine))) * aside).normalized();
            }
            sum += weight * c.sky;
        }
        return sum / paths;
    }

private Q_SLOTS:
    void whiteSmokeVanishesInAWhiteFurnace() {
        // The thicker it is, the more of its light is followed on the coarse lattice, which leaks.
        for (const auto& [extinction, slack] : {std::pair(0.5F, 0.005), {3.0F, 0.02}, {8.0F, 0.05}}) {
            const Case c{.extinction = extinction, .albedo = 1, .sky = 1};
            const Cloud cloud = cloudOf(c);
            for (const float x : {0.0F, 0.5F, 0.9F})
                CHECK_NEAR(radianceOf(cloud, c, x, 0.1F), 1, slack);
        }
    }

    void itAgreesWithAPathTracer() {
        for (const Case& c : {Case{.sky = 1}, Case{.sun = 3}, Case{.glow = 1},
                              Case{.extinction = 10, .albedo = 0.9F, .sun = 3}}) {
            const Cloud cloud = cloudOf(c);
            for (const auto& [x, z] : {std::pair(0.0F, 0.0F), {0.6F, 0.4F}, {-0.6F, -0.3F}}) {
                const double expected = pathTraced(c, x, z, 20000);
                // Thick cells let a little too much into deep shadow: about 1% of what the lit side has.
                CHECK_NEAR(radianceOf(cloud, c, x, z), expected, 0.1 * expected + 0.004);
            }
        }
    }

    void blackSmokeFollowsBeerAndLambert() {
        const Case c{.extinction = 1.5F, .albedo = 0, .sky = 1};
        const Cloud cloud = cloudOf(c);
        for (const float x : {0.0F, 0.3F, 0.7F})
            CHECK_CLOSE(radianceOf(cloud, c, x, 0), std::exp(-2 * 1.5 * std::sqrt(1 - x * x)), 0.02);
    }

    void aSharpBallShowsNoRingsOrSpeckle() {
        // Twelve pixels to a voxel. Along a line across the ball, the light's slope must change smoothly.
        const Case c{.extinction = 12, .sky = 0.3F, .sun = 3};
        const Cloud cloud = cloudOf(c);
        const auto at = [&](int pixel) { return radianceOf(cloud, c, float(pixel * kVoxel / 12), 0.23F); };
        for (int pixel = -190; pixel < 190; pixel += 3)
            CHECK_CLOSE(at(pixel), (at(pixel - 6) + at(pixel + 6)) / 2, 0.02);
    }

    void theSameBitsComeFromAnyThreadCount() {
        const Case c{.sky = 1, .sun = 2, .glow = 1};
        const auto with = [&](int threads) {
            return tbb::task_arena(threads).execute([&] { return radianceOf(cloudOf(c), c, 0.3F, 0.2F); });
        };
        QVERIFY(with(1) == with(2));
    }

    void everyVectorTargetAgrees() {
        const Case c{.sky = 1, .sun = 2, .glow = 1};
        const double best = radianceOf(cloudOf(c), c, 0.3F, 0.2F);
        const auto restore = qScopeGuard([] { useSimdTarget(""); });
        for (const std::string& target : simdTargets()) {
            useSimdTarget(target);
            CHECK_CLOSE(radianceOf(cloudOf(c), c, 0.3F, 0.2F), best, 5e-3);
        }
    }

    void fireRunsFromBlackThroughRedAndYellowToWhite() {
        Fire fire;
        const auto shown = [&](double share) {
            return toneMapped(flameRadiance(fire, float(share * fire.whiteHot)));
        };
        QCOMPARE(shown(0.3), Rgb({0, 0, 0}));
        QVERIFY(shown(0.62)[0] > 90 && shown(0.62)[1] < shown(0.62)[0] / 2);
        QVERIFY(shown(0.85)[1] > 190 && shown(0.85)[2] < 180);
        QVERIFY(shown(1.1)[1] > 245 && shown(1.1)[2] > 220);

        const float brightness = luminance(flameRadiance(fire, 1700));
        fire.colours = FireColours::Ramp;
        fire.flameColour = fire.hotColour = {0.1, 1, 0.2};
        QVERIFY(flameRadiance(fire, 1700)[1] > 10 * flameRadiance(fire, 1700)[0]);
        CHECK_CLOSE(luminance(flameRadiance(fire, 1700)), brightness, 1e-4);
    }

    void thickSmokeHasTheColourThatWasAskedFor() {
        // A ball's rim lets more through than a flat face does, so this looks at its middle.
        for (const float reflectance : {0.08F, 0.3F}) {
            const Case c{
                .extinction = 12, .albedo = albedoFromReflectance(reflectance, 0), .anisotropy = 0, .sky = 1};
            CHECK_CLOSE(radianceOf(cloudOf(c), c, 0, 0), reflectance, 0.25);
        }
    }

    void aFireballLightsTheGroundAsABallOfItsRadianceWould() {
        const Case c{.albedo = 0, .glow = 1};
        const Cloud cloud = cloudOf(c);
        double intensity = 0;
        forEachIndex({-20, -20, 0}, {20, 20, 0}, [&](const Vec3i& at) {
            intensity += radianceOf(cloud, c, 0.05F * float(at.x()), 0.05F * float(at.y())) * square(0.05);
        });
        CHECK_CLOSE(cloud.fireLights().irradiance({0, 0, -10}, Vec3f::UnitZ(), {}, 0.5F, 1)[1],
                    intensity / 100, 0.12);
    }
};

BRISANCE_TEST(ScatteringTest)

} // namespace brisance

#include "ScatteringTest.moc"
