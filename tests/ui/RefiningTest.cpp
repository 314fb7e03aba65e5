#include "tests/ui/Artist.h"

#include "tests/refine/SmokeMeasures.h"
#include "tests/support/VdbReader.h"
#include "ui/dialogs/ExportDialog.h"

namespace brisance {

class RefiningTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void oneButtonRefinesATakeThatStaysUsable() {
        Artist artist;
        Scene scene = boxedFireball();
        scene.domain.grow = true;
        scene.dust.rate = 2;
        artist.workspace.document.reset(scene);
        const Baker& baker = artist.workspace.baker;
        const FrameFeed& feed = artist.window.feed();
        artist.trigger("simulate");
        QVERIFY(artist.settle() && baker.framesReady() == 8 && baker.refinedReady() == 0);
        artist.scrubTo(7);
        QVERIFY(artist.settle() && !feed.view().frame->isRefined());

        std::set<int> coarseMeanwhile;
        const QObject watching;
        connect(&baker, &Baker::changed, &watching, [&] {
            if (baker.isRefining())
                coarseMeanwhile.insert(baker.isStale() ? 0 : baker.framesReady());
        });
        artist.trigger("refine");
        QVERIFY(artist.settle());
        QCOMPARE(artist.scene().refine.factor, 4);
        QVERIFY(coarseMeanwhile == std::set{8} && baker.refinedReady() == 8 &&
                feed.view().frame->isRefined());
        QVERIFY(!artist.window.findChild<QAction*>("refine")->isEnabled());

        // The export has the fine fields, where the frame has them.
        const ScratchFolder folder;
        artist.trigger("export");
        const QPointer dialog = artist.window.findChild<ExportDialog*>();
        QVERIFY(dialog->findChild<QLabel*>("coarseNote")->isHidden());
        auto* path = dialog->findChild<QLineEdit*>();
        path->setText((folder / "out").c_str());
        QTest::keyClick(path, Qt::Key_Return);
        QTRY_VERIFY_WITH_TIMEOUT(!dialog || dialog->isHidden(), 120000);
        const auto grids = readVdb(folder / "out/volume.0008.vdb");
        const auto volume = feed.view().frame->refined();
        CHECK_CLOSE(grids.at("density").voxelSize, 0.35 / 4, 1e-9);
        CHECK_CLOSE(grids.at("density").integral(), plumeOf(*volume).mass, 0.01);
        CHECK_SAME_POINT(grids.at("density").centroid(), plumeOf(*volume).centre(), 0.01);
        CHECK_CLOSE(grids.at("dust").integral(), plumeOf(*volume, &VolumeBrick::dust).mass, 0.05);
        QCOMPARE(grids.at("vel").voxels.size(), std::size_t(volume->set.size()) * VolumeBrick::kVelocities);
        for (const VdbGrid::Voxel& voxel : grids.at("vel").voxels) {
            const Vec3i cell = ((voxel.position - volume->origin) / volume->voxel - Vec3::Constant(0.5))
                                   .array()
                                   .floor()
                                   .cast<int>();
            const VolumeBrick& brick = volume->bricks.at(volume->set.find(BrickSet::brickOf(cell)));
            CHECK_SAME_POINT(voxel.value, brick.velocityAt(BrickSet::placeOf(cell)).cast<double>(), 1e-4);
        }

        // Undoing the factor shows the coarse frames again, and a take keeps the fine ones.
        artist.workspace.document.undoStack().undo();
        QVERIFY(artist.settle() && !feed.view().frame->isRefined());
        artist.workspace.document.undoStack().redo();
        QVERIFY(artist.settle());
        artist.trigger("keepTake");
        QVERIFY(artist.settle());
        QCOMPARE(RefinedCache(Cache(defaultCacheFolder(artist.window.takes().files().at(0))), artist.scene())
                     .frameCount(),
                 8);
    }
};

BRISANCE_WINDOW_TEST(RefiningTest)

} // namespace brisance

#include "RefiningTest.moc"
