#include "core/geometry/MassProperties.h"
#include "core/geometry/MeshRepair.h"
#include "core/geometry/Primitives.h"
#include "core/simulation/Records.h"
#include "core/solids/Methods.h"
#include "core/solids/bodies/PieceFields.h"
#include "core/solids/elements/Cracks.h"
#include "tests/Testing.h"
#include "tests/support/FractureCases.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

namespace brisance {

class FractureTest : public QObject {
    Q_OBJECT

    static Vec3 momentumOf(const std::vector<Node>& nodes) {
        const BulkMotion bulk(nodes);
        return bulk.mass * bulk.velocity;
    }

    /// A slab that is being pulled apart along X, and is drifting.
    static Elastic torn(Material material, double rate) {
        Elastic slab = elasticBox({1, 1, 0.02}, 4000, material);
        for (Node& node : slab.nodes)
            node.velocity = Vec3f(float(rate) * node.rest.x() + 1, 2, 3);
        return slab;
    }

    static int pieceCount(const Simulation& simulation) {
        return int(simulation.solids().breakage().pieces().size());
    }

private Q_SLOTS:
    void anyClosedShapeIsFilled_data() {
        QTest::addColumn<int>("type");
        QTest::addColumn<double>("flattening");
        for (const ShapeType type :
             {ShapeType::Sphere, ShapeType::Cuboid, ShapeType::Cylinder, ShapeType::Torus, ShapeType::Wedge})
            for (const double flattening : {1.0, 0.004})
                if (flattening == 1 || (type != ShapeType::Torus && type != ShapeType::Sphere))
                    QTest::addRow("%d, %g", int(type), flattening) << int(type) << flattening;
    }

    void anyClosedShapeIsFilled() {
        QFETCH(int, type);
        QFETCH(double, flattening);
        Shape shape;
        shape.type = ShapeType(type);
        const Surface solid = makePrimitive(shape).transformed(
            rotationFromEuler({10, 20, 30}) * Transform(Eigen::Scaling(1.0, 1.0, flattening)));
        const double volume = massPropertiesOf(solid).volume;
        const TetMesh mesh = tetrahedralise(solid, volume, 3000, 1);
        CHECK_CLOSE(double(mesh.tets.size()), 3000, 0.1);
        const Elastic elastic(mesh, brittlenessOf({}), 1, 0, 1);
        QVERIFY(!hasParted(elastic));
        const Shard shard = shardOf(elastic, Vec3::Zero());
        CHECK_CLOSE(shard.mesh.signedVolume(shard.outer()), volume, 0.06);
        CHECK_CLOSE(shard.mesh.area(shard.outer()), solid.mesh.area(solid.closed()), 0.06);
    }

    void aHollowBoxStaysHollow() {
        const Surface solid = repairMesh(together({boxMesh(Vec3::Constant(-1.03), Vec3::Constant(1.03)),
                                                   reversed(boxMesh(Vec3::Constant(-1), Vec3::Constant(1)))}),
                                         Interior::Automatic);
        const double volume = 8 * (std::pow(1.03, 3) - 1);
        const Shard shard = shardOf(
            Elastic(tetrahedralise(solid, volume, 6000, 1), brittlenessOf({}), 1, 0, 1), Vec3::Zero());
        CHECK_CLOSE(shard.mesh.signedVolume(shard.outer()), volume, 0.1);
    }

    void aBarCarriesSoundAtTheSpeedOfTheory() { CHECK_CLOSE(barWaveSpeedOverTheory(), 1, 0.05); }

    void aBarStretchesByHookesLaw() { CHECK_CLOSE(barStretchOverTheory(), 1, 0.05); }

    void turningGivesNoStress() {
        Elastic solid = elasticBox({1, 0.6, 0.3}, 1000, Material::Concrete);
        const Matrix3f turn = rotationFromEuler({70, -40, 150}).toRotationMatrix().cast<float>();
        for (Node& node : solid.nodes)
            node.shift = turn * node.rest - node.rest;
        for (int step = 0; step < 50; ++step)
            solid.step(float(solid.stuff.longestStep));
        for (const Element& element : solid.elements)
            if (!element.isSliver)
                CHECK_BETWEEN(solid.stuff.stress(element.strain).norm() / solid.stuff.material.stiffness, 0,
                              2e-5);
        QCOMPARE(crack(solid).area, 0.0);
    }

