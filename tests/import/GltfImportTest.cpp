#include "tests/import/MeshFiles.h"

#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>

namespace brisance {

/// The parts of glTF that Assimp drops or misreads. The file's (x, y, z) is our (x, −z, y).
class GltfImportTest : public QObject {
    Q_OBJECT

    static std::shared_ptr<const Model> dataModel(const char* name) {
        return modelOfFile(sourcePath("tests/data") / name);
    }

    /// A box of 1 × 2 × 3 m, compressed with Draco. Its accessors state those component types, and that many
    /// vertices.
    template <class Number>
    static Path writeDracoBox(const ScratchFolder& folder, int positionType, int indexType, int count) {
        const TriangleMesh box = boxMesh(Vec3::Zero(), {1, 2, 3});
        draco::TriangleSoupMeshBuilder builder;
        builder.Start(int(box.triangles.size()));
        const int position =
            builder.AddAttribute(draco::GeometryAttribute::POSITION, 3,
                                 std::is_integral_v<Number> ? draco::DT_UINT16 : draco::DT_FLOAT32);
        for (std::uint32_t face = 0; face < box.triangles.size(); ++face) {
            const auto corner = [&](int i) {
                return box.vertices[box.triangles[face][i]].template cast<Number>().eval();
            };
            builder.SetAttributeValuesForFace(position, draco::FaceIndex(face), corner(0).data(),
                                              corner(1).data(), corner(2).data());
        }
        draco::EncoderBuffer encoded;
        if (!draco::Encoder().EncodeMeshToBuffer(*builder.Finalize(), &encoded).ok())
            throw Error("Draco cannot encode the test's box.");
        replaceFile(folder / "box.bin", std::string_view(encoded.data(), encoded.size()));
        const QString json =
            QString("{'asset': {'version': '2.0'}, 'extensionsUsed': ['KHR_draco_mesh_compression'],"
                    " 'scenes': [{'nodes': [0]}], 'nodes': [{'mesh': 0}], 'meshes': [{'primitives':"
                    " [{'attributes': {'POSITION': 0}, 'indices': 1, 'extensions':"
                    " {'KHR_draco_mesh_compression': {'bufferView': 0, 'attributes': {'POSITION': 0}}}}]}],"
                    " 'accessors': [{'type': 'VEC3', 'componentType': %1, 'count': %2},"
                    " {'type': 'SCALAR', 'componentType': %3, 'count': 36}], 'bufferViews': [{'buffer': 0,"
                    " 'byteLength': %4}], 'buffers': [{'uri': 'box.bin', 'byteLength': %4}]}")
                .arg(positionType)
                .arg(count)
                .arg(indexType)
                .arg(encoded.size());
        replaceFile(folder / "box.gltf", replacedAll(json.toStdString(), "'", "\""));
        return folder / "box.gltf";
    }

private Q_SLOTS:
    void dracoIsDecodedWhateverItsAccessorsState() {
        constexpr int shorts = 5123;
        constexpr int ints = 5125;
        constexpr int floats = 5126;
        const ScratchFolder folder;
        for (const auto& model : {modelOfFile(writeDracoBox<float>(folder, floats, shorts, 8)),
                                  modelOfFile(writeDracoBox<float>(folder, floats, ints, 8)),
                                  modelOfFile(writeDracoBox<float>(folder, floats, shorts, 5)),
                                  modelOfFile(writeDracoBox<std::uint16_t>(folder, shorts, ints, 8))}) {
            CHECK_SAME_POINT(model->bounds.sizes(), Vec3(1, 3, 2), 1e-6);
            CHECK_CLOSE(model->surface.mesh.signedVolume(model->surface.mesh.triangles), 6.0, 1e-6);
        }
        replaceFile(folder / "box.bin", std::string(readFile(folder / "box.bin").size(), 'x'));
        CHECK_SAYS(refusalOf([&] { modelOfFile(folder / "box.gltf"); }), "compression data is damaged");
    }

    void aStepKeyHoldsAndThenJumps() {
        const auto model = dataModel("step.glb");
        for (const auto& [time, x] : {std::pair(0.0, 0.0), {0.5, 0}, {0.8999, 0}, {0.9, 4}, {2, 4}})
            CHECK_NEAR(partBoundsAt(model->animatedParts.at(0), time).center().x(), x, 1e-6);
    }

