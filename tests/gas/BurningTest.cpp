#include "tests/Testing.h"

#include "core/gas/Burning.h"

namespace brisance {

class BurningTest : public QObject {
    Q_OBJECT

    static Charge& addFuel(Scene& scene, const Vec3& position, double radius, double kilograms) {
        Charge& fuel = addSphereCharge(scene, position, radius, 1);
        fuel.kind = ChargeKind::Fuel;
        fuel.fuelMass = kilograms;
        return fuel;
    }

    /// A small closed box full of still gas with a little fuel in it, after 20 ms.
    static GasState afterSmouldering(double kelvin, double productShare, const Burning& burning) {
        Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(2), 0.5, Boundary::Hard);
        scene.burning = burning;
        addFuel(scene, {1, 1, 1}, 0.5, 1);
        Simulation simulation(stageOf(scene));
        GasState gas = GasState::atRest(kAtmosphere, kelvin);
        gas.products = productShare * gas.density;
        gas.fire[kFuel] = 1e-4;
        simulation.setGas([&](const Vec3&) { return gas; });
        simulation.advanceTo(0.02);
        return simulation.gasAt({1, 1, 1});
    }

private Q_SLOTS:
    void aClosedBoxGainsTheStatedHeat_data() {
        QTest::addColumn<bool>("slow");
        QTest::newRow("shocks throughout") << false;
        QTest::newRow("handed over") << true;
    }
    void aClosedBoxGainsTheStatedHeat() {
        QFETCH(bool, slow);
        Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(4), 0.25, Boundary::Hard);
        scene.solver.slowFlow = slow;
        scene.turbulence.irregularity = 1;
        addBox(scene, {3, 2, 1}, {0.3, 1, 2}).rotation = {0, 10, 30};
        addSphereCharge(scene, {1.5, 1.8, 1.7}, 0.4, 300).fuel = 2;
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(1.5);
        const double stated = 2 * 300 * kAtmosphere / 0.4 * 4 / 3 * kPi * std::pow(0.4, 3);
        CHECK_CLOSE(simulation.totals().energy - simulation.totalsAtStart().energy, stated, 0.01);
        CHECK_CLOSE(simulation.totals().mass, simulation.totalsAtStart().mass, 1e-5);
        QCOMPARE(simulation.clock().isSlow(), slow);
    }

    void unburntFuelIsCarriedWhole_data() { addSchemeRows(); }
    void unburntFuelIsCarriedWhole() {
        QFETCH(Scheme, scheme);
        Scene scene = emptyBox(Vec3::Zero(), {4.6, 4, 3}, 0.2, Boundary::Hard, scheme);
        scene.burning.rate = 0;
        addBox(scene, {3, 2, 1}, {0.3, 1, 2}).rotation = {0, 10, 30};
        addSphereCharge(scene, {1.5, 1.8, 1.2}, 0.4, 100).fuel = 2;
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.02);
        CHECK_CLOSE(simulation.totals().fuel, simulation.totalsAtStart().fuel, 1e-4);
        // It goes where the products that it started with go.
        const double ratio = simulation.totals().fuel / simulation.totals().products;
        double apart = 0;
        double products = 0;
        forEachGasCell(simulation, [&](const Vec3&, const GasState& gas) {
            apart += std::abs(gas.fire[kFuel] / ratio - gas.products);
            products += gas.products;
        });
        CHECK_BETWEEN(apart / products, 0, 0.15);
    }

    void fuelBurnsOnlyWhereItIsHotAndMeetsAir() {
        CHECK_CLOSE(afterSmouldering(900, 0, {.rate = 30}).fire[kFuel], 1e-4 * std::exp(-30 * 0.02), 0.001);
        CHECK_CLOSE(afterSmouldering(300, 0, {.rate = 30}).fire[kFuel], 1e-4, 1e-5);
        CHECK_CLOSE(afterSmouldering(900, 1, {.rate = 30}).fire[kFuel], 1e-4, 1e-4);
    }

    void aCoolerFlameLeavesMoreSmoke() {
        const double cool = afterSmouldering(800, 0, {}).fire[kSmoke];
        CHECK_BETWEEN(afterSmouldering(2100, 0, {}).fire[kSmoke] / cool, 0.05, 0.3);
        CHECK_CLOSE(afterSmouldering(800, 0, {.soot = 3}).fire[kSmoke], 3 * cool, 1e-4);
    }

    void burntGasRadiatesAndClearAirDoesNot() {
        const Burning cooling{.rate = 0, .cooling = 2};
        CHECK_CLOSE(2500 - afterSmouldering(2500, 1, cooling).temperature(),
                    (2500 - 290) * (1 - std::exp(-1.4 * 2 * 0.02)), 0.02);
        CHECK_CLOSE(afterSmouldering(2500, 0, cooling).temperature(), 2500, 1e-5);
    }

    void withNoFuelNothingChanges_data() { addSchemeRows(); }
    void withNoFuelNothingChanges() {
        QFETCH(Scheme, scheme);
        Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(4), 0.2, Boundary::Free, scheme);
        addSphereCharge(scene, {2, 2, 2}, 0.4, 300);
        const auto hash = [&] {
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(0.003);
            return simulation.stateHash();
        };
        const std::uint64_t plain = hash();
        scene.burning = {.rate = 1000, .ignition = 300, .soot = 9};
        QCOMPARE(hash(), plain);
        scene.charges[0].fuel = 0.01;
        QVERIFY(hash() != plain);
    }

    void aBlastIgnitesFuelThatWouldElseLieStill() {
        Scene scene = emptyYard({-6, -5, 0}, {6, 5, 8}, 0.4);
        scene.solver.slowFlow = true;
        addFuel(scene, {1.2, 0, 1.5}, 1, 0.3);
        Simulation quiet(stageOf(scene));
        quiet.advanceTo(0.5);
        CHECK_CLOSE(quiet.totals().fuel, 0.3, 1e-4);
        QVERIFY(quiet.particles().detonations.empty() && quiet.stains().empty());

        addSphereCharge(scene, {0, 0, 1}, 0.35, 500, 6000);
        Simulation lit(stageOf(scene));
        lit.advanceTo(0.5);
        CHECK_BETWEEN(lit.totals().fuel, 0, 0.1);
        CHECK_BETWEEN(lit.totals().smoke, 0.5, 0.3 * kAirForFuel);
    }

    void sootAndScorchBuildUpOnlyWhereTheFireReaches() {
        Scene scene = emptyYard({-6, -6, 0}, {6, 6, 6}, 0.4);
        scene.solver.slowFlow = true;
        addBox(scene, {1.6, 0, 3}, {0.8, 14, 8});
        addSphereCharge(scene, {0, 0, 0.8}, 0.3, 300).fuel = 4;
        Simulation simulation(stageOf(scene));
        const auto marksOn = [&](const Vec3f& normal) {
            Eigen::Array2f sum = Eigen::Array2f::Zero();
            for (const Stain& stain : simulation.stains())
                sum += stain.normal.dot(normal) > 0.9F ? Eigen::Array2f(stain.soot, stain.scorch)
                                                       : Eigen::Array2f::Zero();
            return sum;
        };
        simulation.advanceTo(0.1);
        const Eigen::Array2f early = marksOn({0, 0, 1});
        simulation.advanceTo(0.6);
        QVERIFY((early > 0).all() && (marksOn({0, 0, 1}) > 1.5F * early).all());
        QVERIFY((marksOn({-1, 0, 0}) > 5).all());
        QVERIFY((marksOn({1, 0, 0}) == 0).all());
    }
};

BRISANCE_TEST(BurningTest)

} // namespace brisance

#include "BurningTest.moc"
