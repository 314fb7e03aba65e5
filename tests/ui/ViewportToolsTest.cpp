#include "tests/ui/Artist.h"

#include <QDropEvent>
#include <QMimeData>
#include <QWindow>

namespace brisance {

class ViewportToolsTest : public QObject {
    Q_OBJECT

    static constexpr Item kCharge{GroupId::Charges, 0};
    static constexpr Item kBox{GroupId::Objects, 0};

private Q_SLOTS:
    void clicksAndBoxesSelectWithAnOutline() {
        Artist artist;
        const Document& document = artist.workspace.document;
        artist.trigger("add.objects.box");
        artist.trigger("front");
        artist.click({-6, 0, 8});
        QVERIFY(document.selected().empty());
        const auto besideBox = [&] {
            return artist.window.viewport().grabFramebuffer().pixelColor(artist.pixelOf({5, -1, 1}) +
                                                                         QPoint(1, 0));
        };
        QVERIFY(besideBox().red() < 80);
        artist.click({4.5, -1, 0.5});
        QVERIFY((document.selected() == std::vector{kBox}));
        QVERIFY(besideBox().red() > besideBox().blue() + 60);
        const QColor within = artist.colourAt({4.5, -1, 1.5});
        QVERIFY(std::abs(within.red() - within.blue()) < 25);

        artist.click({0, 0, 1.5}, Qt::ShiftModifier);
        QVERIFY((document.selected() == std::vector{kBox, kCharge}));
        artist.drag({-2, 0, 5}, {1, 0, 0.5});
        QVERIFY((document.selected() == std::vector{kCharge}));
        artist.drag({-2, 0, 5}, {7, 0, 0.5});
        QCOMPARE(document.selected().size(), 2U);

        // Both move together, by one of them.
        artist.drag({4.6, -1, 0.4}, {2.6, -1, 0.4}, Qt::ControlModifier);
        CHECK_SAME_POINT(artist.scene().objects[0].position, Vec3(2, 0, 1), 1e-9);
        CHECK_SAME_POINT(artist.scene().charges[0].position, Vec3(-2, 0, 1.5), 1e-9);
    }

    void gizmosTurnAndScaleWithSnapping() {
        Artist artist;
        ViewportWidget& view = artist.window.viewport();
        const QUndoStack& history = artist.workspace.document.undoStack();
        artist.trigger("add.objects.box");
        const auto box = [&] { return artist.scene().objects[0]; };
        view.setFocus();
        artist.press(Qt::Key_7);
        artist.press(Qt::Key_E);
        const Vec3 centre(4, 0, 1);
        const double radius =
            QLineF(artist.handle(Handle::Kind::Ring, 2).line.front(), artist.pixelOf(centre)).length() *
            view.camera().pixelSize(centre);
        const auto onRing = [&](double degrees) -> Vec3 {
            return centre + rotationFromEuler({0, 0, degrees}) * Vec3(radius, 0, 0);
        };
        artist.drag(onRing(40), onRing(104), Qt::ControlModifier);
        QCOMPARE(box().rotation, Vec3(0, 0, 60));
        QCOMPARE(box().position, centre);
        QCOMPARE(history.count(), 2);

        // Along its own X axis, which now lies at 60°.
        artist.press(Qt::Key_R);
        artist.trigger("snap");
        const QPoint root = artist.pixelOf(centre);
        const QPoint knob = artist.handle(Handle::Kind::AxisScale, 0).line.back().toPoint();
        CHECK_NEAR(QLineF(root, knob).angle(), 60, 2);
        Artist::dragOn(view, knob, root + (knob - root) * 1.52);
        QCOMPARE(box().scale, Vec3(1.5, 1, 1));
        Artist::dragOn(view, root, root + QPoint(104, 0));
        QCOMPARE(box().scale, Vec3(3, 2, 2));
        QCOMPARE(history.count(), 4);

        // About the world's X, from the side: the angles must compose, not add.
        artist.press(Qt::Key_3);
        artist.press(Qt::Key_E);
        const auto onSideRing = [&](double degrees) -> Vec3 {
            return centre + rotationFromEuler({degrees, 0, 0}) * Vec3(0, radius, 0);
        };
        const double scale =
            QLineF(artist.handle(Handle::Kind::Ring, 0).line.front(), artist.pixelOf(centre)).length() *
            view.camera().pixelSize(centre) / radius;
        artist.drag(centre + scale * (onSideRing(30) - centre), onSideRing(75));
        CHECK_BETWEEN(rotationFromEuler(box().rotation)
                          .angularDistance(rotationFromEuler({45, 0, 0}) * rotationFromEuler({0, 0, 60})),
                      0, 1e-6);
    }

    void escapeTakesADragBack() {
        Artist artist;
        ViewportWidget& view = artist.window.viewport();
        const Scene before = artist.scene();
        QTest::mousePress(&view, Qt::LeftButton, {}, artist.pixelOf({0, 0, 1.5}));
        Artist::moveMouse(view, artist.pixelOf({3, 0, 1.5}), Qt::LeftButton);
        QVERIFY(artist.scene() != before);
        QTest::keyClick(&view, Qt::Key_Delete);
        QCOMPARE(artist.scene().charges.size(), 1U);
        QTest::keyClick(&view, Qt::Key_Escape);
        Artist::moveMouse(view, artist.pixelOf({4, 0, 1.5}), Qt::LeftButton);
        QTest::mouseRelease(&view, Qt::LeftButton);
        QVERIFY(artist.scene() == before && artist.workspace.document.undoStack().count() == 0);
    }

