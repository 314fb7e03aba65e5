#include "tests/Testing.h"

#include "core/support/Random.h"

namespace brisance {

/// With nothing to drive them, bodies lose their energy and stop.
class RestTest : public QObject {
    Q_OBJECT

    static constexpr double kGravity = 9.81;

    static Scene yard(double voxel) {
        Scene scene = emptyYard({-3, -3, 0}, {3, 3, 4}, voxel);
        scene.air.gravity = kGravity;
        scene.solver.slowFlow = true;
        return scene;
    }

    static constexpr int kFirstElementsSeed = 60;

    /// Panels at all angles about a cabin, as a car has. The voxels seal off much of the air among them.
    static TriangleMesh clutter() {
        std::vector<TriangleMesh> parts{boxMesh({-1, -0.5, -0.35}, {1, 0.5, -0.33})};
        for (int i = 0; i < 40; ++i) {
            Random random(7, i);
            const Vec3 place = (random.inUnitCube() - Vec3::Constant(0.5)).cwiseProduct(Vec3(1.5, 0.6, 0.3));
            parts.push_back(boxMesh({-0.3, -0.25, -0.004}, {0.3, 0.25, 0.004}));
            parts.back().transform(
                Transform(Eigen::Translation3d(place) * rotationFromEuler(360 * random.inUnitCube())));
        }
        return together(parts);
    }

    /// A box with no floor. It seals the air beneath it when it lands.
    static TriangleMesh bell() {
        TriangleMesh mesh = boxMesh({-0.8, -0.6, -0.4}, {0.8, 0.6, 0.4});
        std::erase_if(mesh.triangles, [&](const Triangle& t) { return mesh.areaVector(t).z() < 0; });
        return mesh;
    }

    /// Scales the only object to that length, and puts its lowest point that far above the ground at x.
    static void setDown(Scene& scene, double length, double x, double height) {
        Object& object = scene.objects.front();
        const Stage stage = stageOf(scene);
        const Model& model = *stage.objectModels.front();
        object.scale = Vec3::Constant(length / model.bounds.sizes().maxCoeff());
        TriangleMesh mesh = model.surface.mesh;
        mesh.transform(Transform(rotationFromEuler(object.rotation) * Eigen::Scaling(object.scale)));
        const Box bounds = mesh.bounds(mesh.triangles);
        object.position =
            Vec3(x, 0, height) - Vec3(bounds.center().x(), bounds.center().y(), bounds.min().z());
    }

    /// Of all the bodies, as the height to which it would lift them, m.
    static double energyOf(const Solids& solids) {
        double energy = 0;
        double weight = 0;
        for (std::size_t i = 0; i < solids.bodies().size(); ++i) {
            const Body& body = solids.bodies()[i];
            const BodyState& state = solids.states()[i];
            const Vec3 spin = state.pose.rotation.conjugate() * state.spin;
            energy += body.mass * (state.velocity.squaredNorm() / 2 + kGravity * state.pose.position.z()) +
                      spin.dot(body.inertia * spin) / 2;
            weight += body.mass * kGravity;
        }
        return energy / weight;
    }

    static double topSpeedOf(const Solids& solids) {
        double most = 0;
        for (std::size_t i = 0; i < solids.bodies().size(); ++i)
            most = std::max(most, solids.states()[i].topSpeed(solids.bodies()[i].radius));
        return most;
    }

    struct Run {
        double gain = 0; ///< The most that the energy rose above its least until then, m.
        /// How far the first body ended from where its velocities would have taken it, m.
        double unreported = 0;
    };

    /// In short runs, since a bake drops Bullet's memory at the start of each stretch.
    static Run run(Simulation& simulation, double until) {
        const Solids& solids = simulation.solids();
        Run found;
        double least = energyOf(solids);
        double time = simulation.clock().time;
        Vec3 velocity = solids.states().front().velocity;
        Vec3 expected = solids.states().front().pose.position;
        const auto watch = [&](const Clock& clock) {
            least = std::min(least, energyOf(solids));
            found.gain = std::max(found.gain, energyOf(solids) - least);
            expected += (clock.time - time) * (velocity + solids.states().front().velocity) / 2;
            std::tie(time, velocity) = std::tie(clock.time, solids.states().front().velocity);
            return true;
        };
        while (time < until)
            simulation.advanceTo(std::min(until, time + 1.0 / 24), watch);
        found.unreported = (expected - solids.states().front().pose.position).norm();
        return found;
    }

    static Object& addModel(Scene& scene, const QString& file, Motion motion, bool isShell) {
        Object& object = addBox(scene, Vec3::Zero(), Vec3::Ones(), motion);
        object.shape = {.type = ShapeType::Mesh, .file = testModel(file.toStdString())};
        object.material = isShell ? Material::Steel : Material::Concrete;
        object.shell = isShell ? 0.001 : kOff;
        object.hold = Hold::None;
        object.cells = 60;
        return object;
    }

