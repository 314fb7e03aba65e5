#include "tests/Testing.h"

#include "core/cache/Cache.h"
#include "core/simulation/Bake.h"
#include "render/raytracer/RayTracer.h"
#include "render/viewport/ClosedFaces.h"
#include "render/viewport/Viewport.h"

#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QOpenGLFramebufferObject>

namespace brisance {

class ViewportLookTest : public QObject {
    Q_OBJECT

    static constexpr int kSide = 200;

    /// A small fireball over that place, beside a wall.
    static Scene fireballAt(const Vec3& place) {
        Scene scene = emptyYard(place + Vec3(-4, -4, 0), place + Vec3(4, 4, 8), 0.25);
        scene.time = {0.004, 2};
        scene.fire.tracers = 0;
        scene.fire.flash = 0;
        scene.burning.rate = 200;
        scene.render.ground = false;
        addSphereCharge(scene, place + Vec3(0, 0, 3), 0.3, 200, 5000).fuel = 4;
        addBox(scene, place + Vec3(3, 2, 1), {0.2, 2, 2}).rotation.z() = 30;
        scene.cameras = {{"front", place + Vec3(2, -14, 5), place + Vec3(0, 0, 3), 50}};
        return scene;
    }

    static OrbitCamera cameraOf(const Scene& scene) {
        return OrbitCamera::through(scene.cameras[0], {kSide, kSide});
    }

    static std::shared_ptr<const Frame> baked(const Scene& scene) {
        const ScratchFolder folder;
        BakeOptions options;
        options.cache = folder / "cache";
        bake(stageOf(scene), options);
        return Cache(options.cache).loadFrame(1);
    }

    static QImage drawn(const Scene& scene, const Frame& frame, bool withAids) {
        QSurfaceFormat format;
        format.setVersion(3, 2);
        format.setProfile(QSurfaceFormat::CoreProfile);
        format.setOption(QSurfaceFormat::DeprecatedFunctions);
        QOffscreenSurface surface;
        surface.setFormat(format);
        surface.create();
        QOpenGLContext context;
        context.setFormat(format);
        if (!context.create() || !context.makeCurrent(&surface) || !Viewport::canUseCurrentContext())
            throw Error("There is no OpenGL");
        QOpenGLFramebufferObject target(kSide, kSide, QOpenGLFramebufferObject::Depth);
        Viewport viewport;
        viewport.initialise();
        viewport.setDomain(scene.domain);
        viewport.setAir(pictureAir(frame, scene, {}, withAids, 1.2e6));
        if (withAids) {
            const auto shapes = arrangeObjects(scene, stageOf(scene).objectModels, 0, nullptr);
            viewport.setShapes(shapes, shapes);
            viewport.setVoxels(closedFaces(shapes, frame.layout()));
            const Section section = cutSection(frame, {1, scene.domain.max.y() - 1.1}, Quantity::Pressure);
            viewport.setSection(section, paintSection(section, ColourScale::fitting(section)));
        }
        target.bind();
        viewport.draw(cameraOf(scene), kSide, kSide, false);
        QImage image = target.toImage();
        viewport.release();
        return image;
    }

    static Vec3 colourAt(const QImage& image, const Vec3i& at) {
        const QRgb pixel = image.pixel(at.x(), at.y());
        return Vec3i(qRed(pixel), qGreen(pixel), qBlue(pixel)).cast<double>();
    }

private Q_SLOTS:
    void fireAndSmokeMatchTheRender() {
        Scene scene = fireballAt(Vec3::Zero());
        const auto frame = baked(scene);
        for (const FireShading shading : {FireShading::Simple, FireShading::Scattering}) {
            for (const double stops : {0, -20}) {
                scene.fire.shading = shading;
                scene.fire.exposure = stops;
                const QImage viewport = drawn(scene, *frame, false);
                Moment moment(scene, {}, 1);
                moment.addAir(scene, *frame, {}, {});
                const Picture picture = tracePicture(moment, cameraOf(scene), 4);
                const QImage render = toneMapped(picture, 0);
                // Where the smoke hides all that lies behind it.
                Vec3 difference = Vec3::Zero();
                int count = 0;
                forEachIndex(Vec3i::Zero(), {kSide - 1, kSide - 1, 0}, [&](const Vec3i& at) {
                    if (picture.at(at.x(), at.y()).alpha > 0.99) {
                        difference += (colourAt(viewport, at) - colourAt(render, at)).cwiseAbs();
                        ++count;
                    }
                });
                QVERIFY(count > 500);
                // In 8-bit steps.
                CHECK_BETWEEN(difference.maxCoeff() / count, 0, 8);
            }
        }
    }

    void aSetInMapCoordinatesIsDrawnAsAtTheOrigin() {
        // The first is clear of the world's axes, which are drawn in colour.
        const Scene near = fireballAt({10, 10, 0});
        const Scene far = fireballAt({500010, 5400010, 2000});
        const QImage expected = drawn(near, *baked(near), true);
        const QImage seen = drawn(far, *baked(far), true);
        int changed = 0;
        forEachIndex(Vec3i::Zero(), {kSide - 1, kSide - 1, 0}, [&](const Vec3i& at) {
            changed += int((colourAt(expected, at) - colourAt(seen, at)).norm() > 20);
        });
        QVERIFY(colourAt(seen, {kSide / 2, kSide / 2, 0}).x() > 100);
        CHECK_BETWEEN(changed, 0, kSide * kSide / 500.0);
    }
};

BRISANCE_WINDOW_TEST(ViewportLookTest)

} // namespace brisance

#include "ViewportLookTest.moc"
