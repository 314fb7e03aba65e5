#include "tests/import/MeshFiles.h"

#include "core/scene/Renumber.h"
#include "core/shot/Collect.h"
#include "core/stage/CameraTrack.h"
#include "core/stage/Review.h"
#include "core/stage/Track.h"
#include "render/images/Image.h"

#include <QImage>

namespace brisance {

/// What an imported model keeps besides its shape: looks, parts, skins and cameras.
class ModelsTest : public QObject {
    Q_OBJECT

    /// A painted cart with a lamp above it, as an OBJ with its material and its texture.
    struct Cart {
        Cart() {
            std::string text = "mtllib cart.mtl\nvt 0.25 0.75\n";
            int first = 1;
            for (const auto& [name, z] : {std::pair("body", 0.0), {"lamp", 2.0}}) {
                const TriangleMesh box = boxMesh({0, 0, z}, {1, 1, z + 1});
                text += joined({"o ", name, "\nusemtl paint\n"}, "");
                for (const Vec3& v : box.vertices)
                    text += joined({"v", formatNumber(v.x()), formatNumber(v.y()), formatNumber(v.z()), "\n"},
                                   " ");
                for (const Triangle& t : box.triangles)
                    text += QString("f %1/1 %2/1 %3/1\n")
                                .arg(first + t[0])
                                .arg(first + t[1])
                                .arg(first + t[2])
                                .toStdString();
                first += int(box.vertices.size());
            }
            replaceFile(folder / "cart.obj", text);
            replaceFile(folder / "cart.mtl", "newmtl paint\nKd 1 1 1\nmap_Kd C:\\work\\maps\\paint.png\n");
            createFolder(folder / "maps");
            paint(Qt::red);
            Object& object = scene.objects.emplace_back();
            object.name = "cart";
            object.shape = shapeOfFile(folder / "cart.obj", UpAxis::Z);
        }

        void paint(const QColor& colour) const {
            QImage image(4, 4, QImage::Format_RGB32);
            image.fill(colour);
            image.save((folder / "maps/paint.png").c_str());
        }

        ScratchFolder folder;
        Scene scene = emptyYard({-2, -2, 0}, {3, 3, 5}, 0.25);
    };

    static Box posedBounds(const Model& model, double time) {
        Box bounds;
        for (const Model::Part& part : model.animatedParts) {
            TriangleMesh mesh = part.appearance->deformedAt(time).mesh;
            mesh.transform(animated(part.animation, time));
            bounds.extend(mesh.bounds());
        }
        return bounds;
    }

private Q_SLOTS:
    void aTextureIsFoundCollectedAndNeverMakesABakeStale() {
        const Cart cart;
        const Stage stage = stageOf(cart.scene);
        const Appearance& look = *stage.objectModels[0]->appearance;
        QCOMPARE(look.materialOf(0)->maps[0].file, (cart.folder / "maps/paint.png").string());
        QCOMPARE(look.attributes.uvs.at(0), Vec2f(0.25F, 0.75F));

        const ScratchFolder elsewhere;
        const Stage collected = stageOf(loadScene(collectScene(cart.scene, {}, elsewhere / "shot")));
        QCOMPARE(collected.objectModels[0]->appearance->materialOf(0)->maps[0].file,
                 (elsewhere / "shot/meshes/maps/paint.png").string());

        cart.paint(Qt::green);
        QCOMPARE(stageOf(cart.scene).fingerprint, stage.fingerprint);
        std::filesystem::remove(cart.folder / "maps/paint.png");
        CHECK_SAYS(warningsAbout(stageOf(cart.scene)).at(0), "paint.png\" is missing");
        std::filesystem::remove(cart.folder / "cart.mtl");
        QCOMPARE(stageOf(cart.scene).fingerprint, stage.fingerprint);
    }

    void aPicturePastTheLimitIsNotRead() {
        const Cart cart;
        QImage huge(16385, 8192, QImage::Format_Mono);
        huge.fill(0);
        QVERIFY(huge.save((cart.folder / "maps/paint.png").c_str()));
        const Stage stage = stageOf(cart.scene);
        QVERIFY(stage.objectModels[0]->appearance->materialOf(0)->maps[0].empty());
        CHECK_SAYS(warningsAbout(stage).at(0), "paint.png\" is left out: it is 16385 × 8192 pixels");
        CHECK_SAYS(refusalOf([&] { readImage(cart.folder / "maps/paint.png", "plate"); }), "the limit is");
        replaceFile(cart.folder / "sky.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 30000 +X 30000\n");
        CHECK_SAYS(refusalOf([&] { readImage(cart.folder / "sky.hdr", "environment"); }),
                   "30000 × 30000 pixels");
    }

