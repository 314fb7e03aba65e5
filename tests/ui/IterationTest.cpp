#include "tests/ui/Artist.h"

#include "core/scene/SceneFile.h"
#include "ui/panels/TakeList.h"
#include "ui/timeline/ProbePlot.h"
#include "ui/view/ViewportOverlay.h"
#include "ui/window/StatusLine.h"

#include <QSignalSpy>

namespace brisance {

class IterationTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aBakeIsScrubbedEditedPausedAndClosed() {
        auto artist = std::make_unique<Artist>();
        const Baker& baker = artist->workspace.baker;
        const FrameFeed& feed = artist->window.feed();
        artist->type("voxel", "0.4");
        artist->type("duration", "3000 s");
        artist->type("frames", "26");
        artist->workspace.document.edit({}, [](Scene& scene) { scene.time.ramp = {{0.4, 0.01}}; });
        artist->trigger("simulate");
        QTRY_VERIFY_WITH_TIMEOUT(baker.framesReady() > 10, 60000);
        artist->scrubTo(4);
        QTRY_VERIFY(feed.view().frame && feed.view().frame->contents().index == 4);
        artist->drag({0, 0, 1.5}, {3, 0, 1.5});
        QTRY_VERIFY(baker.isStale());
        QVERIFY(baker.isRunning() && !baker.isBakingScene());

        // Simulate then drops the old bake for the new scene.
        artist->press(Qt::CTRL | Qt::Key_Return);
        QTRY_VERIFY_WITH_TIMEOUT(!baker.isStale() && baker.framesReady() > 10, 60000);
        artist->press(Qt::Key_Escape);
        QVERIFY(artist->settle());
        QCOMPARE(artist->window.findChild<QAction*>("simulate")->iconText(), "Resume");
        const auto firstWritten = std::filesystem::last_write_time(baker.cache().frameFile(5));
        artist->trigger("simulate");
        QTRY_VERIFY_WITH_TIMEOUT(baker.progress().framesDone > 10, 60000);
        QVERIFY(baker.isRunning() &&
                std::filesystem::last_write_time(baker.cache().frameFile(5)) == firstWritten);

        // A new scene shows none of it, and bakes although the old bake may not have stopped yet.
        const Path abandoned = baker.cache().folder();
        CHECK_SAYS(Artist::answer(QMessageBox::DestructiveRole, [&] { artist->trigger("new"); }),
                   "Save your changes");
        QVERIFY(!baker.isRunning() && baker.framesReady() == 0 && !feed.view().frame);
        artist->trigger("simulate");
        QTRY_VERIFY_WITH_TIMEOUT(baker.framesReady() > 0, 60000);
        QVERIFY(!baker.isStale() && !exists(abandoned));

        const Path scratch = baker.cache().folder();
        QVERIFY(baker.isRunning() && artist->window.close());
        artist.reset();
        QVERIFY(!exists(scratch));
    }

    void anEditKeepsTheFramesBeforeItAndUndoBringsBackTheRest() {
        Artist artist;
        Document& document = artist.workspace.document;
        const Baker& baker = artist.workspace.baker;
        document.edit({}, [](Scene& scene) {
            scene.domain.quality = Quality::Draft;
            Charge& late = scene.charges.emplace_back(scene.charges.at(0));
            late.name = "late";
            late.delay = scene.time.timeOf(19.5);
        });
        artist.trigger("simulate");
        QVERIFY(artist.settle() && baker.framesHolding() == 26);
        const std::string last = readFile(baker.cache().frameFile(25));

        document.edit("Weaken", [](Scene& scene) { scene.charges[1].pressure /= 2; });
        QVERIFY(artist.settle() && baker.isStale());
        QCOMPARE(baker.framesHolding(), 20);
        CHECK_SAYS(artist.window.findChild<ViewportOverlay*>()->note().toStdString(), "up to 20 still hold");
        artist.trigger("simulate");
        QVERIFY(artist.settle() && !baker.isStale() && readFile(baker.cache().frameFile(25)) != last);

        QSignalSpy finished(&baker, &Baker::finished);
        artist.press(QKeySequence::Undo);
        QVERIFY(artist.settle() && !baker.isStale() && baker.framesHolding() == 26);
        QVERIFY(readFile(baker.cache().frameFile(25)) == last);
        QCOMPARE(finished.at(0).at(0).toString(), "The cache is up to date.");
    }

    void liveModeBakesADraftAfterEachEdit() {
        Artist artist;
        const Baker& baker = artist.workspace.baker;
        artist.trigger("live");
        QVERIFY(artist.settle() && baker.framesReady() == 26 &&
                artist.scene().domain.quality == Quality::Draft);
        artist.scrubTo(3);
        const std::uint64_t first = baker.cache().manifest()->fingerprint;
        artist.drag({0, 0, 1.5}, {-4, 0, 1.5}, Qt::ControlModifier);
        QTRY_VERIFY_WITH_TIMEOUT(!baker.cache().belongsTo(first), 30000);
        QVERIFY(artist.settle() && baker.framesReady() == 26 && !baker.isStale());
        QCOMPARE(artist.window.feed().view().frame->contents().index, 3);
        CHECK_SAME_POINT(artist.window.feed().view().frame->contents().particles.detonations.at(0).centre,
                         Vec3(-4, 0, 1.5), 0.05);
        artist.trigger("quality.final");
        QVERIFY(artist.settle() && !baker.isLive() && baker.isStale());
    }

