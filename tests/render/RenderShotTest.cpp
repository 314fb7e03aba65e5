#include "tests/Testing.h"

#include "core/scene/Parameter.h"
#include "core/simulation/Bake.h"
#include "render/raytracer/RenderShot.h"

#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputFile.h>
#include <QProcess>

namespace brisance {

class RenderShotTest : public QObject {
    Q_OBJECT

    static constexpr int kWide = 161;
    static constexpr int kHigh = 91;

    ScratchFolder _folder;
    const Path _out = _folder / "100% $out";
    Scene _baked = emptyBox(Vec3::Constant(-8), Vec3::Constant(8), 0.25, Boundary::Free);

    void render(const Scene& scene, int first, int last, bool mp4 = false) const {
        renderShot(stageOf(scene),
                   {{_folder / "cache", _out, FrameRange{first, last}, {}, {}}, true, mp4, {}});
    }

    QImage png(int number) const { return QImage((_out / numberedName("frame", number, "png")).c_str()); }

    /// Indexed (x, y), from the top left.
    Eigen::ArrayXXf channel(int number, const char* name) const {
        Eigen::ArrayXXf values = Eigen::ArrayXXf::Zero(kWide, kHigh);
        Imf::InputFile file((_out / numberedName("frame", number, "exr")).c_str());
        Imf::FrameBuffer buffer;
        buffer.insert(name, Imf::Slice::Make(Imf::FLOAT, values.data(), file.header().dataWindow()));
        file.setFrameBuffer(buffer);
        file.readPixels(0, kHigh - 1);
        return values;
    }

    QByteArray movieSays(const QString& entries) const {
        QProcess probe;
        probe.start("ffprobe", {"-v", "error", "-show_entries", "stream=" + entries, "-of", "csv=p=0",
                                (_out / "movie.mp4").c_str()});
        probe.waitForFinished();
        return probe.readAllStandardOutput().trimmed();
    }

private Q_SLOTS:
    void initTestCase() {
        _baked.time = {0.004, 5, 24, 11};
        _baked.fire.tracers = 5000;
        _baked.render.width = kWide;
        _baked.render.height = kHigh;
        _baked.cameras = {{"front", {0, -30, 0}, {0, 0, 0}, 36}, {"away", {0, -30, 0}, {0, -40, 0}, 36}};
        addSphereCharge(_baked, Vec3::Zero(), 0.5, 1000).delay = 0.001;
        addBox(_baked, {-12, 1, 0}, Vec3::Constant(2));
        bake(stageOf(_baked), {_folder / "cache", 0, {}, {}, {}});
    }

    void noLookMakesTheBakeStale() {
        const std::uint64_t fingerprint = stageOf(_baked).fingerprint;
        Scene scene = _baked;
        scene.cameras.pop_back();
        scene.render = {"front", 7, 7, 7, 7, 7, 7, Backdrop::Plate, "x.png", false, Vec3::Zero(), 7, 7, 7, 7};
        scene.fire = {scene.fire.tracers, 7, 7, 7, 2, 7, Vec3::Zero(), false, 7, 7, 7, 7};
        scene.dust.size = scene.dust.spread = scene.dust.opacity = 7;
        scene.dust.colour.setZero();
        for (const char* look :
             {"fire.shading=scattering", "fire.white_hot=1900", "fire.colours=ramp", "render.quality=preview",
              "render.shutter=0.5", "render.shock=1", "render.humidity=0.9", "render.sky_model=clear",
              "render.environment=sky.exr", "render.ground_matte=catcher", "render.display=ocio"})
            QCOMPARE(stageOf(parseScene(formatScene(_baked), {}, {look})).fingerprint, fingerprint);
        QCOMPARE(stageOf(scene).fingerprint, fingerprint);
        scene.fire.tracers += 1;
        CHECK_SAYS(refusalOf([&] { render(scene, 11, 11); }), "stale");
    }

    void theFlashGivesWayToFire() {
        render(_baked, 11, 14);
        const auto peak = [&](int number) { return channel(number, "G").maxCoeff(); };
        CHECK_BETWEEN(peak(11), 0.01, 1);
        CHECK_BETWEEN(peak(12), 10, 1e4);
        CHECK_BETWEEN(peak(14), 0.01, peak(12) / 5);
        QCOMPARE(png(14).size(), QSize(kWide, kHigh));
        QVERIFY(channel(14, "A")(80, 45) > 0.9 && channel(11, "A")(80, 45) == 0);

        Scene scene = _baked;
        scene.render.camera = "away";
        render(scene, 14, 14);
        QCOMPARE(channel(14, "A").maxCoeff(), 0.0F);
        scene.render.camera = "awya";
        CHECK_SAYS(refusalOf([&] { render(scene, 14, 14); }), "did you mean \"away\"");
    }