    void onlyPicturesAreCollectedAsTextures() {
        const Cart cart;
        replaceFile(cart.folder / "diary", "private");
        replaceFile(cart.folder / "cart.mtl", "newmtl paint\nmap_Kd diary\n");
        CHECK_SAYS(warningsAbout(stageOf(cart.scene)).at(0), "not of a kind that can be read");
        const ScratchFolder elsewhere;
        collectScene(cart.scene, {}, elsewhere / "shot");
        QVERIFY(exists(elsewhere / "shot/meshes/cart.mtl") && !exists(elsewhere / "shot/meshes/diary"));
    }

    void materialsThatCannotBeReadCostOnlyTheLook() {
        const Cart cart;
        const std::uint64_t fingerprint = stageOf(cart.scene).fingerprint;
        replaceFile(cart.folder / "cart.mtl", "newmtl paint\nKd spectral paint.rfl\n");
        const Stage stage = stageOf(cart.scene);
        QCOMPARE(stage.fingerprint, fingerprint);
        CHECK_SAYS(warningsAbout(stage).at(0), "\"cart.mtl\" cannot be read");
    }

    void aTexturesTransformIsInTheUvs() {
        const ScratchFolder folder;
        const Path original = testModel("glTF2/BoxTextured-glTF-Embedded/BoxTextured.gltf");
        std::string text =
            replacedAll(readFile(original), "\"baseColorTexture\": {",
                        "\"baseColorTexture\": {\"extensions\": {\"KHR_texture_transform\": "
                        "{\"offset\": [0.25, 0.5], \"scale\": [2, 3], \"rotation\": 1.5707963}},");
        replaceFile(folder / "box.gltf", text.insert(1, "\"extensionsUsed\": [\"KHR_texture_transform\"],"));
        const std::vector<Vec2f> before = modelOfFile(original)->appearance->attributes.uvs;
        const std::vector<Vec2f> after = modelOfFile(folder / "box.gltf")->appearance->attributes.uvs;
        QCOMPARE(after.size(), 24U);
        // From the top left, as in glTF, a quarter turn takes (u, t) to (t, -u).
        for (std::size_t i = 0; i < after.size(); ++i) {
            CHECK_NEAR(after[i].x(), 0.25 + 3 * (1 - before[i].y()), 1e-4);
            CHECK_NEAR(1 - after[i].y(), 0.5 - 2 * before[i].x(), 1e-4);
        }
    }

    void aCamerasKeysMoveWithTheFramesNumbers() {
        Scene scene;
        scene.cameras = {{.name = "shot", .keys = {{1, {0, -10, 0}}, {11, {10, -10, 0}}}}};
        renumberFrames(scene, 1001);
        QCOMPARE(scene.time.firstFrame, 1001);
        CHECK_NEAR(cameraAt(scene.cameras[0], scene.time, 5).position.x(), 5, 1e-9);
    }

    void aPartHasItsOwnMotionAndMaterialOrIsLeftOut() {
        Cart cart;
        QCOMPARE(joined(stageOf(cart.scene).objectModels[0]->partNames, " "), "lamp body");
        cart.scene.air.gravity = 10;
        std::vector<PartOverride>& overrides = cart.scene.objects[0].overrides;
        overrides = {{"lamp", true, PartMotion::Rigid, PartMaterial::Steel}};
        const Stage stage = stageOf(parseScene(formatScene(cart.scene)));
        QCOMPARE(stageOf(stage.scene).fingerprint, stage.fingerprint);
        Simulation simulation(stage);
        simulation.advanceTo(0.3);
        const Body& lamp = simulation.solids().bodies().at(1);
        QVERIFY(lamp.name == "cart/lamp" && !simulation.solids().bodies()[0].moves());
        CHECK_CLOSE(lamp.mass, 7850, 0.01);
        CHECK_NEAR(simulation.solids().states()[1].pose.position.z(), 2.5 - 0.45, 0.02);

        overrides = {{"lamp", false}};
        QCOMPARE(stageOf(cart.scene).objectModels.at(0)->bounds.max().z(), 1);
        overrides.push_back({"body", false});
        QVERIFY(Simulation(stageOf(cart.scene)).solids().bodies().empty());
        overrides = {{"lump", false}};
        CHECK_SAYS(refusalOf([&] { stageOf(cart.scene); }), "did you mean \"lamp\"");
    }

    void warningsNameThePart() {
        const auto house = modelOfFile(testModel("IFC/AC14-FZK-Haus.ifc"));
        for (const std::string& warning : house->surface.warnings)
            CHECK_SAYS(warning, "The inside of \"");
        CHECK_SAYS(
            modelOfFile(testModel("glTF/CesiumMilkTruck/CesiumMilkTruck.gltf"))->surface.warnings.at(0),
            "The inside of \"");
    }

