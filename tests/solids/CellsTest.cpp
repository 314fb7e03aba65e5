#include "core/cache/Cache.h"
#include "core/geometry/ShardAppearance.h"
#include "core/scene/SceneFile.h"
#include "core/simulation/Bake.h"
#include "core/simulation/Records.h"
#include "core/solids/bodies/PieceFields.h"
#include "core/solids/cells/Assembling.h"
#include "core/solids/cells/ClusterShape.h"
#include "core/solids/cells/Component.h"
#include "core/solids/cells/Springs.h"
#include "core/stage/Brickwork.h"
#include "tests/Testing.h"
#include "tests/support/FractureCases.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

namespace brisance {

/// Fracture by cells and bonds.
class CellsTest : public QObject {
    Q_OBJECT

    static Scene yard() {
        Scene scene = emptyYard({-5, -5, 0}, {5, 5, 6}, 0.4);
        scene.air.gravity = 9.81;
        scene.solver.slowFlow = true;
        return scene;
    }

    static Object& addCells(Scene& scene, const Vec3& position, const Vec3& size, Material material,
                            int count = 150) {
        Object& object = addBox(scene, position, size, Motion::Breakable);
        object.fracture = Fracture::Cells;
        object.material = material;
        object.cells = count;
        return object;
    }

    static cells::Assembly assemblyOf(const Vec3& size, Material material) {
        Scene scene = yard();
        addCells(scene, Vec3::Zero(), size, material);
        return cells::assemble(stageOf(scene), 0);
    }

    /// Each cell alone.
    static std::vector<PieceShape> shapesOf(cells::Assembly assembly) {
        cells::tune(assembly);
        std::vector<PieceShape> shapes;
        shapes.reserve(assembly.cells.size());
        for (int i = 0; i < int(assembly.cells.size()); ++i)
            shapes.push_back(cells::shapeOf({{{i}}, {}}, assembly, assembly.cells[i].material));
        return shapes;
    }

    static Scene truck() {
        Scene scene = yard();
        Object& object = addCells(scene, Vec3::Zero(), Vec3::Ones(), Material::Plastic);
        object.shape = {.type = ShapeType::Mesh,
                        .file = testModel("glTF/CesiumMilkTruck/CesiumMilkTruck.gltf")};
        object.fracture = Fracture::Automatic;
        return scene;
    }

    static int pieceCount(const Simulation& simulation) {
        return int(simulation.solids().breakage().pieces().size());
    }

private Q_SLOTS:
    void ordinaryModelsKeepTheirSurfaceAndVolume_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<Material>("material");
        // Every model as concrete, which has faceted faces, and the larger ones as bricks too.
        std::vector<Path> files = ordinaryTestModels();
        files.push_back(testModel("IFC/AC14-FZK-Haus.ifc"));
        for (const Path& file : files)
            if (knownRefusalOf(file).empty())
                QTest::newRow(file.lexically_relative(testModel("")).c_str())
                    << QString(file.c_str()) << Material::Concrete;
        for (const char* file :
             {"glTF/CesiumMilkTruck/CesiumMilkTruck.gltf", "IFC/AC14-FZK-Haus.ifc", "Collada/duck.dae",
              "Collada/teapots.DAE", "Collada/COLLADA.dae", "OBJ/WusonOBJ.obj", "OBJ/spider.obj",
              "OBJ/regr01.obj", "PLY/cube.ply", "STL/sphereWithHole.stl", "3DS/fels.3ds", "FBX/box.fbx",
              "glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb"})
            QTest::addRow("%s, of brick", file) << QString(testModel(file).c_str()) << Material::Brick;
    }
    void ordinaryModelsKeepTheirSurfaceAndVolume() {
        QFETCH(QString, file);
        QFETCH(Material, material);
        Scene scene = truck();
        scene.objects[0].shape.file = file.toStdString();
        scene.objects[0].material = material;
        const Stage stage = stageOf(scene);
        const Model& model = *stage.objectModels[0];
        double volume = 0;
        for (const cells::Component& component : cells::componentsOf(scene.objects[0], model, {}))
            volume += component.volume;
        const cells::Assembly assembly = cells::assemble(stage, 0);
        QVERIFY(assembly.cells.size() > 20 && cells::groupsOf(cells::wholeOf(assembly)).size() == 1);
        double area = 0;
        double cut = 0;
        for (const cells::Cell& cell : assembly.cells)
            cut += cell.volume;
        for (const PieceShape& shape : shapesOf(assembly)) {
            for (std::size_t i = 0; i < shape.shard.outerCount; ++i)
                area += shape.shard.isSeen(i)
                            ? shape.shard.mesh.areaVector(shape.shard.mesh.triangles[i]).norm()
                            : 0;
            for (const Vec3& vertex : shape.shard.mesh.vertices)
                CHECK_BETWEEN(model.bounds.exteriorDistance(vertex + shape.restCentre) /
                                  model.bounds.diagonal().norm(),
                              0, 0.02);
        }
        CHECK_CLOSE(cut, volume, 0.02);
        CHECK_CLOSE(area, model.surface.mesh.area(model.surface.visible()), 0.001);
    }