    void aQualityThatIsRefusedSaysWhy() {
        Artist artist;
        artist.workspace.document.edit({}, [](Scene& scene) {
            scene.domain.quality = Quality::Draft;
            scene.domain.voxel = 0.005;
        });
        artist.trigger("quality.final");
        QCOMPARE(artist.scene().domain.quality, Quality::Draft);
        QVERIFY(artist.window.findChild<QAction*>("quality.draft")->isChecked());
        CHECK_SAYS(artist.window.status().currentMessage().toStdString(), "voxel");
    }

    void takesAreKeptAndCompared() {
        const ScratchFolder folder;
        Artist artist;
        artist.trigger("quality.draft");
        artist.selectInOutliner({GroupId::Charges, 0});
        for (const char* pressure : {"1000", "50"}) {
            artist.type("pressure", pressure);
            artist.trigger("simulate");
            QVERIFY(artist.settle());
            artist.trigger("keepTake");
            QVERIFY(artist.settle());
        }
        artist.triggerAndChoose("save", folder / "shot.brisance");
        QVERIFY(artist.settle() &&
                artist.window.takes().files().at(0) == folder / "shot.takes/take-1.brisance");

        auto* list = artist.window.findChild<TakeList*>();
        const auto tick = [&](int row) {
            QTest::mouseClick(list->viewport(), Qt::LeftButton, {},
                              list->visualItemRect(list->item(row)).center());
        };
        tick(0);
        artist.scrubTo(6);
        const QList<ViewportWidget*> panes = artist.window.findChildren<ViewportWidget*>();
        QCOMPARE(panes.size(), 2);
        const auto shown = [&](int pane) -> const FrameFeed::View& {
            return panes[pane]->contents().feed().view();
        };
        QVERIFY(artist.settle());
        QTRY_VERIFY(shown(1).frame && shown(1).frame->contents().index == 6 &&
                    shown(1).scale == shown(0).scale);
        // The stronger blast's front has passed a point that the weaker one's has not.
        CHECK_BETWEEN(*shown(1).section->valueAt({0, 0, 7}), 1.3, 20);
        CHECK_NEAR(*shown(0).section->valueAt({0, 0, 7}), 1, 0.02);
        const QPoint there = artist.pixelOf({0, 0, 7});
        QVERIFY(panes[1]->grabFramebuffer().pixelColor(there).red() >
                panes[0]->grabFramebuffer().pixelColor(there).red() + 60);

        tick(1);
        QVERIFY(artist.window.findChildren<ViewportWidget*>().size() == 3 &&
                artist.window.viewport().isHidden());
        tick(0);
        artist.trigger("restoreTake");
        QVERIFY(artist.settle());
        QCOMPARE(artist.scene().charges[0].pressure, 1000 * kAtmosphere);
        QVERIFY(!artist.workspace.baker.isStale() &&
                artist.workspace.baker.framesReady() == artist.scene().time.frames);
    }

    void probesArePlottedAndTheSectionIsRead() {
        Artist artist;
        artist.trigger("quality.draft");
        artist.trigger("add.probe");
        artist.type("position", "-6.2");
        artist.type("position", "0.2", 1);
        const Probe& probe = artist.scene().probes[0];
        artist.workspace.document.edit({}, [](Scene& scene) { scene.probes[0].name = "=a, \"b\"\nc"; });
        artist.trigger("simulate");
        QVERIFY(artist.settle());
        auto* plot = artist.window.findChild<ProbePlot*>();
        QTest::mouseClick(plot, Qt::LeftButton, {}, QPoint(int(plot->xOf(6)), 40));
        QCOMPARE(artist.workspace.playhead.frame(), 6);
        QVERIFY(artist.settle());
        const double inSection = *artist.window.feed().view().section->valueAt(probe.position);
        CHECK_BETWEEN(inSection, 1.5, 20);
        QTRY_VERIFY(std::abs(plot->pressureNow(0).value_or(0) / kAtmosphere - inSection) < 0.04 * inSection);

        Artist::moveMouse(artist.window.viewport(), artist.pixelOf({-6.2, 0, 1}));
        CHECK_CLOSE(artist.window.viewport().overlay().reading().remove(" atm").toDouble(), inSection, 0.01);
    }

    void aChangedMeshMakesTheFramesStaleButNoTake() {
        const ScratchFolder folder;
        writeMesh(boxMesh({2, -1, 0}, {4, 1, 2}), folder / "wall.ply");
        Artist artist;
        artist.trigger("quality.draft");
        artist.type("duration", "1 ms");
        artist.window.files().importMesh(folder / "wall.ply", GroupId::Objects);
        QVERIFY(artist.settle());
        artist.trigger("simulate");
        QVERIFY(artist.settle() && !artist.workspace.baker.isStale());
        artist.trigger("keepTake");
        QVERIFY(artist.settle());
        writeMesh(boxMesh({2, -1, 0}, {4, 1, 3}), folder / "wall.ply");
        QTRY_VERIFY(artist.workspace.baker.isStale());
        QCOMPARE(artist.shapes().front().bounds().max().z(), 3.0);

        artist.triggerAndChoose("save", folder / "shot.brisance");
        QVERIFY(artist.settle());
        const Path take = folder / "shot.takes/take-1.brisance";
        QVERIFY(Cache(defaultCacheFolder(take)).belongsTo(stageOf(loadScene(take)).fingerprint));
        artist.window.takes().restore(take);
        QCOMPARE(artist.scene().objects.at(0).shape.file, (folder / "wall.ply").string());
    }
};

BRISANCE_WINDOW_TEST(IterationTest)

} // namespace brisance

#include "IterationTest.moc"
