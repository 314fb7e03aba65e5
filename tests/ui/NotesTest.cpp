#include "tests/ui/Artist.h"

#include "core/shot/PlayedBake.h"
#include "render/export/ExportShot.h"
#include "tests/cache/LateCharge.h"
#include "tests/support/SmokeCloud.h"
#include "tests/support/VdbReader.h"
#include "ui/inspector/KeyButton.h"

#include <QInputDialog>
#include <QPushButton>

namespace brisance {

/// A supervisor's notes on a van in a street. Each is taken in at most five actions, which are numbered, and
/// at most one bake.
class NotesTest : public QObject {
    Q_OBJECT

    static constexpr int kLast = 48;
    static constexpr double kRoofline = 7;

    ScratchFolder _first;
    std::optional<ScratchFolder> _folder;
    std::optional<Artist> _artist;

    Path cache() const { return *_folder / "street.cache"; }
    SmokeCloud firstTake(int frame) const {
        return SmokeCloud(*Cache(_first / "street.cache").loadFrame(frame));
    }

    std::shared_ptr<const Frame> inView(int frame) {
        _artist->scrubTo(frame);
        const FrameFeed& feed = _artist->window.feed();
        if (!_artist->settle() || !feed.view().frame || feed.view().frame->contents().index != frame)
            throw Error("The frame is not in view");
        return feed.view().frame;
    }

    void bakeAgain() {
        QVERIFY(_artist->settle() && _artist->workspace.baker.isStale());
        _artist->trigger("simulate");
        QVERIFY(_artist->settle() && !_artist->workspace.baker.isStale());
    }

private Q_SLOTS:
    void initTestCase() {
        bake(stageOf(loadScene(sourcePath("tests/data/street.brisance"))), {_first / "street.cache"});
    }

    void init() {
        _folder.emplace();
        copy(_first / "street.cache", cache(), std::filesystem::copy_options::recursive);
        saveScene(loadScene(sourcePath("tests/data/street.brisance")), *_folder / "street.brisance");
        _artist.emplace();
        _artist->triggerAndChoose("open", *_folder / "street.brisance");
        QVERIFY(_artist->settle() && _artist->workspace.baker.framesHolding() == kLast + 1);
    }

    void cleanup() { _artist.reset(); }

    void theSameExplosionSlowerAndLater() {
        _artist->type("speed", "0.7");  // 1
        _artist->type("start", "1020"); // 2
        QVERIFY(_artist->settle() && !_artist->workspace.baker.isStale());
        QCOMPARE(SmokeCloud(*inView(18)).mass(), 0.0);
        CHECK_SAME_POINT(SmokeCloud(*inView(19 + 30)).centre(), firstTake(21).centre(), 1e-3);
        CHECK_SAME_POINT(SmokeCloud(*inView(19 + 35)).centre(),
                         (firstTake(24).centre() + firstTake(25).centre()) / 2, 0.1);
    }

    void belowTheRooflineAndToTheLeft() {
        _artist->trigger("add.forces.contain"); // 1
        const double half = _artist->scene().forces.at(0).shape.size.z() / 2;
        _artist->type("position", QString::number(kRoofline - half), 2); // 2
        _artist->trigger("add.forces.steer");                            // 3
        _artist->type("velocity", "-2.5");                               // 4
        bakeAgain();
        const auto isLow = [](const Vec3& point) { return point.z() < kRoofline; };
        CHECK_BETWEEN(firstTake(kLast).shareWhere(isLow), 0, 0.7);
        for (const int frame : {12, 24, kLast})
            CHECK_BETWEEN(SmokeCloud(*inView(frame)).shareWhere(isLow), 0.95, 1);
        CHECK_BETWEEN(SmokeCloud(*inView(kLast)).centre().x() - firstTake(kLast).centre().x(), -8, -2);
    }

    void moreFireOnTheRightOnly() {
        _artist->trigger("add.forces.feed"); // 1
        _artist->type("position", "3.5");    // 2
        bakeAgain();
        const SmokeCloud fed(*inView(14));
        const auto isRight = [](const Vec3& point) { return point.x() > 0; };
        const auto isLeft = [](const Vec3& point) { return point.x() < -2; };
        CHECK_BETWEEN(fed.fireWhere(isRight) / firstTake(14).fireWhere(isRight), 1.5, 30);
        CHECK_BETWEEN(fed.fireWhere(isLeft) / firstTake(14).fireWhere(isLeft), 0.7, 1.3);
    }

