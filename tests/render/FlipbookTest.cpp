#include "tests/Testing.h"

#include "core/simulation/Bake.h"
#include "core/support/Threads.h"
#include "render/flipbook/Flipbook.h"
#include "tests/Running.h"
#include "tests/render/FlipbookFiles.h"

#include <ImfRgbaFile.h>

namespace brisance {

class FlipbookTest : public QObject {
    Q_OBJECT

    ScratchFolder _folder;
    const Path _out = _folder / "sheets";
    Scene _rising = emptyYard({-3, -3, 0}, {3, 3, 12}, 0.3);
    /// The grid does not divide the sheet.
    const FlipbookSettings _small{3, 3, 200, 200};

    FrameJob job() const { return {_folder / "cache", _out, {}, {}, {}}; }

    FlipbookFiles flipbook(const FlipbookSettings& settings) const {
        writeFlipbook(stageOf(_rising), job(), settings);
        return FlipbookFiles(_out);
    }

    FlipbookFiles bakedFlipbook(const Scene& scene) const {
        const ScratchFolder own;
        bake(stageOf(scene), {own / "cache", 0, {}, {}, {}});
        writeFlipbook(stageOf(scene), {own / "cache", own / "out", {}, {}, {}}, _small);
        return FlipbookFiles(own / "out");
    }

    /// The most alpha of any tile, on the square that is this share of a tile within its sides.
    static double alphaNearSides(const FlipbookFiles& book, double inset) {
        double most = 0;
        for (int tile = 0; tile < book.grid.prod(); ++tile)
            for (int step = 0; step <= 100; ++step)
                for (const double across : {inset, 1 - inset})
                    most = std::max({most, book.colourAt(tile, {step / 100.0, across})[3],
                                     book.colourAt(tile, {across, step / 100.0})[3]});
        return most;
    }

    /// The mean of a tile's colour times its alpha.
    static FlipbookFiles::Rgba meanOf(const FlipbookFiles& book, int tile) {
        FlipbookFiles::Rgba sum = FlipbookFiles::Rgba::Zero();
        for (int y = 0; y < 50; ++y)
            for (int x = 0; x < 50; ++x)
                sum += book.colourAt(tile, {(x + 0.5) / 50, (y + 0.5) / 50});
        return sum / 2500;
    }

private Q_SLOTS:
    void initTestCase() {
        _rising.air.gravity = 9.81;
        _rising.time = {1.2, 7, 12, 11, {{0.5, 0.3}}};
        _rising.fire.tracers = 0;
        _rising.burning.rate = 14;
        addSphereCharge(_rising, {0, 0, 2.5}, 0.4, 15, 5000).fuel = 12;
        bake(stageOf(_rising), {_folder / "cache", 0, {}, {}, {}});
    }

    void theJsonDescribesTheSheets() {
        const FlipbookFiles book = flipbook({4, 3, 256, 288});
        for (const QImage* sheet : {&book.colour, &book.motion, &book.sixWayA, &book.sixWayB})
            QCOMPARE(sheet->size(), QSize(256, 288));
        QCOMPARE(book.json["grid"].toArray(), QJsonArray({4, 3}));
        QCOMPARE(book.json["frames"].toArray(), QJsonArray({11, 17}));
        // Eleven steps span six frames at 12 a second.
        CHECK_CLOSE(book.json["fps"].toDouble(), 22, 1e-5);
        CHECK_CLOSE(book.json["times"][11].toDouble(), 1.2, 1e-5);
        CHECK_BETWEEN(book.json["times"][5].toDouble(), 0.2, 0.3);
        CHECK_CLOSE(book.metres.y() / book.metres.x(), 96.0 / 64, 1e-4);
        // The first tile has only the flash, which is centred on the charge.
        CHECK_BETWEEN(book.colourAt(0, book.uvOf({0, 0}, 0))[3], 0.99, 1.001);
        CHECK_BETWEEN(book.colourAt(0, book.uvOf({0, 2.5}, 0))[3], 0, 0.01);
    }

    void itIsFramedCloselyAndNeverCut() {
        for (const bool follows : {false, true}) {
            FlipbookSettings settings = _small;
            settings.follows = follows;
            settings.fade = 0;
            const FlipbookFiles book = flipbook(settings);
            QCOMPARE(alphaNearSides(book, 0), 0.0);
            // Within the gutter, where nothing has been thinned.
            CHECK_BETWEEN(alphaNearSides(book, 0.045), 0, 0.04);
            CHECK_BETWEEN(alphaNearSides(book, 0.2), 0.3, 1.001);
            // Only a tile that follows has the young fireball at its middle.
            QCOMPARE(book.uvOf({0, 0}, 1).y() > 0.35, follows);
            QCOMPARE(book.colourAt(1, {0.5, 0.5})[3] > 0.5, follows);
            QCOMPARE(book.json["offsets"][8][1].toDouble() > 1, follows);
        }
    }

