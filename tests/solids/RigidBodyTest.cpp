#include "tests/Testing.h"

#include "core/scene/Parameter.h"
#include "core/stage/MaterialTable.h"

namespace brisance {

class RigidBodyTest : public QObject {
    Q_OBJECT

    /// Coarse air, thin enough to play no part, over a hard ground.
    static Scene yard() {
        Scene scene = emptyYard({-6, -6, 0}, {6, 6, 6}, 1);
        scene.air.gravity = 9.81;
        scene.air.pressure = 0.001 * kAtmosphere;
        return scene;
    }

    static std::vector<BodyState> statesAfter(const Scene& scene, double time) {
        Simulation simulation(stageOf(scene));
        for (int frame = 1; frame <= 10; ++frame)
            simulation.advanceTo(time * frame / 10);
        return simulation.solids().states();
    }

    /// A tray, 2 m across and 1 m deep, of five overlapping slabs.
    static TriangleMesh tray() {
        return together({boxMesh({-1, -1, 0}, {1, 1, 0.2}), boxMesh({-1, -1, 0}, {-0.8, 1, 1}),
                         boxMesh({0.8, -1, 0}, {1, 1, 1}), boxMesh({-1, -1, 0}, {1, -0.8, 1}),
                         boxMesh({-1, 0.8, 0}, {1, 1, 1})});
    }

private Q_SLOTS:
    void massCentreAndInertiaComeFromTheShape() {
        const ScratchFolder folder;
        Scene scene;
        addBox(scene, Vec3::Zero(), {1, 2, 3}, Motion::Rigid).material = Material::Wood;
        Object& ring = addBox(scene, Vec3::Zero(), Vec3::Ones(), Motion::Rigid);
        ring.shape.type = ShapeType::Torus;
        ring.mass = 10;
        Object& concave = addMeshObject(scene, tray(), folder / "tray.ply");
        concave.motion = Motion::Rigid;
        concave.density = 100;
        const Stage stage = stageOf(scene);
        const std::vector<Body> bodies = makeBodies(stage);

        QCOMPARE(bodies[0].mass, 3600.0);
        CHECK_SAME_POINT(bodies[0].inertia.diagonal(), 300 * Vec3(13, 10, 5), 1e-6);
        QCOMPARE(bodies[1].mass, 10.0);
        CHECK_CLOSE(bodies[1].inertia(2, 2), 10 * (0.25 + 0.75 * 0.04), 0.01);
        const double hollow = 1.6 * 1.6 * 0.8;
        CHECK_CLOSE(bodies[2].mass, 100 * (4 - hollow), 1e-4);
        CHECK_SAME_POINT(bodies[2].centre, Vec3(0, 0, (4 * 0.5 - hollow * 0.6) / (4 - hollow)), 1e-4);
        CHECK_CLOSE(bodies[2].inertia(2, 2), 100 * (4 * 4 - hollow * 2.56) / 6, 1e-4);
    }

    void everyMaterialThatASceneCanNameHasItsRow() {
        const std::vector<std::string>& names = groupOf(GroupId::Objects).find("material")->choices;
        QVERIFY(!names.empty());
        for (std::size_t i = 0; i < names.size(); ++i)
            QCOMPARE(std::string(materialRow(Material(i)).name), names[i]);
    }

    void aThrownBodyFollowsAParabola() {
        Scene scene = yard();
        Object& body = addBox(scene, {-3, 0, 2}, Vec3::Constant(0.5), Motion::Rigid);
        body.velocity = {8, 0, 4};
        body.angularVelocity = {0, 0, 180};
        const BodyState state = statesAfter(scene, 0.5)[0];
        CHECK_SAME_POINT(state.pose.position, Vec3(1, 0, 4 - 9.81 / 8), 0.01);
        CHECK_NEAR(state.pose.rotation.angularDistance(rotationFromEuler({0, 0, 90})), 0, 0.01);
    }

    void frictionStopsASlideWhereTheorySays() {
        Scene scene = yard();
        addBox(scene, {-3, 0, 0.1}, {1, 1, 0.2}, Motion::Rigid).velocity = {5, 0, 0};
        const BodyState state = statesAfter(scene, 1)[0];
        CHECK_CLOSE(state.pose.position.x() + 3, 25 / (2 * 0.7 * 9.81), 0.03);
        CHECK_BETWEEN(state.velocity.norm(), 0, 0.01);
    }

    void aConcaveBodyHoldsAnother_data() {
        QTest::addColumn<Motion>("motion");
        QTest::addColumn<bool>("oneShell");
        QTest::newRow("fixed") << Motion::Fixed << false;
        QTest::newRow("rigid parts") << Motion::Rigid << false;
        QTest::newRow("rigid shell") << Motion::Rigid << true;
    }
    void aConcaveBodyHoldsAnother() {
        QFETCH(Motion, motion);
        QFETCH(bool, oneShell);
        const ScratchFolder folder;
        Scene scene = yard();
        addBox(scene, {0, 0, 2.5}, Vec3::Constant(0.4), Motion::Rigid);
        Object& holder = addMeshObject(scene, tray(), folder / "tray.ply");
        holder.motion = motion;
        if (oneShell) {
            holder.shape.file = sourcePath("examples/chamber.obj").string();
            holder.scale = {0.25, 0.25, 0.2 / 1.5};
        }
        const std::vector<BodyState> states = statesAfter(scene, 1.5);
        CHECK_NEAR(states[0].pose.position.z(), 0.4, 0.01);
        CHECK_BETWEEN(states[0].velocity.norm(), 0, 0.02);
    }

    void aKeyframedObjectFollowsItsKeysAndPushesBodies() {
        Scene scene = yard();
        addBox(scene, Vec3::Zero(), {0.5, 3, 2}, Motion::Keyframed).keys = {{1, {1, 0, 1}}, {0, {-2, 0, 1}}};
        addBox(scene, {-1, 0, 0.25}, Vec3::Constant(0.5), Motion::Rigid);
        const std::vector<BodyState> states = statesAfter(scene, 0.8);
        CHECK_SAME_POINT(states[0].pose.position, Vec3(0.4, 0, 1), 1e-9);
        CHECK_SAME_POINT(states[0].velocity, Vec3(3, 0, 0), 1e-6);
        CHECK_NEAR(states[1].pose.position.x(), 0.9, 0.03);
        CHECK_NEAR(states[1].velocity.x(), 3, 0.1);
    }

    void aStackStandsUntilTheBlastArrives() {
        Scene scene = loadScene(sourcePath("examples/bricks.brisance"));
        QCOMPARE(scene.objects.size(), 200U);
        scene.charges[0].delay = 1;
        Simulation simulation(stageOf(scene));
        const auto moved = [&](double further) {
            int count = 0;
            for (std::size_t i = 0; i < scene.objects.size(); ++i)
                count += (simulation.solids().states()[i].pose.position - scene.objects[i].position).norm() >
                                 further
                             ? 1
                             : 0;
            return count;
        };
        for (int frame = 1; frame <= 24; ++frame)
            simulation.advanceTo(frame / 24.0);
        QCOMPARE(moved(0.002), 0);
        simulation.advanceTo(1.08);
        CHECK_BETWEEN(moved(0.1), 100, 200);
    }
};

BRISANCE_TEST(RigidBodyTest)

} // namespace brisance

#include "RigidBodyTest.moc"
