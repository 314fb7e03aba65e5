#include "tests/refine/SmokeMeasures.h"

#include "core/cache/FrameJob.h"
#include "core/refine/Projection.h"
#include "core/refine/RefineEstimate.h"
#include "core/support/Random.h"
#include "core/volume/VolumeCodec.h"

namespace brisance {
namespace {

std::vector<std::string> refinedFiles(const Scene& scene, const Path& cache) {
    const RefinedCache refined{Cache(cache), scene};
    std::vector<std::string> files(refined.frameCount());
    for (std::size_t i = 0; i < files.size(); ++i)
        files[i] = readFile(refined.frameFile(int(i)));
    return files;
}

std::shared_ptr<const Frame> lastFrame(const Scene& scene, const Path& cache) {
    return RefinedCache(Cache(cache), scene).loadFrame(scene.time.frames - 1);
}

/// The smoke's total change from voxel to voxel along X, over its total, for a metre. Blur lowers it.
double sharpness(const SparseVolume& volume) {
    double change = 0;
    double total = 0;
    forEachFineVoxel(volume, [&](const Vec3&, const VolumeBrick& brick, int i) {
        if (i % BrickSet::kSide > 0) {
            change += std::abs(brick.smoke[i] - brick.smoke[i - 1]);
            total += brick.smoke[i];
        }
    });
    return change / total / volume.voxel;
}

/// The share of the smoke that is in another cube, three of the bake's voxels wide, than the bake has it in.
double misplacedShare(const SparseVolume& fine, const Frame& coarse) {
    std::map<std::array<int, 3>, double> excess;
    const auto add = [&](const Vec3& point, double kilograms) {
        const Vec3i cube = coarse.layout().cellAt(point) / 3;
        excess[{cube.x(), cube.y(), cube.z()}] += kilograms;
    };
    forEachFineVoxel(fine, [&](const Vec3& point, const VolumeBrick& brick, int i) {
        add(point, brick.smoke[i] * std::pow(fine.voxel, 3));
    });
    forEachSmokyVoxel(coarse, [&](const Vec3& point, double kilograms) { add(point, -kilograms); });
    double misplaced = 0;
    for (const auto& [cube, kilograms] : excess)
        misplaced += std::abs(kilograms) / 2;
    return misplaced / smokeOf(coarse).mass;
}

} // namespace

class RefineTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void timingAndOutlineHold_data() {
        QTest::addColumn<int>("factor");
        QTest::addColumn<double>("fuel");
        QTest::addColumn<bool>("slowMotion");
        QTest::newRow("2 times") << 2 << 10.0 << false;
        QTest::newRow("3 times, in slow motion through the hand-over") << 3 << 10.0 << true;
        QTest::newRow("5 times, with no fuel") << 5 << 0.0 << false;
    }
    void timingAndOutlineHold() {
        QFETCH(int, factor);
        QFETCH(double, fuel);
        QFETCH(bool, slowMotion);
        Scene scene = boxedFireball();
        scene.refine.factor = factor;
        scene.charges[0].fuel = fuel;
        if (slowMotion) {
            scene.time.frames = 16;
            scene.time.ramp = {{0.4, 0.006}};
        }
        const ScratchFolder folder;
        QVERIFY(bakeInto(scene, folder / "cache").refined);
        const RefinedCache refined(Cache(folder / "cache"), scene);
        for (int index = 0; index < scene.time.frames; ++index) {
            const auto frame = refined.loadFrame(index);
            const auto volume = frame->refined();
            QCOMPARE(volume->voxel, scene.domain.voxel / factor);
            const Plume coarse = smokeOf(*frame);
            const Plume fine = plumeOf(*volume);
            CHECK_SAME_POINT(fine.centre(), coarse.centre(), 2 * scene.domain.voxel);
            // The total is scaled to the bake's, so only rounding may part them. Where it lies is not given.
            CHECK_CLOSE(fine.mass, coarse.mass, 0.002);
            // The charge is two voxels wide at first, and lies across the cubes' faces.
            CHECK_BETWEEN(misplacedShare(*volume, *frame), 0, index == 0 ? 0.3 : 0.2);
            CHECK_NEAR(fine.width(), coarse.width(), scene.domain.voxel);
        }
    }

