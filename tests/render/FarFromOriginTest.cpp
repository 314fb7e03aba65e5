#include "tests/Testing.h"

#include "core/simulation/Bake.h"
#include "render/raytracer/RenderShot.h"

namespace brisance {

class FarFromOriginTest : public QObject {
    Q_OBJECT

    /// The case's second frame, with its set moved so that the charge is over that place.
    static QImage pictureAt(const Vec3& place, FireStyle style) {
        Scene scene = loadScene(sourcePath("tests/data/far-from-origin.brisance"));
        const Vec3 shift = place - Vec3(1e5, 1e5, 0);
        for (Vec3* point : {&scene.domain.min, &scene.domain.max, &scene.charges[0].position,
                            &scene.objects[0].position, &scene.objects[1].position, &scene.probes[0].position,
                            &scene.cameras[0].position, &scene.cameras[0].target})
            *point += shift;
        scene.objects[1].motion = Motion::Fixed;
        scene.time = {0.004, 2};
        scene.fire.style = style;
        scene.turbulence.detail = style == FireStyle::Volume ? 1 : 0;
        scene.render.width = 160;
        scene.render.height = 90;
        const ScratchFolder folder;
        BakeOptions options;
        options.cache = folder / "cache";
        bake(stageOf(scene), options);
        renderShot(stageOf(scene), {{options.cache, folder / "out", FrameRange{2, 2}, {}, {}}});
        return QImage((folder / "out/frame.0002.png").c_str());
    }

private Q_SLOTS:
    void aFarSetRendersAsAtTheOrigin_data() {
        QTest::addColumn<Vec3>("place");
        QTest::addColumn<FireStyle>("style");
        QTest::newRow("tracers at 100 km") << Vec3(1e5, 1e5, 0) << FireStyle::Tracers;
        QTest::newRow("a volume in map coordinates") << Vec3(5e5, 5.4e6, 2000) << FireStyle::Volume;
    }

    void aFarSetRendersAsAtTheOrigin() {
        QFETCH(Vec3, place);
        QFETCH(FireStyle, style);
        const QImage near = pictureAt(Vec3::Zero(), style);
        const QImage far = pictureAt(place, style);
        double difference = 0;
        int fiery = 0;
        forEachIndex(Vec3i::Zero(), {near.width() - 1, near.height() - 1, 0}, [&](const Vec3i& at) {
            const QRgb expected = near.pixel(at.x(), at.y());
            difference += std::abs(qRed(expected) - qRed(far.pixel(at.x(), at.y())));
            fiery += int(qRed(expected) > qBlue(expected) + 80);
        });
        QVERIFY(fiery > 100);
        CHECK_BETWEEN(difference / (near.width() * near.height()), 0, 0.5);
    }
};

BRISANCE_TEST(FarFromOriginTest)

} // namespace brisance

#include "FarFromOriginTest.moc"
