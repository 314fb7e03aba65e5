#include "tests/ui/Artist.h"

#include "core/scene/Tracks.h"
#include "ui/inspector/KeyButton.h"
#include "ui/timeline/CurveEditor.h"

#include <QCheckBox>
#include <QMenu>
#include <QPushButton>

namespace brisance {

/// Keys, curves, forces and pieces, in the window.
class KeyingTest : public QObject {
    Q_OBJECT

    static void ease(CurveEditor& editor, int key, const char* action) {
        QTest::mouseClick(&editor, Qt::RightButton, {}, editor.placeOf(key).toPoint());
        auto* menu = editor.findChildren<QMenu*>().back();
        menu->findChild<QAction*>(action)->trigger();
        menu->close();
    }

private Q_SLOTS:
    void aFieldIsKeyedAndItsCurveIsEdited() {
        Artist artist;
        artist.trigger("curves");
        artist.selectInOutliner({GroupId::Air});
        artist.control<KeyButton>("wind")->click();
        artist.scrubTo(20);
        artist.type("wind", "10");
        const auto windAt = [&](int frame) { return sceneAtFrame(artist.scene(), frame).air.wind; };
        CHECK_NEAR(windAt(5), 10 * (3.0 / 16 - 2.0 / 64), 1e-6);

        auto& editor = *artist.window.findChild<CurveEditor*>();
        ease(editor, 1, "ease.linear");
        CHECK_NEAR(windAt(5), 2.5, 1e-6);
        ease(editor, 1, "ease.step");
        QCOMPARE(windAt(19), 0.0);
        const QPointF key = editor.placeOf(1);
        Artist::dragOn(editor, key.toPoint(),
                       QPointF(editor.xOf(10), (key.y() + editor.placeOf(0).y()) / 2).toPoint());
        CHECK_NEAR(windAt(11), 5, 0.3);
        QTest::mouseDClick(&editor, Qt::LeftButton, {}, QPoint(int(editor.xOf(15)), 20));
        QCOMPARE(artist.scene().tracks.at(0).keys.size(), 3U);

        auto* ruler = artist.window.findChild<TimelineRuler*>();
        const auto mark = [&](int frame) {
            return QPoint(int(ruler->xOf(frame)), TimelineRuler::kMarkHeight);
        };
        Artist::dragOn(*ruler, mark(10), mark(4));
        CHECK_NEAR(windAt(5), 5, 0.3);
        QTest::mouseClick(ruler, Qt::RightButton, {}, mark(15));
        artist.scrubTo(4);
        artist.control<KeyButton>("wind")->click();
        QCOMPARE(artist.scene().tracks.at(0).keys.size(), 1U);

        artist.control<KeyButton>("gravity")->click();
        CHECK_SAYS(artist.warning(), "cannot be keyed");
    }

    void anObjectsKeysUseTheSame() {
        Artist artist;
        artist.trigger("curves");
        artist.trigger("add.objects.box");
        artist.control<KeyButton>("position")->click();
        auto& editor = *artist.window.findChild<CurveEditor*>();
        QTest::mouseDClick(&editor, Qt::LeftButton, {}, QPoint(int(editor.xOf(20)), 20));
        const QPoint key = editor.placeOf(1).toPoint();
        Artist::dragOn(editor, key, key + QPoint(0, 30));
        ease(editor, 1, "ease.smooth");
        const std::vector<Key>& keys = artist.scene().objects.at(0).keys;
        QVERIFY(keys.size() == 2 && keys[1].ease == Ease::Smooth &&
                keys[1].position.x() < keys[0].position.x());
    }

    void anyTimeIsTypedAsAFrame() {
        Artist artist;
        artist.type("first_frame", "1001");
        artist.selectInOutliner({GroupId::Charges});
        artist.type("delay", "1012 f");
        CHECK_NEAR(artist.scene().charges[0].delay, 0.011, 1e-12);
        QCOMPARE(artist.control<QLineEdit>("delay")->text(), "11 ms (1012 f)");
        artist.type("delay", "7 ms (1012 f)");
        CHECK_NEAR(artist.scene().charges[0].delay, 0.007, 1e-12);
        artist.type("burn_time", "12 frames");
        CHECK_NEAR(artist.scene().charges[0].burnTime, 0.012, 1e-12);
        artist.type("pressure", "12 f");
        CHECK_SAYS(artist.warning(), "was not changed");
    }

    void aPathIsDrawn() {
        Artist artist;
        artist.trigger("add.forces.path");
        QVERIFY(artist.settle());
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        artist.window.findChild<QPushButton*>("drawPath")->click();
        const QPoint start = artist.pixelOf(artist.scene().forces.at(0).position);
        const QPoint end = start + QPoint(250, -200);
        Artist::dragOn(artist.window.viewport(), start, end);
        const Force& path = artist.scene().forces[0];
        QVERIFY(path.points.size() > 2);
        QVERIFY(
            (artist.pixelOf(path.worldFromShape() * path.points.back().position) - end).manhattanLength() <
            4);
        for (const PathPoint& point : path.points)
            QVERIFY((point.position.cwiseAbs().array() < path.shape.size.array() / 2).all());
    }

    void aFragmentIsPickedHiddenAndPinned() {
        Artist artist;
        artist.workspace.document.edit({}, [](Scene& scene) {
            scene.domain.quality = Quality::Draft;
            Object& wall = addBox(scene, {0, -3, 1.5}, {5, 0.3, 3}, Motion::Breakable);
            wall.cells = 20;
            wall.strength = 0.02;
        });
        artist.trigger("simulate");
        QVERIFY(artist.settle());
        artist.scrubTo(25);
        QVERIFY(artist.settle());
        const auto bodies = [&] { return artist.window.feed().view().frame->contents().bodies; };
        const std::size_t count = bodies().size();
        const FrameBody nearest = std::ranges::min(bodies(), {}, [&](const FrameBody& body) {
            return (body.state.pose.position - artist.window.viewport().camera().eye()).norm();
        });
        artist.click(nearest.state.pose.position);
        QCOMPARE(artist.workspace.document.piece().number, nearest.number());
        artist.window.findChild<QPushButton*>("piece.hide")->click();
        QVERIFY(artist.settle() && !artist.workspace.baker.isStale());
        QCOMPARE(bodies().size(), count - 1);
        artist.window.findChild<QPushButton*>("piece.pin")->click();
        CHECK_SAME_POINT(artist.scene().objects[0].pieces.at(0).position, nearest.centre, 1e-6);
        artist.window.findChild<QPushButton*>("piece.free")->click();
        QVERIFY(artist.scene().objects[0].pieces.empty());
    }

    void theEffectAloneIsResized() {
        Artist artist;
        artist.trigger("add.objects.box");
        artist.trigger("add.camera");
        QVERIFY(artist.settle());
        const Scene before = artist.scene();
        artist.window.findChild<QCheckBox*>("effectAlone")->click();
        auto* line = artist.window.findChild<QWidget*>("effectSize")->findChild<QLineEdit*>();
        line->selectAll();
        QTest::keyClicks(line, "3");
        QTest::keyClick(line, Qt::Key_Return);
        QVERIFY(artist.settle() && artist.scene().objects == before.objects &&
                artist.scene().cameras == before.cameras);
        CHECK_CLOSE(artist.workspace.stages.facts().effectSize, 3, 0.01);
    }
};

BRISANCE_WINDOW_TEST(KeyingTest)

} // namespace brisance

#include "KeyingTest.moc"