    void twentyFramesAreApprovedTheWindRisesAndTheShotGrows() {
        const auto before = framesByTime(cache());
        _artist->scrubTo(19);                      // 1
        _artist->trigger("approve");               // 2
        _artist->selectInOutliner({GroupId::Air}); // 3
        _artist->type("wind", "4");                // 4
        QTimer::singleShot(0,
                           [] { qobject_cast<QInputDialog*>(QApplication::activeModalWidget())->accept(); });
        _artist->trigger("extend"); // 5, by the second that it offers.
        bakeAgain();
        const auto after = framesByTime(cache());
        QCOMPARE(after.size(), before.size() + 24);
        QCOMPARE(std::distance(before.begin(), std::ranges::mismatch(before, after).in1), 20);
        CHECK_BETWEEN(SmokeCloud(*inView(kLast)).centre().x() - firstTake(kLast).centre().x(), 2, 6);
    }

    void thatDoorLandsHere() {
        inView(0);
        const Vec3 mark(3, -7, 0);
        _artist->click({-0.27, -0.95, 1.12}); // 1
        CHECK_SAYS(_artist->window.findChild<QLabel*>("pieceName")->text().toStdString(), "right_door");
        _artist->window.findChild<QPushButton*>("piece.aim")->click(); // 2
        _artist->click(mark);                                          // 3
        bakeAgain();
        const auto doorAt = [&](int frame) {
            const std::vector<FrameBody> bodies = Cache(cache()).loadFrame(frame)->contents().bodies;
            return std::ranges::find(bodies, "van/right_door", &FrameBody::name)->state;
        };
        int frame = 10;
        while (frame < kLast && doorAt(frame + 1).velocity.z() < doorAt(frame).velocity.z())
            ++frame;
        const Vec3 landing = (doorAt(frame).pose.position + doorAt(frame + 1).pose.position) / 2;
        CHECK_BETWEEN((landing - mark).head<2>().norm(), 0, 0.5);
        CHECK_BETWEEN(doorAt(frame / 2).pose.position.z(), 2, 5);
    }

    void theSameHitAgainDownTheStreet() {
        _artist->trigger("add.effect.again"); // 1
        QVERIFY(_artist->settle());
        _artist->type("position", "25"); // 2
        _artist->type("start", "0.5 s"); // 3
        QVERIFY(_artist->settle() && !_artist->workspace.baker.isStale());
        const PlacedEffect again = _artist->workspace.stages.shownEffects().at(0);
        CHECK_SAME_POINT(again.worldFromEffect(_artist->scene(), 32) *
                             SmokeCloud(*again.bake().loadFrame(32)).centre(),
                         firstTake(20).centre() + Vec3(25, 0, 0), 1e-3);
    }

    void theSmokeIsGoneByTheLastFrame() {
        _artist->selectInOutliner({GroupId::Fire});   // 1
        _artist->scrubTo(24);                         // 2
        _artist->control<KeyButton>("fade")->click(); // 3
        _artist->scrubTo(kLast);                      // 4
        _artist->type("fade", "1");                   // 5
        QVERIFY(_artist->settle() && !_artist->workspace.baker.isStale());
        QCOMPARE(SmokeCloud(*inView(24)).mass(), firstTake(24).mass());
        CHECK_BETWEEN(SmokeCloud(*inView(34)).mass() / firstTake(34).mass(), 0.1, 0.5);
        QCOMPARE(SmokeCloud(*inView(kLast)).mass(), 0.0);
        exportShot(stageOf(_artist->scene()), {{cache(), *_folder / "out", FrameRange{1049, 1049}}});
        QCOMPARE(readVdb(*_folder / "out/volume.1049.vdb").at("density").integral(), 0.0);
    }
};

BRISANCE_WINDOW_TEST(NotesTest)

} // namespace brisance

#include "NotesTest.moc"
