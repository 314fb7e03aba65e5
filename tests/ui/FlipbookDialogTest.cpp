#include "tests/ui/Artist.h"

#include "tests/render/FlipbookFiles.h"
#include "ui/dialogs/FlipbookDialog.h"

#include <QSlider>
#include <QSpinBox>

namespace brisance {

class FlipbookDialogTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void itPlaysAndWritesWhatIsChosen() {
        const ScratchFolder folder;
        Scene scene = emptyYard({-3, -3, 0}, {3, 3, 6}, 0.3);
        scene.time = {0.2, 6};
        scene.fire.tracers = 0;
        addSphereCharge(scene, {0, 0, 2}, 0.4, 15, 5000).fuel = 12;
        Artist artist;
        artist.workspace.document.reset(scene, folder / "shot.brisance");
        artist.workspace.baker.start();
        QTRY_VERIFY_WITH_TIMEOUT(artist.workspace.baker.framesReady() == 6, 60000);
        QVERIFY(artist.settle());
        artist.trigger("flipbook");
        auto* dialog = artist.window.findChild<FlipbookDialog*>();
        QVERIFY(dialog != nullptr);
        const auto* picture = dialog->findChild<QLabel*>("picture");
        const auto shown = [&] { return picture->pixmap().toImage(); };
        QTRY_VERIFY_WITH_TIMEOUT(!shown().isNull(), 60000);
        const QImage earlier = shown();
        QTRY_VERIFY(shown() != earlier);

        // Scrubbing stops it, and each look is another picture of that moment.
        auto* time = dialog->findChild<QSlider*>();
        QTest::keyClick(time, Qt::Key_End);
        time->setValue(time->maximum() / 2);
        const QImage colour = shown();
        QTest::qWait(100);
        QCOMPARE(shown(), colour);
        for (const char* look : {"Six-way, relit", "Motion vectors", "Whole sheet"}) {
            const QImage before = shown();
            Artist::choose(dialog->findChild<QComboBox*>("look"), look);
            QVERIFY(shown() != before);
        }

        Artist::choose(dialog->findChild<QComboBox*>("sheetWidth"), "256");
        Artist::choose(dialog->findChild<QComboBox*>("sheetHeight"), "512");
        dialog->findChild<QSpinBox*>("columns")->setValue(32);
        QTRY_VERIFY_WITH_TIMEOUT(picture->text().contains("too small"), 60000);
        dialog->findChild<QSpinBox*>("columns")->setValue(4);
        Artist::choose(dialog->findChild<QComboBox*>("alpha"), "Premultiplied");
        Artist::choose(dialog->findChild<QComboBox*>("packing"), "Emission");
        QTRY_VERIFY_WITH_TIMEOUT(!shown().isNull(), 60000);
        QTest::keyClick(dialog->findChild<QLineEdit*>(), Qt::Key_Return);
        QTRY_VERIFY_WITH_TIMEOUT(exists(folder / "shot-flipbook/flipbook.json"), 60000);
        const FlipbookFiles book(folder / "shot-flipbook");
        QCOMPARE(book.colour.size(), QSize(256, 512));
        QCOMPARE(book.json["grid"].toArray(), QJsonArray({4, 8}));
        QCOMPARE(book.json["alpha"].toString(), "premultiplied");
        QCOMPARE(book.json["sixway"]["a"][0].toString(), "emission");
    }
};

BRISANCE_WINDOW_TEST(FlipbookDialogTest)

} // namespace brisance

#include "FlipbookDialogTest.moc"
