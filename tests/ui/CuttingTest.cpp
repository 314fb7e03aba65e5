#include "tests/ui/Artist.h"

#include "ui/timeline/EffectBars.h"

namespace brisance {

/// Retiming, placing and approving, in the window.
class CuttingTest : public QObject {
    Q_OBJECT

    static void bakeDraft(Artist& artist) {
        artist.trigger("quality.draft");
        artist.trigger("simulate");
        QVERIFY(artist.settle() && artist.workspace.baker.framesHolding() == 26);
    }

private Q_SLOTS:
    void theViewportPlaysARetimedBake() {
        Artist artist;
        bakeDraft(artist);
        artist.type("speed", "0.5");
        artist.type("start", "11");
        QVERIFY(artist.settle() && !artist.workspace.baker.isStale());
        QCOMPARE(artist.workspace.baker.shotFramesReady(), 61);
        const FrameFeed& feed = artist.window.feed();
        artist.scrubTo(17);
        QTRY_VERIFY(feed.view().frame && feed.view().frame->contents().index == 17);
        CHECK_NEAR(feed.view().frame->contents().time, 0.0035, 1e-9);
        artist.scrubTo(5);
        QTRY_VERIFY(feed.view().frame->contents().index == 5);
        QVERIFY(feed.view().frame->storedBricks().empty());
    }

    void anEffectIsPlacedMovedAndDraggedOnTheTimeline() {
        const ScratchFolder folder;
        Artist artist;
        bakeDraft(artist);
        artist.triggerAndChoose("save", folder / "hit.brisance");
        QVERIFY(artist.settle());
        artist.workspace.document.reset({});
        artist.scrubTo(2);
        artist.triggerAndChoose("add.effect", folder / "hit.brisance");
        QVERIFY(artist.settle());
        QCOMPARE(artist.scene().effects.at(0).start, 3.0);

        artist.scrubTo(1);
        QVERIFY(artist.settle());
        const Vec3 spot(4, 0, 1.5);
        const QColor clear = artist.colourAt(spot);
        const QPoint tip = artist.handle(Handle::Kind::Arrow, 0).line.back().toPoint();
        Artist::dragOn(artist.window.viewport(), tip,
                       tip + artist.pixelOf({4, 0, 0}) - artist.pixelOf({0, 0, 0}));
        CHECK_NEAR(artist.scene().effects[0].position.x(), 4, 0.5);
        artist.workspace.document.select({});
        artist.scrubTo(5);
        QVERIFY(artist.settle());
        QTRY_VERIFY(artist.colourAt(spot).red() > clear.red() + 40);

        auto* bars = artist.window.findChild<EffectBars*>();
        const int y = int(bars->barOf(0).center().y());
        Artist::dragOn(*bars, {int(bars->xOf(8)), y}, {int(bars->xOf(12)), y});
        QCOMPARE(artist.scene().effects[0].start, 7.0);
        artist.press(QKeySequence::Undo);
        QCOMPARE(artist.scene().effects[0].start, 3.0);

        remove(folder / "hit.brisance");
        artist.selectInOutliner({GroupId::Effects, 0});
        artist.type("speed", "2");
        QVERIFY(artist.settle());
        CHECK_SAYS(artist.warning(), "is missing");
    }

    void approvedFramesOutlastEveryEdit() {
        Artist artist;
        const Baker& baker = artist.workspace.baker;
        bakeDraft(artist);
        artist.scrubTo(19);
        artist.trigger("approve");
        artist.selectInOutliner({GroupId::Air});
        artist.type("wind", "10");
        QVERIFY(artist.settle() && baker.isStale());
        QCOMPARE(baker.framesHolding(), 20);

        artist.selectInOutliner({GroupId::Charges, 0});
        artist.type("pressure", "50");
        QCOMPARE(artist.scene().charges[0].pressure, Charge().pressure);
        artist.trigger("withdraw");
        artist.type("pressure", "50");
        QVERIFY(artist.settle() && baker.framesHolding() == 0);
    }
};

BRISANCE_WINDOW_TEST(CuttingTest)

} // namespace brisance

#include "CuttingTest.moc"
