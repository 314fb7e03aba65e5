#include "tests/Testing.h"

#include "core/cache/CacheWriter.h"
#include "core/simulation/Bake.h"
#include "core/simulation/MemoryBudget.h"
#include "core/simulation/Records.h"
#include "tests/Running.h"
#include "tests/support/SlowCases.h"

namespace brisance {

class BakeTest : public QObject {
    Q_OBJECT

    static Scene shot() {
        Scene scene = emptyYard({-3, -3, 0}, {5, 3, 4.4}, 0.2);
        scene.air.gravity = 9.81;
        scene.time = {0.01, 6, 24, 1001};
        scene.fire.tracers = 2000;
        scene.dust.rate = 1;
        addSphereCharge(scene, {-1, 0, 0.8}, 0.4, 500);
        addBox(scene, {1, 0, 0.5}, Vec3::Ones(), Motion::Rigid).density = 50;
        scene.objects[0].name = "=crate, \"big\"";
        addProbeAt(scene, {3, 0, 1});
        return scene;
    }

    static BakeResult bakeInto(const Scene& scene, const Path& cache, int stopInFrame = -1) {
        std::stop_source stop;
        return bake(stageOf(scene), {cache,
                                     0,
                                     stop.get_token(),
                                     [&](const BakeProgress& progress) {
                                         if (progress.framesDone == stopInFrame)
                                             stop.request_stop();
                                     },
                                     {}});
    }

private Q_SLOTS:
    void aSmoothedFrameIsFarSmallerAndLooksTheSame() {
        const ScratchFolder folder;
        Scene scene = smallFireball();
        scene.domain.voxel = 0.25;
        Simulation simulation(stageOf(scene));
        advanceIntoSlowFlow(simulation);
        const auto stored = [&](Precision precision) {
            const EncodedFrame blocks =
                encodeFrame({}, simulation.gas(), simulation.solids().walls(), scene.burning, precision);
            writeSealedFile(folder / "frame", 5, {blocks.begin(), blocks.end()});
            return std::make_unique<Frame>(folder / "frame", FrameLabel{5});
        };
        const auto smoothed = stored(Precision::Smoothed);
        CHECK_BETWEEN(double(smoothed->byteCount()) / double(stored(Precision::Full)->byteCount()), 0.1, 0.6);
        Eigen::Array4d worst = Eigen::Array4d::Zero();
        FrameBrick brick;
        for (const int index : smoothed->storedBricks()) {
            smoothed->read(index, brick);
            smoothed->layout().forEachVoxel(index, [&](const Vec3i& cell, int i) {
                const GasState gas = GasState::of(simulation.gas().at(cell));
                const double seen = gas.products + gas.fire[kSmoke];
                worst = worst.max(
                    Eigen::Array4d(std::abs(brick.temperature(i) / gas.temperature() - 1),
                                   std::abs(brick.visible(i) - seen) / (seen + 0.003),
                                   (brick.at(i).velocity - gas.velocity).norm() / (gas.velocity.norm() + 4),
                                   std::abs(brick.pressure[i] / gas.pressure - 1)));
            });
        }
        QVERIFY((worst < Eigen::Array4d(0.004, 0.012, 0.01, 0.001)).all());
    }

