#include "tests/Testing.h"

#include "core/particles/Grain.h"

namespace brisance {

class ParticlesTest : public QObject {
    Q_OBJECT

    static Scene dustyYard() {
        Scene scene = emptyYard({-6, -6, 0}, {6, 6, 5}, 0.25);
        scene.air.gravity = 9.81;
        scene.dust.rate = 1;
        addSphereCharge(scene, {0, 0, 1}, 0.4, 500);
        return scene;
    }

    static ParticleFrame particlesAfter(const Scene& scene, double time) {
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(time);
        return simulation.particles();
    }

private Q_SLOTS:
    void tracersFillEachChargesShapeAtItsTemperature() {
        Scene scene = emptyBox(Vec3::Constant(-4), Vec3::Constant(4), 0.1, Boundary::Hard);
        scene.fire.tracers = 20000;
        Charge& ring = addSphereCharge(scene, {0, 0, 1}, 1.5, 1000, 2500);
        ring.shape.type = ShapeType::Torus;
        ring.shape.tubeRadius = 0.5;
        addSphereCharge(scene, {0, 0, -2}, 1, 1000).delay = 1e-4;
        Simulation simulation(stageOf(scene));
        const std::vector<FrameTracer> first = simulation.particles().tracers.unpacked();
        QCOMPARE(first.size(), 20000U);
        double inCore = 0;
        for (const FrameTracer& tracer : first) {
            const double fromRing =
                std::hypot(tracer.position.head<2>().norm() - 1.5, tracer.position.z() - 1);
            CHECK_BETWEEN(fromRing, 0, 0.52);
            CHECK_CLOSE(tracer.temperature, 2500.0, fromRing < 0.3 ? 1e-3 : 0.1);
            inCore += fromRing < 0.25 ? 1 : 0;
        }
        CHECK_NEAR(inCore / double(first.size()), 0.25, 0.015);

        simulation.advanceTo(1e-4);
        const ParticleFrame later = simulation.particles();
        QCOMPARE(later.tracers.size(), 20000U);
        QCOMPARE(later.detonations.at(1).time, 1e-4);
        std::set<std::uint32_t> ids;
        for (const FrameTracer& tracer : later.tracers.unpacked())
            ids.insert(tracer.id);
        QCOMPARE(ids.size(), 20000U);
        const double ringVolume = 3 * square(kPi * 0.5);
        CHECK_NEAR(double(std::distance(ids.begin(), ids.upper_bound(first.back().id))),
                   20000 * ringVolume / (ringVolume + 4 * kPi / 3), 20);
    }

    void tracersFollowAnAnalyticVortex() {
        // A Lamb-Oseen vortex, held steady, at the length of step that the solver would take for such a flow.
        const auto spin = [](double r) { return 300 * (1 - std::exp(-r * r)) / (r * r); };
        const Scene scene = emptyBox({-4, -4, 0}, {4, 4, 0.2}, 0.05, Boundary::Hard);
        const Stage stage = stageOf(scene);
        const Solids solids(stage);
        GasGrid gas(stage.grid, scene.air, scene.domain.boundaries);
        forEachIndex(Vec3i::Zero(), stage.grid.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
            const Vec3 x = stage.grid.centre(cell);
            gas.set(cell,
                    GasState{1.2, spin(x.head<2>().norm()) * Vec3(-x.y(), x.x(), 0), 1e5, 0}.conserved());
        });
        ParticleState state;
        for (const double r : {0.4, 1.1, 3.0})
            state.tracers.add({toQuad(stage.grid.gridFromWorld({r, 0, 0.1})), toQuad({0, r * spin(r), 0})},
                              std::uint32_t(std::lround(10 * r)));
        Particles particles(stage, solids, {});
        constexpr double dt = 8e-5;
        constexpr int steps = 500;
        for (int step = 0; step < steps; ++step)
            particles.advance(state, gas, {}, step, dt);
        for (const FrameTracer& tracer : particles.describe(state, gas).tracers.unpacked()) {
            const double r = tracer.id / 10.0;
            const double angle = spin(r) * steps * dt;
            CHECK_SAME_POINT(tracer.position.cast<double>(),
                             Vec3(r * std::cos(angle), r * std::sin(angle), 0.1), 0.002 * r * angle);
            CHECK_CLOSE(tracer.position.head<2>().norm(), r, 0.001);
        }
    }

