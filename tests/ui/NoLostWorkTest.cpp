#include "tests/ui/Artist.h"

#include "tests/Running.h"
#include "ui/dialogs/ExportDialog.h"
#include "ui/dialogs/RenderDialog.h"
#include "ui/view/ViewportOverlay.h"

#include <QScopeGuard>
#include <QSignalSpy>

namespace brisance {

/// The window asks before it replaces what cannot be had back.
class NoLostWorkTest : public QObject {
    Q_OBJECT

    static Scene smallBlast() {
        Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(4), 0.25, Boundary::Free);
        scene.time = {0.002, 3};
        scene.fire.tracers = 500;
        scene.render.width = 48;
        scene.render.height = 27;
        addSphereCharge(scene, Vec3::Constant(2), 0.5, 100);
        return scene;
    }

    /// Waits for the question that `ask` leads to, answers it, and returns it. Empty if none came.
    static std::string answerWhenAsked(QWidget& parent, QMessageBox::ButtonRole role,
                                       const std::function<void()>& ask) {
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        ask();
        if (!QTest::qWaitFor([&] { return parent.findChild<QMessageBox*>() != nullptr; }, 60000))
            return {};
        const auto* box = parent.findChild<QMessageBox*>();
        std::string said = box->text().toStdString();
        for (QAbstractButton* button : box->buttons())
            if (box->buttonRole(button) == role)
                QTest::mouseClick(button, Qt::LeftButton);
        return said;
    }

    template <class Dialog>
    static void checkTwoUntitledScenes(const std::string& folderName) {
        const ScratchFolder home;
        const auto restoreHome = qScopeGuard([was = qgetenv("HOME")] { qputenv("HOME", was); });
        qputenv("HOME", (home / "").c_str());
        Workspace workspace;
        const auto begin = [&](const Scene& scene) {
            workspace.document.reset(scene);
            workspace.baker.start();
            return QTest::qWaitFor(
                [&] { return workspace.baker.framesReady() == 3 && !workspace.baker.isRunning(); }, 60000);
        };
        const auto start = [](QDialog& dialog) {
            dialog.show();
            QTest::keyClick(dialog.findChild<QLineEdit*>(), Qt::Key_Return);
        };
        const auto writesUnasked = [&] {
            Dialog dialog(workspace, nullptr);
            QSignalSpy written(&dialog, &OutputDialog::written);
            start(dialog);
            return written.wait(60000);
        };
        QVERIFY(begin(smallBlast()) && writesUnasked());
        QVERIFY(writesUnasked() && !exists(home / (folderName + "-2")));
        const auto first = contentsOf(home / folderName);

        // It differs only in a look, so its bake is the same.
        Scene other = smallBlast();
        other.render.width = 64;
        QVERIFY(begin(other) && writesUnasked());
        QVERIFY(contentsOf(home / folderName) == first);
        const auto second = contentsOf(home / (folderName + "-2"));
        QVERIFY(second.size() == first.size() && second != first);

        Dialog dialog(workspace, nullptr);
        QSignalSpy written(&dialog, &OutputDialog::written);
        dialog.template findChild<QLineEdit*>()->setText((home / folderName).c_str());
        CHECK_SAYS(answerWhenAsked(dialog, QMessageBox::RejectRole, [&] { start(dialog); }), "another scene");
        QVERIFY(written.isEmpty() && contentsOf(home / folderName) == first);
        CHECK_SAYS(answerWhenAsked(dialog, QMessageBox::DestructiveRole, [&] { start(dialog); }),
                   "another scene");
        QTRY_VERIFY_WITH_TIMEOUT(!written.isEmpty(), 60000);
        QVERIFY(contentsOf(home / folderName) != first);
    }

private Q_SLOTS:
    void aBakeInWhichNothingExplodesAsksFirst() {
        Artist artist;
        const Baker& baker = artist.workspace.baker;
        Document& document = artist.workspace.document;
        const auto simulate = [&] { artist.trigger("simulate"); };
        document.reset(smallBlast());
        simulate();
        QVERIFY(artist.settle() && baker.framesReady() == 3);
        const auto good = contentsOf(baker.cache().folder());

        document.edit({}, [](Scene& scene) { scene.charges[0].position.x() = 40; });
        CHECK_SAYS(answerWhenAsked(artist.window, QMessageBox::RejectRole, simulate), "outside the domain");
        QVERIFY(artist.settle() && contentsOf(baker.cache().folder()) == good);
        CHECK_SAYS(answerWhenAsked(artist.window, QMessageBox::DestructiveRole, simulate),
                   "Nothing will explode");
        QVERIFY(artist.settle() && !baker.isStale());

        // Frames of nothing are not worth a question.
        document.edit({}, [](Scene& scene) { scene.charges[0].position.x() = 50; });
        simulate();
        QVERIFY(artist.settle() && !baker.isStale());
    }

    void liveModeKeepsTheFramesWithoutInterrupting() {
        Artist artist;
        const Baker& baker = artist.workspace.baker;
        artist.workspace.document.reset(smallBlast());
        artist.trigger("live");
        QVERIFY(artist.settle() && baker.framesReady() == 3);
        const auto good = contentsOf(baker.cache().folder());
        QSignalSpy heldBack(&baker, &Baker::needsConsent);
        artist.workspace.document.edit({}, [](Scene& scene) { scene.charges.clear(); });
        QVERIFY(heldBack.wait(60000));
        QVERIFY(artist.window.findChild<QMessageBox*>() == nullptr &&
                contentsOf(baker.cache().folder()) == good);
    }

    void anOlderSolversFramesAreLabelledAndReplacedOnlyIfAgreed() {
        const ScratchFolder folder;
        copy(sourcePath("tests/data/format-1"), folder / "", std::filesystem::copy_options::recursive);
        Artist artist;
        const Baker& baker = artist.workspace.baker;
        const auto simulate = [&] { artist.trigger("simulate"); };
        const auto note = [&] {
            return artist.window.viewport().findChild<ViewportOverlay*>()->note().toStdString();
        };
        artist.workspace.document.reset(loadScene(folder / "shot.brisance"), folder / "shot.brisance");
        QVERIFY(artist.settle() && baker.framesReady() == 3 && !baker.isStale());
        CHECK_SAYS(note(), "an older solver");
        const auto old = contentsOf(folder / "shot.cache");
        CHECK_SAYS(answerWhenAsked(artist.window, QMessageBox::RejectRole, simulate), "an older solver");
        QVERIFY(artist.settle() && contentsOf(folder / "shot.cache") == old);
        CHECK_SAYS(answerWhenAsked(artist.window, QMessageBox::DestructiveRole, simulate), "an older solver");
        QVERIFY(artist.settle());
        QCOMPARE(note(), "");
        artist.scrubTo(0);
        QVERIFY(artist.settle());
        QCOMPARE(artist.window.feed().view().frame->solver(), kSolverVersion);
    }

    void oneScenesRenderNeverReplacesAnothersUnasked() {
        checkTwoUntitledScenes<RenderDialog>("brisance-render");
    }
    void oneScenesExportNeverReplacesAnothersUnasked() {
        checkTwoUntitledScenes<ExportDialog>("brisance-export");
    }
};

BRISANCE_WINDOW_TEST(NoLostWorkTest)

} // namespace brisance

#include "NoLostWorkTest.moc"