    void splittingKeepsMassAndMomentum() {
        Elastic slab = torn(Material::Concrete, 60);
        const BulkMotion before(slab.nodes);
        int splits = 0;
        for (int look = 0; look < 60; ++look) {
            for (int step = 0; step < 5; ++step)
                slab.step(float(slab.stuff.longestStep));
            splits += crack(slab).splits;
        }
        const std::vector<Elastic> parts = partsOf(slab);
        QVERIFY(splits > 50 && parts.size() > 2);
        double mass = 0;
        Vec3 momentum = Vec3::Zero();
        for (const Elastic& part : parts) {
            mass += BulkMotion(part.nodes).mass;
            momentum += momentumOf(part.nodes);
        }
        CHECK_CLOSE(mass, before.mass, 1e-6);
        CHECK_SAME_POINT(momentum / mass, before.velocity, 1e-4);
    }

    /// The faces between scattered elements point every way, so clean cracks show in their normals.
    void glassCracksStraightAcrossTheTension() {
        Elastic slab = torn(Material::Glass, 15);
        slab.stuff.material.forking = 0;
        slab.stuff.material.running = 0.15F;
        for (int look = 0; look < 100; ++look) {
            for (int step = 0; step < 8; ++step)
                slab.step(float(slab.stuff.longestStep));
            crack(slab);
        }
        QVERIFY(hasParted(slab));
        const Shard shard = shardOf(slab, Vec3::Zero());
        double across = 0;
        for (const Triangle& t : shard.inner())
            across += std::abs(shard.mesh.areaVector(t).x());
        CHECK_BETWEEN(across / shard.mesh.area(shard.inner()), 0.8, 1);
    }

    void aStrongerBlastMakesMorePieces() {
        std::vector<int> counts;
        for (const double atmospheres : {1.3, 15.0, 100.0}) {
            Simulation simulation(stageOf(paneInATube(atmospheres)));
            simulation.advanceTo(0.02);
            counts.push_back(pieceCount(simulation));
            QCOMPARE(simulation.solids().breakage().pieces().front().is.cracked, atmospheres > 2);
            QCOMPARE(simulation.particles().dust.empty(), atmospheres < 2);
        }
        QVERIFY2(counts[0] == 1 && counts[1] > 3 && 2 * counts[2] > 3 * counts[1],
                 qPrintable(QString("%1 %2 %3").arg(counts[0]).arg(counts[1]).arg(counts[2])));
    }

    void pressureBehindThePaneRisesOnlyOnceItBreaks_data() { addSchemeRows(); }

    void pressureBehindThePaneRisesOnlyOnceItBreaks() {
        QFETCH(Scheme, scheme);
        for (const double strength : {1.0, 1000.0}) {
            Scene scene = paneInATube(100);
            scene.solver.scheme = scheme;
            scene.objects[0].strength = strength;
            Simulation simulation(stageOf(scene));
            double whileWhole = 0;
            double inFront = 0;
            double afterwards = 0;
            simulation.advanceTo(0.015, [&](const Clock&) {
                double& most =
                    simulation.solids().breakage().pieces().front().is.cracked ? afterwards : whileWhole;
                most = std::max(most, std::abs(simulation.gasAt({3.4, 0, 0}).pressure / kAtmosphere - 1));
                inFront = std::max(inFront, simulation.gasAt({2.9, 0, 0}).pressure / kAtmosphere - 1);
                return true;
            });
            CHECK_BETWEEN(inFront, 2, 100);
            CHECK_BETWEEN(whileWhole, 0, 1e-4);
            CHECK_BETWEEN(afterwards, strength == 1 ? 0.3 : 0, strength == 1 ? 100 : 0);
        }
    }

    /// Weight loads only what has cracked, so these are marked as cracked. A weak shelf shows that it can
    /// break.
    void nothingBreaksUnderItsOwnWeight() {
        Scene scene = emptyYard({-4, -4, 0}, {4, 4, 8}, 1);
        scene.air.gravity = 9.81;
        addBox(scene, {-2, 0, 2}, {1, 1, 4}, Motion::Breakable);
        Object& shelf = addBox(scene, {1.5, 0, 4}, {3, 0.6, 0.3}, Motion::Breakable);
        shelf.hold = Hold::None;
        shelf.anchors = {{{-1.5, 0, 0}, {0.4, 1, 1}}};
        shelf.strength = 0.05;
        for (Object& object : scene.objects) {
            object.fracture = Fracture::Elements;
            object.elements = 500;
        }
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0);
        SimulationState state = simulation.lastStart();
        for (Piece& piece : state.solids.pieces)
            piece.is.cracked = piece.is.awake = true;
        simulation.restore(state);
        simulation.advanceTo(0.3);