    void itFadesOnlyAtTheEnd() {
        FlipbookSettings settings = _small;
        settings.fade = 0;
        const FlipbookFiles whole = flipbook(settings);
        settings.fade = 0.5;
        const FlipbookFiles faded = flipbook(settings);
        for (const auto& [tile, share] : {std::pair(4, 1.0), {6, 0.5}, {8, 0.0}})
            CHECK_NEAR(meanOf(faded, tile)[3] / meanOf(whole, tile)[3], share, 0.01);
    }

    void straightColourIsBledAndPremultipliedIsNot() {
        FlipbookSettings settings = _small;
        const FlipbookFiles straight = flipbook(settings);
        settings.premultiplied = true;
        const FlipbookFiles premultiplied = flipbook(settings);
        int edges = 0;
        for (int y = 0; y < 66; ++y) {
            for (int x = 1; x < 200; ++x) {
                const QColor own = straight.colour.pixelColor(x, y);
                const Colour linear = albedoOf({own.redF(), own.greenF(), own.blueF()});
                const QColor other = premultiplied.colour.pixelColor(x, y);
                CHECK_NEAR(albedoOf({other.redF(), 0, 0})[0], own.alphaF() * linear[0], 0.015);
                if (const QColor beside = straight.colour.pixelColor(x - 1, y);
                    own.alpha() == 0 && beside.alpha() > 0) {
                    CHECK_BETWEEN(own.red(), 0.5 * beside.red(), 255);
                    edges += beside.red() > 20 ? 1 : 0;
                }
            }
        }
        QVERIFY(edges > 20);
    }

    void channelsGoWhereTheyAreAskedFor() {
        FlipbookSettings settings = _small;
        const FlipbookFiles unity = flipbook(settings);
        settings.packing = parsePacking("Left, right,top,emission/back,zero,one,alpha");
        settings.greenDown = true;
        const FlipbookFiles other = flipbook(settings);
        QCOMPARE(other.json["sixway"]["b"].toArray(), QJsonArray({"back", "zero", "one", "alpha"}));
        for (int i = 0; i < 200 * 200; i += 7) {
            const QPoint at(i % 200, i / 200);
            const QColor a = unity.sixWayA.pixelColor(at);
            const QColor b = unity.sixWayB.pixelColor(at);
            QCOMPARE(a.alpha(), unity.colour.pixelColor(at).alpha());
            QCOMPARE(other.sixWayA.pixelColor(at), QColor(b.red(), a.red(), a.green(), b.alpha()));
            QCOMPARE(other.sixWayB.pixelColor(at), QColor(a.blue(), 0, 255, a.alpha()));
            CHECK_NEAR(other.motion.pixelColor(at).greenF(), 1 - unity.motion.pixelColor(at).greenF(), 1e-4);
        }
    }

    void exrHoldsTheLightThatPngShows() {
        FlipbookSettings settings = _small;
        const FlipbookFiles png = flipbook(settings);
        settings.exr = true;
        QCOMPARE(flipbook(settings).json["files"]["sixway_b"].toString(), "sixway_b.exr");
        Imf::RgbaInputFile file((_out / "colour.exr").c_str());
        std::vector<Imf::Rgba> pixels(std::size_t(200) * 200);
        file.setFrameBuffer(pixels.data(), 1, 200);
        file.readPixels(0, 199);
        for (int i = 0; i < 200 * 200; i += 7) {
            const QColor shown = png.colour.pixelColor(i % 200, i / 200);
            CHECK_NEAR(toneMapped(Colour(pixels[i].r, pixels[i].g, pixels[i].b))[1], shown.green(), 1);
            CHECK_NEAR(float(pixels[i].a), shown.alphaF(), 0.003);
        }
        QVERIFY(std::ranges::any_of(pixels, [](const Imf::Rgba& pixel) { return pixel.r > 2; }));
    }

    void theBitsAreTheSameOnAnyThreads() {
        withThreads(1, [&] { flipbook(_small); });
        const auto alone = contentsOf(_out);
        withThreads(3, [&] { flipbook(_small); });
        QVERIFY(contentsOf(_out) == alone);
    }

    void everyKindOfSmokeIsDrawn() {
        Scene tracers = emptyYard({-3, -3, 0}, {3, 3, 6}, 0.3);
        tracers.time = {0.008, 4};
        tracers.fire.tracers = 2000;
        addSphereCharge(tracers, {0, 0, 1}, 0.3, 300);
        Scene dust = tracers;
        dust.fire.tracers = 0;
        dust.dust.rate = 20;
        Scene trails = tracers;
        trails.fire.tracers = 0;
        trails.time.duration = 0.2;
        trails.charges[0].trails = 12;
        Scene refined = tracers;
        refined.refine.factor = 2;
        for (const Scene* scene : {&tracers, &dust, &trails, &refined}) {
            const FlipbookFiles book = bakedFlipbook(*scene);
            CHECK_BETWEEN(meanOf(book, 6)[3], 0.002, 0.8);
            QCOMPARE(alphaNearSides(book, 0), 0.0);
        }
    }

