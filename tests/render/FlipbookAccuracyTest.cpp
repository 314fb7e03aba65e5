#include "tests/Testing.h"

#include "core/cache/RefinedCache.h"
#include "core/simulation/Bake.h"
#include "render/flipbook/Flipbook.h"
#include "tests/render/Balls.h"
#include "tests/render/FlipbookFiles.h"

namespace brisance {

/// Holds what a shader makes of the sheets to frames and lights that they were not given.
class FlipbookAccuracyTest : public QObject {
    Q_OBJECT

    using Uv = FlipbookFiles::Uv;
    static constexpr int kTile = 96;

    ScratchFolder _folder;
    Scene _fireball = emptyYard({-4, -4, 0}, {4, 4, 11}, 0.25);
    Scene _puffs = emptyBox(Vec3::Constant(-4), Vec3::Constant(4), 0.2, Boundary::Free);

    /// In one row.
    FlipbookFiles flipbook(const Scene& scene, const char* cache, FrameRange frames, int tiles,
                           bool follows = false) const {
        writeFlipbook(stageOf(scene), {_folder / cache, _folder / "out", frames, {}, {}},
                      {tiles, 1, tiles * kTile, kTile, 0, 0, follows, 0});
        return FlipbookFiles(_folder / "out");
    }

    /// The root mean square of guess(point) less a tile of the truth.
    template <class Guess>
    static double errorOf(const FlipbookFiles& truth, int tile, const Guess& guess) {
        double sum = 0;
        for (int y = 0; y < kTile; ++y) {
            for (int x = 0; x < kTile; ++x) {
                const Uv uv = (Uv(x, y) + 0.5) / kTile;
                const Uv point = (uv - truth.uvOf({0, 0}, tile)) * truth.metres;
                sum += (guess(point) - truth.colourAt(tile, uv)).square().mean();
            }
        }
        return std::sqrt(sum) / kTile;
    }

private Q_SLOTS:
    void initTestCase() {
        _fireball.air.gravity = 9.81;
        _fireball.time = {0.96, 13};
        _fireball.fire.tracers = 0;
        _fireball.turbulence.irregularity = 1;
        _fireball.burning.rate = 14;
        addSphereCharge(_fireball, {0, 0, 1.5}, 0.4, 30, 5000).fuel = 12;
        bake(stageOf(_fireball), {_folder / "fireball", 0, {}, {}, {}});

        _puffs.time = {0.005, 2};
        _puffs.turbulence.irregularity = 1.5;
        _puffs.fire.tracers = 0;
        _puffs.fire.shading = FireShading::Scattering;
        _puffs.fire.exposure = -20;
        _puffs.fire.flash = _puffs.render.sky = _puffs.render.refraction = 0;
        addSphereCharge(_puffs, {0, 0, 0}, 0.3, 120);
        addSphereCharge(_puffs, {1, 0.4, 0.9}, 0.3, 60);
        bake(stageOf(_puffs), {_folder / "puffs", 0, {}, {}, {}});
    }

    void motionVectorsBeatACrossFade_data() {
        QTest::addColumn<bool>("follows");
        QTest::addColumn<double>("mostRatio");
        QTest::newRow("fixed") << false << 0.5;
        // Following takes up the rise, and so halves a cross-fade's own error.
        QTest::newRow("following") << true << 0.9;
    }
    void motionVectorsBeatACrossFade() {
        QFETCH(bool, follows);
        QFETCH(double, mostRatio);
        const FlipbookFiles truth = flipbook(_fireball, "fireball", {3, 13}, 11);
        // It is made from every other frame, and never reads those between.
        const FlipbookFiles book = flipbook(_fireball, "fireball", {3, 13}, 6, follows);
        for (int tile = 0; tile < 5; ++tile) {
            const auto blended = [&](double strength) {
                return errorOf(truth, 2 * tile + 1, [&](const Uv& point) -> FlipbookFiles::Rgba {
                    const Uv uv = (book.uvOf(point, tile) + book.uvOf(point, tile + 1)) / 2;
                    return (book.colourAt(tile, uv - strength * book.stepAt(tile, uv) / 2) +
                            book.colourAt(tile + 1, uv + strength * book.stepAt(tile + 1, uv) / 2)) /
                           2;
                });
            };
            qInfo("Tile %d: %.4f by the vectors, %.4f by a cross-fade", tile, blended(1), blended(0));
            CHECK_BETWEEN(blended(1) / blended(0), 0, mostRatio);
        }
    }

