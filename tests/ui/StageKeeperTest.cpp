#include "tests/Testing.h"

#include "ui/document/StageKeeper.h"

namespace brisance {

class StageKeeperTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void cancelStopsALoadThatWasStartedAgain() {
        const ScratchFolder folder;
        // So many that loading them takes thousands of times longer than reaching cancel().
        Scene scene;
        for (int i = 0; i < 100; ++i)
            addMeshObject(scene, boxMesh(Vec3::Zero(), Vec3::Ones()), folder / numberedName("box", i, "ply"));
        Document document;
        document.reset(scene);
        StageKeeper keeper(document);
        keeper.refresh();
        keeper.refresh();
        keeper.cancel();
        QVERIFY(keeper.stage() == nullptr);

        // The next load waits for the first, so its stage shows that the first has ended.
        document.reset(Scene());
        QTRY_VERIFY_WITH_TIMEOUT(keeper.stage() != nullptr, 120000);
        QVERIFY(keeper.stage()->scene.objects.empty());
        QVERIFY(keeper.library().peek(scene.objects.back().shape) == nullptr);
    }
};

BRISANCE_TEST(StageKeeperTest)

} // namespace brisance

#include "StageKeeperTest.moc"
