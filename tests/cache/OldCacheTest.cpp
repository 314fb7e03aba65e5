#include "tests/Testing.h"

#include "core/cache/RefinedCache.h"
#include "render/export/ExportShot.h"
#include "tests/Running.h"
#include "tests/support/VdbReader.h"

namespace brisance {

/// tests/data/format-1 is a scene and its cache as format 1 was first written. Every later version must open
/// them, so never make them again. A new bake need not equal them.
/// tests/data/volume-1 is the same for refined volumes, for the blocks that frames have gained, and for the
/// keys that scenes have.
class OldCacheTest : public QObject {
    Q_OBJECT

    const Path _sceneFile = sourcePath("tests/data/format-1/shot.brisance");
    const Path _cache = defaultCacheFolder(_sceneFile);

private Q_SLOTS:
    void theSceneMeansWhatItDid() {
        const Scene scene = loadScene(_sceneFile);
        QCOMPARE(scene.domain.cellCounts(), Vec3(16, 12, 8));
        QCOMPARE(scene.charges.at(0).pressure, 300 * kAtmosphere);
        QVERIFY(scene.hasFuel() && scene.objects.at(1).motion == Motion::Breakable);
        QVERIFY(Cache(_cache).belongsTo(stageOf(scene).fingerprint));
    }

    /// Against the CSV files that were written beside the frames, and what the scene says.
    void everyFrameOpensWhole() {
        const Cache cache(_cache);
        QCOMPARE(cache.frameCount(), 3);
        const std::vector<std::string> rows = split(trimmed(readFile(_cache / "bodies.csv")), '\n');
        std::size_t row = 1;
        for (int index = 0; index < 3; ++index) {
            const auto frame = cache.loadFrame(index);
            const FrameContents& contents = frame->contents();
            CHECK_NEAR(contents.time, 0.006 * index, 1e-12);
            double wall = 0;
            for (const FrameBody& body : contents.bodies) {
                const std::vector<std::string> fields = split(rows.at(row++), ',');
                QCOMPARE(body.name, fields.at(2));
                for (int axis = 0; axis < 3; ++axis) {
                    CHECK_NEAR(body.state.pose.position[axis],
                               parseQuantity(fields.at(3 + axis), Dimension::None), 1e-6);
                    CHECK_NEAR(body.state.velocity[axis],
                               parseQuantity(fields.at(10 + axis), Dimension::None), 1e-6);
                }
                QCOMPARE(body.shard != nullptr, body.name.starts_with("wall#"));
                wall += body.shard ? body.shard->mesh.signedVolume(body.shard->mesh.triangles) : 0;
            }
            CHECK_NEAR(wall, index == 0 ? 0 : 0.25, 0.025);
            QVERIFY(!contents.particles.tracers.empty());
            for (const FrameTracer& tracer : contents.particles.tracers.unpacked()) {
                CHECK_BETWEEN(tracer.temperature, 100, 5000);
                CHECK_BETWEEN(tracer.position.norm(), 0, 7);
                QVERIFY(tracer.id < 40);
            }
            FrameBrick brick;
            frame->read(frame->storedBricks().at(0), brick);
            CHECK_BETWEEN(std::ranges::min(brick.density), 0.01, 2);
            CHECK_BETWEEN(std::ranges::max(brick.pressure) / kAtmosphere, 0.5, 300.5);
            if (index == 2) {
                QVERIFY(contents.bodies.size() > 2 && !contents.particles.dust.empty());
                CHECK_BETWEEN(contents.particles.dust[0].diameter, 1e-7, 1e-2);
                QVERIFY(std::ranges::max(brick.flame) > 0 && std::ranges::max(brick.smoke) > 0);
            }
        }
        QCOMPARE(row, rows.size());
    }

    void refinedVolumesAndTheLaterBlocksOpenWhole() {
        const Path file = sourcePath("tests/data/volume-1/shot.brisance");
        const Scene scene = loadScene(file);
        QVERIFY(scene.domain.grow && scene.cameras.at(0).keys.size() == 2);
        const Cache cache(defaultCacheFolder(file));
        QVERIFY(cache.belongsTo(stageOf(scene).fingerprint));
        const RefinedCache refined(cache, scene);
        QCOMPARE(refined.countWholeFrames(), 3);
        for (const int index : {1, 2}) {
            const auto frame = refined.loadFrame(index);
            const FrameContents& contents = frame->contents();
            QVERIFY(!contents.debris.sparks.empty() && !contents.debris.puffs.empty() &&
                    !contents.arrivals.empty());
            double fence = 0;
            std::set<Material> materials;
            for (const FrameBody& body : contents.bodies) {
                fence += body.shard->mesh.signedVolume(body.shard->mesh.triangles);
                QCOMPARE(body.shard->sources.size(), body.shard->outerCount);
                for (std::size_t i = 0; i < body.shard->mesh.triangles.size(); ++i)
                    materials.insert(body.shard->materialOf(i, Material::Wood));
            }
            CHECK_CLOSE(fence, 0.05, 0.02);
            QVERIFY(materials == (std::set{Material::Wood, Material::Plastic}));

            // The fine solve follows the bake's smoke, and adds the trails'.
            double coarse = 0;
            FrameBrick brick;
            for (const int stored : frame->storedBricks()) {
                frame->read(stored, brick);
                frame->layout().forEachVoxel(stored,
                                             [&](const Vec3i&, int i) { coarse += brick.visible(i); });
            }
            double expected = coarse * frame->layout().cellVolume();
            for (const FramePuff& puff : contents.debris.puffs)
                expected += puff.smoke;
            const auto volume = frame->refined();
            QCOMPARE(volume->voxel, 0.125);
            double fine = 0;
            for (const VolumeBrick& fineBrick : volume->bricks) {
                fine += std::accumulate(fineBrick.smoke.begin(), fineBrick.smoke.end(), 0.0);
                CHECK_BETWEEN(std::ranges::max(fineBrick.temperature), 200, 4000);
            }
            CHECK_CLOSE(fine * std::pow(volume->voxel, 3), expected, 0.2);
        }
    }

    void itExports() {
        const ScratchFolder folder;
        QCOMPARE(exportShot(stageOf(loadScene(_sceneFile)), {{_cache, folder / ""}}), 3);
        CHECK_CLOSE(readVdb(folder / "volume.1001.vdb").at("density").integral(),
                    4 * kPi / 3 * 0.027 * 300 * kAtmosphere / (287.05 * 2900), 0.01);
        const Outcome outcome = readWithNode("gltf.mjs", {folder / "bodies.glb"});
        CHECK_RAN(outcome);
        QVERIFY2(jsonOf(outcome.out)["issues"]["numErrors"] == 0, outcome.out.c_str());
    }

    void aNewerFrameIsRefusedPlainly() {
        const ScratchFolder folder;
        copy(_cache, folder / "");
        std::string bytes = readFile(folder / "frame.0001.bframe");
        bytes[8] = kCacheFormat + 1;
        replaceFile(folder / "frame.0001.bframe", bytes);
        CHECK_SAYS(refusalOf<Error>([&] { Cache(folder / "").loadFrame(0); }),
                   "format " + std::to_string(kCacheFormat + 1) + ", from a newer Brisance");
    }
};

BRISANCE_TEST(OldCacheTest)

} // namespace brisance

#include "OldCacheTest.moc"
#include <numeric>
