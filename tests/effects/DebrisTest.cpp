#include "core/particles/debris/Flight.h"
#include "core/support/Threads.h"
#include "tests/refine/SmokeMeasures.h"

namespace brisance {

class DebrisTest : public QObject {
    Q_OBJECT

    static Scene throwing() {
        Scene scene = boxedFireball();
        scene.charges[0].trails = 6;
        scene.charges[0].sparks = scene.charges[0].clods = 300;
        return scene;
    }

    /// One projectile, for a second, in the scene's air as it is at time 0.
    static Projectile flown(const Scene& scene, const Vec3& from, const Vec3f& velocity, float dragLength) {
        const Simulation simulation(stageOf(scene));
        DebrisState state;
        state.projectiles = {{.position = (from - scene.domain.min).cast<float>(),
                              .velocity = velocity,
                              .radius = 0.01F,
                              .dragLength = dragLength,
                              .life = 10}};
        for (int step = 1; step <= 200; ++step)
            advanceDebris(state, scene, simulation.gas(), simulation.solids(), step / 200.0, 0);
        state.projectiles.at(0).position += scene.domain.min.cast<float>();
        return state.projectiles.at(0);
    }

private Q_SLOTS:
    void flightFollowsGravityAndQuadraticDrag() {
        Scene scene = emptyBox(Vec3::Constant(-2), Vec3::Constant(2), 0.5, Boundary::Free);
        // x = L ln(1 + v t / L)
        CHECK_CLOSE(flown(scene, Vec3::Zero(), {30, 0, 0}, 5).position.x(), 5 * std::log(7), 1e-3);
        scene.air.gravity = 10;
        CHECK_SAME_POINT(flown(scene, Vec3::Zero(), {3, 0, 8}, 1e9).position.cast<double>(), Vec3(3, 0, 3),
                         1e-3);
        scene.air.gravity = 0;
        scene.air.wind = 10;
        CHECK_CLOSE(flown(scene, Vec3::Zero(), {0, 0, 0}, 1).velocity.x(), 10 - 10.0 / 11, 1e-3);
    }

    void itBouncesOffTheGroundAndThinWalls() {
        Scene scene = emptyYard({-4, -4, 0}, {4, 4, 4}, 0.5);
        scene.debris.bounce = 0.5;
        CHECK_CLOSE(flown(scene, {0, 0, 1}, {0, 0, -4}, 1e9).velocity.z(), 2, 1e-3);
        addBox(scene, {2, 0, 2}, {0.01, 4, 4});
        const Projectile returned = flown(scene, {0, 0, 2}, {300, 0, 0}, 1e9);
        CHECK_CLOSE(returned.velocity.x(), -150, 1e-3);
        CHECK_BETWEEN(returned.position.x(), -150, -140);
    }

    void sparksCoolAndGoOutAndClodsComeToRest() {
        Simulation simulation(stageOf(throwing()));
        simulation.advanceTo(0.05);
        const DebrisFrame early = simulation.debris();
        QVERIFY(early.sparks.size() == 306 && early.clods.size() == 306);
        simulation.advanceTo(0.7);
        const DebrisFrame later = simulation.debris();
        CHECK_BETWEEN(double(later.sparks.size()), 50, 250);
        for (const FrameSpark& spark : later.sparks)
            QVERIFY(spark.id < 6 ||
                    spark.kelvin < std::ranges::find(early.sparks, spark.id, &FrameSpark::id)->kelvin);
        simulation.advanceTo(5);
        for (const FrameClod& clod : simulation.debris().clods) {
            CHECK_BETWEEN(clod.position.z() / clod.radius, 0.9, 2);
            CHECK_BETWEEN(clod.velocity.norm(), 0, 0.1);
        }
    }

    void clodsComeOnlyFromGroundThatTheChargeSees() {
        const auto clodsUnder = [](const std::optional<Box>& slab) {
            Scene scene = emptyYard({-4, -4, 0}, {4, 4, 4}, 0.5);
            Charge& charge = addSphereCharge(scene, {0, 0, 1.5}, 0.45, 40);
            charge.fuel = 5;
            charge.clods = 400;
            if (slab)
                addBox(scene, slab->center(), slab->sizes());
            return Simulation(stageOf(scene)).debris().clods;
        };
        QCOMPARE(clodsUnder({}).size(), 400U);
        QVERIFY(clodsUnder(Box(Vec3(-3, -3, 0.6), Vec3(3, 3, 0.9))).empty());
        QVERIFY(clodsUnder(Box(Vec3(-3, -3, -0.1), Vec3(3, 3, 0.004))).empty());
        const std::vector<FrameClod> beside = clodsUnder(Box(Vec3(0, -3, 0.6), Vec3(3, 3, 0.9)));
        CHECK_BETWEEN(double(beside.size()), 120, 280);
        for (const FrameClod& clod : beside)
            CHECK_BETWEEN(clod.position.x(), 0, 4);
    }

