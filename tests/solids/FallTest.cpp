#include "tests/Testing.h"

namespace brisance {

/// How breakable things start, fall and are pressed.
class FallTest : public QObject {
    Q_OBJECT

    static Scene yard(double voxel) {
        Scene scene = emptyYard({-2, -2, 0}, {2, 2, 4}, voxel);
        scene.air.gravity = 9.81;
        scene.solver.slowFlow = true;
        return scene;
    }

    static Object& addBlock(Scene& scene, const Vec3& position) {
        Object& block = addBox(scene, position, Vec3::Ones(), Motion::Breakable);
        block.cells = 60;
        return block;
    }

    static int piecesAfter(const Scene& scene, double time) {
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(time);
        return int(simulation.solids().breakage().pieces().size());
    }

    /// The mean over several sets of cracks, since one crash is chaotic. It starts near the end of its fall.
    static double piecesFrom(double height, double voxel, Material material = Material::Concrete) {
        constexpr int seeds = 4;
        double sum = 0;
        for (int seed = 1; seed <= seeds; ++seed) {
            Scene scene = yard(voxel);
            Object& block = addBlock(scene, {0, 0, 1.5});
            block.velocity = {0, 0, -std::sqrt(2 * 9.81 * (height - 1.5))};
            block.rotation = {10, 20, 0};
            block.material = material;
            block.seed = seed;
            sum += piecesAfter(scene, 0.8);
        }
        return sum / seeds;
    }

private Q_SLOTS:
    void aFallBreaksAlikeAtAnyVoxelAndMoreFromHigher() {
        double lower = 1;
        for (const double height : {3.0, 7.0, 12.0, 30.0}) {
            const double pieces = piecesFrom(height, 0.5);
            CHECK_BETWEEN(pieces, 1.2 * lower, 60);
            for (const double voxel : {1.0, 0.25})
                CHECK_NEAR(piecesFrom(height, voxel), pieces, 1 + 0.25 * pieces);
            lower = pieces;
        }
    }

    void glassShattersWhereSteelHolds() {
        CHECK_BETWEEN(piecesFrom(10, 1, Material::Glass), 15, 60);
        QCOMPARE(piecesFrom(10, 1, Material::Steel), 1.0);
    }

    void anotherObjectNeverChangesTheMethod() {
        for (const Fracture method : {Fracture::Automatic, Fracture::Cells, Fracture::Elements}) {
            for (const bool isAlone : {true, false}) {
                Scene scene = yard(1);
                Object& block = addBlock(scene, {0, 0, 0.5});
                block.fracture = method;
                block.elements = 200;
                if (!isAlone)
                    addBox(scene, {9, 0, 2}, Vec3::Ones(), Motion::Rigid).velocity = {1, 0, 0};
                const Simulation simulation(stageOf(scene));
                QCOMPARE(simulation.solids().breakage().pieces().front().elastic.has_value(),
                         method == Fracture::Elements);
            }
        }
    }

    void aBreakableStartsWithItsVelocityAndSpin() {
        for (const Fracture method : {Fracture::Cells, Fracture::Elements}) {
            Scene scene = yard(0.5);
            scene.air.gravity = 0;
            // It is near enough to the ground to be held, if it stood still.
            Object& block = addBlock(scene, {-1.5, 0, 0.51});
            block.fracture = method;
            block.elements = 200;
            block.velocity = {1, 0, 0};
            block.angularVelocity = {0, 0, 20};
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(3);
            const Pose& pose = simulation.solids().states()[0].pose;
            CHECK_SAME_POINT(pose.position, Vec3(1.5, 0, 0.51), 0.05);
            CHECK_NEAR(pose.rotation.angularDistance(rotationFromEuler({0, 0, 60})), 0, 0.02);
        }
    }

    void loosePartsSpinAboutTheWholeObject() {
        const Simulation simulation(
            stageOf(loadScene(sourcePath("tests/data/shards.brisance"),
                              {"objects.0.parts=separate", "objects.0.angular_velocity=[0,0,90]"})));
        const std::vector<BodyState>& states = simulation.solids().states();
        QCOMPARE(states.size(), 24U);
        Vec3 momentum = Vec3::Zero();
        for (std::size_t i = 0; i < states.size(); ++i) {
            CHECK_SAME_POINT(states[i].velocity, states[0].velocityAt(states[i].pose.position), 1e-9);
            momentum += simulation.solids().bodies()[i].mass * states[i].velocity;
        }
        CHECK_BETWEEN(momentum.norm(), 0, 1e-6);
    }

    void aWeightThatIsSetDownBreaksOnlyWhatCannotBearIt() {
        for (const double mass : {2.0, 5000.0}) {
            Scene scene = yard(1);
            Object& pane = addBox(scene, {0, 0, 1}, {2, 2, 0.02}, Motion::Breakable);
            pane.material = Material::Glass;
            pane.cells = 100;
            addBox(scene, {0.1, 0, 1.215}, Vec3::Constant(0.4), Motion::Rigid).mass = mass;
            QCOMPARE(piecesAfter(scene, 1) > 1, mass > 100);
        }
    }
};

BRISANCE_TEST(FallTest)

} // namespace brisance

#include "FallTest.moc"
