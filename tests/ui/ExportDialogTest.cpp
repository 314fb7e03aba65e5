#include "tests/ui/Artist.h"

#include "tests/support/VdbReader.h"
#include "ui/dialogs/ExportDialog.h"

#include <QCheckBox>
#include <QLabel>
#include <QSpinBox>

namespace brisance {

class ExportDialogTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void itEstimatesAndWritesWhatIsChosen() {
        const ScratchFolder folder;
        Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(4), 0.25, Boundary::Free);
        scene.time = {0.002, 3};
        addSphereCharge(scene, Vec3::Constant(2), 0.5, 100);
        addMeshObject(scene, boxMesh(Vec3::Zero(), Vec3::Ones()), folder / "box.ply");
        Workspace workspace;
        workspace.document.reset(scene, folder / "shot.brisance");
        workspace.baker.start();
        QTRY_VERIFY_WITH_TIMEOUT(workspace.baker.framesReady() == 3 && !workspace.baker.isRunning(), 60000);

        ExportDialog dialog(workspace, nullptr);
        const auto* size = dialog.findChild<QLabel*>("size");
        QTRY_VERIFY_WITH_TIMEOUT(size->text().startsWith("About"), 60000);
        for (QCheckBox* box : dialog.findChildren<QCheckBox*>())
            box->setChecked(box->text().contains("OpenVDB") || box->text() == "air_density" ||
                            box->text() == "Half floats");
        dialog.findChildren<QSpinBox*>().front()->setValue(2);
        dialog.findChild<QSpinBox*>("firstNumber")->setValue(1001);
        QTRY_VERIFY_WITH_TIMEOUT(size->text().startsWith("About"), 60000);
        const auto start = [&] {
            dialog.show();
            QTest::keyClick(dialog.findChild<QLineEdit*>(), Qt::Key_Return);
        };
        start();
        QTRY_VERIFY_WITH_TIMEOUT(dialog.isHidden(), 60000);
        double bytes = 0;
        for (const char* name : {"volume.1002.vdb", "volume.1003.vdb", "brisance-shot.json",
                                 "brisance-readme.txt", "brisance-sky.exr", "io_import_brisance.zip"})
            bytes += double(file_size(folder / "shot-export" / name));
        QVERIFY(size->text().endsWith(" kB"));
        CHECK_CLOSE(1000 * size->text().split(' ').at(1).toDouble(), bytes, 0.01);
        const auto grids = readVdb(folder / "shot-export/volume.1003.vdb");
        QVERIFY(grids.size() == 1 && grids.at("air_density").isHalf);

        // A mesh that changes under the open dialog leaves no frames to export.
        writeMesh(boxMesh(Vec3::Zero(), Vec3::Constant(2)), folder / "box.ply");
        start();
        QTRY_VERIFY_WITH_TIMEOUT(dialog.findChild<QLabel*>("warning")->text().contains("stale"), 60000);
    }
};

BRISANCE_WINDOW_TEST(ExportDialogTest)

} // namespace brisance

#include "ExportDialogTest.moc"