    void theExrHasAlphaDepthAndAnStMap() {
        Scene scene = _baked;
        scene.render.refraction = 20;
        render(scene, 11, 15);
        // The box's face is 30 m away and 12 m to the left, and the lens is as long as the sensor is wide.
        const int box = int(kWide * (0.5 - 12.0 / 30));
        QCOMPARE(channel(11, "A")(box, 45), 1.0F);
        CHECK_NEAR(channel(11, "Z")(box, 45), 30, 1e-3);
        QVERIFY(channel(11, "Z")(150, 5) > 1e9 && channel(11, "R")(150, 5) == 0);
        for (const auto& [x, y] : {std::pair(0, 0), {box, 45}, {100, 70}}) {
            CHECK_NEAR(channel(11, "stmap.R")(x, y), (x + 0.5) / kWide, 1e-5);
            CHECK_NEAR(channel(11, "stmap.G")(x, y), 1 - (y + 0.5) / kHigh, 1e-5);
        }
        const Eigen::ArrayXXf shift = (channel(15, "stmap.R") - channel(11, "stmap.R")) * kWide;
        CHECK_BETWEEN(shift.abs().maxCoeff(), 0.5, 20);
        CHECK_BETWEEN(shift.rightCols(5).abs().maxCoeff(), 0, 0.01);
    }

    void theExrsPassesAddUpUnderEitherShading() {
        Scene scene = _baked;
        for (const FireShading shading : {FireShading::Simple, FireShading::Scattering}) {
            scene.fire.shading = shading;
            render(scene, 14, 14);
            const Eigen::ArrayXXf sum =
                channel(14, "fire.R") + channel(14, "smoke.R") + channel(14, "surfaces.R");
            CHECK_BETWEEN((sum - channel(14, "R")).abs().maxCoeff(), 0, 1e-3);
            QVERIFY(channel(14, "fire.R").maxCoeff() > 0.01 && channel(14, "smoke.B").maxCoeff() > 0.001);
            QVERIFY(channel(14, "forward.u").maxCoeff() > 0.1 && channel(14, "forward.v").minCoeff() < -0.1);
        }
    }

    void aPlateComesThroughUnchangedAndIsBentAsTheStMapSays() {
        QImage plate(kWide, kHigh, QImage::Format_RGB32);
        forEachIndex(Vec3i::Zero(), {kWide - 1, kHigh - 1, 0}, [&](const Vec3i& at) {
            plate.setPixel(at.x(), at.y(), qRgb(at.x(), 255 - 2 * at.y(), 40));
        });
        for (const int number : {11, 15})
            plate.save((_folder / numberedName("plate", number, "png")).c_str());
        Scene scene = _baked;
        scene.render.backdrop = Backdrop::Plate;
        scene.render.plate = (_folder / "plate.####.png").string();
        scene.render.refraction = 100;
        scene.render.bloom = scene.fire.opacity = scene.fire.flash = 0;
        render(scene, 11, 11);
        render(scene, 15, 15);
        const QImage still = png(11);
        const QImage bent = png(15);
        const Eigen::ArrayXXf s = channel(15, "stmap.R");
        double furthest = 0;
        for (int x = 40; x < kWide; ++x) {
            QCOMPARE(still.pixel(x, 45), plate.pixel(x, 45));
            CHECK_NEAR(qRed(bent.pixel(x, 45)), s(x, 45) * kWide - 0.5, 1.5);
            furthest = std::max<double>(furthest, std::abs(qRed(bent.pixel(x, 45)) - x));
        }
        QVERIFY(furthest >= 3);
        CHECK_SAYS(refusalOf([&] { render(scene, 12, 12); }), "plate.0012.png");
    }

    void noFileOfTheArtistsIsOverwritten() {
        for (const char* name : {"frame.0012.png", "frame.0013.exr", "movie.mp4"}) {
            const ScratchFolder out;
            replaceFile(out / name, "mine");
            CHECK_SAYS(
                refusalOf([&] {
                    renderShot(stageOf(_baked), {{_folder / "cache", out / "", {}, {}, {}}, true, true, {}});
                }),
                name);
            QVERIFY(readFile(out / name) == "mine" && !exists(out / "frame.0011.png"));
        }
    }

    void ffmpegMakesAMovieOfTheFrames() {
        render(_baked, 12, 14, true);
        QCOMPARE(movieSays("nb_frames,r_frame_rate"), "24/1,3");
        QCOMPARE(movieSays("color_range,color_space,color_transfer,color_primaries"), "tv,bt709,bt709,bt709");
        Scene scene = _baked;
        for (const auto& [fps, rate] :
             {std::pair(23.976, "24000/1001"), {29.97, "30000/1001"}, {12.5, "25/2"}}) {
            scene.time.fps = fps;
            render(scene, 11, 12, true);
            QCOMPARE(movieSays("r_frame_rate"), rate);
        }
    }
};

BRISANCE_TEST(RenderShotTest)

} // namespace brisance

#include "RenderShotTest.moc"