    void itAddsDetailAndLeavesTheBakeAlone() {
        Scene scene = boxedFireball();
        addProbeAt(scene, {1, 0, 1});
        const ScratchFolder folder;
        const Path cache = folder / "cache";
        bakeInto(scene, cache);
        const auto bakedFiles = [&] {
            return readFile(Cache(cache).frameFile(7)) + readFile(cache / "probes.csv") +
                   readFile(cache / "report.json");
        };
        const std::string before = bakedFiles();
        scene.refine.factor = 4;
        CHECK_SAYS(refusalOf([&] { framesToUse(Cache(cache), stageOf(scene), {}); }), "no frames refined");
        const BakeResult result = bakeInto(scene, cache);
        QVERIFY(result.refined && result.framesWritten == 0 && bakedFiles() == before);
        QVERIFY(!bakeInto(scene, cache).refined);
        const double stirred = sharpness(*lastFrame(scene, cache)->refined());

        // Other settings are another refine.
        scene.refine.disturbance = scene.refine.soot = 0;
        QVERIFY(!lastFrame(scene, cache)->isRefined());
        bakeInto(scene, cache);
        CHECK_BETWEEN(stirred / sharpness(*lastFrame(scene, cache)->refined()), 1.1, 5);

        // Another bake leaves none of it behind.
        const Path file = RefinedCache(Cache(cache), scene).frameFile(0);
        scene.refine.factor = 1;
        scene.turbulence.seed = 2;
        bakeInto(scene, cache);
        QVERIFY(!exists(file));
    }

    void theSameBitsForAnyThreadsAndAcrossAResume() {
        Scene scene = boxedFireball();
        scene.refine.factor = 3;
        scene.dust.rate = 1;
        addBox(scene, {1.5, 0, 1}, {0.5, 1, 1}, Motion::Rigid).density = 60;
        const ScratchFolder folder;
        bakeInto(scene, folder / "whole", {.threads = 1});
        const std::vector<std::string> whole = refinedFiles(scene, folder / "whole");
        QCOMPARE(whole.size(), 8U);

        int sittings = 0;
        for (bool finished = false; !finished; ++sittings) {
            std::stop_source stop;
            int reports = 0;
            const auto stopSoon = [&](const BakeProgress&) {
                if (++reports == 6)
                    stop.request_stop();
            };
            finished = bakeInto(scene, folder / "broken",
                                {.threads = 3, .stop = stop.get_token(), .onRefineProgress = stopSoon})
                           .finished;
        }
        QVERIFY(sittings > 2 && refinedFiles(scene, folder / "broken") == whole);

        replaceFile(RefinedCache(Cache(folder / "broken"), scene).frameFile(3), "damaged");
        QVERIFY(bakeInto(scene, folder / "broken").refined &&
                refinedFiles(scene, folder / "broken") == whole);
    }

    void noSmokePassesAThinWall_data() {
        QTest::addColumn<bool>("moves");
        QTest::newRow("fixed") << false;
        QTest::newRow("moving") << true;
    }
    void noSmokePassesAThinWall() {
        QFETCH(bool, moves);
        Scene scene = boxedFireball();
        scene.refine.factor = 4;
        Object& wall = addBox(scene, {1, 0, 4}, {0.005, 30, 30}, moves ? Motion::Keyframed : Motion::Fixed);
        wall.rotation.z() = 20;
        const Vec3 last = moves ? Vec3(0.3, 0, 4) : wall.position;
        if (moves)
            wall.keys = {{0, wall.position, wall.rotation}, {0.3, last, wall.rotation}};
        const Vec3 normal = rotationFromEuler(wall.rotation) * Vec3::UnitX();
        const ScratchFolder folder;
        bakeInto(scene, folder / "cache");
        double beyond = 0;
        double against = 0;
        forEachFineVoxel(*lastFrame(scene, folder / "cache")->refined(),
                         [&](const Vec3& point, const VolumeBrick& brick, int i) {
                             const double past = (point - last).dot(normal);
                             (past > 0 ? beyond : against) += past > -0.3 ? brick.smoke[i] : 0;
                         });
        QVERIFY(against > 1);
        CHECK_BETWEEN(beyond / against, 0, 1e-3);
    }

    void dustBecomesAVolume() {
        Scene scene = boxedFireball();
        scene.refine.factor = 3;
        scene.dust.rate = 5;
        scene.dust.loft = 0.5;
        const ScratchFolder folder;
        bakeInto(scene, folder / "cache");
        const auto frame = lastFrame(scene, folder / "cache");
        Plume puffs;
        for (const FrameDust& puff : frame->contents().particles.dust)
            if (frame->layout().bounds().contains(puff.position.cast<double>()))
                puffs.add(puff.position.cast<double>(), frame->contents().particles.dustMass);
        const Plume volume = plumeOf(*frame->refined(), &VolumeBrick::dust);
        QVERIFY(puffs.mass > 0);
        CHECK_CLOSE(volume.mass, puffs.mass, 0.1);
        CHECK_SAME_POINT(volume.centre(), puffs.centre(), 2 * scene.domain.voxel);
    }

