#include "tests/Testing.h"

#include "tests/support/FlowCases.h"

namespace brisance {

class KnownFlowsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theExactSolverGivesTorosStarValues() {
        for (const TubeCase& tube : toroCases()) {
            const ExactRiemann exact(tube.left, tube.right);
            CHECK_CLOSE(exact.starPressure, tube.starPressure, 1e-4);
            CHECK_NEAR(exact.starVelocity, tube.starVelocity, 1e-4);
            CHECK_CLOSE(exact.at(exact.starVelocity - 1e-6).rho, tube.starDensityLeft, 1e-4);
            CHECK_CLOSE(exact.at(exact.starVelocity + 1e-6).rho, tube.starDensityRight, 1e-4);
        }
    }

    void torosTubesAlongEachAxis_data() {
        QTest::addColumn<int>("number");
        QTest::addColumn<int>("axis");
        for (int number = 0; number < 4; ++number)
            for (int axis = 0; axis < 3; ++axis)
                QTest::addRow("%s along %c", toroCases()[number].name, "XYZ"[axis]) << number << axis;
    }
    void torosTubesAlongEachAxis() {
        QFETCH(int, number);
        QFETCH(int, axis);
        const TubeResult result = runTube(toroCases()[number], Scheme::Hllc, axis);
        CHECK_BETWEEN(result.error(&TubeState::rho), 0, (std::array{0.003, 0.01, 0.04, 0.015}[number]));
        CHECK_BETWEEN(result.error(&TubeState::u), 0, 0.015);
        CHECK_BETWEEN(result.error(&TubeState::p), 0, 0.01);
    }

    void thePapersSchemeComesNearSod() {
        for (const double timeStep : {0.0, 1e-4}) {
            for (int axis = 0; axis < 3; ++axis) {
                const TubeResult result = runTube(toroCases()[0], Scheme::DonorAcceptor, axis, timeStep);
                CHECK_BETWEEN(result.error(&TubeState::rho), 0, 0.02);
                CHECK_BETWEEN(result.error(&TubeState::p), 0, 0.02);
            }
        }
    }

    void aSmoothWaveConvergesAtSecondOrder() {
        CHECK_BETWEEN(std::log2(soundWaveError(24, Scheme::Hllc) / soundWaveError(96, Scheme::Hllc)) / 2, 1.8,
                      3);
    }

    void sedovsBlastIsRoundAndOnTime() {
        const SedovResult sedov = runSedov(Scheme::Hllc);
        CHECK_CLOSE(sedov.alongAxis, sedov.exact, 0.02);
        CHECK_CLOSE(sedov.alongDiagonal, sedov.exact, 0.02);
        CHECK_NEAR(sedov.alongAxis, sedov.alongDiagonal, sedov.voxel);
    }

    void aShockReflectsFromAWall() {
        CHECK_CLOSE(reflectedPressure(Scheme::Hllc, false), 15.0, 0.02);
        CHECK_CLOSE(reflectedPressure(Scheme::Hllc, true), 15.0, 0.02);
    }

    void thePapersChargeInFreeAir() {
        const std::vector<Pulse> pulses = runFreeAir(Scheme::Hllc);
        for (std::size_t i = 0; i < pulses.size(); ++i) {
            const FreeAirReference& known = kFreeAir[i % kFreeAir.size()];
            CHECK_CLOSE(pulses[i].arrival, known.arrival, 0.04);
            CHECK_CLOSE(pulses[i].impulse, known.impulse, 0.06);
            CHECK_BETWEEN(pulses[i].peak / known.peak, known.peerPeak, 1.02);
        }
    }

    void aClosedBoxKeepsItsGas_data() { addSchemeRows(); }
    void aClosedBoxKeepsItsGas() {
        QFETCH(Scheme, scheme);
        const auto [mass, energy] = closedBoxDrift(scheme);
        CHECK_NEAR(mass, 0, 1e-5);
        if (scheme == Scheme::Hllc)
            CHECK_NEAR(energy, 0, 1e-5);
    }

    void shearAndHeatDiffuseAtTheAnalyticRates_data() { addSchemeRows(); }
    void shearAndHeatDiffuseAtTheAnalyticRates() {
        QFETCH(Scheme, scheme);
        CHECK_NEAR(shearDecayRatio(scheme), 1, 0.02);
        CHECK_NEAR(heatDecayRatio(scheme), 1, 0.02);
    }

    void viscosityTurnsMotionIntoHeat_data() { addSchemeRows(); }
    void viscosityTurnsMotionIntoHeat() {
        QFETCH(Scheme, scheme);
        Scene scene = emptyBox(Vec3::Zero(), {1, 1, 1.0 / 32}, 1.0 / 32, Boundary::Hard, scheme);
        scene.air.viscosity = 10;
        Simulation simulation(stageOf(scene));
        // At a low pressure, so that each step's little heat is not lost in rounding.
        simulation.setGas([](const Vec3& x) {
            const Vec3 a = kPi * x;
            return GasState{
                1.2, 20 * Vec3(std::sin(a.x()) * std::cos(a.y()), -std::cos(a.x()) * std::sin(a.y()), 0), 1e4,
                0};
        });
        simulation.advanceTo(0.03);
        double rise = 0;
        forEachGasCell(simulation,
                       [&](const Vec3&, const GasState& gas) { rise += (gas.pressure - 1e4) / (32 * 32); });
        CHECK_CLOSE(rise, 0.4 * 1.2 * 20 * 20 / 4, 0.05);
    }

    void aHotBubbleRises_data() { addSchemeRows(); }
    void aHotBubbleRises() {
        QFETCH(Scheme, scheme);
        CHECK_NEAR(bubbleAccelerationRatio(scheme), 1, 0.25);
    }

    void theShapesShowWhatThePaperDescribes() {
        enum { right, left, aside, above };
        const auto peaks = [](const std::string& shape) {
            const Scene scene = loadScene(sourcePath("examples/shapes") / (shape + ".brisance"));
            const double volume =
                voxelVolume(stageOf(scene).chargeModels[0]->surface, VoxelGrid::of(scene.domain));
            std::vector<double> values;
            for (const Pulse& pulse : measurePulses(scene, 0.02))
                values.push_back(std::abs(volume - 1000) < 2 ? pulse.peak : 0);
            return values;
        };
        const auto sphere = peaks("sphere");
        const auto cylinder = peaks("cylinder");
        const auto torus = peaks("torus");
        const auto wedge = peaks("wedge");
        CHECK_NEAR(sphere[above] / sphere[right], 1, 0.05);
        CHECK_BETWEEN(cylinder[right] / sphere[right], 1.1, 10);
        CHECK_BETWEEN(torus[above] / torus[right], 1.5, 100);
        CHECK_BETWEEN(wedge[right] / wedge[left], 1.1, 100);
        CHECK_BETWEEN(wedge[right] / wedge[aside], 2, 100);
    }
};

BRISANCE_TEST(KnownFlowsTest)

} // namespace brisance

#include "KnownFlowsTest.moc"