    void anySizeAndPlaceLooksAlike() {
        // With no gravity or burning, a blast is the same at every size.
        const auto blast = [&](double scale, double shift) {
            const Vec3 place(shift, 0, 0);
            Scene scene =
                emptyYard(place + scale * Vec3(-3, -3, 0), place + scale * Vec3(3, 3, 6), scale * 0.3);
            scene.time = {scale * 0.008, 4};
            scene.fire.style = FireStyle::Volume;
            scene.fire.scale = scale;
            addSphereCharge(scene, place + scale * Vec3(0, 0, 1), scale * 0.3, 300);
            return bakedFlipbook(scene);
        };
        const FlipbookFiles usual = blast(1, 0);
        for (const auto& [scale, shift] : {std::pair(0.01, 0.0), {500.0, 0.0}, {1.0, 3e5}}) {
            const FlipbookFiles book = blast(scale, shift);
            CHECK_CLOSE(book.metres.y(), scale * usual.metres.y(), 0.03);
            CHECK_CLOSE(meanOf(book, 5)[3], meanOf(usual, 5)[3], 0.05);
            CHECK_NEAR(book.uvOf({0, 0}, 0).x(), 0.5, 0.02);
        }
    }

    void badInputIsRefusedAndNothingIsLost() {
        flipbook(_small);
        const auto before = contentsOf(_out);
        const auto refusal = [&](const Scene& scene, const FrameJob& asked,
                                 const FlipbookSettings& settings) {
            return refusalOf([&] { writeFlipbook(stageOf(scene), asked, settings); });
        };
        FrameJob single = job();
        single.frames = {12, 12};
        CHECK_SAYS(refusal(_rising, single, _small), "at least two frames");
        Scene unseen = _rising;
        unseen.fire.opacity = unseen.fire.flash = 0;
        CHECK_SAYS(refusal(unseen, job(), _small), "no fire, smoke or dust");
        Scene stale = _rising;
        stale.charges[0].fuel = 1;
        CHECK_SAYS(refusal(stale, job(), _small), "stale");

        std::stop_source stop;
        FrameJob stopped = job();
        stopped.stop = stop.get_token();
        stopped.onProgress = [&](int, int) { stop.request_stop(); };
        QCOMPARE(writeFlipbook(stageOf(_rising), stopped, {2, 2, 64, 64}), 0);
        QVERIFY(contentsOf(_out) == before);

        replaceFile(_out / "motion.png", "painted over");
        CHECK_SAYS(refusal(_rising, job(), _small), "would overwrite");
        QCOMPARE(readFile(_out / "motion.png"), "painted over");
        remove(_out / "motion.png");
    }

    void theCommandTakesItsFlags() {
        saveScene(_rising, _folder / "shot.brisance");
        const auto run = [&](const QStringList& flags) {
            return runProgram(
                brisanceCommand(
                    QStringList{"flipbook", "shot.brisance", "--cache", "cache", "--out", "game"} + flags),
                _folder / "");
        };
        for (const auto& [flags, cause] :
             {std::pair<QStringList, const char*>({"--grid", "33x1"}, "from 1 to 32"),
              {{"--grid", "0x8"}, "from 1 to 32"},
              {{"--grid", "8x"}, "such as 8x8"},
              {{"--grid", ""}, "such as 8x8"},
              {{"--size", "16384"}, "limit of 8192"},
              {{"--size", "100"}, "at least 16 pixels"},
              {{"--fade", "nan"}, "from 0 to 1"},
              {{"--elevation", "91"}, "-90 to 90"},
              {{"--packing", "unreal"}, "four maps for each sheet"},
              {{"--packing", "up,top,back,alpha/left,bottom,front,one"}, "\"up\""},
              {{"--frames", "1-5"}, "not within"}}) {
            const Outcome refused = run(flags);
            QCOMPARE(refused.code, 2);
            CHECK_SAYS(refused.err, cause);
        }
        QVERIFY(!exists(_folder / "game"));
        CHECK_RAN(run({"--grid", "4x2", "--size", "256x128", "--frames", "12-16", "--azimuth", "-30",
                       "--follow", "--set", "fire.smoke_colour=0.2,0.2,0.9"}));
        const FlipbookFiles book(_folder / "game");
        QCOMPARE(book.colour.size(), QSize(256, 128));
        QCOMPARE(book.json["offsets"].toArray().size(), 8);
        QCOMPARE(book.json["frames"].toArray(), QJsonArray({12, 16}));
        QCOMPARE(book.json["view"]["azimuth"].toDouble(), -30.0);
        QVERIFY(book.json["sixway"]["tint"][2].toDouble() > 2);
    }
};

BRISANCE_TEST(FlipbookTest)

} // namespace brisance

#include "FlipbookTest.moc"
