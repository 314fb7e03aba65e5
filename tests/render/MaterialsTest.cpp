#include "tests/Testing.h"

#include "core/cache/Cache.h"
#include "core/simulation/Bake.h"
#include "render/raytracer/RayTracer.h"
#include "tests/support/FractureCases.h"
#include "tests/support/SlowCases.h"

namespace brisance {

class MaterialsTest : public QObject {
    Q_OBJECT

    static std::shared_ptr<const Frame> lastFrameOf(const Scene& scene) {
        const ScratchFolder folder;
        BakeOptions options;
        options.cache = folder / "cache";
        bake(stageOf(scene), options);
        return Cache(options.cache).loadFrame(scene.time.frames - 1);
    }

    static Picture::Pixel middleOf(const Moment& moment, const Vec3& eye, const Vec3& target) {
        return tracePicture(moment, OrbitCamera::through({"", eye, target, 200}, {3, 3}), 16).at(1, 1);
    }

private Q_SLOTS:
    void glassIsSeenThroughAndMirrorsMoreAtASlant() {
        Scene scene = emptyBox(Vec3::Constant(-5), Vec3::Constant(5), 1, Boundary::Free);
        addBox(scene, Vec3::Zero(), {0.01, 3, 3});
        const auto alphaFrom = [&](Material material, const Vec3& eye) {
            scene.objects[0].material = material;
            return middleOf(Moment(scene, arrangeObjects(scene, stageOf(scene).objectModels, 0, nullptr), 0),
                            eye, Vec3::Zero())
                .alpha;
        };
        CHECK_NEAR(alphaFrom(Material::Brick, {4, 0, 0}), 1, 1e-5);
        CHECK_BETWEEN(alphaFrom(Material::Glass, {4, 0, 0}), 0.05, 0.3);
        CHECK_BETWEEN(alphaFrom(Material::Glass, {0.4, 4, 0}), 0.5, 0.9);
    }

    void aBrokenObjectShowsItsFragmentsWithTheirInnerFacesMarked() {
        Scene scene = smallWall();
        scene.time = {0.1, 2};
        const auto frame = lastFrameOf(scene);
        const auto shapes = arrangeObjects(scene, stageOf(scene).objectModels, 0.1, &frame->contents());
        QCOMPARE(shapes.size(), 2U);
        QVERIFY(!shapes[0].inner && shapes[1].inner && shapes[0].colour != shapes[1].colour);
        const auto area = [](const ShownShape& shape) {
            return shape.surface().mesh.area(shape.surface().mesh.triangles);
        };
        CHECK_CLOSE(area(shapes[0]), 2 * (2.4 * 1.8 + 0.2 * 2.4 + 0.2 * 1.8), 0.1);
        CHECK_BETWEEN(area(shapes[1]), 1, 100);
        CHECK_BETWEEN(shapes[0].bounds().max().x(), 1.9, 20);
    }

    void burningShowsAsAGlowingVolumeThatStainsTheGround() {
        Scene scene = smallFireball();
        scene.charges[0].fuel = 8;
        scene.time = {0.25, 2};
        const auto frame = lastFrameOf(scene);
        const auto sumOf = [&](AirLayers layers, int what) {
            const Airborne air = airborneOf(*frame, scene, layers, 1e6);
            double sum = 0;
            forEachIndex(Vec3i::Zero(), air.volume.grid().cells - Vec3i::Ones(),
                         [&](const Vec3i& cell) { sum += air.volume[cell][what]; });
            return sum * air.volume.grid().cellVolume();
        };
        const double shade = sumOf({}, kExtinction);
        QVERIFY(sumOf({}, kEmission) > 1 && shade > 1);
        QCOMPARE(sumOf({.fire = false}, kEmission), 0.0);

        // Detail is a look. It moves the smoke about, and leaves about as much.
        const std::uint64_t fingerprint = stageOf(scene).fingerprint;
        const double voxel = airborneOf(*frame, scene, {}, 1e7).volume.grid().voxel;
        scene.turbulence.detail = 1;
        scene.turbulence.resolution = 4;
        QCOMPARE(stageOf(scene).fingerprint, fingerprint);
        CHECK_CLOSE(airborneOf(*frame, scene, {}, 1e7).volume.grid().voxel, voxel / 2, 1e-9);
        CHECK_CLOSE(sumOf({}, kExtinction), shade, 0.35);

        Moment moment(scene, {}, 1);
        const float clean = luminance(middleOf(moment, {0, -1, 3}, Vec3::Zero()).light);
        moment.addStains(*frame);
        CHECK_BETWEEN(luminance(middleOf(moment, {0, -1, 3}, Vec3::Zero()).light) / clean, 0.01, 0.8);
    }
};

BRISANCE_TEST(MaterialsTest)

} // namespace brisance

#include "MaterialsTest.moc"
