#include "tests/Testing.h"

#include "core/geometry/Voxeliser.h"
#include "core/stage/Track.h"
#include "tests/import/MeshFiles.h"
#include "ui/document/Edits.h"

namespace brisance {

/// tests/data/box.* are one box, 1 × 2 × 3 m, on the ground from (1, 2, 0), as Blender 3.4 exports it. The
/// Collada file is the same box in centimetres with Z up.
class MeshImportTest : public QObject {
    Q_OBJECT

    static Shape dataShape(const std::string& name) { return meshShape(sourcePath("tests/data") / name); }

private Q_SLOTS:
    void arrivesInMetresWithZUp_data() {
        QTest::addColumn<QString>("file");
        for (const char* file : {"box.fbx", "box.glb", "box.obj", "box.stl", "box.ply", "box-z-up.dae"})
            QTest::newRow(file) << file;
    }
    void arrivesInMetresWithZUp() {
        QFETCH(QString, file);
        Shape shape = dataShape(file.toStdString());
        const auto model = ModelLibrary().load(shape);
        CHECK_SAME_POINT(model->bounds.min(), Vec3(1, 2, 0), 1e-5);
        CHECK_SAME_POINT(model->bounds.max(), Vec3(2, 4, 3), 1e-5);
        CHECK_CLOSE(voxelVolume(model->surface, VoxelGrid::of(Domain())), 6.0, 1e-5);
        QVERIFY(model->surface.warnings.empty());

        // Stating what the file says anyway changes nothing.
        shape.up =
            file.endsWith("fbx") || file.endsWith("glb") || file.endsWith("obj") ? UpAxis::Y : UpAxis::Z;
        shape.unit = file.endsWith("fbx") || file.endsWith("dae") ? 0.01 : 1;
        CHECK_SAME_POINT(ModelLibrary().load(shape)->bounds.max(), Vec3(2, 4, 3), 1e-5);
    }

    void unitAndUpAxisCanBeOverridden() {
        Shape shape = dataShape("box.obj");
        shape.up = UpAxis::Z;
        shape.unit = 0.1;
        CHECK_SAME_POINT(ModelLibrary().load(shape)->bounds.sizes(), Vec3(0.1, 0.3, 0.2), 1e-6);
        shape.up = UpAxis::X;
        CHECK_NEAR(ModelLibrary().load(shape)->bounds.max().z(), 0.2, 1e-6);
    }

    /// In a second, the door swings a quarter turn about its parent's origin and the slab slides 4 m along X.
    void readsNodeAnimation_data() {
        QTest::addColumn<QString>("file");
        QTest::newRow("glTF") << "animated.glb";
        QTest::newRow("FBX") << "animated.fbx";
    }
    void readsNodeAnimation() {
        QFETCH(QString, file);
        Scene scene;
        Object& object = addBox(scene, {0, 0, 1}, Vec3::Ones(), Motion::Keyframed);
        object.shape = dataShape(file.toStdString());
        object.animationSpeed = 10;
        const Stage stage = stageOf(scene);
        std::vector<Body> bodies = makeBodies(stage);
        QCOMPARE(bodies.size(), 2U);
        std::ranges::sort(bodies, {}, [](const Body& body) { return body.trackedPose(0).position.y(); });
        CHECK_SAME_POINT(bodies[0].trackedPose(0).position, Vec3(0, -3, 1.5), 1e-3);
        CHECK_SAME_POINT(bodies[0].trackedPose(0.05).position, Vec3(2, -3, 1.5), 0.01);
        CHECK_SAME_POINT(bodies[1].trackedPose(0.05).position, Vec3(std::sqrt(0.5), std::sqrt(0.5), 2), 0.01);
        CHECK_SAME_POINT(bodies[1].trackedPose(9).position, Vec3(0, 1, 2), 1e-3);
        CHECK_NEAR(Eigen::AngleAxisd(bodies[1].trackedPose(9).rotation).angle(), kPi / 2, 1e-3);
    }

