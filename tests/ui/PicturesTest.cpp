#include "tests/ui/Artist.h"

#include "ui/window/RenderDialog.h"

#include <QLabel>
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
        QVERIFY(artist.settle());
        const QImage dusty = artist.window.viewport().grabFramebuffer();
        artist.trigger("dust");
        QVERIFY(artist.settle());
        CHECK_BETWEEN(differenceOf(dusty, artist.window.viewport().grabFramebuffer()), 1, 100);
    }

    void theRefractionPreviewStartsCoarseAndRefines() {
        Artist artist;
        QVERIFY(bakeStarter(artist, 6));
        artist.trigger("fire");
        artist.trigger("dust");
        const LivePreview& preview = artist.window.viewport().preview();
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
        ViewportWidget& view = artist.window.viewport();
        view.lookFrom(40, 25);
        const QPoint seenAt = artist.pixelOf({3, 2, 1});
        artist.trigger("add.camera");
        view.lookFrom(0, 0);
        artist.trigger("throughCamera");
        QCOMPARE(artist.pixelOf({3, 2, 1}), seenAt);

        QVERIFY(artist.settle());
        artist.trigger("render");
        auto* dialog = artist.window.findChild<RenderDialog*>();
        for (QPushButton* button : dialog->findChildren<QPushButton*>())
            if (button->text() == "Just This One")
                QTest::mouseClick(button, Qt::LeftButton);
        auto* path = dialog->findChild<QLineEdit*>();
        path->setText((folder / "out").c_str());
        QTest::keyClick(path, Qt::Key_Return);
        QTRY_VERIFY_WITH_TIMEOUT(!dialog->findChild<QLabel*>("picture")->pixmap().isNull(), 30000);
        const QImage frame((folder / "out/frame.0003.png").c_str());
        QCOMPARE(frame.size(), QSize(960, 540));
        QVERIFY(!exists(folder / "out/frame.0001.png"));
    }
};

BRISANCE_WINDOW_TEST(PicturesTest)

} // namespace brisance

#include "PicturesTest.moc"