    void aBodyThatJumpsStirsNoBlast() {
        Scene scene = emptyYard({-2, -2, 0}, {6, 2, 3}, 0.25);
        Object& object = addBox(scene, Vec3::Zero(), Vec3::Ones(), Motion::Keyframed);
        object.shape = shapeOfFile(sourcePath("tests/data/step.glb"));
        object.animationSpeed = 100;
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.012);
        const VoxelGrid& grid = simulation.stage().grid;
        QVERIFY(simulation.solids().walls().isSolid(grid.cellAt({4, 0, 1})));
        QVERIFY(!simulation.solids().walls().isSolid(grid.cellAt({0, 0, 1})));
        double fastest = 0;
        forEachGasCell(simulation, [&](const Vec3&, const GasState& gas) {
            fastest = std::max<double>(fastest, gas.velocity.norm());
        });
        CHECK_BETWEEN(fastest, 0, 1);
    }

    void aSplineFollowsItsTangents() {
        GltfFile file;
        // In-tangent, value and out-tangent for each key: it leaves x = 0 at 6 m/s and stops at x = 4.
        file.animate<float>("translation", "CUBICSPLINE", {0, 2},
                            {0, 0, 0, 0, 0, 0, 6, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 0});
        const auto model = modelOfFile(file.write());
        for (const double u : {0.1, 0.25, 0.5, 0.83, 1.0})
            CHECK_NEAR(partBoundsAt(model->animatedParts.at(0), 2 * u).min().x(),
                       12 * u * square(1 - u) + 4 * u * u * (3 - 2 * u), 1e-3);
    }

    void rotationsMayBeSplinesOrIntegers() {
        // A quarter turn about the file's up axis takes the cube's far corner from (1, −1) to (1, 1).
        const float half = std::sqrt(0.5F);
        GltfFile spline;
        spline.animate<float>("rotation", "CUBICSPLINE", {0, 1},
                              {0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, half, 0, half, 0, 0, 0, 0});
        const double eased = 0.25 * 0.25 * (3 - 2 * 0.25);
        const double angle = 2 * std::atan2(eased * half, 1 - eased + eased * half);
        CHECK_NEAR(partBoundsAt(modelOfFile(spline.write())->animatedParts.at(0), 0.25).max().y(),
                   std::sin(angle), 1e-3);

        GltfFile integers;
        integers.animate<std::int16_t>("rotation", "LINEAR", {0, 1}, {0, 0, 0, 32767, 0, 23170, 0, 23170});
        CHECK_SAME_POINT(partBoundsAt(modelOfFile(integers.write())->animatedParts.at(0), 1).max(),
                         Vec3(1, 1, 1), 1e-3);
    }

    void animationThatStartsLatePlaysAtOnce() {
        const auto late = dataModel("late.glb");
        for (const double time : {0.0, 0.5, 1.0})
            CHECK_NEAR(partBoundsAt(late->animatedParts.at(0), time).center().x(), 4 * time, 1e-3);

        GltfFile shortWait;
        shortWait.animate<float>("translation", "LINEAR", {0.5, 1.5}, {0, 0, 0, 4, 0, 0});
        CHECK_NEAR(partBoundsAt(modelOfFile(shortWait.write())->animatedParts.at(0), 1).min().x(), 2, 1e-5);
    }

    void lateClipsKeepTheirOrder() {
        GltfFile file;
        file.addAccessor<float>({40, 41}, "SCALAR");
        file.addAccessor<float>({42, 43}, "SCALAR");
        file.addAccessor<float>({0, 0, 0, 4, 0, 0}, "VEC3");
        file.set("{'scenes': [{'nodes': [0, 1]}], 'nodes': [{'name': 'first', 'mesh': 0}, {'name': 'second', "
                 "'mesh': 0}],"
                 " 'animations': [{'samplers': [{'input': 2, 'output': 4}],"
                 "  'channels': [{'sampler': 0, 'target': {'node': 0, 'path': 'translation'}}]},"
                 " {'samplers': [{'input': 3, 'output': 4}], 'channels': [{'sampler': 0, 'target': {'path': "
                 "'pointer',"
                 "  'extensions': {'KHR_animation_pointer': {'pointer': '/nodes/1/translation'}}}}]}]}");
        const auto model = modelOfFile(file.write());
        QCOMPARE(model->animatedParts.size(), 2U);
        for (const Model::Part& part : model->animatedParts)
            CHECK_NEAR(partBoundsAt(part, 2.5).min().x(), part.name == "first" ? 4 : 2, 1e-4);
    }

    void nodesMayShareAName() {
        const auto model = dataModel("same-names.gltf");
        QCOMPARE(model->animatedParts.size(), 2U);
        for (const Model::Part& part : model->animatedParts) {
            QCOMPARE(part.name, "door");
            CHECK_SAME_POINT(partBoundsAt(part, 1).min(),
                             part.animation.empty() ? Vec3(4, -1, 0) : Vec3(0, -1, 2), 1e-6);
        }
        QVERIFY(model->animatedParts[0].animation.empty() != model->animatedParts[1].animation.empty());
    }