    void aPieceKeepsTheTexelsOfItsPlace() {
        const Stage stage = stageOf(truck());
        const Appearance& model = *stage.objectModels[0]->appearance;
        const auto textureIntegral = [](const Appearance& some) {
            Vec3 sum = Vec3::Zero();
            for (std::size_t section = 0; section < some.sections.size(); ++section)
                for (const Triangle& t : some.trianglesOf(section))
                    for (const std::uint32_t corner : t)
                        sum += some.mesh.areaVector(t).norm() *
                               Vec3(some.attributes.uvs[corner].x(), some.attributes.uvs[corner].y(),
                                    some.sections[section].material.value_or(9));
            return sum;
        };
        Vec3 sum = Vec3::Zero();
        for (const PieceShape& shape : shapesOf(cells::assemble(stage, 0)))
            sum += textureIntegral(appearanceOf(shape.shard, shape.restCentre, model, Vec3::Ones()));
        CHECK_SAME_POINT(sum.cwiseQuotient(textureIntegral(model)), Vec3::Ones(), 1e-3);
    }

    void eachMaterialPartsInItsOwnWay() {
        for (const cells::Bond& bond : assemblyOf({4, 0.2, 3}, Material::Brick).bonds) {
            for (const Triangle& t : bond.face.triangles) {
                const Vec3& corner = bond.face.vertices[t[0]];
                const bool isBed = std::abs(bond.face.areaVector(t).normalized().z()) > 0.5;
                const double joints =
                    isBed ? corner.z() / kCourse + kCourseOffset : 2 * corner.x() / kStretcher;
                CHECK_NEAR(joints, std::round(joints), 0.01);
            }
        }
        Vec3 splinter = Vec3::Zero();
        for (const cells::Cell& cell : assemblyOf({0.6, 3, 0.04}, Material::Wood).cells)
            splinter += cell.skin.bounds().sizes();
        CHECK_BETWEEN(splinter.y() / splinter.x(), 4, 10);

        double onRays = 0;
        double onRings = 0;
        double all = 0;
        for (const cells::Bond& bond : assemblyOf({2, 0.01, 2}, Material::Glass).bonds) {
            const double outward = std::abs(bond.normal.dot(bond.point.normalized()));
            onRays += outward < 0.3 ? bond.area : 0;
            onRings += outward > 0.95 ? bond.area : 0;
            all += bond.area;
        }
        QVERIFY(onRays > 0.5 * all && onRings > 0.1 * all);

        const cells::Assembly block = assemblyOf({1, 1, 1}, Material::Concrete);
        const auto [least, most] = std::ranges::minmax_element(block.cells, {}, &cells::Cell::mass);
        QVERIFY(most->mass > 20 * least->mass);
    }

    void aBallGoesThroughAPaneButNotThroughAWall() {
        Scene scene = loadScene(sourcePath("tests/data/ball-and-pane.brisance"));
        Simulation glass(stageOf(scene));
        glass.advanceTo(0.2);
        QVERIFY(pieceCount(glass) > 50);
        CHECK_BETWEEN(glass.solids().states()[1].velocity.x(), 22, 25);
        CHECK_BETWEEN(glass.solids().states()[1].pose.position.x(), 3, 4);

        scene.objects[0].shape.size = {0.5, 3, 2.4};
        scene.objects[0].material = Material::Concrete;
        scene.objects[1].shape.radius = 0.06;
        Simulation wall(stageOf(scene));
        wall.advanceTo(0.2);
        CHECK_BETWEEN(wall.solids().states()[1].velocity.x(), -10, 0.1);
        CHECK_BETWEEN(wall.solids().states()[1].pose.position.x(), 0, 1.6);
        QVERIFY(wall.solids().bodies()[0].held);
    }

