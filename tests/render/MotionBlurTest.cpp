#include "tests/Testing.h"

#include "core/cache/Cache.h"
#include "core/simulation/Bake.h"
#include "tests/render/Balls.h"

namespace brisance {

class MotionBlurTest : public QObject {
    Q_OBJECT

    static constexpr double kPixelsPerMetre = 10;
    const OrbitCamera _camera = distantCamera(80, 20, kPixelsPerMetre);

    /// The variance of the alpha across the picture, in m². A blur L long adds L² / 12.
    static double spreadOf(const Picture& picture) {
        Vec3 moments = Vec3::Zero();
        forEachIndex(Vec3i::Zero(), {picture.width - 1, picture.height - 1, 0}, [&](const Vec3i& at) {
            const double x = at.x() / kPixelsPerMetre;
            moments += picture.at(at.x(), at.y()).alpha * Vec3(1, x, x * x);
        });
        return moments[2] / moments[0] - square(moments[1] / moments[0]);
    }

    /// How much longer a shutter of half a frame makes what is drawn, in metres.
    static double blurOf(Scene scene, const std::function<Picture(const Scene&)>& draw) {
        const double sharp = spreadOf(draw(scene));
        scene.render.shutter = 0.5;
        return std::sqrt(12 * std::max(0.0, spreadOf(draw(scene)) - sharp));
    }

    /// A frame lasts a tenth of a second.
    static Scene shot() {
        Scene scene = darkSpace();
        scene.time = {1, 11};
        return scene;
    }

    Picture boxAt(const Scene& scene, int frame, const BodyState& state, bool passes = false) const {
        const FrameContents contents{
            frame, scene.time.timeOf(frame), {{"box", 0, -1, Vec3::Zero(), state}}, {}, {}};
        return tracePicture(Moment(stageOf(scene), contents, passes), _camera, 8);
    }

private Q_SLOTS:
    void aBodyBlursByItsSpeedAndLessInSlowMotion() {
        Scene scene = shot();
        addBox(scene, Vec3::Zero(), Vec3::Ones(), Motion::Rigid);
        const auto draw = [&](const Scene& shown) { return boxAt(shown, 2, {{}, {60, 0, 0}}); };
        CHECK_CLOSE(blurOf(scene, draw), 60 * 0.05, 0.04);
        scene.time.ramp = {{0.5, 0.15}};
        const double exposed = scene.time.timeOf(2.25) - scene.time.timeOf(1.75);
        CHECK_BETWEEN(exposed, 0.005, 0.02);
        CHECK_CLOSE(blurOf(scene, draw), 60 * exposed, 0.1);
    }

    void aThinFastRodLeavesAnEvenStreak() {
        Scene scene = shot();
        scene.render.shutter = 0.5;
        addBox(scene, Vec3::Zero(), {0.2, 0.2, 1.6}, Motion::Rigid);
        // It is 2 pixels wide, and crosses 40.
        const Picture picture = boxAt(scene, 2, {{}, {80, 0, 0}});
        for (int y = 4; y < 16; ++y)
            for (int x = 24; x < 56; ++x)
                CHECK_CLOSE(picture.at(x, y).alpha, 2 / 40.0, 0.5);
    }

    void theFirstFrameOfARampIsAsSlowAsWhatFollows() {
        const Timing timing{1, 11, 24, 1, {{0.5, 0.01}}};
        const Shutter shutter = Shutter::of(timing, 0, 1);
        QCOMPARE(shutter.close, timing.timeOf(0.5));
        QCOMPARE(shutter.open, -shutter.close);
    }

    void aSpinningBarSweepsAnArc() {
        Scene scene = shot();
        scene.render.shutter = 0.5;
        addBox(scene, Vec3::Zero(), {1.8, 0.2, 0.2}, Motion::Rigid);
        // Half a turn about the line of sight, while the shutter is open.
        const Picture picture = boxAt(scene, 2, {{}, Vec3::Zero(), {0, kPi / 0.05, 0}});
        double ring = 0;
        for (int step = 0; step < 24; ++step)
            ring +=
                picture.at(int(40 + 6 * std::cos(step * kPi / 12)), int(10 + 6 * std::sin(step * kPi / 12)))
                    .alpha /
                24;
        CHECK_CLOSE(ring, 2 * 0.2 / (2 * kPi * 0.6), 0.3);
        QVERIFY(picture.at(40, 10).alpha > 0.9 && picture.at(40, 15).alpha + picture.at(43, 14).alpha > 0);
    }

    void aMovingCameraBlursWhatIsStill() {
        Scene scene = shot();
        addBox(scene, Vec3::Zero(), Vec3::Ones());
        OrbitCamera next = _camera;
        next.target.x() += 4;
        CHECK_CLOSE(blurOf(scene,
                           [&](const Scene& shown) {
                               return tracePicture(Moment(stageOf(shown), {2, 0.2, {}, {}, {}}, false),
                                                   _camera, 8, {}, next);
                           }),
                    2.0, 0.05);
    }

