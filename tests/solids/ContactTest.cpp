#include "tests/Testing.h"

#include "core/support/Random.h"

namespace brisance {

class ContactTest : public QObject {
    Q_OBJECT

    /// A place in map coordinates, where single precision would be half a metre out.
    static Vec3 farAway() { return {450'000, 5'400'000, 1200}; }

    /// Air thin enough to play no part, over a hard ground.
    static Scene yard(double voxel, const Vec3& origin = Vec3::Zero()) {
        Scene scene = emptyYard(origin + Vec3(-8, -8, 0), origin + Vec3(8, 8, 8), voxel);
        scene.air.gravity = 9.81;
        scene.air.pressure = 1e-4 * kAtmosphere;
        return scene;
    }

    /// Hills 0.3 m high about z = 4, in 3,200 triangles.
    static double hillHeight(double x, double y) { return 4 + 0.3 * std::sin(x) * std::cos(1.3 * y); }
    static TriangleMesh terrain() {
        constexpr std::uint32_t side = 41;
        TriangleMesh mesh;
        for (std::uint32_t j = 0; j < side; ++j) {
            for (std::uint32_t i = 0; i < side; ++i) {
                const double x = 0.4 * i - 8;
                const double y = 0.4 * j - 8;
                mesh.vertices.emplace_back(x, y, hillHeight(x, y));
                if (const std::uint32_t at = j * side + i; i > 0 && j > 0)
                    mesh.triangles.insert(mesh.triangles.end(),
                                          {{at - side - 1, at - side, at}, {at - side - 1, at, at - 1}});
            }
        }
        return mesh;
    }

    /// Steel cubes, plates, rods and balls, turned at random, that fly down from z = 5 or a little more.
    static void addChips(Scene& scene, double speed, const Vec3& origin) {
        const std::array<Vec3, 4> sizes{
            {{0.03, 0.03, 0.03}, {0.2, 0.1, 0.004}, {0.01, 0.01, 0.3}, Vec3::Ones()}};
        for (int i = 0; i < 16; ++i) {
            Random random(1, i);
            const Vec3 place = Vec3(i % 4 - 2, std::floor(i / 4.0) - 2, 5) + 0.5 * random.inUnitCube();
            Object& chip = addBox(scene, origin + place, sizes[i % 4], Motion::Rigid);
            if (i % 4 == 3)
                chip.shape = {.radius = 0.01};
            chip.material = Material::Steel;
            chip.rotation = 360 * random.inUnitCube();
            chip.velocity = speed * (random.inUnitCube() - Vec3(0.5, 0.5, 2)).normalized();
        }
    }

    static BodyState lastBodyAfter(const Scene& scene, double time, int frames) {
        Simulation simulation(stageOf(scene));
        for (int frame = 1; frame <= frames; ++frame)
            simulation.advanceTo(time * frame / frames);
        return simulation.solids().states().back();
    }

private Q_SLOTS:
    void nothingTunnels_data() {
        QTest::addColumn<QString>("barrier");
        QTest::addColumn<Vec3>("origin");
        for (const char* barrier : {"wall", "sheet", "terrain", "loose plate", "pane", "pane of cells"}) {
            QTest::addRow("%s", barrier) << barrier << Vec3(Vec3::Zero());
            QTest::addRow("%s, far away", barrier) << barrier << farAway();
        }
    }
    void nothingTunnels() {
        QFETCH(QString, barrier);
        QFETCH(Vec3, origin);
        const ScratchFolder folder;
        for (const auto& [speed, voxel] : {std::pair(30.0, 4.0), {200, 1}, {1000, 1}, {1000, 16}}) {
            Scene scene = yard(voxel, origin);
            addChips(scene, speed, origin);
            const std::size_t chips = scene.objects.size();
            if (barrier == "sheet" || barrier == "terrain") {
                const TriangleMesh sheet{{{-8, -8, 4}, {8, -8, 4}, {8, 8, 4}, {-8, 8, 4}},
                                         {{0, 1, 2}, {0, 2, 3}}};
                addMeshObject(scene, barrier == "sheet" ? sheet : terrain(), folder / "barrier.ply")
                    .position = origin;
            } else {
                Object& wall = addBox(scene, origin + Vec3(0, 0, 4), {16, 16, 0.02});
                wall.motion = barrier == "wall"            ? Motion::Fixed
                              : barrier.startsWith("pane") ? Motion::Breakable
                                                           : Motion::Rigid;
                wall.elements = 300;
                wall.cells = 60;
                wall.fracture = barrier == "pane" ? Fracture::Elements : Fracture::Cells;
                wall.strength = barrier == "pane" ? 100 : 1e6;
            }
            Simulation simulation(stageOf(scene));
            const std::vector<BodyState>& states = simulation.solids().states();
            // Until just before any could have gone round the edge.
            for (int frame = 1; frame <= 4; ++frame) {
                simulation.advanceTo(frame * 1.25 / speed);
                for (std::size_t i = 0; i < chips; ++i) {
                    const Vec3 at = states[i].pose.position - origin;
                    const double surface = barrier == "terrain" ? hillHeight(at.x(), at.y()) - 0.02
                                           : barrier == "sheet"
                                               ? 4
                                               : states[chips].pose.position.z() - origin.z();
                    CHECK_BETWEEN(at.z() - surface, 0, 4);
                }
            }
            // All have struck it, and none has gained by that.
            for (std::size_t i = 0; i < chips; ++i)
                CHECK_BETWEEN(states[i].velocity.norm() / speed, 0, 0.9);
        }
    }

    void aFastKeyframedWallSweepsUpWhatLiesInItsWay() {
        for (const double voxel : {1.0, 16.0}) {
            Scene scene = yard(voxel);
            addBox(scene, Vec3::Zero(), {0.01, 4, 4}, Motion::Keyframed).keys = {{0.1, {-6, 0, 1.9}},
                                                                                 {0.11, {4, 0, 1.9}}};
            addBox(scene, {0.3, 0, 0.015}, Vec3::Constant(0.03), Motion::Rigid);
            const BodyState chip = lastBodyAfter(scene, 0.11, 1);
            // Concrete's bounce is 0.1.
            CHECK_CLOSE(chip.velocity.x(), 1100, 0.02);
            CHECK_BETWEEN(chip.pose.position.x(), 4, 4.5);
        }
    }

    void chipsThatMeetHeadOnBounce() {
        Scene scene = yard(16);
        for (const double side : {1.0, -1.0}) {
            Object& chip = addBox(scene, {side, 0, 4}, Vec3::Constant(0.03), Motion::Rigid);
            chip.material = Material::Steel;
            chip.velocity = {-1000 * side, 0, 0};
        }
        const BodyState chip = lastBodyAfter(scene, 0.003, 1);
        CHECK_CLOSE(chip.velocity.x(), -300, 0.01);
        CHECK_NEAR(chip.pose.position.x(), -0.015 - 300 * (0.003 - 0.985e-3), 0.005);
    }

    void aBounceIsTheSameAtAnyVoxelSizeAndStep() {
        for (const double voxel : {0.5, 3.0, 16.0}) {
            for (const int frames : {1, 37}) {
                Scene scene = yard(voxel);
                scene.solver.slowFlow = true;
                addBox(scene, {0, 0, 0.5}, {4, 4, 1}).material = Material::Plastic;
                Object& ball = addBox(scene, {0, 0, 6.1}, Vec3::Ones(), Motion::Rigid);
                ball.shape = {.radius = 0.1};
                ball.material = Material::Plastic;
                // It falls 5 m, keeps 0.4 of its speed, and is then at the top of its bounce.
                const BodyState top = lastBodyAfter(scene, 1.4 * std::sqrt(2 * 5 / 9.81), frames);
                CHECK_NEAR(top.pose.position.z(), 1.1 + 5 * 0.4 * 0.4, 0.025);
                // The bounce may be late by two of contact's own steps of 3 ms.
                CHECK_NEAR(top.velocity.z(), 0, 9.81 * 0.006);
            }
        }
    }

    void aBodyRestsAtItsHeightInABoxOfAnySize_data() {
        QTest::addColumn<double>("voxel");
        QTest::addColumn<double>("scale");
        QTest::addColumn<Vec3>("origin");
        QTest::newRow("car, 2 m voxels") << 2.0 << 1.0 << Vec3(Vec3::Zero());
        QTest::newRow("car, 80 m voxels") << 80.0 << 1.0 << Vec3(500, 300, 0);
        QTest::newRow("car, far away") << 80.0 << 1.0 << farAway();
        QTest::newRow("toy, 80 m voxels") << 80.0 << 0.005 << Vec3(Vec3::Zero());
    }
    void aBodyRestsAtItsHeightInABoxOfAnySize() {
        QFETCH(double, voxel);
        QFETCH(double, scale);
        QFETCH(Vec3, origin);
        const ScratchFolder folder;
        for (const bool onMesh : {false, true}) {
            Scene scene =
                emptyYard(origin - Vec3(4, 4, 0) * voxel, origin + Vec3::Constant(4 * voxel), voxel);
            scene.air.gravity = 9.81;
            scene.solver.slowFlow = true;
            const double floor = onMesh ? 0.5 : 0;
            if (onMesh)
                addMeshObject(scene, boxMesh({-7, -6, 0}, {6, 7, floor}), folder / "slab.ply").position =
                    origin;
            Object& car =
                addBox(scene, origin + Vec3(0, 0, floor + 5 * scale), scale * Vec3(4, 2, 1.5), Motion::Rigid);
            car.density = 150;
            const BodyState rest = lastBodyAfter(scene, 4, 8);
            CHECK_NEAR((rest.pose.position.z() - origin.z() - floor) / scale, 0.75, 0.01);
            CHECK_BETWEEN(rest.velocity.norm(), 0, 0.01);
        }
    }

    /// The wind's force is a fraction of what friction can hold, but one step's worth of it at once is not.
    void frictionHoldsAgainstASteadyWindAtAnyStep() {
        Scene scene = emptyYard({-200, -200, 0}, {200, 200, 200}, 20);
        scene.air.gravity = 9.81;
        scene.air.wind = 20;
        scene.solver.slowFlow = true;
        addBox(scene, {0, 0, 20}, {60, 60, 40}, Motion::Rigid).density = 4;
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(5);
        QVERIFY(simulation.clock().isSlow());
        const Vec3 before = simulation.solids().states()[0].pose.position;
        simulation.advanceTo(25);
        CHECK_SAME_POINT(simulation.solids().states()[0].pose.position, before, 0.005);
    }
};

BRISANCE_TEST(ContactTest)

} // namespace brisance

#include "ContactTest.moc"
