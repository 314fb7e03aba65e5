#include "tests/Testing.h"

#include "core/shot/Collect.h"
#include "tests/Running.h"

namespace brisance {

class CollectTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theFolderCanBeMovedAndTheOriginalsLost() {
        const ScratchFolder folder;
        const Path home = folder / "home";
        for (const char* part : {"a", "b", "plates"})
            createFolder(home / part);
        Scene scene;
        addMeshObject(scene, boxMesh(Vec3::Zero(), Vec3::Ones()), home / "a/box.ply");
        addMeshObject(scene, boxMesh(Vec3::Zero(), Vec3::Constant(2)), home / "b/box.ply");
        addSphereCharge(scene, Vec3::Ones(), 1, 10).shape = scene.objects[0].shape;
        copy(testModel("glTF2/BoxTextured-glTF"), home / "gltf");
        addMeshObject(scene, {}, home / "unused.ply").shape.file = home / "gltf/BoxTextured.gltf";
        scene.render.backdrop = Backdrop::Plate;
        scene.render.plate = home / "plates/street.####.png";
        for (const char* name : {"street.0001.png", "street.0002.png", "street.draft.png"})
            replaceFile(home / "plates" / name, name);
        scene.render.environment = home / "a/sky.hdr";
        replaceFile(scene.render.environment, "sky");
        saveScene(scene, home / "my shot.brisance");
        const std::uint64_t fingerprint = stageOf(scene).fingerprint;

        CHECK_RAN(runProgram(brisanceCommand({"collect", "my shot.brisance", "--out", "../sent/"}), home));
        remove_all(home);
        rename(folder / "sent", folder / "received");
        const Scene received = loadScene(folder / "received/my shot.brisance");
        QCOMPARE(stageOf(received).fingerprint, fingerprint);
        QCOMPARE(received.charges[0].shape.file, received.objects[0].shape.file);
        QCOMPARE(Path(received.render.plate), folder / "received/plates/street.####.png");
        QCOMPARE(contentsOf(folder / "received/plates").size(), 3U);
        QCOMPARE(readFile(received.render.environment), "sky");
    }

    void nothingIsOverwrittenOrHalfDone() {
        const ScratchFolder folder;
        Scene scene;
        addMeshObject(scene, boxMesh(Vec3::Zero(), Vec3::Ones()), folder / "box.ply");
        createFolder(folder / "out/meshes");
        replaceFile(folder / "out/meshes/box.ply", "mine");
        const Path file = collectScene(scene, {}, folder / "out");
        QCOMPARE(collectScene(scene, {}, folder / "out"), file);
        QCOMPARE(readFile(folder / "out/meshes/box.ply"), "mine");
        QCOMPARE(stageOf(loadScene(file)).fingerprint, stageOf(scene).fingerprint);

        scene.air.gravity = 1;
        CHECK_SAYS(refusalOf([&] { collectScene(scene, {}, folder / "out"); }), "another scene");
        remove(folder / "box.ply");
        CHECK_SAYS(refusalOf([&] { collectScene(scene, {}, folder / "other"); }), "box.ply");
        QVERIFY(!exists(folder / "other"));
    }
};

BRISANCE_TEST(CollectTest)

} // namespace brisance

#include "CollectTest.moc"
