#include "tests/ui/Artist.h"

#include "ui/view/ViewportOverlay.h"

#include <QLabel>
#include <QMessageBox>
#include <QPushButton>

namespace brisance {

class EditingTest : public QObject {
    Q_OBJECT

    static Box boundsOfFirstShape(Artist& artist) { return artist.shapes().front().bounds(); }

private Q_SLOTS:
    void loadingCanBeCancelledAndStartedAgain() {
        Document document;
        StageKeeper keeper(document);
        keeper.refresh();
        keeper.cancel();
        QTest::qWait(200);
        QVERIFY(keeper.isCurrent() && !keeper.stage() && keeper.error().contains("cancelled"));
        keeper.refresh();
        QTRY_VERIFY(keeper.stage() && keeper.error().isEmpty());
    }

    void everyEditIsOneStepToUndo() {
        Artist artist;
        std::vector<Scene> history{artist.scene()};
        const auto did = [&] { history.push_back(artist.scene()); };
        artist.drag({0, 0, 1.5}, {-3, 2, 1.5});
        did();
        artist.type("pressure", "3 bar");
        did();
        artist.trigger("add.objects.torus");
        did();
        artist.press(Qt::CTRL | Qt::Key_D);
        did();
        Artist::choose(artist.control<QComboBox>("motion"), "rigid");
        did();
        artist.window.viewport().setFocus();
        artist.press(Qt::Key_Delete);
        did();
        for (std::size_t i = history.size() - 1; i-- > 0;) {
            QVERIFY(artist.scene() != history[i] && artist.window.isWindowModified());
            artist.press(QKeySequence::Undo);
            QVERIFY(artist.scene() == history[i]);
        }
        QVERIFY(!artist.window.isWindowModified());
        artist.press(Qt::CTRL | Qt::SHIFT | Qt::Key_Z);
        QVERIFY(artist.scene() == history[1]);
    }

    void badValuesAreRefusedWithTheReason() {
        Artist artist;
        const Scene before = artist.scene();
        artist.selectInOutliner({GroupId::Charges, 0});
        artist.type("pressure", "3 kg");
        CHECK_SAYS(artist.warning(), "Pressure was not changed");
        QCOMPARE(artist.control<QLineEdit>("pressure")->text(), "1000 atm");
        artist.selectInOutliner({GroupId::Domain});
        artist.type("voxel", "0.0001");
        CHECK_SAYS(artist.warning(), "of memory");
        QVERIFY(artist.scene() == before);
    }

    void aBadMeshIsNotImported() {
        Artist artist;
        artist.window.files().importMesh(testModel("OBJ/testline.obj"), GroupId::Objects);
        QTRY_VERIFY(artist.window.findChild<QMessageBox*>() != nullptr);
        CHECK_SAYS(artist.window.findChild<QMessageBox*>()->text().toStdString(), "no faces");
        QVERIFY(artist.scene().objects.empty());
    }

    void anAmbiguousMeshSaysSoAndShowsItsVoxels() {
        const ScratchFolder folder;
        TriangleMesh holed = boxMesh({2, -1, 0}, {4, 1, 2});
        holed.triangles.pop_back();
        writeMesh(holed, folder / "holed.ply");
        Artist artist;
        artist.window.files().importMesh(folder / "holed.ply", GroupId::Objects);
        QTRY_COMPARE(artist.scene().objects.size(), 1U);
        QVERIFY(artist.settle());
        CHECK_SAYS(artist.warning(), "ambiguous");
        artist.trigger("voxels");
        QTRY_COMPARE(artist.window.viewport().contents().voxelFaceCount(), 500U);
        const QColor face = artist.colourAt({2.3, -1, 0.3});
        QVERIFY(face.blue() > face.red() + 20);
    }

    void stopKeepsFramesAndAnEditMakesThemStale() {
        Artist artist;
        const Baker& baker = artist.workspace.baker;
        artist.type("duration", "20 s");
        artist.type("frames", "20000");
        artist.trigger("simulate");
        QTRY_VERIFY_WITH_TIMEOUT(baker.framesReady() > 4, 60000);
        artist.trigger("first");
        artist.trigger("next");
        QTRY_VERIFY(artist.window.feed().view().frame &&
                    artist.window.feed().view().frame->contents().index == 1);
        QVERIFY(baker.isRunning());
        artist.trigger("stop");
        QVERIFY(artist.settle() && !baker.isStale());
        const int kept = baker.framesReady();
        QCOMPARE(baker.cache().frameCount(), kept);

        artist.type("voxel", "0.5");
        QVERIFY(artist.settle() && baker.isStale());
        QVERIFY(artist.window.findChild<ViewportOverlay*>()->note().contains("has changed"));
        artist.workspace.document.undoStack().undo();
        QVERIFY(artist.settle() && !baker.isStale());

        // The window then closes with the bake under way.
        artist.trigger("simulate");
        QTRY_VERIFY_WITH_TIMEOUT(baker.framesReady() > kept, 60000);
    }

    void thrownBodiesMoveInTheViewport() {
        Artist artist;
        artist.type("voxel", "0.4");
        artist.trigger("add.objects.box");
        Artist::choose(artist.control<QComboBox>("motion"), "rigid");
        artist.type("density", "20");
        artist.trigger("simulate");
        QVERIFY(artist.settle());
        CHECK_BETWEEN(boundsOfFirstShape(artist).center().x(), 4.1, 10);
        artist.scrubTo(0);
        QVERIFY(artist.settle());
        CHECK_SAME_POINT(boundsOfFirstShape(artist).center(), Vec3(4, 0, 1), 1e-9);
    }

    void keysAreSetInTheWindow() {
        Artist artist;
        artist.trigger("add.objects.box");
        Artist::choose(artist.control<QComboBox>("motion"), "keyframed");
        QTest::mouseClick(artist.window.findChild<QPushButton*>("setKey"), Qt::LeftButton);
        artist.scrubTo(20);
        const Vec3 arrow(4, 0, 1 + 60 * artist.window.viewport().camera().pixelSize({4, 0, 1}));
        artist.drag(arrow, arrow + Vec3(0, 0, 4), Qt::ControlModifier);
        const std::vector<Key>& keys = artist.scene().objects[0].keys;
        QCOMPARE(keys.size(), 2U);
        QCOMPARE(keys[1].time, 0.02);
        artist.scrubTo(10);
        CHECK_SAME_POINT(boundsOfFirstShape(artist).center(), Vec3(4, 0, 3), 1e-9);
    }
};

BRISANCE_WINDOW_TEST(EditingTest)

} // namespace brisance

#include "EditingTest.moc"