    void tracersNeverEnterOrCrossASolid() {
        const ScratchFolder folder;
        Scene scene = emptyBox(Vec3::Constant(-3), Vec3::Constant(3), 0.2, Boundary::Hard);
        scene.fire.tracers = 10000;
        addSphereCharge(scene, {0.3, 0, 0}, 0.5, 1000);
        // A tumbling box of sheets holds a fixed block that the charge overlaps, a thin rod, and a thrown
        // cube.
        Object& box =
            addMeshObject(scene, boxMesh(Vec3::Constant(-1.5), Vec3::Constant(1.5)), folder / "box.ply");
        box.shape.interior = Interior::Hollow;
        box.motion = Motion::Keyframed;
        box.keys = {{0, {0, 0, 0}, {20, 0, 0}}, {0.01, {0.3, 0, 0}, {50, 20, 10}}};
        addBox(scene, {0.8, 0, 0}, {0.4, 0.7, 0.7}).rotation = {30, 10, 0};
        addBox(scene, {0, 0.7, 0}, {0.08, 0.08, 1.5});
        addBox(scene, {-0.6, 0, 0}, Vec3::Constant(0.45), Motion::Rigid).density = 2000;
        Simulation simulation(stageOf(scene));
        for (int frame = 0; frame <= 10; ++frame) {
            simulation.advanceTo(1e-3 * frame);
            const std::vector<FrameTracer> tracers = simulation.particles().tracers.unpacked();
            CHECK_BETWEEN(double(tracers.size()), 7500, 9500);
            for (std::size_t i = 0; i < scene.objects.size(); ++i) {
                const auto isWithin = [&](const FrameTracer& tracer) {
                    return simulation.solids().bodies()[i].bounds.contains(
                        simulation.solids().states()[i].pose.toBody(tracer.position.cast<double>()));
                };
                QCOMPARE(std::ranges::count_if(tracers, isWithin), i == 0 ? std::ssize(tracers) : 0);
            }
        }
    }

    void grainsFallAtTheirTerminalVelocity() {
        constexpr double air = 1.2172;
        constexpr double stone = 2600;
        using Values = GrainResponse::Values;
        for (const double diameter : {1e-7, 1e-5, 1e-4, 1e-3, 1e-2}) {
            // Where the drag of the sphere's C_d bears its weight.
            double slow = 0;
            double fast = 100;
            for (int i = 0; i < 100; ++i) {
                const double v = (slow + fast) / 2;
                const double re = air * v * diameter / 1.789e-5;
                const double drag = re > 1000 ? 0.44 : 24 / re * (1 + 0.15 * std::pow(re, 0.687));
                (drag * air * v * v / 2 > (stone - air) * 9.81 * diameter * 2 / 3 ? fast : slow) = v;
            }
            Quad velocity = toQuad({900, 0, 0});
            for (int step = 0; step < 15000; ++step)
                velocity = GrainResponse(Values::Constant(velocity.matrix().norm()), Values::Constant(air),
                                         Values::Constant(float(diameter)), stone, 9.81F, 2e-3F)
                               .velocityOf(0, velocity, Quad::Zero());
            CHECK_SAME_POINT(toVec3(velocity), Vec3(0, 0, -slow), 0.02 * slow);
        }
    }

    void grainsDiffuseAsMeasured() {
        for (const auto& [diameter, diffusivity] :
             {std::pair(1e-7, 6.87e-10), {1e-6, 2.76e-11}, {1e-5, 2.41e-12}}) {
            Scene scene = dustyYard();
            scene.air.temperature = 293;
            scene.dust.grainSize = diameter;
            scene.dust.grainSpread = 1;
            const FrameDust puff = particlesAfter(scene, 0.005).dust.at(0);
            CHECK_BETWEEN(puff.age, 0.004, 0.005);
            CHECK_CLOSE(puff.variance / (2 * puff.age), diffusivity, 0.02);
        }
    }