    void aShellWeighsItsSkin() {
        Scene scene = emptyYard({-2, -2, 0}, {2, 2, 4}, 0.5);
        Object& drum = addBox(scene, {0, 0, 1}, {1, 1, 1}, Motion::Rigid);
        drum.density = 8000;
        drum.shell = 0.002;
        const Stage stage = stageOf(scene);
        const Body body(stage, 0, Body::kWhole);
        CHECK_CLOSE(body.mass, 96, 1e-9);
        CHECK_CLOSE(body.inertia(0, 0), 96 * 5.0 / 18, 1e-9);
    }

    void aSkinStandsInItsPoseAndBends() {
        // A strip 2 m tall, whose upper joint turns by a right angle in the first second.
        const auto strip = modelOfFile(testModel("glTF2/simple_skin/simple_skin.gltf"));
        QVERIFY(strip->importWarnings.empty() && strip->animatedParts.size() > 1);
        CHECK_NEAR(posedBounds(*strip, 0).sizes().z(), 2, 1e-3);
        CHECK_NEAR(posedBounds(*strip, 1).max().z(), 1.5, 0.02);
    }

    void shapeKeysPushTheAir() {
        GltfFile file;
        std::vector<float> stretch;
        for (const Vec3& vertex : boxMesh(Vec3::Zero(), Vec3::Ones()).vertices)
            stretch.insert(stretch.end(), {float(vertex.x()), 0, 0});
        file.addAccessor(stretch, "VEC3");
        file.addAccessor(std::vector<float>{0, 0.05F}, "SCALAR");
        file.addAccessor(std::vector<float>{0, 1}, "SCALAR");
        file.set("{'meshes': [{'primitives': [{'attributes': {'POSITION': 0}, 'indices': 1, 'targets': "
                 "[{'POSITION': 2}]}]}],"
                 " 'animations': [{'samplers': [{'input': 3, 'output': 4}],"
                 " 'channels': [{'sampler': 0, 'target': {'node': 0, 'path': 'weights'}}]}]}");
        Scene scene = emptyBox({-1, -2, -1}, {4, 1, 2}, 0.125, Boundary::Free);
        Object& object = scene.objects.emplace_back();
        object.shape = shapeOfFile(file.write());
        object.motion = Motion::Keyframed;
        Simulation simulation(stageOf(scene));
        CHECK_NEAR(posedBounds(*simulation.stage().objectModels[0], 0.025).max().x(), 1.5, 1e-3);
        simulation.advanceTo(0.025);
        // Its end moves at 20 m/s, and the other stays.
        CHECK_BETWEEN(simulation.gasAt({1.6, -0.5, 0.5}).velocity.x(), 10, 25);
        CHECK_NEAR(simulation.gasAt({-0.1, -0.5, 0.5}).velocity.x(), 0, 4);
    }

    void theTrucksWheelsStayOnTheGround() {
        const auto truck = modelOfFile(testModel("glTF/CesiumMilkTruck/CesiumMilkTruck.gltf"));
        // Both axles are turned by 10°, about their own middles.
        Box front;
        Box back;
        for (const Vec3& vertex : truck->surface.mesh.vertices)
            (vertex.x() > 0 ? front : back).extend(vertex);
        CHECK_NEAR(front.min().z(), 0, 0.01);
        CHECK_NEAR(back.min().z(), 0, 0.01);
    }

    void aFilesCameraIsFollowed() {
        Camera camera{.name = "shot", .file = sourcePath("tests/data/camera.glb")};
        const Timing timing;
        QVERIFY((cameraAt(camera, timing, 24).position - cameraAt(camera, timing, 0).position).norm() > 1);
        camera.fileCamera = "other";
        CHECK_SAYS(refusalOf([&] { loadCamera(camera); }), "has no camera named");
        Scene scene;
        scene.cameras = {{.name = "shot", .file = sourcePath("tests/data/box.glb")}};
        CHECK_SAYS(warningsAbout(stageOf(scene)).at(0), "has no camera with a perspective");
        QCOMPARE(stageOf(scene).fingerprint, stageOf({}).fingerprint);
    }

    void aColladaCameraKeepsItsLens() {
        // 49.13° across, which is 35 mm on a sensor of 32.
        const Camera still =
            cameraAt({.sensor = 32, .file = testModel("Collada/cameras.dae"), .fileCamera = "Camera"}, {}, 0);
        CHECK_CLOSE(still.lens, 35, 1e-3);
        CHECK_SAME_POINT(still.position, Vec3(10, 0, 0), 1e-3);
        CHECK_BETWEEN((still.target - still.position).normalized().dot(-still.position.normalized()), 0.99,
                      1);
    }
};

BRISANCE_TEST(ModelsTest)

} // namespace brisance

#include "ModelsTest.moc"