    /// The box slides 4 m along X in a second, from frame 1001. An empty node before it is named as its id.
    void colladaAnimationIsPlayedOrWarnedOf() {
        const auto source = [](const std::string& id, const std::string& array, const std::string& items) {
            return "<source id='" + id + "'><" + array + " id='" + id + "-array' count='2'>" + items + "</" +
                   array + "><technique_common><accessor source='#" + id +
                   "-array' count='2'><param name='X' type='float'/></accessor></technique_common></source>";
        };
        std::string text = readFile(sourcePath("tests/data/box-z-up.dae"));
        text = replacedAll(text, "<translate>", "<translate sid='place'>");
        text = replacedAll(text, "<node ", "<node id='empty' name='node'/><node ");
        text = replacedAll(
            text, "<library_visual_scenes>",
            "<library_animations><animation>" + source("times", "float_array", "41.7083 42.7083") +
                source("values", "float_array", "100 500") + source("kinds", "Name_array", "LINEAR LINEAR") +
                "<sampler id='slide'><input semantic='INPUT' source='#times'/>"
                "<input semantic='OUTPUT' source='#values'/>"
                "<input semantic='INTERPOLATION' source='#kinds'/></sampler>"
                "<channel source='#slide' target='node/place.X'/></animation></library_animations>"
                "<library_visual_scenes>");
        const ScratchFolder folder;
        replaceFile(folder / "linear.dae", text);
        const auto model = modelOfFile(folder / "linear.dae");
        QCOMPARE(model->animatedParts.size(), 1U);
        CHECK_NEAR(partBoundsAt(model->animatedParts[0], 0.5).min().x(), 3, 1e-3);
        QVERIFY(model->importWarnings.empty());
        replaceFile(folder / "stepped.dae", replacedAll(text, "LINEAR", "STEP"));
        CHECK_SAYS(importWarningsOf(folder / "stepped.dae"), "stepping");
    }

    void realModelsImport() {
        for (const char* file : {"OBJ/spider.obj", "OBJ/WusonOBJ.obj", "FBX/spider.fbx",
                                 "STL/sphereWithHole.stl", "PLY/Wuson.ply", "Collada/duck.dae",
                                 "3DS/fels.3ds", "glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb"}) {
            const auto model = ModelLibrary().load(meshShape(testModel(file)));
            const VoxelGrid grid{model->bounds.min(), model->bounds.sizes().maxCoeff() / 40,
                                 Vec3i::Constant(40)};
            QVERIFY2(!makeFootprint(model->surface, Transform::Identity(), BrickLayout(grid)).empty(), file);
            CHECK_BETWEEN(voxelVolume(model->surface, grid) / model->bounds.volume(), 0, 0.8);
        }
    }

    void badFilesAreRefusedByName() {
        const ScratchFolder folder;
        replaceFile(folder / "junk.fbx", "this is not a mesh at all");
        Scene scene;
        Shape& shape = addBox(scene, Vec3::Zero(), Vec3::Ones()).shape;
        shape = meshShape(folder / "junk.fbx");
        CHECK_SAYS(refusalOf([&] { stageOf(scene); }), R"(object "object 1": cannot import)");
        shape = meshShape(folder / "gone.obj");
        CHECK_SAYS(refusalOf([&] { stageOf(scene); }), "gone.obj\" is missing");
        shape = meshShape(testModel("OBJ/testline.obj"));
        CHECK_SAYS(refusalOf([&] { stageOf(scene); }), "no faces");
    }

    void aChangedFileIsReadAgain() {
        const ScratchFolder folder;
        Scene scene;
        addMeshObject(scene, boxMesh(Vec3::Zero(), Vec3::Ones()), folder / "box.ply");
        ModelLibrary library;
        const std::uint64_t before = prepareStage(scene, library).fingerprint;
        QCOMPARE(prepareStage(scene, library).fingerprint, before);
        writeMesh(boxMesh(Vec3::Zero(), Vec3::Constant(1.25)), folder / "box.ply");
        QVERIFY(prepareStage(scene, library).fingerprint != before);
    }
};

BRISANCE_TEST(MeshImportTest)

} // namespace brisance

#include "MeshImportTest.moc"
