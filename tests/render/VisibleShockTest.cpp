#include "tests/Testing.h"

#include "core/cache/Cache.h"
#include "core/simulation/Bake.h"
#include "render/raytracer/air/BendMap.h"
#include "render/raytracer/air/Mist.h"
#include "tests/render/Balls.h"

namespace brisance {

class VisibleShockTest : public QObject {
    Q_OBJECT

    static constexpr double kVoxel = 0.3;
    static constexpr double kPixelsPerMetre = 40;

    Scene _scene = emptyBox(Vec3::Constant(-8), Vec3::Constant(8), kVoxel, Boundary::Free);
    std::shared_ptr<const Frame> _frame;
    const OrbitCamera _camera = distantCamera(640, 16, kPixelsPerMetre);

    void bakeScene() {
        const ScratchFolder folder;
        BakeOptions options;
        options.cache = folder / "cache";
        bake(stageOf(_scene), options);
        _frame = Cache(options.cache).loadFrame(1);
    }

    Picture draw(const Scene& scene) const {
        Moment moment(scene, {}, 1);
        moment.addRefraction(scene, *_frame);
        moment.addAir(scene, *_frame, {false, false, false}, {});
        return tracePicture(moment, _camera, 4);
    }

    /// Along +X, where the overpressure first reaches half its peak.
    double frontRadius() const {
        std::vector<float> excess;
        const auto brick = std::make_unique<FrameBrick>();
        for (int step = 0; step < 80; ++step) {
            const CellAddress at = _frame->layout().address(_frame->layout().cellAt({0.1 * step, 0, 0}));
            _frame->read(at.brick, *brick);
            excess.push_back(brick->pressure[at.cell] - float(kAtmosphere));
        }
        while (excess.back() < std::ranges::max(excess) / 2)
            excess.pop_back();
        return 0.1 * double(excess.size());
    }

private Q_SLOTS:
    void initTestCase() {
        _scene.time = {0.008, 2};
        _scene.fire.tracers = 0;
        addSphereCharge(_scene, Vec3::Zero(), 0.4, 500);
        bakeScene();
    }

    void theFrontShowsAgainstAPlainSkyAndIsSharperThanAVoxel() {
        Scene scene = _scene;
        scene.render.refraction = 10;
        const QImage unseen = toneMapped(draw(scene), 0);
        scene.render.shock = 1;
        const QImage seen = toneMapped(draw(scene), 0);
        const auto change = [&](int x) { return qGray(seen.pixel(x, 4)) - qGray(unseen.pixel(x, 4)); };
        int rim = 639;
        while (rim > 320 && change(rim) == 0)
            --rim;
        CHECK_NEAR((rim - 320) / kPixelsPerMetre, frontRadius(), 2 * kVoxel);
        int most = 0;
        for (int x = rim - int(kVoxel * kPixelsPerMetre / 2); x <= rim; ++x)
            most = std::max(most, std::abs(change(x)));
        CHECK_BETWEEN(most, 6, 80);
    }

    void theShockAndTheHazeAreSetApart() {
        // In pixels, within the front and out near its rim.
        const auto shifts = [&](double shock, double refraction) {
            Scene scene = _scene;
            scene.render.shock = shock;
            scene.render.refraction = refraction;
            const Picture picture = draw(scene);
            Eigen::Array2d most(0, 0);
            for (int x = 320; x < 640; ++x) {
                double& part = most[(x - 320) / kPixelsPerMetre < 0.7 * frontRadius() ? 0 : 1];
                part = std::max<double>(part, std::abs(picture.at(x, 8).st.x() * 640 - x - 0.5));
            }
            return most;
        };
        const Eigen::Array2d together = shifts(0, 3);
        const Eigen::Array2d haze = shifts(1e-6, 3);
        QVERIFY(haze[0] > 1 && haze[1] < together[1] / 4);
        QVERIFY(shifts(1, 0)[1] > 5);
    }

    void interpolatedBendingMatchesFollowedRays() {
        const Refractor refractor = Refractor::of(*_frame, _scene.domain.boundaries, 10);
        const Lens lens = Lens::of(_camera, Vec3::Zero());
        const BendMap map(refractor, lens, RenderQuality::Final);
        Vec3f last;
        const auto keep = [&](const Vec3f&, const Vec3f& direction, float) {
            last = direction;
            return true;
        };
        double error = 0;
        double bending = 0;
        for (int x = 0; x < 640; ++x) {
            const Eigen::Vector2f place(float(x) + 0.3F, 6.6F);
            refractor.follow(lens.eye, lens.aim(place), 0.5F, keep);
            // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): `keep` changes the original.
            const Vec3f followed = last;
            map.follow(place, lens.eye, lens.aim(place), 0.5F, keep);
            error += (last - followed).norm();
            bending += (followed - lens.aim(place)).norm();
        }
        CHECK_BETWEEN(error / bending, 1e-6, 0.06);
    }

    void vapourCondensesBelowItsDewPoint() {
        // Air at 20 °C and 80% has its dew point at 16.4 °C, and saturated air at 10 °C holds 9.4 g/m³.
        QCOMPARE(condensedWater(0.8F, 293.15F, 1, 289.9F), 0.0F);
        QVERIFY(condensedWater(0.8F, 293.15F, 1, 289.2F) > 0);
        CHECK_BETWEEN(condensedWater(0.8F, 293.15F, 1, 283.15F), 1e-3, 14.3e-3 - 9.4e-3);
    }

    void humidAirCloudsOverBehindTheFront() {
        // Near a charge the shock leaves the air too warm, so this one is smaller and further on.
        _scene.time.duration = 0.016;
        _scene.charges[0].shape.radius = 0.22;
        bakeScene();
        Scene scene = _scene;
        scene.render.humidity = 0.1;
        QVERIFY(mistOf(*_frame, scene).empty());
        scene.render.humidity = 0.95;
        const Picture picture = draw(scene);
        CHECK_BETWEEN(picture.at(400, 8).alpha, 0.05, 1);
        QCOMPARE(picture.at(320 + int(frontRadius() * kPixelsPerMetre), 8).alpha, 0.0F);
    }
};

BRISANCE_TEST(VisibleShockTest)

} // namespace brisance

#include "VisibleShockTest.moc"