    void aFrameHoldsTheGasToATenthOfAPercent() {
        const ScratchFolder folder;
        Scene scene = shot();
        scene.air.pressure = 0.001 * kAtmosphere;
        scene.charges[0].pressure = 1e5 * kAtmosphere;
        Simulation simulation(stageOf(scene));
        for (const double time : {0.0, 2e-4}) {
            simulation.advanceTo(time);
            const EncodedFrame blocks =
                encodeFrame(frameContents(simulation, 0), simulation.gas(), simulation.solids().walls());
            writeSealedFile(folder / "frame", 5, {blocks.begin(), blocks.end()});
            const Frame frame(folder / "frame", FrameLabel{5});
            QCOMPARE(frame.contents().bodies.at(0).state.pose.position,
                     simulation.solids().states()[0].pose.position);
            std::vector<FrameBrick> bricks(frame.layout().brickCount());
            for (int index = 0; index < int(bricks.size()); ++index)
                frame.read(index, bricks[index]);
            double worst = 0;
            int wronglySolid = 0;
            forEachIndex(Vec3i::Zero(), frame.layout().cells - Vec3i::Ones(), [&](const Vec3i& cell) {
                const CellAddress at = frame.layout().address(cell);
                const GasState stored = bricks[at.brick].at(at.cell);
                const GasState gas = GasState::of(simulation.gas().at(cell));
                // A float cannot tell the heat of very fast gas that finely in the first place.
                const double blur = 1e-4 * gas.density * gas.velocity.squaredNorm();
                worst = std::max({worst, std::abs(stored.density / gas.density - 1),
                                  std::abs(stored.pressure - gas.pressure) / (gas.pressure + blur),
                                  (stored.velocity - gas.velocity).norm() / (gas.velocity.norm() + 2),
                                  std::abs(stored.products - gas.products) / (2 * gas.density)});
                wronglySolid +=
                    bricks[at.brick].isSolid(at.cell) != simulation.solids().walls().isSolid(cell) ? 1 : 0;
            });
            CHECK_BETWEEN(worst, 1e-5, 1.1e-3);
            QCOMPARE(wronglySolid, 0);
        }
    }

    void theCacheHoldsWhatTheContractSays() {
        const ScratchFolder folder;
        QVERIFY(bakeInto(shot(), folder / "c").finished);
        const Cache cache(folder / "c");
        QCOMPARE(cache.frameCount(), 6);
        QCOMPARE(cache.loadFrame(0)->contents().time, 0.0);
        QCOMPARE(cache.loadFrame(5)->contents().time, 0.01);

        const QJsonDocument report = jsonOf(readFile(folder / "c/report.json"));
        for (const char* key : {"steps", "cell_updates", "solver_seconds", "threads", "mass_start",
                                "mass_end", "energy_start", "energy_end"})
            QVERIFY2(report[key].toDouble() > 0, key);
        QCOMPARE(report["state_hash"].toString().size(), 16);
        const auto probes = split(readFile(folder / "c/probes.csv"), '\n');
        QCOMPARE(probes[0], "time,name,pressure,density,temperature,vx,vy,vz");
        QCOMPARE(int(probes.size()), report["steps"].toInt() + 3);
        const auto bodies = split(readFile(folder / "c/bodies.csv"), '\n');
        QCOMPARE(bodies[0], "frame,time,name,x,y,z,qw,qx,qy,qz,vx,vy,vz");
        QCOMPARE(bodies[1], "1001,0,\"'=crate, \"\"big\"\"\",1,0,0.5,1,0,0,0,0,0,0");
        QVERIFY(bodies.at(6).starts_with("1006,0.01,"));
    }

    void aStoppedBakeResumesBitForBit() {
        const ScratchFolder folder;
        bakeInto(shot(), folder / "whole");
        QVERIFY(!bakeInto(shot(), folder / "broken", 2).finished);
        QCOMPARE(Cache(folder / "broken").frameCount(), 2);
        QCOMPARE(bakeInto(shot(), folder / "broken", 4).framesKept, 2);
        QCOMPARE(bakeInto(shot(), folder / "broken").framesKept, 4);
        QVERIFY(contentsOf(folder / "broken") == contentsOf(folder / "whole"));
        QCOMPARE(bakeInto(shot(), folder / "broken").framesKept, 6);
    }

    void stopAnswersWithinAStep() {
        const ScratchFolder folder;
        std::stop_source stop;
        int steps = 0;
        bake(stageOf(shot()), {folder / "c",
                               0,
                               stop.get_token(),
                               [&](const BakeProgress&) {
                                   if (++steps == 3)
                                       stop.request_stop();
                               },
                               {}});
        QCOMPARE(steps, 3);
    }

    void aDamagedFrameIsBakedAgain() {
        const ScratchFolder folder;
        bakeInto(shot(), folder / "c");
        const auto whole = contentsOf(folder / "c");
        const Cache cache(folder / "c");
        std::string bytes = readFile(cache.frameFile(3));
        bytes[bytes.size() / 2] ^= 1;
        for (const std::string& damaged : {bytes, bytes.substr(0, 1000), std::string()}) {
            replaceFile(cache.frameFile(3), damaged);
            CHECK_SAYS(refusalOf<Error>([&] { cache.loadFrame(3); }), "frame.0004.bframe");
            bakeInto(shot(), folder / "c");
            QVERIFY(contentsOf(folder / "c") == whole);
        }
    }

