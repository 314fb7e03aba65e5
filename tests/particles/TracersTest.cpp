#include "tests/Testing.h"

#include "core/gas/Simd.h"
#include "core/particles/TracerKernels.h"

#include <random>

namespace brisance {

/// The packed list and its vector kernels, against the same sums done one tracer at a time.
class TracersTest : public QObject {
    Q_OBJECT

    std::mt19937 _random{5};

    Vec3 within(double low, double high) {
        return Vec3::NullaryExpr([&] { return std::uniform_real_distribution(low, high)(_random); });
    }

    /// With ids from `firstId`, all over a grid 19 voxels wide and a little beyond.
    Tracers scattered(int count, std::uint32_t firstId = 0) {
        Tracers tracers;
        for (int i = 0; i < count; ++i)
            tracers.add({toQuad(within(-0.5, 19)), toQuad(within(-300, 300))}, firstId + i);
        return tracers;
    }

    static Simulation airAroundABlock() {
        Scene scene = emptyYard(Vec3::Constant(100), Vec3::Constant(109.5), 0.5);
        addBox(scene, Vec3::Constant(104), Vec3::Constant(3));
        return Simulation(stageOf(scene));
    }

    /// Gives the gas an uneven velocity first.
    static FlowField fieldOf(Simulation& simulation, FlowField::Holds what) {
        simulation.setGas([&](const Vec3& x) {
            return GasState{2 + std::sin(x.sum()), 300 * (3 * x).array().sin(), 2e5 + 1e5 * std::cos(x.y()),
                            0};
        });
        FlowField field;
        field.fill(simulation.gas(), simulation.solids().walls(), {Vec3i::Zero(), Vec3i::Constant(18)}, what);
        field.markNearWalls(simulation.solids().walls());
        return field;
    }

private Q_SLOTS:
    void cleanup() { useSimdTarget(""); }

    void everyVectorTargetTakesHeunsStep() {
        Simulation simulation = airAroundABlock();
        constexpr float reach = 1e-3F;
        for (const std::string& target : simdTargets()) {
            useSimdTarget(target);
            const FlowField field = fieldOf(simulation, FlowField::Holds::Momentum);
            const Tracers before = scattered(1003);
            Tracers after = before;
            const QuadBox bounds =
                advectPacks(after.packs, field, reach, [](const Quad& from, const Quad&) { return from; });
            QVERIFY(bounds.isApprox(after.bounds()));
            int stopped = 0;
            for (std::size_t i = 0; i < before.size(); ++i) {
                const auto [position, velocity] = before.at(i);
                const Quad guess = position + reach * velocity;
                const FlowField::Sample sample = field.at(guess);
                const Quad closing = field.velocity(guess, sample.gas);
                const Quad end = field.keptWithinHardSides(position + reach / 2 * (velocity + closing));
                CHECK_SAME_POINT(toVec3(after.at(i).position), toVec3(sample.nearWall ? position : end),
                                 1e-4);
                if (sample.gas[0] > 0.1F)
                    CHECK_SAME_POINT(toVec3(after.at(i).velocity), toVec3(closing), 0.05);
                stopped += sample.nearWall ? 1 : 0;
            }
            CHECK_BETWEEN(stopped, 50, 500);
        }
    }

    void aFrameKeepsEachNumberToSixteenBits() {
        Simulation simulation = airAroundABlock();
        const VoxelGrid& grid = simulation.stage().grid;
        for (const std::string& target : simdTargets()) {
            useSimdTarget(target);
            const FlowField field = fieldOf(simulation, FlowField::Holds::Pressure);
            const Tracers tracers = scattered(250, 70);
            HugeVector<TracerGroup> groups(1);
            describePacks(tracers.packs, field, grid, 300, groups[0]);
            const std::vector<FrameTracer> kept =
                FrameTracers(groups, FrameTracers::runsOf(tracers.ids)).unpacked();
            QCOMPARE(kept.size(), 250U);
            for (std::size_t i = 0; i < kept.size(); ++i) {
                const auto [position, velocity] = tracers.at(i);
                const Quad gas = field.at(position).gas;
                CHECK_SAME_POINT(kept[i].position.cast<double>(), grid.worldFromGrid(toVec3(position)),
                                 10.0 / 65535);
                CHECK_SAME_POINT(kept[i].velocity.cast<double>(), toVec3(velocity), 600.0 / 65535);
                CHECK_NEAR(kept[i].temperature, gas[0] > 0 ? gas[1] / (287.05 * gas[0]) : 300, 0.05);
                QCOMPARE(kept[i].id, 70 + i);
            }
        }
    }

    void idsStayWithTheirTracersAsOthersComeAndGo() {
        Tracers all = scattered(301);
        all.append(scattered(100, 301));
        const QuadBox box(toQuad(Vec3::Constant(2)).matrix(), toQuad(Vec3::Constant(18)).matrix());
        std::vector<std::uint32_t> expected;
        for (std::uint32_t id = 0; id < all.size(); ++id)
            if (box.contains(all.at(id).position.matrix()))
                expected.push_back(id);
        CHECK_BETWEEN(double(expected.size()), 150, 300);

        Tracers some = all;
        some.keepWithin(box);
        QVERIFY(std::ranges::equal(some.ids, expected) && box.contains(some.bounds()));
        for (std::size_t i = 0; i < some.size(); ++i)
            QVERIFY((some.at(i).velocity == all.at(some.ids[i]).velocity).all());
        const FrameTracers stored(
            HugeVector<TracerGroup>(FrameTracers::groupsFor(some.size()), TracerGroup{}),
            FrameTracers::runsOf(some.ids));
        QVERIFY(std::ranges::equal(stored.unpacked(), expected, {}, &FrameTracer::id));
    }

    void idsWithoutTracersAreRefused() {
        CHECK_SAYS(refusalOf<Error>([] {
                       return FrameTracers({}, {{0, 4'000'000'000}});
                   }),
                   "do not match their ids");
    }
};

BRISANCE_TEST(TracersTest)

} // namespace brisance

#include "TracersTest.moc"
