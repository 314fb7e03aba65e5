#include "tests/ui/Artist.h"

#include "ui/window/StartPage.h"
#include <QDockWidget>
#include <QListWidget>
#include <QToolButton>

namespace brisance {

class DesktopTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theStartPageOpensSamplesAndRecentFiles() {
        const ScratchFolder folder;
        Artist artist;
        const Document& document = artist.workspace.document;
        StartPage& page = artist.window.startPage();
        artist.trigger("start");
        const QList<QToolButton*> cards = page.findChildren<QToolButton*>("card");
        QVERIFY(presets().size() == 10 && examples().size() >= 8);
        QCOMPARE(std::size_t(cards.size()), presets().size() + examples().size());
        for (const Sample& preset : presets())
            QVERIFY(!preset.load().charges.empty());
        QTest::mouseClick(*std::ranges::find(cards, QString("Barrier"), &QToolButton::text), Qt::LeftButton);
        QVERIFY(page.isHidden() && document.file().empty() && document.title() == "Barrier");
        QVERIFY(document.scene() == loadScene(sourcePath("examples/barrier.brisance")));

        artist.triggerAndChoose("save", folder / "a & b.brisance");
        artist.trigger("preset.Space");
        QCOMPARE(document.title(), "Space");
        artist.trigger("start");
        auto* recent = page.findChild<QListWidget*>();
        QTest::mouseClick(recent->viewport(), Qt::LeftButton, {},
                          recent->visualItemRect(recent->item(0)).center());
        QVERIFY(page.isHidden() && document.file() == folder / "a & b.brisance");
    }

    void savingAgainKeepsTheFile() {
        const ScratchFolder folder;
        Artist artist;
        artist.triggerAndChoose("save", folder / "shot.brisance");
        artist.trigger("add.probe");
        artist.trigger("save");
        QVERIFY(artist.workspace.document.file() == folder / "shot.brisance");
        QVERIFY(!artist.window.isWindowModified() && loadScene(folder / "shot.brisance") == artist.scene());
    }

    void versionsOfASceneShareNothing() {
        const ScratchFolder folder;
        Artist artist;
        replaceFile(folder / "street.v1.brisance", "mine");
        CHECK_SAYS(Artist::answer(QMessageBox::NoRole,
                                  [&] { artist.triggerAndChoose("save", folder / "street.v1"); }),
                   "already exists");
        QCOMPARE(readFile(folder / "street.v1.brisance"), "mine");
        artist.triggerAndChoose("save", folder / "street.v2");
        QVERIFY(artist.workspace.document.file() == folder / "street.v2.brisance");
        QVERIFY(defaultCacheFolder("street.v2.brisance") == "street.v2.cache");
        QVERIFY(defaultCacheFolder("street.v3") == "street.v3.cache");
    }

    void changesSurviveACrash() {
        const ScratchFolder folder;
        for (const Recovery& earlier : Recovery::findAll())
            earlier.discard();
        Path copies;
        Scene changed;
        {
            Artist artist;
            artist.triggerAndChoose("save", folder / "shot.brisance");
            artist.trigger("add.objects.torus");
            changed = artist.scene();
            QTRY_VERIFY(!artist.window.autosave().isBusy());
            QVERIFY(Recovery::findAll().empty());
            // What a crash would leave: the same files, with no window that holds them.
            Path copy = artist.window.autosave().copy();
            copies = copy.parent_path();
            for (const std::string extension : {".brisance", ".origin"})
                std::filesystem::copy_file(copy.replace_extension(extension),
                                           copies / ("crashed" + extension));
        }
        QCOMPARE(Recovery::findAll().size(), 1U);
        Artist artist;
        CHECK_SAYS(Artist::answer(QMessageBox::AcceptRole, [&] { artist.window.offerRecovery(); }), "shot");
        QVERIFY(artist.scene() == changed && artist.window.isWindowModified());
        QVERIFY(artist.workspace.document.file() == folder / "shot.brisance");
        QVERIFY(loadScene(folder / "shot.brisance") == Artist::plainScene());
        QTRY_VERIFY(!exists(copies / "crashed.brisance"));
        QVERIFY(loadScene(artist.window.autosave().copy()) == changed);
    }

    void closingAsksFirstAndRemembersTheLayout() {
        Artist artist;
        artist.trigger("add.probe");
        artist.window.addDockWidget(Qt::RightDockWidgetArea,
                                    artist.window.findChild<QDockWidget*>("sceneDock"));
        Artist::answer(QMessageBox::RejectRole, [&] { artist.window.close(); });
        QVERIFY(artist.window.isVisible());
        Artist::answer(QMessageBox::DestructiveRole, [&] { artist.window.close(); });
        QVERIFY(!artist.window.isVisible());

        MainWindow next;
        auto* dock = next.findChild<QDockWidget*>("sceneDock");
        QCOMPARE(next.dockWidgetArea(dock), Qt::RightDockWidgetArea);
        next.resetLayout();
        QCOMPARE(next.dockWidgetArea(dock), Qt::LeftDockWidgetArea);
    }

    void noTwoCommandsShareAShortcutAndAllAreListed() {
        Artist artist;
        artist.trigger("shortcuts");
        QString listed;
        for (const QLabel* column :
             artist.window.findChild<QDialog*>("shortcutList")->findChildren<QLabel*>())
            listed += column->text();
        QSet<QKeySequence> taken;
        for (const QAction* action : artist.window.findChildren<QAction*>()) {
            if (action->shortcut().isEmpty())
                continue;
            const QString keys = action->shortcut().toString(QKeySequence::NativeText);
            QVERIFY2(!taken.contains(action->shortcut()) && listed.contains(">" + keys + "<"),
                     qPrintable(keys));
            taken << action->shortcut();
        }
        CHECK_BETWEEN(taken.size(), 50, 200);
    }

    void anImportCanBeCancelled() {
        Artist artist;
        artist.window.files().importMesh(testModel("Collada/duck.dae"), GroupId::Objects);
        auto* cancel = artist.window.findChild<QToolButton*>("cancel");
        QVERIFY(cancel->isVisible());
        int ended = 0;
        cancel->click();
        connect(&artist.workspace.tasks, &BackgroundTasks::changed, &artist.window, [&] { ++ended; });
        QVERIFY(cancel->isHidden());
        QTRY_COMPARE_WITH_TIMEOUT(ended, 1, 30000);
        QVERIFY(artist.scene().objects.empty());
    }

    void aSceneIsCollectedWithItsMeshes() {
        const ScratchFolder folder;
        Artist artist;
        artist.window.files().importMesh(sourcePath("tests/data/box.obj"), GroupId::Objects);
        QVERIFY(artist.settle());
        artist.triggerAndChoose("save", folder / "shot.brisance");
        createFolder(folder / "parcel");
        artist.triggerAndChoose("collect", folder / "parcel");
        QVERIFY(artist.settle());
        QVERIFY(loadScene(folder / "parcel/shot.brisance")
                    .objects.at(0)
                    .shape.file.starts_with((folder / "parcel").string()));
    }
};

BRISANCE_WINDOW_TEST(DesktopTest)

} // namespace brisance

#include "DesktopTest.moc"
