#include "tests/ui/Artist.h"

#include "tests/support/VdbReader.h"
#include "ui/dialogs/ExportDialog.h"

#include <QSlider>

namespace brisance {

/// Import, place, simulate, scrub, export.
class MainJobTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theWholeJob_data() {
        QTest::addColumn<QString>("mesh");
        QTest::addColumn<QString>("unit");
        QTest::newRow("a box from Blender") << sourcePath("tests/data/box.fbx").c_str() << "auto";
        QTest::newRow("a real model") << testModel("Collada/duck.dae").c_str() << "2 cm";
    }
    void theWholeJob() {
        QFETCH(QString, mesh);
        QFETCH(QString, unit);
        const ScratchFolder folder;
        Artist artist;
        const Scene& scene = artist.scene();
        Workspace& workspace = artist.workspace;

        // Import, and drag the mesh over the ground by a point of its own.
        artist.triggerAndChoose("import", mesh.toStdString());
        QTRY_COMPARE(scene.objects.size(), 1U);
        artist.type("shape.unit", unit);
        artist.selectInOutliner({GroupId::Charges, 0});
        artist.trigger("delete");
        QVERIFY(artist.settle() && scene.charges.empty());
        const auto obstacle = [&] { return artist.shapes().front().bounds(); };
        const Vec3 grabbed = obstacle().center() - Vec3(0, 0, 0.6);
        artist.drag(grabbed, Vec3(4, 0, grabbed.z()));
        QVERIFY((workspace.document.selection() == Item{GroupId::Objects, 0}));
        CHECK_SAME_POINT(obstacle().center(), Vec3(4, 0, obstacle().sizes().z() / 2 + obstacle().min().z()),
                         0.4);
        QCOMPARE(scene.objects[0].position.z(), 0.0);

        // Add a charge, move it by the gizmo's X and Z arrows, and set its gas.
        artist.trigger("add.charges.sphere");
        for (const auto& [axis, distance] : {std::pair(0, -1.5), {2, 1.0}}) {
            const Vec3 from = scene.charges.at(0).position;
            const Vec3 arrow =
                from + 60 * artist.window.viewport().camera().pixelSize(from) * Vec3::Unit(axis);
            artist.drag(arrow, arrow + distance * Vec3::Unit(axis), Qt::ControlModifier);
        }
        const Vec3 placed(-1.5, 0, 2.5);
        CHECK_SAME_POINT(scene.charges[0].position, placed, 1e-9);
        const QColor charge = artist.colourAt(placed + Vec3(-0.2, 0, -0.2));
        QVERIFY(charge.red() > 2 * charge.blue());
        artist.type("pressure", "800");
        artist.type("temperature", "3000 C");
        QCOMPARE(scene.charges[0].pressure, 800 * kAtmosphere);
        QCOMPARE(scene.charges[0].temperature, 3273.15);

        // Simulate: frames arrive while the window goes on handling events.
        std::set<int> partly;
        connect(&workspace.baker, &Baker::changed, this,
                [&] { partly.insert(workspace.baker.framesReady()); });
        artist.trigger("simulate");
        QVERIFY(workspace.baker.isRunning() && artist.settle());
        workspace.baker.disconnect(this);
        QCOMPARE(partly.size(), 27U);
        QCOMPARE(workspace.playhead.frame(), 25);

        // Scrub to where the shock has reached the mesh, which shelters what is behind it.
        artist.scrubTo(8);
        QVERIFY(artist.settle());
        const FrameFeed& feed = artist.window.feed();
        QCOMPARE(feed.view().frame->contents().time, 0.008);
        const Section pressure = feed.view().section.value_or(Section());
        QVERIFY(pressure.values.isNaN().any());
        const auto peakAlongGround = [&](double fromX) {
            const int first = pressure.grid.cellAt({fromX, 0, 0}).x();
            return pressure.values.col(5).segment(first, 10).maxCoeff<Eigen::PropagateNumbers>();
        };
        CHECK_BETWEEN(peakAlongGround(-9.5), 2, 6);
        CHECK_BETWEEN(peakAlongGround(5.5), 0.9, 0.8 * peakAlongGround(-9.5));
        QVERIFY(artist.colourAt({-1.5, 0, 8.6}).red() > artist.colourAt({-1.5, 0, 11.5}).red() + 60);

        // Another quantity, and another place.
        Artist::choose(artist.window.findChild<QComboBox*>("sectionQuantity"), "Speed");
        QVERIFY(artist.settle() && feed.view().scale.quantity == Quantity::Speed);
        CHECK_BETWEEN(feed.view().scale.high, 200, 3000);
        QTest::keyClick(artist.window.findChild<QSlider*>("sectionLayer"), Qt::Key_End);
        QVERIFY(artist.settle());
        CHECK_BETWEEN(feed.view().scale.high, 0, 1);

        artist.trigger("play");
        QTRY_VERIFY(workspace.playhead.frame() > 10);
        artist.trigger("play");

        // Export, and read it back.
        artist.trigger("export");
        const QPointer dialog = artist.window.findChild<ExportDialog*>();
        auto* path = dialog->findChild<QLineEdit*>();
        path->setText((folder / "out").c_str());
        QTest::keyClick(path, Qt::Key_Return);
        QTRY_VERIFY_WITH_TIMEOUT(!dialog || dialog->isHidden(), 120000);
        QVERIFY(exists(folder / "out/volume.0026.vdb"));
        const VdbGrid density = readVdb(folder / "out/volume.0001.vdb").at("density");
        CHECK_SAME_POINT(density.centroid(), placed, 0.01);
        CHECK_CLOSE(density.integral(), kPi / 6 * 800 * kAtmosphere / (287.05 * 3273.15), 0.01);

        // Saved, the shot opens again with its frames.
        artist.triggerAndChoose("save", folder / "shot.brisance");
        QVERIFY(!workspace.document.isModified() && loadScene(folder / "shot.brisance") == scene);
        artist.trigger("simulate");
        QVERIFY(artist.settle());
        artist.trigger("new");
        QCOMPARE(workspace.baker.framesReady(), 0);
        artist.triggerAndChoose("open", folder / "shot.brisance");
        QVERIFY(artist.settle() && workspace.baker.framesReady() == 26 && !workspace.baker.isStale());
    }
};

BRISANCE_WINDOW_TEST(MainJobTest)

} // namespace brisance

#include "MainJobTest.moc"