    void tilesBetweenFramesAreNearThoseOfAFinerBake() {
        Scene sparse = _fireball;
        sparse.time.frames = 7;
        bake(stageOf(sparse), {_folder / "sparse", 0, {}, {}, {}});
        const FlipbookFiles truth = flipbook(_fireball, "fireball", {3, 13}, 11);
        const FlipbookFiles book = flipbook(sparse, "sparse", {2, 7}, 11);
        for (int tile = 1; tile < 11; tile += 2) {
            const auto meanOf = [&](int first, int second) {
                return errorOf(truth, tile, [&](const Uv& point) -> FlipbookFiles::Rgba {
                    return (book.colourAt(first, book.uvOf(point, 0)) +
                            book.colourAt(second, book.uvOf(point, 0))) /
                           2;
                });
            };
            qInfo("Tile %d: %.4f, %.4f by a cross-fade, %.4f by a repeat", tile, meanOf(tile, tile),
                  meanOf(tile - 1, tile + 1), meanOf(tile - 1, tile - 1));
            CHECK_BETWEEN(meanOf(tile, tile) / meanOf(tile - 1, tile + 1), 0, 0.8);
        }
    }

    void relightingIsNearARender_data() {
        QTest::addColumn<double>("grey");
        QTest::addColumn<double>("azimuth");
        QTest::addColumn<double>("elevation");
        QTest::addColumn<double>("mostError");
        QTest::newRow("soot, right") << 0.33 << 0.0 << 0.0 << 0.15;
        QTest::newRow("soot, left") << 0.33 << 180.0 << 0.0 << 0.15;
        QTest::newRow("soot, top") << 0.33 << 0.0 << 90.0 << 0.15;
        QTest::newRow("soot, back") << 0.33 << 90.0 << 0.0 << 0.15;
        QTest::newRow("soot, front") << 0.33 << -90.0 << 0.0 << 0.15;
        QTest::newRow("pale, right") << 0.8 << 0.0 << 0.0 << 0.15;
        QTest::newRow("pale, front") << 0.8 << -90.0 << 0.0 << 0.15;
        // A light between the six is a mix of three, whose shadows are not its own.
        QTest::newRow("soot, slanting") << 0.33 << -40.0 << 35.0 << 0.35;
        QTest::newRow("pale, slanting") << 0.8 << -140.0 << 35.0 << 0.35;
    }
    void relightingIsNearARender() {
        QFETCH(double, grey);
        QFETCH(double, azimuth);
        QFETCH(double, elevation);
        QFETCH(double, mostError);
        Scene scene = _puffs;
        scene.fire.smokeColour.setConstant(grey);
        const FlipbookFiles book = flipbook(scene, "puffs", {2, 2}, 1);

        scene.render.sunAzimuth = azimuth;
        scene.render.sunElevation = elevation;
        constexpr int side = 80;
        constexpr double pixelsPerMetre = 12;
        const auto frame = RefinedCache(Cache(_folder / "puffs"), scene).loadFrame(1);
        Moment moment(stageOf(scene), frame->contents(), false);
        moment.addAir(scene, *frame, {}, {});
        const Picture picture = tracePicture(moment, distantCamera(side, side, pixelsPerMetre), 4);
        const Vec3 toSun = moment.daylight.toSun.cast<double>();
        const auto errorUnder = [&](const Vec3& light) {
            double wrong = 0;
            double all = 0;
            for (int y = 0; y < side; ++y) {
                for (int x = 0; x < side; ++x) {
                    const Uv point = Uv(x + 0.5 - side / 2.0, side / 2.0 - y - 0.5) / pixelsPerMetre;
                    const double rendered = picture.at(x, y).light[1] / moment.daylight.sunlight[1];
                    wrong += square(book.relit(0, book.uvOf(point, 0), {light.x(), light.z(), light.y()}) -
                                    rendered);
                    all += square(rendered);
                }
            }
            return std::sqrt(wrong / all);
        };
        qInfo("Off by %.3f, and by %.3f under the opposite light", errorUnder(toSun), errorUnder(-toSun));
        CHECK_BETWEEN(errorUnder(toSun), 0, mostError);
        CHECK_BETWEEN(errorUnder(toSun) / errorUnder(-toSun), 0, 0.5);
    }
};

BRISANCE_TEST(FlipbookAccuracyTest)

} // namespace brisance

#include "FlipbookAccuracyTest.moc"
