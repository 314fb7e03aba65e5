#include "tests/Testing.h"

#include "core/simulation/Bake.h"
#include "core/stage/Resize.h"
#include "core/stage/Review.h"
#include "tests/cache/LateCharge.h"
#include "tests/support/SmokeCloud.h"

namespace brisance {

class ForcesTest : public QObject {
    Q_OBJECT

    ScratchFolder _folder;

    static constexpr const char* kEverywhere =
        R"("shape": {"type": "box", "size": [40, 40, 40]}, "position": [0, 0, 5])";

    /// A fireball about 5 m wide, with one force if `force` has any keys.
    static Scene fireball(const std::string& force, std::vector<std::string> settings = {}) {
        if (!force.empty())
            settings.insert(settings.begin(), "forces=[{" + force + "}]");
        return parseScene(R"({
          "format": 1,
          "domain": {"min": [-7, -6, 0], "max": [9, 6, 14], "voxel": 0.4},
          "time": {"duration": 1.4, "frames": 8},
          "fire": {"tracers": 0},
          "turbulence": {"irregularity": 1, "swirl": 1, "disturbance": 1},
          "burning": {"rate": 16, "cooling": 1.5},
          "charges": [{"position": [0, 0, 1.2], "pressure": "20 atm", "fuel": 8}]
        })",
                          {}, settings);
    }

    static std::string everywhere(const std::string& keys) { return keys + ", " + kEverywhere; }

    SmokeCloud smokeOf(const Scene& scene) const {
        const Stage stage = stageOf(scene);
        const Path cache = _folder / hexDigits(stage.fingerprint);
        bake(stage, {cache});
        return SmokeCloud(*RefinedCache(Cache(cache), scene).loadFrame(scene.time.frames - 1),
                          scene.refine.factor);
    }

    static Vec3 windAt(const Scene& scene, const Vec3& point, double time) {
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(time);
        return simulation.gasAt(point).velocity;
    }