    static void addModelRows(std::initializer_list<const char*> files) {
        QTest::addColumn<QString>("file");
        QTest::addColumn<Motion>("motion");
        QTest::addColumn<bool>("isShell");
        for (const char* file : files)
            for (const Motion motion : {Motion::Rigid, Motion::Breakable})
                for (const bool isShell : {false, true})
                    QTest::addRow("%s, %s %s", file, motion == Motion::Rigid ? "rigid" : "breakable",
                                  isShell ? "shell" : "solid")
                        << file << motion << isShell;
    }

private Q_SLOTS:
    void noBodyGainsEnergy_data() {
        QTest::addColumn<int>("seed");
        for (int seed = 0; seed < kFirstElementsSeed + 12; ++seed)
            QTest::addRow("%d", seed) << seed;
    }
    void noBodyGainsEnergy() {
        QFETCH(int, seed);
        Random random(28, seed);
        const auto oneOf = [&]<class T>(std::initializer_list<T> choices) {
            return choices.begin()[int(random.uniform() * double(choices.size()))];
        };
        const ScratchFolder folder;
        Scene scene = yard(oneOf({0.25, 0.5, 1.0}));
        scene.solver.slowFlow = oneOf({true, true, false});
        const int kind = seed % 6;
        Object& object = kind < 2 ? addMeshObject(scene, kind == 0 ? clutter() : bell(), folder / "model.ply")
                                  : addBox(scene, Vec3::Zero(), Vec3::Constant(0.2) + random.inUnitCube());
        if (kind == 1)
            object.shape.interior = Interior::Hollow;
        if (kind > 2)
            object.shape.type =
                std::array{ShapeType::Sphere, ShapeType::Cylinder, ShapeType::Torus}[kind - 3];
        object.material = oneOf({Material::Steel, Material::Wood, Material::Plastic});
        object.shell = oneOf({kOff, 0.001, 0.01});
        object.motion = oneOf({Motion::Rigid, Motion::Rigid, Motion::Breakable});
        object.mass = object.motion == Motion::Rigid ? oneOf({kAutomatic, 20.0, 2000.0}) : kAutomatic;
        object.hold = Hold::None;
        object.cells = 40;
        object.rotation = oneOf({10.0, 360.0}) * random.inUnitCube();
        if (oneOf({false, false, true})) {
            object.velocity = {2 * random.uniform(), 0, 0};
            object.angularVelocity = 360 * (random.inUnitCube() - Vec3::Constant(0.5));
        }
        const double length = oneOf({0.6, 2.0});
        const double x = oneOf({0.1, 0.1, 3.0, 20.0});
        // Elements need a closed solid.
        if (kind > 1 && seed >= kFirstElementsSeed) {
            object.motion = Motion::Breakable;
            object.shell = kOff;
            object.mass = kAutomatic;
            object.fracture = Fracture::Elements;
            object.elements = 200;
        }
        setDown(scene, length, x, oneOf({0.0, 0.2, 0.5}));

        Simulation simulation(stageOf(scene));
        const Run found = run(simulation, scene.solver.slowFlow ? 2 : 1);
        // An impact sinks it by a few millimetres, and it is lifted out again.
        CHECK_BETWEEN(found.gain, 0, 0.01);
        // Velocities are seen once in a step, in which an impact may change them by 3 m/s.
        CHECK_BETWEEN(found.unreported, 0, 0.08);
        QCOMPARE(simulation.solids().bodies().size(), 1U);
    }

    void aShellThatStandsStaysAsItIs() {
        for (const double x : {0.0, 20.0}) {
            Scene scene = yard(0.25);
            Object& box = addBox(scene, {x, 0, 0.5}, {2, 1, 1}, Motion::Breakable);
            box.material = Material::Steel;
            box.shell = 0.001;
            box.hold = Hold::None;
            box.cells = 200;
            Simulation simulation(stageOf(scene));
            run(simulation, 1);
            QCOMPARE(simulation.solids().bodies().size(), 1U);
            CHECK_SAME_POINT(simulation.solids().states()[0].pose.position, box.position, 0.002);
            QCOMPARE(topSpeedOf(simulation.solids()), 0.0);
        }
    }