    void thingsArePlacedOnSurfaces() {
        Artist artist;
        artist.trigger("add.objects.box");
        artist.window.camera().lookFrom(-18, 35);
        artist.selectInOutliner(kCharge);
        artist.trigger("tool.place");
        artist.click({4.2, 0.3, 2});
        CHECK_SAME_POINT(artist.scene().charges[0].position, Vec3(4.2, 0.3, 2.5), 0.1);
        CHECK_NEAR(artist.scene().charges[0].position.z(), 2.5, 0.01);
        artist.trigger("ground");
        CHECK_NEAR(artist.scene().charges[0].position.z(), 0.5, 0.01);
        artist.click({-5, -4, 0});
        CHECK_SAME_POINT(artist.scene().charges[0].position, Vec3(-5, -4, 0.5), 0.1);

        const int entries = artist.workspace.document.undoStack().count();
        artist.click({4, -1, 1}, {}, Qt::RightButton);
        artist.trigger("here.probe");
        QApplication::activePopupWidget()->close();
        CHECK_SAME_POINT(artist.scene().probes.at(0).position, Vec3(4, -1.2, 1), 0.1);
        QCOMPARE(artist.workspace.document.undoStack().count(), entries + 1);
    }

    void aDroppedMeshStandsWhereItFalls() {
        const ScratchFolder folder;
        writeMesh(boxMesh({10, 10, 5}, {12, 11, 8}), folder / "shed, & <b>.ply");
        Artist artist;
        QMimeData files;
        files.setUrls({QUrl::fromLocalFile((folder / "shed, & <b>.ply").c_str())});
        const QPoint at = artist.window.viewport().mapTo(&artist.window, artist.pixelOf({-5, -3, 0}));
        QDragEnterEvent enter(at, Qt::CopyAction, &files, Qt::LeftButton, {});
        QDropEvent drop(at, Qt::CopyAction, &files, Qt::LeftButton, {});
        QApplication::sendEvent(artist.window.windowHandle(), &enter);
        QDragMoveEvent move(at, Qt::CopyAction, &files, Qt::LeftButton, {});
        QApplication::sendEvent(artist.window.windowHandle(), &move);
        QApplication::sendEvent(artist.window.windowHandle(), &drop);
        QVERIFY(artist.settle());
        QCOMPARE(artist.scene().objects.at(0).name, "shed, & <b>");
        CHECK_SAME_POINT(artist.shapes().front().bounds().center(), Vec3(-5, -3, 1.5), 0.2);
    }

    void theDomainIsDraggedAndFitted() {
        Artist artist;
        const Domain& domain = artist.scene().domain;
        artist.click({10, -10, 6});
        const Vec3 face = artist.handle(Handle::Kind::Face, 0).origin;
        artist.drag(face, face - Vec3(4.1, 0, 0), Qt::ControlModifier);
        QCOMPARE(domain.max, Vec3(6, 10, 12));
        QCOMPARE(artist.workspace.document.undoStack().count(), 1);

        artist.trigger("add.objects.box");
        artist.type("position", "30");
        artist.trigger("fitDomain");
        QVERIFY(Box(domain.min, domain.max).contains(Box(Vec3(-4, -4, 0), Vec3(31, 4, 5))));
        QVERIFY(domain.min.z() == 0 && domain.max.x() < 33 && domain.min.x() > -10);
    }

    void theViewMovesAsInBlenderAndMaya() {
        Artist artist;
        const auto effectOf = [&](Qt::MouseButton button, Qt::KeyboardModifier modifier) {
            const OrbitCamera before = artist.window.viewport().camera();
            const QPoint charge = artist.pixelOf({0, 0, 1.5});
            Artist::dragOn(artist.window.viewport(), charge, charge + QPoint(40, 0), modifier, button);
            const OrbitCamera after = artist.window.viewport().camera();
            return QString(after.azimuth != before.azimuth ? "orbit" : "") +
                   (after.target != before.target ? "pan" : "") +
                   (after.distance != before.distance ? "zoom" : "");
        };
        QCOMPARE(effectOf(Qt::MiddleButton, Qt::NoModifier), "orbit");
        QCOMPARE(effectOf(Qt::MiddleButton, Qt::ShiftModifier), "pan");
        QCOMPARE(effectOf(Qt::MiddleButton, Qt::ControlModifier), "zoom");
        QCOMPARE(effectOf(Qt::LeftButton, Qt::AltModifier), "orbit");
        QCOMPARE(effectOf(Qt::MiddleButton, Qt::AltModifier), "pan");
        QCOMPARE(effectOf(Qt::RightButton, Qt::AltModifier), "zoom");

        // The wheel closes in on what is under the cursor.
        const OrbitCamera far = artist.window.viewport().camera();
        const Vec3 point = far.target + 3 * far.right() - 2 * far.up();
        const QPoint cursor = artist.pixelOf(point);
        QWheelEvent wheel(cursor, cursor, {}, {0, 600}, {}, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(&artist.window.viewport(), &wheel);
        QVERIFY(artist.window.viewport().camera().distance < 0.6 * far.distance);
        CHECK_BETWEEN((artist.pixelOf(point) - cursor).manhattanLength(), 0, 2);
        QVERIFY(!artist.workspace.document.isModified());
    }
};

BRISANCE_WINDOW_TEST(ViewportToolsTest)

} // namespace brisance

#include "ViewportToolsTest.moc"
