#include "tests/Testing.h"

#include "core/shot/PlayedBake.h"
#include "core/simulation/Records.h"
#include "tests/cache/LateCharge.h"

namespace brisance {

class DirectedBodiesTest : public QObject {
    Q_OBJECT

    ScratchFolder _folder;

    static Scene yard(const std::string& objects, std::vector<std::string> settings = {}) {
        settings.insert(settings.begin(), "objects=[" + objects + "]");
        return parseScene(R"({
          "format": 1,
          "domain": {"min": [-4, -4, 0], "max": [4, 4, 5], "voxel": 0.34},
          "time": {"duration": 2.5, "frames": 26},
          "fire": {"tracers": 0},
          "charges": [{"position": [0, 0, 0.8], "pressure": "200 atm"}]
        })",
                          sourcePath("examples"), settings);
    }

    static std::string crate(const std::string& keys) {
        return R"({"name": "crate", "shape": {"type": "box", "size": [0.5, 0.7, 0.6]}, "position": [1.5, 0.3, 0.3],
                   "motion": "rigid", "material": "wood", )" +
               keys + "}";
    }

    static std::string wall(const std::string& keys) {
        return R"({"name": "wall", "shape": {"type": "box", "size": [0.2, 4, 2]}, "position": [1.5, 0, 1],
                   "motion": "breakable", "material": "brick", "cells": 60, )" +
               keys + "}";
    }

    struct Landing {
        Vec3 place = Vec3::Constant(NAN);
        double turned = 0; ///< Radians.
        std::string warnings;
    };

    /// Where the body that has that point is when its fall is first checked.
    static Landing landingOf(const Scene& scene, int object, const Vec3& point = Vec3::Zero()) {
        Simulation simulation(stageOf(scene));
        Landing landing;
        BodyState last;
        double lastTime = 0;
        simulation.advanceTo(scene.time.duration, [&](const Clock& clock) {
            const BodyState& state = simulation.solids().states()[*simulation.solids().bodyAt(object, point)];
            if (landing.place.hasNaN())
                landing.turned += state.spin.norm() * (clock.time - lastTime);
            if (landing.place.hasNaN() && last.velocity.z() < -3 &&
                state.velocity.z() > last.velocity.z() + 1)
                landing.place = (last.pose.position + state.pose.position) / 2;
            std::tie(last, lastTime) = std::tie(state, clock.time);
            return true;
        });
        landing.warnings = joined(simulation.warnings(), " ");
        return landing;
    }

    static void checkLanding(const Landing& landing, const Vec3& mark) {
        CHECK_BETWEEN((landing.place - mark).head<2>().norm(), 0, 0.5);
        QVERIFY2(landing.warnings.find("aim") == std::string::npos, landing.warnings.c_str());
    }

    static Vec3 pointAt(const Scene& scene, const Vec3& point, double time) {
        Simulation simulation(stageOf(scene));
        simulation.advanceTo(time);
        return simulation.solids().worldFromShape(*simulation.solids().bodyAt(0, point)) * point;
    }