    void aLaterBlastBlowsTrailsAside() {
        Scene scene = emptyBox(Vec3::Constant(-6), Vec3::Constant(6), 0.4, Boundary::Free);
        addSphereCharge(scene, Vec3::Zero(), 0.4, 50).trails = 10;
        const auto meanSpeedAlongX = [&] {
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(0.056);
            double sum = 0;
            for (const FrameClod& head : simulation.debris().clods)
                sum += head.velocity.x() / 10;
            return sum;
        };
        const double alone = meanSpeedAlongX();
        addSphereCharge(scene, {-3, 0, 0}, 0.5, 300).delay = 0.05;
        CHECK_BETWEEN(meanSpeedAlongX() - alone, 5, 200);
    }

    void itIsTheSameForAnyThreadsAndAcrossAResume() {
        const auto hashAfter = [](int threads, bool resumes, int seed) {
            return withThreads(threads, [&] {
                Scene scene = throwing();
                scene.debris.seed = seed;
                Simulation first(stageOf(scene));
                first.advanceTo(0.03);
                first.advanceTo(0.1);
                if (!resumes)
                    return first.stateHash();
                Simulation second(stageOf(scene));
                second.restore(first.lastStart());
                second.advanceTo(0.1);
                return second.stateHash();
            });
        };
        const std::uint64_t hash = hashAfter(1, false, 1);
        QCOMPARE(hashAfter(2, true, 1), hash);
        QVERIFY(hashAfter(2, false, 2) != hash);
    }

    void itNeverChangesTheGas() {
        Simulation plain(stageOf(boxedFireball()));
        Simulation busy(stageOf(throwing()));
        for (Simulation* simulation : {&plain, &busy})
            simulation->advanceTo(0.1);
        QCOMPARE(hashGas(busy.gas()), hashGas(plain.gas()));
    }

    void trailsAndDustJoinTheRefinedVolume() {
        Scene scene = throwing();
        scene.refine.factor = 3;
        const ScratchFolder folder;
        bakeInto(scene, folder / "cache");
        const auto frame = RefinedCache(Cache(folder / "cache"), scene).loadFrame(7);
        const DebrisFrame& debris = frame->contents().debris;
        Plume smoke = smokeOf(*frame);
        Plume dust;
        for (const FramePuff& puff : debris.puffs) {
            smoke.add(debris.origin + puff.position.cast<double>(), puff.smoke);
            dust.add(debris.origin + puff.position.cast<double>(), puff.dust);
        }
        const auto volume = frame->refined();
        CHECK_CLOSE(plumeOf(*volume).mass, smoke.mass, 0.1);
        CHECK_CLOSE(plumeOf(*volume, &VolumeBrick::dust).mass, dust.mass, 0.2);
        CHECK_SAME_POINT(plumeOf(*volume, &VolumeBrick::dust).centre(), dust.centre(), 0.15);
        // Behind each head there is smoke, though the bake has none there.
        for (const FrameClod& head : std::span(debris.clods).first(6)) {
            const Vec3 behind = debris.origin + (head.position - 0.02F * head.velocity).cast<double>();
            float most = 0;
            forEachFineVoxel(*volume, [&](const Vec3& point, const VolumeBrick& brick, int i) {
                most = std::max(most, (point - behind).norm() < 0.2 ? brick.smoke[i] : 0);
            });
            CHECK_BETWEEN(most, 0.005, 10);
        }
    }

    void aBodyBurnsFromTheFirstBlastOn() {
        Scene scene = boxedFireball();
        scene.charges[0].delay = 0.05;
        Object& body = addBox(scene, {-3, 3, 4}, {0.4, 0.4, 0.4}, Motion::Rigid);
        body.velocity = {10, 0, 0};
        body.trail = Trail::Fire;
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(0.045);
        QVERIFY(simulation.debris().empty());
        simulation.advanceTo(0.4);
        const DebrisFrame debris = simulation.debris();
        const Vec3 place = simulation.solids().states()[0].pose.position - debris.origin;
        const FramePuff hottest = std::ranges::max(debris.puffs, {}, &FramePuff::heat);
        CHECK_BETWEEN(hottest.heat, 1400, 2200);
        CHECK_SAME_POINT(hottest.position.cast<double>(), place, 0.8);
        CHECK_BETWEEN(place.x() - std::ranges::min(debris.puffs, {}, &FramePuff::heat).position.x(), 1.5, 5);
    }

    void tooManyAreRefused() {
        Scene scene = throwing();
        scene.charges[0].sparks = 1'000'000;
        scene.charges[0].pattern = Pattern::Cluster;
        CHECK_SAYS(refusalOf([&] { stageOf(scene); }), "the limit is 5000000");
    }
};

BRISANCE_TEST(DebrisTest)

} // namespace brisance

#include "DebrisTest.moc"