    void whatCannotFitIsRefusedBeforeTheBake() {
        Scene scene = boxedFireball();
        scene.domain.voxel = 0.05;
        scene.domain.grow = true;
        scene.time.duration = 300;
        scene.refine.factor = 8;
        QVERIFY(estimateRefine(stageOf(scene)).memoryBytes > 1e12);
        const ScratchFolder folder;
        CHECK_SAYS(refusalOf([&] { bakeInto(scene, folder / "cache"); }),
                   "refine.factor: 8 would need about");
        QVERIFY(!exists(folder / "cache"));
    }

    /// The eddies are the gradient of a bump that lies across many bricks, and should all but go.
    void theProjectionRemovesDivergence() {
        std::vector<Vec3i> bricks;
        forEachIndex(Vec3i::Constant(-3), Vec3i::Constant(2),
                     [&](const Vec3i& brick) { bricks.push_back(brick); });
        const BrickSet set(bricks);
        HugeVector<StepBrick> step(set.size(), StepBrick{});
        Projection projection;
        projection.prepare(set, {Vec3i::Constant(-9), Vec3i::Constant(9)});
        double before = 0;
        for (int index = 0; index < set.size(); ++index) {
            for (int i = 0; i < BrickSet::kVoxels; ++i) {
                const Vec3f point = (BrickSet::kSide * set[index] + BrickSet::offsetOf(i)).cast<float>();
                const Vec3f eddy = point * std::exp(-point.squaredNorm() / 60);
                before += eddy.squaredNorm();
                for (int axis = 0; axis < 3; ++axis)
                    step[index].eddies[axis][i] = eddy[axis];
                projection.divergence(index)[i] = 0;
            }
        }
        HugeVector<FineBrick> result;
        projection.project(step, result);
        double after = 0;
        for (const FineBrick& brick : result)
            for (const Float4& eddy : brick.eddies)
                after += eddy.square().sum();
        CHECK_BETWEEN(std::sqrt(after / before), 0, 0.25);
    }

    void aVolumeIsStoredWithinItsStatedError() {
        SparseVolume volume;
        volume.origin = {1e6, 2, 3};
        std::vector<Vec3i> bricks;
        forEachIndex(Vec3i::Constant(-2), Vec3i::Constant(2),
                     [&](const Vec3i& brick) { bricks.push_back(brick); });
        const BrickSet set(bricks);
        const auto describe = [](int index, VolumeBrick& brick) {
            Random random(1, index);
            for (int i = 0; i < BrickSet::kVoxels; ++i) {
                brick.smoke[i] = brick.dust[i] = brick.flame[i] = float(std::exp(3 * random.normal()));
                brick.temperature[i] = float(290 + 3000 * random.uniform());
                brick.velocity[i % 3][i / 8] = float(100 * random.normal());
            }
            return index % 3 != 0;
        };
        std::vector<std::string> blocks = encodeVolume(volume, set, describe);
        const auto decode = [&] {
            return decodeVolume([&](std::size_t i) { return std::string_view(blocks.at(i)); });
        };
        const SparseVolume read = decode();
        QVERIFY(read.origin == volume.origin);
        for (int index = 0; index < set.size(); ++index) {
            VolumeBrick given{};
            const int found = read.set.find(set[index]);
            QCOMPARE(found != BrickSet::kAbsent, describe(index, given));
            for (int i = 0; i < BrickSet::kVoxels && found != BrickSet::kAbsent; ++i) {
                const VolumeBrick& got = read.bricks[found];
                CHECK_NEAR(got.smoke[i], given.smoke[i], 0.016 * given.smoke[i] + 2e-5);
                CHECK_NEAR(got.temperature[i], given.temperature[i], 0.002 * (given.temperature[i] + 750));
                CHECK_NEAR(got.velocityAt(i).x(), given.velocityAt(i).x(),
                           0.016 * (std::abs(given.velocityAt(i).x()) + 1));
            }
        }
        blocks[1].resize(blocks[1].size() / 2);
        CHECK_SAYS(refusalOf<Error>(decode), "damaged");
    }
};

BRISANCE_TEST(RefineTest)

} // namespace brisance

#include "RefineTest.moc"