    void aKeyframedBodyBreaksWhatStandsInItsWay() {
        Scene scene = yard();
        addCells(scene, {0, 0, 1}, {0.2, 3, 2}, Material::Brick);
        addBox(scene, Vec3::Zero(), Vec3::Constant(0.8), Motion::Keyframed).keys = {{0, {-1, 0, 1}},
                                                                                    {0.5, {1.5, 0, 1}}};
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.08);
        QCOMPARE(pieceCount(simulation), 1);
        simulation.advanceTo(0.5);
        QVERIFY(pieceCount(simulation) > 10);
        for (const BodyState& state : simulation.solids().states())
            CHECK_BETWEEN(state.velocity.norm(), 0, 40);
    }

    void aFallBreaksASlabAndARestDoesNot() {
        for (const double height : {0.06, 5.0}) {
            Scene scene = yard();
            Object& slab = addCells(scene, {0, 0, height}, {1.6, 1.6, 0.1}, Material::Concrete, 80);
            slab.hold = Hold::None;
            slab.rotation.x() = height > 1 ? 25 : 0;
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(1.5);
            QCOMPARE(pieceCount(simulation) > 5, height > 1);
            for (const BodyState& state : simulation.solids().states()) {
                CHECK_BETWEEN(state.pose.position.z(), 0, 1.01 * height);
                CHECK_BETWEEN(state.velocity.norm(), 0, 15);
            }
        }
    }

    void concreteShedsGritThatLandsAndWoodDoesNot() {
        for (const Material material : {Material::Concrete, Material::Wood}) {
            Scene scene = yard();
            addCells(scene, {0, 0, 1}, {0.2, 2, 2}, material, 80).strength = 0.1;
            addSphereCharge(scene, {-1.2, 0, 0.8}, 0.4, 1000);
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(3);
            const std::vector<FrameClod> grit = simulation.debris().clods;
            QVERIFY(pieceCount(simulation) > 10);
            QCOMPARE(grit.size() > 200, material == Material::Concrete);
            double volume = 0;
            int landed = 0;
            for (const FrameClod& grain : grit) {
                volume += 4 * kPi / 3 * std::pow(grain.radius, 3);
                landed += grain.position.z() > 0 && grain.position.z() < 1 ? 1 : 0;
            }
            CHECK_BETWEEN(volume / (0.2 * 2 * 2), 0, 0.01);
            QVERIFY(landed >= 0.9 * double(grit.size()));
        }
    }

    void whatLosesItsSupportComesDown() {
        for (const bool isStruck : {false, true}) {
            Scene scene = yard();
            addCells(scene, {0, 0, 2}, {0.3, 0.3, 4}, Material::Concrete, 60).strength =
                isStruck ? 0.3 : 1e-3;
            Object& ball = addBox(scene, {-1, isStruck ? 0.0 : 2.0, 0.6}, Vec3::Constant(0.6), Motion::Rigid);
            ball.velocity = {30, 0, 0};
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(2.5);
            // Within twice the pillar's height of it. Chips from the blow are still bouncing, 40 m away.
            double top = 0;
            for (const FrameBody& body : frameContents(simulation, 0).bodies)
                if (body.state.pose.position.head<2>().norm() < 8)
                    top = std::max(top, body.state.pose.position.z());
            QCOMPARE(top < 1.7, isStruck);
            QCOMPARE(pieceCount(simulation) > 1, isStruck);
        }
    }

    void aChargeBurstsAVehicleFromWithin() {
        Scene scene = truck();
        scene.objects[0].material = Material::Steel;
        scene.objects[0].shell = 0.002;
        scene.objects[0].hold = Hold::None;
        addSphereCharge(scene, {-0.8, 0, 1.4}, 0.5, 1000);
        const Stage stage = stageOf(scene);
        for (const std::string& warning : warningsAbout(stage))
            QVERIFY(warning.find("It is inside") == std::string::npos);
        Simulation simulation(stage);
        const double mass = simulation.solids().bodies()[0].mass;
        CHECK_BETWEEN(mass, 500, 1500);
        simulation.advanceTo(0.03);
        QVERIFY(pieceCount(simulation) > 10 && simulation.warnings().empty());
        double outward = 0;
        double left = 0;
        for (std::size_t i = 0; i < simulation.solids().bodies().size(); ++i) {
            const Body& body = simulation.solids().bodies()[i];
            outward += body.mass * simulation.solids().states()[i].velocity.dot(
                                       (body.centre - scene.charges[0].position).normalized());
            left += body.mass;
        }
        CHECK_CLOSE(left, mass, 1e-9);
        CHECK_BETWEEN(outward / mass, 5, 300);

        // With no shell given, a solid around a charge is hollowed.
        scene.objects[0].shell = kOff;
        const Simulation hollowed(stageOf(scene));
        QVERIFY(hollowed.solids().bodies()[0].surface.sheets().size() > 100);
    }

    void separatePartsAreBodiesAndGlueHoldsThem() {
        const auto piecesWith = [](const std::string& parts, const std::string& glue) {
            Simulation simulation(stageOf(loadScene(sourcePath("tests/data/shards.brisance"),
                                                    {"objects.0.parts=" + parts, "objects.0.glue=" + glue})));
            const auto atFirst = int(simulation.solids().bodies().size());
            simulation.advanceTo(0.05);
            return std::tuple(atFirst, int(simulation.solids().bodies().size()),
                              simulation.solids().bodies().back().name);
        };
        QVERIFY(piecesWith("separate", "0") == std::tuple(24, 24, "wall#24"));
        QVERIFY(piecesWith("separate", "1000") == std::tuple(1, 1, "wall"));
        const auto [atFirst, atLast, name] = piecesWith("separate", "0.02");
        QVERIFY(atFirst == 1 && atLast > 12);
    }

    void aPartThatSharesAFaceKeepsItsMaterial() {
        const cells::Assembly fence =
            cells::assemble(stageOf(loadScene(sourcePath("tests/data/volume-1/shot.brisance"))), 0);
        double plastic = 0;
        for (const cells::Cell& cell : fence.cells)
            plastic += cell.material == Material::Plastic ? cell.volume : 0;
        CHECK_CLOSE(plastic, 0.05 * 1 * 0.2, 0.02);
        QCOMPARE(cells::groupsOf(cells::wholeOf(fence)).size(), 1U);
    }

    void eachPartHasItsOwnMaterial() {
        Scene scene = loadScene(sourcePath("examples/house.brisance"));
        scene.charges.clear();
        const Stage stage = stageOf(scene);
        QCOMPARE(stage.scene.objects.size(), 1U);
        Simulation simulation(stage);
        simulation.advanceTo(0.2);
        const std::vector<FrameBody> bodies = frameContents(simulation, 0).bodies;
        QVERIFY(bodies.size() == 1 && simulation.solids().bodies()[0].held);
        const Shard& shard = *bodies[0].shard;
        QCOMPARE(std::set(shard.materials.begin(), shard.materials.end()).size(), 5U);

        const ScratchFolder folder;
        scene.time = {0.01, 2};
        scene.refine.factor = 1;
        bake(stageOf(scene), {.cache = folder / "cache"});
        const auto stored = Cache(folder / "cache").loadFrame(1)->contents().bodies.at(0).shard;
        QVERIFY(!shard.sources.empty() && stored->sources == shard.sources &&
                stored->materials == shard.materials);

        scene.objects[0].overrides[0].part = "flors";
        CHECK_SAYS(refusalOf([&] { stageOf(scene); }), "did you mean \"floors\"");
    }

    void threadsAndResumingChangeNoBit() {
        const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 8);
        Scene scene = smallWall();
        scene.objects[0].fracture = Fracture::Cells;
        scene.objects[0].cells = 150;
        std::set<std::uint64_t> hashes;
        for (const int threads : {1, 2, 8}) {
            tbb::task_arena(threads).execute([&] {
                Simulation simulation(stageOf(scene));
                simulation.advanceTo(0.005);
                const int early = pieceCount(simulation);
                simulation.advanceTo(0.06);
                QVERIFY(pieceCount(simulation) > early);
                SimulationState state = simulation.lastStart();
                ByteWriter saved;
                saveFields(saved, state.solids.pieces);
                ByteReader reader(saved.bytes());
                loadFields(reader, state.solids.pieces);
                Simulation resumed(stageOf(scene));
                resumed.restore(state);
                resumed.advanceTo(0.06);
                hashes.insert({simulation.stateHash(), resumed.stateHash()});
            });
        }
        QCOMPARE(hashes.size(), 1U);
    }
};

BRISANCE_TEST(CellsTest)

} // namespace brisance

#include "CellsTest.moc"