private Q_SLOTS:
    void steerPushesTheSmokeAlikeAtAnySize() {
        const Scene steered = fireball(everywhere(R"("type": "steer", "velocity": [3, 0, 0])"));
        const double way = smokeOf(steered).centre().x() - smokeOf(fireball("")).centre().x();
        CHECK_BETWEEN(way, 2.5, 4.5);
        const Stage stage = stageOf(steered);
        CHECK_CLOSE(smokeOf(resized(stage, 8 * effectSize(stage))).centre().x() / 8, way, 0.25);
    }

    void containKeepsTheSmokeUnderALidThatIsNotFlat() {
        const Box box(Vec3(-6, -5, 0), Vec3(6, 5, 6));
        const auto isWithin = [&](const Vec3& point) { return box.contains(point); };
        CHECK_BETWEEN(smokeOf(fireball("", {"time.duration=2.2"})).shareWhere(isWithin), 0, 0.7);
        for (const char* factor : {"refine.factor=1", "refine.factor=2"}) {
            const SmokeCloud held = smokeOf(fireball(
                R"("type": "contain", "shape": {"type": "box", "size": [12, 10, 6]}, "position": [0, 0, 3])",
                {factor, "time.duration=2.2"}));
            CHECK_BETWEEN(held.shareWhere(isWithin), 0.95, 1);
            CHECK_BETWEEN(held.unevennessOfTop(), 0.4, 2);
        }
    }

    void aMeshContainsToo() {
        writeMesh(together({boxMesh({-3, -3, 0}, {3, 3, 5}), boxMesh({2, -3, 2}, {8, 3, 7})}),
                  _folder / "room.ply");
        Scene scene = fireball(R"("type": "contain")");
        scene.forces[0].shape = {.type = ShapeType::Mesh, .file = _folder / "room.ply"};
        CHECK_BETWEEN(smokeOf(scene).shareWhere([](const Vec3& p) { return p.z() < (p.x() < 2 ? 5 : 7); }),
                      0.95, 1);
    }

    void aPathBendsAColumn() {
        const std::vector<std::string> column{"charges.0.burn_time=9", "time.duration=3"};
        const auto isOnPath = [](const Vec3& p) {
            return Box(Vec3(0, -2, 0), Vec3(9, 2, 7)).exteriorDistance(p) < 1.5;
        };
        CHECK_BETWEEN(smokeOf(fireball("", column)).shareWhere(isOnPath), 0, 0.6);
        const SmokeCloud bent =
            smokeOf(fireball(everywhere(R"("type": "path", "points": [{"position": [0, 0, -5]},
            {"position": [1, 0, -1]}, {"position": [5, 0, 0.5]}, {"position": [10, 0, 0.5]}])"),
                             column));
        CHECK_BETWEEN(bent.shareWhere(isOnPath), 0.95, 1);
        CHECK_BETWEEN(bent.shareWhere([](const Vec3& p) { return p.x() > 4; }), 0.2, 0.9);
    }

    void attractDragAndStirChangeTheCloud() {
        const SmokeCloud free = smokeOf(fireball(""));
        const Vec3 point(5, 0, 4);
        CHECK_SAME_POINT(
            smokeOf(fireball(R"("type": "attract", "shape": {"radius": 20}, "position": [5, 0, 4])"))
                .centre(),
            point, 2);
        CHECK_BETWEEN(smokeOf(fireball(everywhere(R"("type": "drag")"))).centre().z() / free.centre().z(),
                      0.3, 0.9);
        CHECK_BETWEEN(smokeOf(fireball(everywhere(R"("type": "stir")"))).density() / free.density(), 0.1,
                      0.9);
    }

    void feedAndFadeActOnTheirOwnSide() {
        const auto onRight = [&](const char* type) {
            return smokeOf(fireball(
                std::string(
                    R"("shape": {"type": "box", "size": [8, 12, 30]}, "position": [4.5, 0, 5], "type": )") +
                    type,
                {"time.duration=0.6"}));
        };
        const auto isRight = [](const Vec3& p) { return p.x() > 1; };
        const auto isLeft = [](const Vec3& p) { return p.x() < -0.5; };
        const SmokeCloud plain = smokeOf(fireball("", {"time.duration=0.6"}));
        const SmokeCloud fed = onRight(R"("feed")");
        CHECK_BETWEEN(fed.fireWhere(isRight) / plain.fireWhere(isRight), 1.5, 20);
        CHECK_BETWEEN((fed.fireWhere(isLeft) - plain.fireWhere(isLeft)) /
                          (fed.fireWhere(isRight) - plain.fireWhere(isRight)),
                      -0.3, 0.3);
        const SmokeCloud faded = onRight(R"("fade")");
        CHECK_BETWEEN(faded.fireWhere(isRight) / plain.fireWhere(isRight), 0, 0.5);
        CHECK_BETWEEN(faded.massWhere(isRight) / plain.massWhere(isRight), 0, 0.6);
    }

    void dissipationThinsSmokeAndTracersAtItsRate() {
        std::vector<std::string> settings{"charges.0.fuel=0", "fire.tracers=4000", "time.duration=0.5"};
        const double whole = smokeOf(fireball("", settings)).mass();
        settings.emplace_back("burning.dissipation=3");
        CHECK_CLOSE(smokeOf(fireball("", settings)).mass() / whole, std::exp(-1.5), 0.1);
        Simulation simulation(stageOf(fireball("", settings)));
        simulation.advanceTo(0.5);
        CHECK_CLOSE(double(simulation.particles().tracers.size()) / 4000, std::exp(-1.5), 0.15);
    }

    void aVortexTurnsTheAirInItsShapeAndItsTime() {
        const auto vortex = [](const char* strength) {
            return fireball(
                std::string(R"("type": "vortex", "shape": {"type": "cylinder", "radius": 3, "height": 6},
                "position": [0, 0, 5], "from": 0.2, "strength": )") +
                    strength,
                {"charges=[]"});
        };
        QVERIFY(windAt(vortex("1"), {1.5, 0, 5}, 0.19).isZero(1e-3));
        CHECK_BETWEEN(windAt(vortex("1"), {1.5, 0, 5}, 0.6).y(), 3, 10);
        CHECK_BETWEEN(windAt(vortex("-1"), {1.5, 0, 5}, 0.6).y(), -10, -3);
        CHECK_BETWEEN(windAt(vortex("1"), {7, 0, 5}, 0.6).norm(), 0, 0.3);
    }

    void thoseForSmokeLeaveStillAirStill() {
        for (const std::string type : {"contain", "attract", "feed", "fade"}) {
            const Scene scene = fireball(R"("shape": {"radius": 3}, "position": [0, 0, 4])",
                                         {"charges=[]", "forces.0.type=" + type});
            QVERIFY(windAt(scene, {0, 2.8, 4}, 0.5).isZero(1e-3));
        }
    }

    void dragWeakensAShock() {
        const auto peakBehind = [](const std::string& force) {
            return measurePulses(fireball(force, {"charges.0.pressure=500 atm", "charges.0.fuel=0",
                                                  R"(probes=[{"position": [7, 0, 1]}])"}),
                                 0.02)
                .at(0)
                .peak;
        };
        CHECK_BETWEEN(peakBehind(everywhere(R"("type": "drag", "strength": 3)")) / peakBehind(""), 0.1, 0.7);
    }

    void itActsOnlyOnWhatItIsSetTo() {
        const auto velocities = [](const std::string& targets) {
            Simulation simulation(stageOf(fireball(
                everywhere(R"("type": "steer", "velocity": [0, 6, 0], "from": 0.1, )" + targets),
                {"charges.0.sparks=200",
                 R"(objects=[{"position": [5, -3, 12], "motion": "rigid", "material": "steel"}])"})));
            simulation.advanceTo(0.5);
            double sparks = 0;
            const DebrisFrame debris = simulation.debris();
            for (const FrameSpark& spark : debris.sparks)
                sparks += spark.velocity.y() / double(debris.sparks.size());
            return Vec3(simulation.gasAt({-4, 0, 10}).velocity.y(), sparks,
                        simulation.solids().states().at(0).velocity.y());
        };
        const Vec3 onDebris = velocities(R"("gas": false, "debris": true)");
        const Vec3 onBodies = velocities(R"("gas": false, "bodies": true)");
        QVERIFY(std::abs(onDebris.x()) < 1 && onDebris.y() > 2 && std::abs(onDebris.z()) < 0.2);
        QVERIFY(std::abs(onBodies.x()) < 1 && std::abs(onBodies.y()) < 1 && onBodies.z() > 4);
    }

    void itFollowsItsKeysAndItsParent() {
        const std::string fan =
            R"("name": "fan", "type": "steer", "velocity": [0, 0, 6], "shape": {"radius": 1.5}, )";
        const Scene keyed = fireball(fan + R"("position": [-4, 0, 5])",
                                     {"charges=[]", R"(tracks=[{"key": "forces.fan.position.x",
            "keys": [{"time": 0, "value": -4}, {"time": 0.2, "value": 5}]}])"});
        const Scene carried = fireball(fan + R"("parent": "cart", "position": [0, 0, 4.5])",
                                       {"charges=[]", R"(objects=[{"name": "cart",
            "motion": "keyframed", "keys": [{"time": 0, "position": [-4, 0, 0.5]}, {"time": 0.2, "position": [5, 0, 0.5]}]}])"});
        for (const Scene& scene : {keyed, carried}) {
            CHECK_BETWEEN(windAt(scene, {5, 0, 5}, 0.7).z(), 3, 7);
            CHECK_BETWEEN(windAt(scene, {-4, 0, 5}, 0.7).z(), -2, 2);
        }
    }

    void aLateForceKeepsTheFramesBeforeIt() {
        Scene scene = sceneWithLateCharge();
        bake(stageOf(scene), {_folder / "edited"});
        const auto before = framesByTime(_folder / "edited");
        scene = parseScene(formatScene(scene), {},
                           {"forces=[{" +
                            everywhere(R"("type": "stir", "from": 0.51, "bodies": true, "debris": true)") +
                            "}]"});
        QVERIFY(bake(stageOf(scene), {_folder / "edited"}).framesKept > 15);
        const auto after = framesByTime(_folder / "edited");
        CHECK_BETWEEN(std::distance(before.begin(), std::ranges::mismatch(before, after).in1), 26, 27);
        scene.forces[0].until = 0.7;
        QVERIFY(bake(stageOf(scene), {_folder / "edited"}).framesKept > 25);
        bake(stageOf(scene), {_folder / "whole"});
        QVERIFY(framesByTime(_folder / "whole") == framesByTime(_folder / "edited"));
    }

    void badForcesAreNamed() {
        CHECK_SAYS(refusalOf([] { fireball(R"("from": 1, "until": 0.5)"); }), "must be later");
        CHECK_SAYS(refusalOf([] { fireball(R"("parent": "nobody")"); }), "nobody");
        CHECK_SAYS(refusalOf([] {
                       stageOf(fireball(R"("name": "lost", "shape": {"type": "mesh", "file": "gone.obj"})"));
                   }),
                   "force \"lost\"");
        const auto warnings = [](const char* force) {
            return joined(warningsAbout(stageOf(fireball(force))), " ");
        };
        CHECK_SAYS(warnings(R"("type": "path")"), "two points");
        CHECK_SAYS(warnings(R"("gas": false)"), "acts on nothing");
        CHECK_SAYS(warnings(R"("from": 9)"), "after the shot");
        CHECK_SAYS(warnings(R"("position": [90, 0, 0])"), "outside the domain");
    }

    void theEffectAloneIsResizedAndKeysFollowTheWhole() {
        const Scene scene =
            fireball(everywhere(R"("name": "fan")"),
                     {R"(objects=[{"position": [4, 0, 0.5]}])", R"(cameras=[{}])",
                      R"(tracks=[{"key": "forces.fan.position.x", "keys": [{"time": 1, "value": 2}]}])"});
        const Stage stage = stageOf(scene);
        const Scene alone = resized(stage, 4 * effectSize(stage), Resizing::EffectAlone);
        CHECK_CLOSE(effectSize(stageOf(alone)), 4 * effectSize(stage), 0.01);
        QVERIFY(alone.objects == scene.objects && alone.cameras == scene.cameras &&
                alone.time == scene.time && alone.tracks == scene.tracks &&
                alone.charges[0].position == scene.charges[0].position);
        const TrackKey key = resized(stage, 4 * effectSize(stage)).tracks.at(0).keys.at(0);
        CHECK_NEAR(std::stod(key.value), 8, 1e-9);
        CHECK_NEAR(key.time, 2, 0.05);
    }
};

BRISANCE_TEST(ForcesTest)

} // namespace brisance

#include "ForcesTest.moc"