    void dustIsLiftedWhereTheBlastHasBeenAtTheRateSet() {
        Scene scene = dustyYard();
        const ParticleFrame frame = particlesAfter(scene, 0.004);
        CHECK_BETWEEN(double(frame.dust.size()), 3000, 1e5);
        double logSum = 0;
        double logSquares = 0;
        for (const FrameDust& puff : frame.dust) {
            CHECK_BETWEEN(puff.position.head<2>().norm(), 0, 5);
            CHECK_BETWEEN(puff.position.z(), 0, 2);
            logSum += std::log(puff.diameter / scene.dust.grainSize);
            logSquares += square(std::log(puff.diameter / scene.dust.grainSize));
        }
        const auto count = double(frame.dust.size());
        CHECK_NEAR(logSum / count, 0, 0.05);
        CHECK_CLOSE(std::sqrt(logSquares / count), std::log(scene.dust.grainSpread), 0.05);

        // A steady wind, 100 m/s over the threshold, on 4 m² of ground.
        scene = emptyBox({-20, 0, 0}, {20, 2, 1}, 0.25, Boundary::Hard);
        scene.dust.rate = 3;
        scene.dust.puffs = 20;
        Simulation windy(stageOf(scene));
        windy.setGas([&](const Vec3&) { return GasState{1.2, {scene.dust.threshold + 100, 0, 0}, 1e5, 0}; });
        windy.advanceTo(0.02);
        const ParticleFrame blown = windy.particles();
        const auto lifted = std::ranges::count_if(
            blown.dust, [](const FrameDust& puff) { return std::abs(puff.position.x()) < 1; });
        CHECK_CLOSE(double(lifted) * blown.dustMass, 3 * 4 * 0.02, 0.05);
    }

    void onlyChosenSurfacesGiveDust() {
        Scene scene = dustyYard();
        scene.dust.ground = false;
        addBox(scene, {2, 0, 1}, {0.5, 2, 2});
        addBox(scene, {-2, 0, 1}, {0.5, 2, 2}).dusty = true;
        const ParticleFrame frame = particlesAfter(scene, 0.003);
        QVERIFY(frame.dust.size() > 100);
        for (const FrameDust& puff : frame.dust)
            QVERIFY(puff.position.x() < 0 &&
                    !Box(Vec3(-2.25, -1, 0), Vec3(-1.75, 1, 2)).contains(puff.position.cast<double>()));
    }

    void coarseDustSettlesAndFineDustHangs() {
        Scene scene = dustyYard();
        scene.domain.voxel = 0.5;
        scene.dust.puffs = 20;
        scene.dust.grainSpread = 1;
        scene.dust.grainSize = 1e-6;
        const std::size_t fine = particlesAfter(scene, 4).dust.size();
        scene.dust.grainSize = 5e-4;
        QVERIFY(fine > 1000);
        CHECK_BETWEEN(double(particlesAfter(scene, 4).dust.size()) / double(fine), 0, 0.5);
    }

    void particlesLeaveTheGasAsItWas() {
        Scene scene = dustyYard();
        scene.fire.tracers = 1000;
        Simulation with(stageOf(scene));
        scene.fire.tracers = 0;
        scene.dust.rate = 0;
        Simulation without(stageOf(scene));
        with.advanceTo(0.003);
        without.advanceTo(0.003);
        QCOMPARE(hashGas(with.gas()), hashGas(without.gas()));
        QVERIFY(with.stateHash() != without.stateHash());
    }

    void stainsFadeOutBeforeAFreeSide() {
        Scene scene = emptyYard({-3, -3, 0}, {3, 3, 4}, 0.25);
        scene.domain.boundaries[1] = Boundary::Hard;
        scene.solver.slowFlow = true;
        scene.burning.staining = 20;
        addSphereCharge(scene, {1.5, -1.5, 0.6}, 0.4, 300).fuel = 4;
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.05);
        const auto darkestIn = [&](const Vec3& low, const Vec3& high) {
            float most = 0;
            for (const Stain& stain : simulation.stains())
                if (Box(low, high).contains(stain.position.cast<double>()))
                    most = std::max({most, stain.soot, stain.scorch});
            return most;
        };
        CHECK_BETWEEN(darkestIn({-3, -3, -1}, {3, -2.75, 1}), 0, 0.03);
        CHECK_BETWEEN(darkestIn({-3, -2, -1}, {3, -1, 1}), 0.8, 1);
        CHECK_BETWEEN(darkestIn({2.75, -3, -1}, {3, 3, 1}), 0.8, 1);
    }
};

BRISANCE_TEST(ParticlesTest)

} // namespace brisance

#include "ParticlesTest.moc"