private Q_SLOTS:
    void anAimedBodyTumblesToItsMark_data() {
        QTest::addColumn<QString>("mark");
        for (const char* mark : {"[9, 2, 0]", "[-6, -7, 0.3]", "[3, -3, 0]", "[14, 14, 0]"})
            QTest::newRow(mark) << mark;
    }
    void anAimedBodyTumblesToItsMark() {
        QFETCH(QString, mark);
        const Scene scene = yard(crate(R"("aim": )" + mark.toStdString()));
        const Landing landing = landingOf(scene, 0);
        checkLanding(landing, scene.objects[0].direction.aim);
        CHECK_BETWEEN(landing.turned, 1, 100);
    }

    void soDoesAPartOfAModelAndAFragment() {
        const Scene van = yard(
            R"({"shape": {"type": "mesh", "file": "van.obj", "up": "z"}, "position": [0, -1.8, 0], "shell": 0.003,
            "material": "steel", "overrides": [{"part": "right_door", "aim": [5, -9, 0]}]})");
        checkLanding(landingOf(van, 1), {5, -9, 0});
        const Scene broken = yard(wall(
            R"("strength": 0.1, "pieces": [{"position": [0, 0.4, 0.7], "aim": [8, 5, 0], "loft": 0.5}])"));
        checkLanding(landingOf(broken, 0, {0, 0.4, 0.7}), {8, 5, 0});
    }

    void anAimThatCannotBeMetIsWarnedOf() {
        const Scene blocked = yard(
            crate(R"("aim": [9, 0, 0])") +
            R"(, {"name": "house", "shape": {"type": "box", "size": [1, 8, 9]}, "position": [6, 0, 4.5]})");
        CHECK_SAYS(joined(warningsAbout(stageOf(blocked)), " "), "\"house\" is in the way");
        const Landing landing = landingOf(blocked, 0);
        CHECK_SAYS(landing.warnings, "it hit something");
        CHECK_BETWEEN(landing.place.x(), 0, 5.5);
        CHECK_SAYS(landingOf(yard(crate(R"("aim": [9, 0, 0])"), {"time.duration=0.3"}), 0).warnings,
                   "ends before");
        CHECK_SAYS(
            landingOf(
                yard(wall(R"("strength": 1000, "pieces": [{"aim": [8, 5, 0]}])"), {"time.duration=0.1"}), 0)
                .warnings,
            "never came loose");
        CHECK_SAYS(refusalOf([] { yard(crate(R"("loft": 1)"), {"objects.0.aim.x=3"}); }), "all three");
    }

    void aHeldBodyWaitsAndAPinnedPieceStays() {
        const Scene held = yard(crate(R"("held_until": 0.5, "velocity": [0, 0, 5])"));
        CHECK_SAME_POINT(pointAt(held, Vec3::Zero(), 0.49), held.objects[0].position, 1e-9);
        CHECK_BETWEEN(pointAt(held, Vec3::Zero(), 0.9).z(), 1.2, 1.7);

        const Vec3 point(0, 0.2, 0.6);
        const Vec3 start = Vec3(1.5, 0, 1) + point;
        CHECK_BETWEEN((pointAt(yard(wall(R"("strength": 0.1)")), point, 1) - start).norm(), 1, 100);
        CHECK_SAME_POINT(
            pointAt(
                yard(wall(R"("strength": 0.1, "pieces": [{"position": [0, 0.2, 0.6], "held_until": 3600}])")),
                point, 1),
            start, 0.02);
    }

    void regionsSayWhereItBreaks_data() {
        QTest::addColumn<QString>("method");
        QTest::newRow("cells") << R"("strength": 60)";
        QTest::newRow("elements") << R"("strength": 60, "fracture": "elements", "elements": 500)";
    }
    void regionsSayWhereItBreaks() {
        QFETCH(QString, method);
        for (const double side : {-1.0, 1.0}) {
            Scene scene = yard(wall(method.toStdString()));
            scene.objects[0].regions = {{{0, 1.2 * side, 0.2}, {1, 1.6, 1.6}, 0.002}};
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(0.03);
            int loose = 0;
            for (const Body& body : simulation.solids().bodies()) {
                loose += body.held ? 0 : 1;
                QVERIFY(body.held || side * body.centre.y() > 0);
            }
            QVERIFY(loose > 1);
        }
    }

    void aDirectedBakeGoesOnToTheSameBits() {
        const std::string objects = crate(R"("held_until": 0.3, "aim": [-3, 3, 0])") + "," +
                                    wall(R"("strength": 0.1, "pieces": [{"held_until": 0.8}])");
        Scene scene = yard(objects, {"objects.1.position.x=-1.5", "time.duration=1.2", "time.frames=13"});
        bake(stageOf(scene), {_folder / "whole"});
        for (const int frames : {3, 6, 10, 13}) {
            scene.time = {0.1 * (frames - 1), frames};
            bake(stageOf(scene), {_folder / "extended"});
        }
        QVERIFY(framesByTime(_folder / "extended") == framesByTime(_folder / "whole"));
    }

    void aFragmentIsHiddenWithNoBake() {
        const std::vector<std::string> brief{"time.duration=0.1", "time.frames=2"};
        const Stage all = stageOf(yard(wall(R"("strength": 0.1)"), brief));
        const Stage fewer = stageOf(yard(wall(R"("strength": 0.1, "hidden_pieces": "3, 5")"), brief));
        QCOMPARE(fewer.fingerprint, all.fingerprint);
        bake(all, {_folder / "hidden"});
        const auto bodiesOf = [&](const Stage& stage) {
            return PlayedBake(Cache(_folder / "hidden"), stage).loadFrame(1)->contents().bodies;
        };
        QCOMPARE(bodiesOf(fewer).size() + 2, bodiesOf(all).size());
        QCOMPARE(std::ranges::count(bodiesOf(fewer), "wall#3", &FrameBody::name), 0);
        CHECK_SAYS(refusalOf([] { yard(wall(R"("hidden_pieces": "door")")); }), "door");
    }
};

BRISANCE_TEST(DirectedBodiesTest)

} // namespace brisance

#include "DirectedBodiesTest.moc"
