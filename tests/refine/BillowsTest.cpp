#include "tests/refine/SmokeMeasures.h"

#include "core/stage/Fireball.h"

namespace brisance {
namespace {

Plume smokeAtTheEnd(const Scene& scene) {
    Simulation simulation(stageOf(scene));
    simulation.advanceTo(scene.time.duration);
    return smokeOf(simulation);
}

/// The area of the smoke's edge, in voxel faces, over that of a cube of its volume.
double edgeRoughness(const Simulation& simulation) {
    const auto isSmoke = [&](const Vec3i& cell) {
        const GasState gas = GasState::of(simulation.gas().at(cell));
        return gas.products + gas.fire[kSmoke] > 0.01 * gas.density;
    };
    double faces = 0;
    double voxels = 0;
    forEachIndex(Vec3i::Zero(), simulation.gas().layout().cells - Vec3i::Constant(2), [&](const Vec3i& cell) {
        voxels += isSmoke(cell) ? 1 : 0;
        for (int axis = 0; axis < 3; ++axis)
            faces += isSmoke(cell) != isSmoke(cell + Vec3i::Unit(axis)) ? 1 : 0;
    });
    return faces / (6 * std::cbrt(square(voxels)));
}

} // namespace

/// What the bake itself does for the look of fire and smoke.
class BillowsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void disturbanceBreaksTheEdge() {
        Scene scene = boxedFireball();
        scene.domain.voxel = 0.2;
        scene.turbulence.irregularity = 0;
        const auto roughness = [&](double disturbance) {
            scene.turbulence.disturbance = disturbance;
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(0.5);
            return edgeRoughness(simulation);
        };
        CHECK_BETWEEN(roughness(2) / roughness(0), 1.05, 3);
    }

    void lobesCarryTheChargesOwnFuelAndGas() {
        Scene scene = boxedFireball();
        scene.domain.boundaries.fill(Boundary::Hard);
        scene.burning.cooling = 0;
        // What has not burnt is fuel, and what has is in the energy.
        const auto totals = [&](int lobes) {
            scene.charges[0].lobes = lobes;
            Simulation simulation(stageOf(scene));
            const double air = simulation.stage().grid.bounds().volume() * kAtmosphere / (kGamma - 1);
            simulation.advanceTo(0.6);
            const GasTotals end = simulation.totals();
            return Eigen::Array2d(end.products, end.energy - air + kHeatOfFuel * end.fuel);
        };
        const Eigen::Array2d ratio = totals(9) / totals(0);
        CHECK_NEAR(ratio[0], 1, 0.03);
        CHECK_NEAR(ratio[1], 1, 0.05);
    }

    void lobesDoNotPassWalls() {
        Scene scene = boxedFireball();
        scene.charges[0].lobes = 20;
        addBox(scene, {0.8, 0, 4}, {0.01, 30, 30});
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.3);
        double beyond = 0;
        forEachGasCell(simulation, [&](const Vec3& point, const GasState& gas) {
            beyond += point.x() > 0.8 ? gas.products : 0;
        });
        QCOMPARE(beyond, 0.0);
    }

    void coolingByExposureKeepsTheCoreHot() {
        Scene scene = boxedFireball();
        scene.domain.voxel = 0.25;
        const auto hottest = [&](double exposure) {
            scene.burning.exposure = exposure;
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(0.3);
            double most = 0;
            forEachGasCell(simulation, [&](const Vec3&, const GasState& gas) {
                most = std::max(most, gas.temperature());
            });
            return most;
        };
        CHECK_BETWEEN(hottest(1) - hottest(0), 30, 1000);
    }

    void aDraftPredictsTheFinal_data() {
        QTest::addColumn<double>("height");
        QTest::addColumn<int>("lobes");
        QTest::newRow("near the ground, which was a pancake") << 1.0 << 0;
        QTest::newRow("lobed, in the air") << 4.0 << 12;
    }
    void aDraftPredictsTheFinal() {
        QFETCH(double, height);
        QFETCH(int, lobes);
        Scene scene = loadScene(sourcePath("examples/fuel.brisance"));
        scene.domain = {{-8.32, -8.32, 0}, {8.32, 8.32, 16.64}, 0.26};
        scene.time.duration = 0.5;
        scene.charges[0].position.z() = height;
        scene.charges[0].lobes = lobes;
        const Plume fine = smokeAtTheEnd(scene);
        scene.domain.quality = Quality::Draft;
        const Plume draft = smokeAtTheEnd(scene);
        CHECK_CLOSE(draft.centre().z(), fine.centre().z(), 0.25);
        CHECK_CLOSE(draft.width(), fine.width(), 0.25);
    }
};

BRISANCE_TEST(BillowsTest)

} // namespace brisance

#include "BillowsTest.moc"