        const std::vector<Piece>& pieces = simulation.solids().breakage().pieces();
        const Elastic& column = pieces.front().elastic.value();
        QCOMPARE(column.cracksStarted, 0);
        // Its top sinks by ρ g L² / 2E.
        const Node& top =
            *std::ranges::max_element(column.nodes, {}, [](const Node& node) { return node.rest.z(); });
        CHECK_CLOSE(-top.shift.z(), 2400 * 9.81 * 16 / (2 * 2e9), 0.15);
        QVERIFY(pieces.size() > 2);
    }

    void anIntactObjectStandsHoweverWeakItIs() {
        Scene scene = emptyYard({-4, -4, 0}, {4, 4, 12}, 0.5);
        scene.air.gravity = 9.81;
        addBox(scene, {-2, 0, 5}, {0.2, 3, 10}, Motion::Breakable);
        addBox(scene, {1, 0, 4}, {3, 3, 0.004}, Motion::Breakable).material = Material::Glass;
        addBox(scene, {2, 0, 0.5}, {1, 1, 1}, Motion::Breakable).hold = Hold::None;
        for (Object& object : scene.objects) {
            object.strength = 0.05;
            object.fracture = Fracture::Elements;
            object.elements = 500;
        }
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.5);
        for (const Piece& piece : simulation.solids().breakage().pieces()) {
            QVERIFY(!piece.is.cracked);
            QCOMPARE(piece.is.held, piece.is.object < 2);
            CHECK_SAME_POINT(simulation.solids().states()[piece.is.body].pose.position,
                             scene.objects[piece.is.object].position, 0.01);
        }
    }

    void fragmentsFallAndComeToRest() {
        const Scene scene = smallWall();
        Simulation simulation(stageOf(scene));
        const double whole = simulation.solids().bodies().front().mass;
        for (int frame = 1; frame <= 40; ++frame)
            simulation.advanceTo(0.125 * frame);
        const FrameContents frame = frameContents(simulation, 1);
        QVERIFY(frame.bodies.size() > 8);
        double mass = 0;
        bool anyHeld = false;
        for (std::size_t i = 0; i < frame.bodies.size(); ++i) {
            const FrameBody& fragment = frame.bodies[i];
            const Body& body = simulation.solids().bodies()[i];
            QCOMPARE(fragment.name, "wall#" + std::to_string(i + 1));
            QVERIFY(fragment.shard && !fragment.shard->inner().empty());
            CHECK_BETWEEN(fragment.state.velocity.norm(), 0, 0.05);
            CHECK_BETWEEN(fragment.state.pose.position.z(), -0.01, 1.5);
            mass += body.mass;
            anyHeld = anyHeld || body.held;
        }
        QVERIFY(anyHeld);
        // The rest is crumbs, which became dust.
        CHECK_BETWEEN(mass / whole, 0.9, 1 + 1e-6);
    }

    void anObjectHasAMethodIfItComesApart() {
        Object object;
        object.shape.type = ShapeType::Mesh;
        for (const Motion motion : {Motion::Fixed, Motion::Rigid, Motion::Keyframed, Motion::Breakable}) {
            for (const Fracture fracture : {Fracture::Automatic, Fracture::Cells, Fracture::Elements}) {
                for (const Parts parts : {Parts::Together, Parts::Separate}) {
                    std::tie(object.motion, object.fracture, object.parts) =
                        std::tie(motion, fracture, parts);
                    QCOMPARE(breakingMethodFor(object) != nullptr, object.comesApart());
                }
            }
        }
    }

    void aLooseObjectsPiecesKeepItsMomentum() {
        Scene scene = smallWall();
        scene.air.gravity = 0;
        scene.domain.boundaries[4] = Boundary::Free;
        scene.objects[0].hold = Hold::None;
        const Stage stage = stageOf(scene);
        std::vector<Body> bodies = makeBodies(stage);
        std::vector<BodyState> states{{bodies[0].startingState().pose, {3, -2, 1}, {0.5, 2, -1}}};
        Breakage breakage(stage, bodies, states);
        const double whole = bodies[0].mass;
        std::vector<Piece> pieces = breakage.pieces();
        Elastic& solid = *pieces[0].elastic;
        for (Node& node : solid.nodes)
            node.velocity = 8 * node.rest;
        for (int look = 0; look < 40; ++look) {
            for (int step = 0; step < 5; ++step)
                solid.step(float(solid.stuff.longestStep));
            crack(solid);
        }
        pieces[0].is.cracked = pieces[0].is.outdated = true;
        breakage.restore(pieces);
        QVERIFY(breakage.divide().size() > 2);
        double mass = 0;
        Vec3 momentum = Vec3::Zero();
        for (std::size_t i = 0; i < bodies.size(); ++i) {
            mass += bodies[i].mass;
            momentum += bodies[i].mass * states[i].velocity;
        }
        for (const CrackDust& crumb : breakage.dust()) {
            mass += crumb.crumbMass;
            momentum += crumb.crumbMass * crumb.velocity;
        }
        CHECK_CLOSE(mass, whole, 1e-5);
        CHECK_SAME_POINT(momentum / mass, Vec3(3, -2, 1), 1e-3);
    }

    /// Their ears and tails leave elements that touch only at corners. The charge is close enough to crush.
    void realMeshesBreakUnderAViolentBlast() {
        Scene scene = emptyYard({-3, -3, 0}, {3, 4.5, 4}, 0.3);
        addSphereCharge(scene, {-1, 0.8, 0.8}, 0.35, 20000);
        for (const char* file : {"Collada/duck.dae", "OBJ/WusonOBJ.obj"}) {
            Object& object =
                addBox(scene, {-0.5, scene.objects.empty() ? -0.3 : 2.8, 0}, Vec3::Ones(), Motion::Breakable);
            object.shape = {.type = ShapeType::Mesh, .file = testModel(file)};
            object.material = Material::Ceramic;
            object.elements = 1500;
        }
        for (Object& object : scene.objects)
            object.fracture = Fracture::Elements;
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.015);
        std::set<int> broken;
        for (const Piece& piece : simulation.solids().breakage().pieces()) {
            CHECK_BETWEEN(simulation.solids().states()[piece.is.body].velocity.norm(), 0, 1000);
            if (piece.is.number > 3)
                broken.insert(piece.is.object);
        }
        QCOMPARE(broken.size(), 2U);
    }

    void aFilmIsRefusedRatherThanSteppedForHours() {
        Scene scene = paneInATube(100);
        scene.objects[0].shape.size.x() = 1e-5;
        CHECK_SAYS(refusalOf([&] { const Simulation simulation(stageOf(scene)); }), "hicken it");
    }

    void elementsCannotFillASheet() {
        const ScratchFolder folder;
        Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(2), 0.5, Boundary::Free);
        addMeshObject(scene, {{{0, 0, 1}, {1, 0, 1}, {0, 1, 1}}, {{0, 1, 2}}}, folder / "sheet.ply").motion =
            Motion::Breakable;
        scene.objects[0].fracture = Fracture::Elements;
        CHECK_SAYS(refusalOf([&] { const Simulation simulation(stageOf(scene)); }), "encloses no volume");
    }

    void threadsAndResumingChangeNoBit() {
        const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 8);
        std::set<std::uint64_t> hashes;
        for (const int threads : {1, 2, 8}) {
            tbb::task_arena(threads).execute([&] {
                Simulation simulation(stageOf(smallWall()));
                simulation.advanceTo(0.008);
                const int early = pieceCount(simulation);
                simulation.advanceTo(0.04);
                QVERIFY(early > 1 && pieceCount(simulation) > early);
                SimulationState state = simulation.lastStart();
                ByteWriter saved;
                saveFields(saved, state.solids.pieces);
                ByteReader reader(saved.bytes());
                loadFields(reader, state.solids.pieces);
                Simulation resumed(stageOf(smallWall()));
                resumed.restore(state);
                resumed.advanceTo(0.04);
                hashes.insert({simulation.stateHash(), resumed.stateHash()});
            });
        }
        QCOMPARE(hashes.size(), 1U);
    }
};

BRISANCE_TEST(FractureTest)

} // namespace brisance

#include "FractureTest.moc"
