#include "tests/ui/Artist.h"

#include "ui/dialogs/RenderDialog.h"

#include <QCheckBox>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>

namespace brisance {

class PicturesTest : public QObject {
    Q_OBJECT

    /// The starter scene, coarse and dusty, baked, at a frame where it burns, with no section in the way.
    static bool bakeStarter(Artist& artist, int frame) {
        artist.type("voxel", "0.4");
        artist.selectInOutliner({GroupId::Dust});
        artist.type("rate", "5");
        artist.trigger("simulate");
        const bool baked = artist.settle();
        artist.scrubTo(frame);
        artist.window.feed().setSettings({false, {}});
        return baked && artist.settle();
    }

    static double differenceOf(const QImage& a, const QImage& b) {
        double sum = 0;
        forEachIndex(Vec3i::Zero(), {a.width() - 1, a.height() - 1, 0}, [&](const Vec3i& at) {
            sum += std::abs(qRed(a.pixel(at.x(), at.y())) - qRed(b.pixel(at.x(), at.y())));
        });
        return sum / (a.width() * a.height());
    }

private Q_SLOTS:
    void fireAndDustAreDrawnAndLooksNeedNoBake() {
        Artist artist;
        QVERIFY(bakeStarter(artist, 2));
        const Vec3 inFire(0.8, 0, 2);
        const QColor burning = artist.colourAt(inFire);
        QVERIFY(burning.red() > 120 && burning.red() > burning.blue() + 30);

        // With its glow turned down it reads as smoke.
        artist.selectInOutliner({GroupId::Fire});
        artist.type("exposure", "-20");
        QVERIFY(artist.settle() && !artist.workspace.baker.isStale());
        const QColor smoke = artist.colourAt(inFire);
        QVERIFY(smoke.red() < 120 && std::abs(smoke.red() - smoke.blue()) < 25);

        artist.scrubTo(25);
        artist.trigger("fire");
        artist.trigger("smoke");
        QVERIFY(artist.settle());
        const QImage dusty = artist.window.viewport().grabFramebuffer();
        artist.trigger("dust");
        QVERIFY(artist.settle());
        CHECK_BETWEEN(differenceOf(dusty, artist.window.viewport().grabFramebuffer()), 1, 100);
    }

    void theStarterBurnsAsAVolumeAndStainsTheGround() {
        Artist artist;
        artist.trigger("new");
        QVERIFY(artist.scene().cameras.size() == 1 && artist.scene().domain.hasGround());
        artist.trigger("quality.draft");
        artist.trigger("simulate");
        QVERIFY(artist.settle());
        const AirFeed& air = artist.window.viewport().contents().air();
        const auto pixelsThat = [&](bool (*test)(const QColor&)) {
            const QImage image = artist.window.viewport().grabFramebuffer();
            int count = 0;
            forEachIndex(Vec3i::Zero(), {image.width() - 1, image.height() - 1, 0},
                         [&](const Vec3i& at) { count += int(test(image.pixelColor(at.x(), at.y()))); });
            return count;
        };
        const auto isFiery = [](const QColor& colour) {
            return colour.red() > 170 && colour.red() > colour.blue() + 70;
        };
        artist.scrubTo(24);
        QVERIFY(artist.settle() && !air.picture().volume.voxels.empty());
        CHECK_BETWEEN(pixelsThat(isFiery), 1500, 1e5);
        // Playback takes a coarser volume than a frame at rest.
        const double fine = air.picture().volume.grid.voxel;
        artist.trigger("play");
        QTRY_VERIFY(air.picture().volume.grid.voxel > fine);
        artist.scrubTo(24);
        artist.trigger("fire");
        QVERIFY(artist.settle());
        QCOMPARE(pixelsThat(isFiery), 0);

        // Stains go with the smoke. The cloud's stem would hide them, so it is made clear.
        artist.workspace.document.edit({}, [](Scene& scene) { scene.fire.opacity = 0; });
        artist.scrubTo(47);
        QVERIFY(artist.settle());
        const std::vector<Stain> stains = artist.window.feed().view().frame->contents().stains;
        QVERIFY(!stains.empty());
        const Vec3 ground =
            std::ranges::max_element(stains, {}, [](const Stain& stain) {
                return stain.position.norm() > 1.5 ? stain.soot : 0; // Clear of the charge's own marker.
            })->position.cast<double>();
        const QColor stained = artist.colourAt(ground);
        artist.trigger("smoke");
        QVERIFY(artist.settle() && !artist.window.feed().view().frame->contents().stains.empty());
        QVERIFY(artist.colourAt(ground).blue() > stained.blue() + 8);
    }