    void smokeBlursByItsVelocity() {
        const SparseVolume gas = volumeAround(0.8, 0.05, [](const Vec3& point, VolumeBrick& brick, int i) {
            brick.smoke[i] = float(0.3 * withinBall(point, 0.6, 0.1));
            brick.velocity[0][i % VolumeBrick::kVelocities] = 9;
        });
        const auto draw = [&](const Scene& scene) {
            Moment moment(stageOf(scene), {2, 0.2, {}, {}, {}}, true);
            moment.cloud = Cloud(opticalVolumeOf(gas, scene, {}, {}), VolumeLook(),
                                 volumeLightsOf(moment.daylight, moment.surfaces), RenderQuality::Final);
            moment.cloud.setMotion(MotionField::of(gas, gas.bounds(), Vec3::Zero()));
            return tracePicture(moment, _camera, 8);
        };
        CHECK_CLOSE(blurOf(shot(), draw), 9 * 0.05, 0.05);
        CHECK_CLOSE(draw(shot()).passes[10 * 80 + 40].motion.x(), 9 * 0.1 * kPixelsPerMetre, 0.02);
    }

    void lumpsRideTheFlow() {
        // The ball moves 3 pixels, and a layer gives way to the next meanwhile.
        const auto draw = [&](double time, float strength) {
            const SparseVolume gas =
                volumeAround(1.6, 0.1, [&](const Vec3& point, VolumeBrick& brick, int i) {
                    brick.smoke[i] =
                        float(0.08 * withinBall(point - Vec3(30 * (time - 0.995), 0, 0), 0.8, 0.2));
                });
            Moment moment(darkSpace(), {}, 0);
            moment.cloud =
                Cloud(opticalVolumeOf(gas, darkSpace(), {}, {}), VolumeLook(),
                      volumeLightsOf(moment.daylight, moment.surfaces), RenderQuality::Final,
                      {strength, Lumps::layersAt(time, {}), [](const Vec3f&) { return Vec3f(30, 0, 0); }});
            return tracePicture(moment, _camera, 32);
        };
        const auto difference = [](const Picture& a, const Picture& b, int shift) {
            double sum = 0;
            forEachIndex({30, 0, 0}, {50, 19, 0}, [&](const Vec3i& at) {
                sum += std::abs(a.at(at.x(), at.y()).alpha - b.at(at.x() + shift, at.y()).alpha);
            });
            return sum;
        };
        const Picture lumpy = draw(0.995, 1);
        const double added = difference(lumpy, draw(0.995, 0), 0);
        QVERIFY(added > 3);
        CHECK_BETWEEN(difference(lumpy, draw(1.005, 1), 3) / added, 0, 0.25);
    }

    void tracersBlurAsTheyFlyOutward() {
        Scene scene = emptyBox(Vec3::Constant(-3), Vec3::Constant(3), 0.25, Boundary::Free);
        scene.time = {0.0004, 2};
        scene.fire.tracers = 2000;
        scene.fire.flash = 0;
        addSphereCharge(scene, Vec3::Zero(), 0.4, 300);
        const ScratchFolder folder;
        BakeOptions options;
        options.cache = folder / "cache";
        bake(stageOf(scene), options);
        const auto frame = Cache(options.cache).loadFrame(1);
        const auto draw = [&](double shutter) {
            scene.render.shutter = shutter;
            Moment moment(stageOf(scene), frame->contents(), true);
            moment.addAir(scene, *frame, {}, {1e5});
            return tracePicture(moment, _camera, 8);
        };
        const auto softPixels = [](const Picture& picture) {
            return double(std::ranges::count_if(
                picture.pixels, [](const Picture::Pixel& p) { return p.alpha > 0.1 && p.alpha < 0.9; }));
        };
        const Picture sharp = draw(0);
        QVERIFY(sharp.passes[10 * 80 + 47].motion.x() > 1 && sharp.passes[10 * 80 + 32].motion.x() < -1);
        CHECK_BETWEEN(softPixels(draw(1)) / softPixels(sharp), 1.3, 20);
    }

    void motionVectorsPointToTheNextFrame() {
        Scene scene = shot();
        addBox(scene, Vec3::Zero(), Vec3::Ones(), Motion::Rigid);
        const Picture picture = boxAt(scene, 2, {{}, {20, 0, -5}}, true);
        CHECK_CLOSE(picture.passes[10 * 80 + 40].motion.x(), 2 * kPixelsPerMetre, 0.01);
        CHECK_CLOSE(picture.passes[10 * 80 + 40].motion.y(), -0.5 * kPixelsPerMetre, 0.01);
        CHECK_NEAR(picture.passes[0].motion.norm(), 0, 1e-3);
    }
};

BRISANCE_TEST(MotionBlurTest)

} // namespace brisance

#include "MotionBlurTest.moc"