    void everyInstanceIsThere() {
        const auto five = dataModel("gpu-instances.glb");
        QCOMPARE(five->surface.shells.size(), 5U);
        CHECK_SAME_POINT(five->bounds.sizes(), Vec3(9, 1, 1), 1e-6);

        // An instance's transform comes before its node's. The second is turned half about the up axis.
        GltfFile file;
        file.addAccessor<float>({0, 0, 0, 1, 0, 1, 0, 0}, "VEC4");
        file.addAccessor<float>({1, 1, 1, 2, 2, 2}, "VEC3");
        file.set("{'nodes': [{'mesh': 0, 'translation': [10, 0, 0], 'extensions':"
                 " {'EXT_mesh_gpu_instancing': {'attributes': {'ROTATION': 2, 'SCALE': 3}}}}]}");
        const auto model = modelOfFile(file.write());
        CHECK_SAME_POINT(model->bounds.min(), Vec3(8, -1, 0), 1e-6);
        CHECK_SAME_POINT(model->bounds.max(), Vec3(11, 2, 2), 1e-6);
    }

    void quantisedAndCompressedMeshesAreDecoded() {
        CHECK_SAME_POINT(dataModel("quantized.glb")->bounds.sizes(), Vec3(2, 2, 2), 1e-5);
        const auto compressed = dataModel("box-meshopt.glb");
        CHECK_SAME_POINT(compressed->bounds.min(), Vec3(1, 2, 0), 1e-5);
        CHECK_CLOSE(voxelVolume(compressed->surface, VoxelGrid::of(Domain())), 6.0, 1e-5);
    }

    void sparseAccessorsAreFilledIn() {
        GltfFile file;
        file.addAccessor<std::uint32_t>({1}, "SCALAR");
        file.addAccessor<float>({7, 0, 0}, "VEC3");
        file.addAccessor<float>({0, 0, 0, 1, 0, 0, 0, 1, 0}, "VEC3",
                                "{'sparse': {'count': 1, 'indices': {'bufferView': 2, 'componentType': 5125},"
                                " 'values': {'bufferView': 3}}}");
        file.set("{'meshes': [{'primitives': [{'attributes': {'POSITION': 4}}]}]}");
        CHECK_SAME_POINT(modelOfFile(file.write())->bounds.max(), Vec3(7, 0, 1), 1e-6);
    }

    void invisibleNodesAreLeftOut() {
        GltfFile file;
        file.set("{'scenes': [{'nodes': [0, 1]}], 'nodes': [{'mesh': 0}, {'children': [2], 'extensions':"
                 " {'KHR_node_visibility': {'visible': false}}}, {'mesh': 0, 'translation': [5, 0, 0]}]}");
        CHECK_NEAR(modelOfFile(file.write())->bounds.max().x(), 1, 1e-6);
    }

    void aRequiredExtensionIsReadOrRefusedByName() {
        GltfFile file;
        file.set("{'extensionsRequired': ['KHR_texture_basisu', 'KHR_materials_unlit']}");
        const Path path = file.write();
        QCOMPARE(importMesh(shapeOfFile(path)).companions,
                 std::vector{path.parent_path() / "the buffer.bin"});
        file.set("{'extensionsRequired': ['ACME_displaced_mesh']}");
        CHECK_SAYS(refusalOf([&] { modelOfFile(file.write()); }), "extension \"ACME_displaced_mesh\"");
    }

    void whatIsIgnoredIsNamed() {
        GltfFile growing;
        growing.animate<float>("scale", "LINEAR", {0, 1}, {1, 1, 1, 2, 2, 2});
        CHECK_SAYS(importWarningsOf(growing.write()), "animated scale of \"cube\"");

        GltfFile twoClips;
        twoClips.animate<float>("translation", "LINEAR", {0, 1}, {0, 0, 0, 4, 0, 0});
        QCOMPARE(importWarningsOf(twoClips.write()), "");
        const std::string clip =
            "{'samplers': [{'input': 2, 'output': 3}],"
            " 'channels': [{'sampler': 0, 'target': {'node': 0, 'path': 'translation'}}]}";
        twoClips.set("{'animations': [" + clip + ", " + clip + "]}");
        CHECK_SAYS(importWarningsOf(twoClips.write()), "Several animation clips move \"cube\"");
    }
};

BRISANCE_TEST(GltfImportTest)

} // namespace brisance

#include "GltfImportTest.moc"