    void theShockSurfaceLiesOnTheFront() {
        Artist artist;
        artist.type("voxel", "0.25");
        artist.type("duration", "5 ms");
        artist.type("frames", "2");
        artist.trigger("simulate");
        artist.trigger("shock");
        QVERIFY(artist.settle());
        const Section pressure = artist.window.feed().view().section.value_or(Section());
        double front = 12;
        while (front > 0 && pressure.valueAt({0, 0, front}).value_or(0) < 1.2)
            front -= 0.05;
        const ShockSurface& shocks = artist.window.viewport().contents().air().picture().shocks;
        double top = 0;
        for (const Triangle& triangle : shocks.triangles)
            top = std::max(top, double(shocks.points[triangle[0]].z()));
        CHECK_BETWEEN(front, 4, 10);
        CHECK_NEAR(top, front, 0.5);
    }

    void glassShowsWhatIsBehindIt() {
        Artist artist;
        artist.trigger("add.window");
        artist.type("position", "-3", 1);
        artist.type("position", "1.5", 2);
        artist.trigger("front");
        artist.trigger("selectNone");
        QVERIFY(artist.settle());
        const QColor clear = artist.colourAt({0.8, -3, 1.5});
        const QColor charge = artist.colourAt({0.1, 0, 1.5});
        QVERIFY(clear.blue() > artist.colourAt({1.8, -3, 1.5}).blue() + 20);
        QVERIFY(charge.red() > clear.red() + 60);
    }

    void theRefractionPreviewStartsCoarseAndRefines() {
        Artist artist;
        QVERIFY(bakeStarter(artist, 6));
        artist.trigger("fire");
        artist.trigger("smoke");
        artist.trigger("dust");
        const LivePreview& preview = artist.window.viewport().contents().preview();
        std::vector<int> widths;
        connect(&preview, &LivePreview::changed, this, [&] { widths.push_back(preview.image().width()); });
        artist.trigger("preview");
        QVERIFY(widths.empty() && artist.settle());
        preview.disconnect(this);
        QVERIFY(widths.size() >= 3 && std::ranges::is_sorted(widths) && widths.front() < widths.back() / 4);
        QCOMPARE(widths.back(), artist.window.viewport().width());

        const QImage faint = preview.image();
        artist.selectInOutliner({GroupId::Render});
        artist.type("refraction", "200");
        QTRY_VERIFY(preview.image() != faint);
        QVERIFY(artist.settle());
        CHECK_BETWEEN(differenceOf(faint, preview.image()), 0.1, 30);
        artist.trigger("preview");
        QVERIFY(preview.image().isNull());
    }

    void aCameraKeepsTheViewAndTheDialogRendersIt() {
        const ScratchFolder folder;
        Artist artist;
        QVERIFY(bakeStarter(artist, 2));
        ViewCamera& view = artist.window.camera();
        view.lookFrom(40, 25);
        const QPoint seenAt = artist.pixelOf({3, 2, 1});
        artist.trigger("add.camera");
        view.lookFrom(0, 0);
        artist.trigger("throughCamera");
        QCOMPARE(artist.pixelOf({3, 2, 1}), seenAt);

        QVERIFY(artist.settle());
        artist.trigger("render");
        auto* dialog = artist.window.findChild<RenderDialog*>();
        for (QCheckBox* extra : dialog->findChildren<QCheckBox*>())
            extra->setChecked(true);
        for (QPushButton* button : dialog->findChildren<QPushButton*>())
            if (button->text() == "Just This One")
                QTest::mouseClick(button, Qt::LeftButton);
        auto* path = dialog->findChild<QLineEdit*>();
        const QByteArray home = qgetenv("HOME");
        const auto restore = qScopeGuard([&] { qputenv("HOME", home); });
        qputenv("HOME", (folder / "").c_str());
        path->setText("~/out");
        QTest::keyClick(path, Qt::Key_Return);
        QTRY_VERIFY_WITH_TIMEOUT(!dialog->findChild<QLabel*>("picture")->pixmap().isNull(), 30000);
        const QImage frame((folder / "out/frame.0003.png").c_str());
        QCOMPARE(frame.size(), QSize(960, 540));
        QVERIFY(!exists(folder / "out/frame.0001.png"));
        QTRY_VERIFY(dialog->findChild<QProgressBar*>()->isHidden());
        QVERIFY(exists(folder / "out/frame.0003.exr") && !exists(folder / "out/movie.mp4"));
    }
};

BRISANCE_WINDOW_TEST(PicturesTest)

} // namespace brisance

#include "PicturesTest.moc"