    void truncatedProbeRowsAreBakedAgain() {
        const ScratchFolder folder;
        bakeInto(shot(), folder / "c");
        const auto whole = contentsOf(folder / "c");
        resize_file(folder / "c/probes.csv", whole.at("probes.csv").size() - 7);
        QVERIFY(bakeInto(shot(), folder / "c").framesKept < 6);
        QVERIFY(contentsOf(folder / "c") == whole);
    }

    void anotherSceneReplacesTheCacheAndNothingElse() {
        const ScratchFolder folder;
        createFolder(folder / "c");
        replaceFile(folder / "c/frame.0001.png", "mine");
        bakeInto(shot(), folder / "c");
        Scene other = shot();
        other.time.frames = 3;
        QCOMPARE(bakeInto(other, folder / "c").framesKept, 0);
        QVERIFY(!exists(Cache(folder / "c").frameFile(3)));
        QCOMPARE(readFile(folder / "c/frame.0001.png"), "mine");

        replaceFile(folder / "report.json", "mine");
        CHECK_SAYS(refusalOf([&] { bakeInto(other, folder / ""); }), "not a Brisance cache");
        QCOMPARE(readFile(folder / "report.json"), "mine");
    }

    void aSecondBakeAndANewerCacheAreRefused() {
        const ScratchFolder folder;
        {
            const CacheWriter first(folder / "c", stageOf(shot()));
            CHECK_SAYS(refusalOf<Error>([&] { bakeInto(shot(), folder / "c"); }), "Another bake");
        }
        replaceFile(folder / "c/brisance-cache.json",
                    "{\"format\": " + std::to_string(kCacheFormat + 1) + "}");
        CHECK_SAYS(refusalOf([&] { bakeInto(shot(), folder / "c"); }), "newer");
    }

    void whatCannotFitIsRefusedAtOnceAndCostsNoCache() {
        const ScratchFolder folder;
        Scene scene = shot();
        bakeInto(scene, folder / "c");
        const auto before = contentsOf(folder / "c");
        scene.domain = {Vec3::Constant(-50), Vec3::Constant(50), 0.05};
        scene.time.duration = 1;
        scene.solver.scheme = Scheme::DonorAcceptor;
        scene.charges[0].fuel = 1;
        const std::string message = refusalOf([&] { bakeInto(scene, folder / "c"); });
        CHECK_SAYS(message, "needs " + formatBytes(bakeMemory(8e9, scene)));
        QVERIFY(contentsOf(folder / "c") == before);

        const std::size_t value = message.find("voxel of ") + 9;
        Scene advised = scene;
        advised.domain.voxel =
            parseQuantity(message.substr(value, message.find(" would") - value), Dimension::Length);
        QVERIFY(fitsInMemory(bakeMemory(advised.domain.cellCounts().prod(), advised)));
        // In a millisecond the blast reaches little of that box, and memory follows the blast.
        scene.time.duration = 0.001;
        QCOMPARE(refusalOf([&] { requireMemoryForShot(scene); }), "(it was not refused)");
    }

    void aHopelessStepStopsTheBakeWithItsFramesKept() {
        const ScratchFolder folder;
        Scene scene = shot();
        scene.solver.timeStep = 4e-4;
        scene.charges[0] = addSphereCharge(scene, {-1.5, 1, 2}, 0.1, 1e5, 1e6);
        scene.charges.pop_back();
        scene.charges[0].delay = 0.005;
        const std::string message = refusalOf<Error>([&] { bakeInto(scene, folder / "c"); });
        CHECK_SAYS(message, "failed at 5 ms near (-");
        CHECK_SAYS(message, "solver.time_step");
        QCOMPARE(Cache(folder / "c").frameCount(), 3);
        QCOMPARE(Cache(folder / "c").loadFrame(2)->contents().time, 0.004);
    }
};

BRISANCE_TEST(BakeTest)

} // namespace brisance

#include "BakeTest.moc"