    /// Resistance of 0.05 slows a body of inertia k m r² by 0.05 g / (1 + k).
    void whatRollsOrSpinsStops_data() {
        QTest::addColumn<ShapeType>("type");
        QTest::addColumn<double>("shell");
        QTest::addColumn<double>("k");
        QTest::newRow("ball") << ShapeType::Sphere << kOff << 0.4;
        QTest::newRow("log") << ShapeType::Cylinder << kOff << 0.5;
        QTest::newRow("drum") << ShapeType::Cylinder << 0.02 << 0.885;
    }
    void whatRollsOrSpinsStops() {
        QFETCH(ShapeType, type);
        QFETCH(double, shell);
        QFETCH(double, k);
        const ScratchFolder folder;
        for (const auto& [onMesh, isSlow] : {std::pair(false, true), {true, true}, {false, false}}) {
            Scene scene = yard(1);
            scene.solver.slowFlow = isSlow;
            scene.domain.max.x() = 20;
            const double radius = 0.3;
            const double floor = onMesh ? 0.5 : 0;
            for (const double y : {-1.5, 1.5}) {
                Object& body = addBox(scene, {0, y, floor + radius}, Vec3::Ones(), Motion::Rigid);
                body.shape = {.type = y < 0 ? type : ShapeType::Sphere, .radius = radius, .height = 1};
                body.rotation = {90, 0, 0};
                body.material = Material::Steel;
                body.shell = shell;
                body.velocity = {y < 0 ? 2.0 : 0.0, 0, 0};
                body.angularVelocity = y < 0 ? Vec3(0, 2 / radius / kRadiansPerDegree, 0) : Vec3(0, 0, 720);
            }
            if (onMesh)
                addMeshObject(scene, boxMesh({-2, -2.9, 0}, {19, 2.9, floor}), folder / "road.ply");
            Simulation simulation(stageOf(scene));
            CHECK_BETWEEN(run(simulation, 10).gain, 0, 0.002);
            // The shock scheme drags on so slow a body far more than air does.
            CHECK_BETWEEN(simulation.solids().states()[0].pose.position.x() * 0.05 * kGravity / (2 * (1 + k)),
                          isSlow ? 0.9 : 0.4, 1.1);
            QCOMPARE(topSpeedOf(simulation.solids()), 0.0);
        }
    }

    void aModelSettlesAndStaysWhole_data() {
        addModelRows({"glTF/CesiumMilkTruck/CesiumMilkTruck.gltf", "Collada/duck.dae", "Collada/teapots.DAE",
                      "OBJ/WusonOBJ.obj", "OBJ/spider.obj", "STL/sphereWithHole.stl"});
    }
    void aModelSettlesAndStaysWhole() {
        QFETCH(QString, file);
        QFETCH(Motion, motion);
        QFETCH(bool, isShell);
        Scene scene = yard(0.25);
        addModel(scene, file, motion, isShell);
        setDown(scene, 2.5, 0, 0.1);
        Simulation simulation(stageOf(scene));
        const Vec3 start = simulation.solids().states()[0].pose.position;
        CHECK_BETWEEN(run(simulation, 3).gain, 0, 0.01);
        QCOMPARE(simulation.solids().bodies().size(), 1U);
        // The spider is not modelled in balance, and tips over.
        CHECK_SAME_POINT(simulation.solids().states()[0].pose.position, start,
                         file.contains("spider") ? 1.25 : 0.3);
        QCOMPARE(topSpeedOf(simulation.solids()), 0.0);
    }

    void aThrownModelLandsAndStops_data() { addModelRows({"glTF/CesiumMilkTruck/CesiumMilkTruck.gltf"}); }
    void aThrownModelLandsAndStops() {
        QFETCH(QString, file);
        QFETCH(Motion, motion);
        QFETCH(bool, isShell);
        Scene scene = yard(0.33);
        addModel(scene, file, motion, isShell).material = isShell ? Material::Steel : Material::Wood;
        setDown(scene, 2.5, 0, 0);
        addSphereCharge(scene, {-0.5, -1.5, 0.5}, 0.4, isShell ? 300 : 3000);
        Simulation simulation(stageOf(scene));
        const Vec3 start = simulation.solids().states()[0].pose.position;
        run(simulation, 15);
        CHECK_BETWEEN((simulation.solids().states()[0].pose.position - start).norm(), 1, 100);
        for (const BodyState& state : simulation.solids().states())
            CHECK_BETWEEN(state.pose.position.z(), -0.005, 1.5);
        QCOMPARE(topSpeedOf(simulation.solids()), 0.0);
    }

    void theAirSlowsWhatHasLeftTheDomain() {
        Scene scene = yard(1);
        scene.air.gravity = 0;
        Object& ball = addBox(scene, {10, 0, 2}, Vec3::Ones(), Motion::Rigid);
        ball.shape = {.radius = 1};
        ball.mass = 100;
        ball.velocity = {50, 0, 0};
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(1);
        // At a drag coefficient of 1, 1/v grows by ρA / 2m each second.
        const double density = simulation.gas().atmosphere().at(0).density;
        CHECK_CLOSE(1 / simulation.solids().states()[0].velocity.x(), 1.0 / 50 + density * kPi / 200, 0.02);
    }
};

BRISANCE_TEST(RestTest)

} // namespace brisance

#include "RestTest.moc"
