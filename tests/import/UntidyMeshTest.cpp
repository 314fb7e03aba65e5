#include "tests/Testing.h"

#include "core/geometry/Voxeliser.h"
#include "core/support/Bytes.h"
#include "core/support/Sandbox.h"
#include "tests/Forking.h"
#include "ui/document/Edits.h"

#include <QStringEncoder>
#include <csignal>
#include <random>
#include <set>

namespace brisance {

/// Mesh files as they are found in the wild.
class UntidyMeshTest : public QObject {
    Q_OBJECT

    static std::shared_ptr<const Model> load(const Path& file) {
        return ModelLibrary().load(meshShape(file));
    }

    /// One triangle, whose corners are in a file of their own.
    static void writeGltf(const Path& folder, float size) {
        const std::array<float, 9> corners{0, 0, 0, size, 0, 0, 0, size, 0};
        replaceFile(folder / "corners.bin", bytesOf(&corners));
        if (!exists(folder / "triangle.gltf"))
            copy(sourcePath("tests/data/triangle.gltf"), folder);
    }

private Q_SLOTS:
    void everyOrdinaryTestModelImportsOrHasNoFaces() {
        int imported = 0;
        for (const Path& file : ordinaryTestModels()) {
            std::shared_ptr<const Model> model;
            const std::string refusal = refusalOf([&] { model = load(file); });
            if (const std::string known = knownRefusalOf(file); !known.empty()) {
                CHECK_SAYS(refusal, known);
                continue;
            }
            QVERIFY2(model, refusal.c_str());
            const double voxel = model->bounds.sizes().maxCoeff() / 20;
            // A voxel's centre is put on the largest face, since a thin model could miss every centre.
            const TriangleMesh& mesh = model->surface.mesh;
            const Triangle face = std::ranges::max(
                mesh.triangles, {}, [&](const Triangle& t) { return mesh.areaVector(t).norm(); });
            const Vec3 centre =
                (mesh.vertices[face[0]] + mesh.vertices[face[1]] + mesh.vertices[face[2]]) / 3;
            const VoxelGrid grid{centre - Vec3::Constant(21.5 * voxel), voxel, Vec3i::Constant(43)};
            QVERIFY2(!makeFootprint(model->surface, Transform::Identity(), BrickLayout(grid)).empty(),
                     file.c_str());
            CHECK_BETWEEN(voxelVolume(model->surface, grid), 0,
                          (model->bounds.sizes().array() + voxel / 2).prod());
            ++imported;
        }
        CHECK_BETWEEN(imported, 100, 1000);
    }

    void textIsReadAsPeopleSaveIt_data() {
        QTest::addColumn<QString>("file");
        for (const char* file : {"box.obj", "box-z-up.dae", "triangle.gltf"})
            QTest::newRow(file) << sourcePath("tests/data").append(file).c_str();
        for (const char* file : {"PLY/cube.ply", "STL/triangle.stl", "FBX/cubes_with_names.fbx"})
            QTest::newRow(file) << testModel(file).c_str();
    }
    void textIsReadAsPeopleSaveIt() {
        QFETCH(QString, file);
        const ScratchFolder folder;
        writeGltf(folder / "", 1);
        const QString clean = QString::fromStdString(readFile(file.toStdString())).remove('\r');
        const QString windows = QString(clean).replace("\n", "\r\n");
        const QString extension = "." + file.section('.', -1);
        const auto hashOf = [&](const QString& name, const QByteArray& bytes) {
            replaceFile(folder / name.toStdString(), bytes.toStdString());
            return load(folder / name.toStdString())->contentHash;
        };
        const std::uint64_t hash = hashOf("clean" + extension, clean.toUtf8());
        QCOMPARE(hashOf("LOUD" + extension.toUpper(), windows.toUtf8()), hash);
        QCOMPARE(hashOf("marked" + extension, "\xEF\xBB\xBF" + clean.toUtf8()), hash);
        QCOMPARE(hashOf("unended" + extension, clean.trimmed().toUtf8()), hash);
        for (const auto encoding : {QStringEncoder::Utf16LE, QStringEncoder::Utf16BE})
            for (const auto mark : {QStringEncoder::Flag::WriteBom, QStringEncoder::Flag::Default})
                QCOMPARE(hashOf("wide" + extension, QStringEncoder(encoding, mark)(windows)), hash);
    }

    void anObjMayLeaveOutLeadingZeros() {
        const ScratchFolder folder;
        replaceFile(folder / "full.obj", "v 0.5 0 0\nv 0 -0.5 0.25\nv 0 0 0.75\nv 1 1 1\nf 1 2 3\n");
        replaceFile(folder / "short.obj", "v .5 0 0\nv 0 -.5 .25\nv 0 0\t.75\nv 1 1 1\nf 1 2 3\n");
        QCOMPARE(load(folder / "short.obj")->contentHash, load(folder / "full.obj")->contentHash);
    }

    void missingTexturesAndMaterialsChangeNothing() {
        const ScratchFolder folder;
        for (const char* file : {"OBJ/spider.obj", "Collada/duck.dae", "FBX/spider.fbx", "3DS/test1.3ds"}) {
            copy(testModel(file), folder / "");
            QCOMPARE(load(folder / Path(file).filename())->contentHash, load(testModel(file))->contentHash);
        }
    }

    void aChangedBufferMakesTheCacheStale() {
        const ScratchFolder folder;
        writeGltf(folder / "", 1);
        Scene scene;
        addBox(scene, Vec3::Zero(), Vec3::Ones()).shape = meshShape(folder / "triangle.gltf");
        ModelLibrary library;
        const std::uint64_t before = prepareStage(scene, library).fingerprint;
        const auto date = last_write_time(folder / "corners.bin");
        writeGltf(folder / "", 2);
        last_write_time(folder / "corners.bin", date);
        QVERIFY(prepareStage(scene, library).fingerprint != before);
    }

    void theSandboxReportsACrashAHangAndExcessMemory() {
        const auto failureOf = [](void (*work)()) {
            return refusalOf(
                [&] { inSandboxedFork([&](ResourceLimits&) { return work(), std::string(); }, 1, 2e8); });
        };
        CHECK_SAYS(failureOf([] { std::raise(SIGSEGV); }), "crashed");
        CHECK_SAYS(failureOf([] {
                       for (std::atomic<bool> stuck = true; stuck;) {
                       }
                   }),
                   "never ended");
        CHECK_SAYS(failureOf([] {
                       std::string vast;
                       vast.resize(1'000'000'000, 'x');
                       throw Error(vast);
                   }),
                   "more memory");
        QCOMPARE(inSandboxedFork([](ResourceLimits&) { return std::string("a\0b", 3); }, 1, 2e8),
                 std::string("a\0b", 3));
    }

    void damagedCopiesAreReadOrRefused() {
        const ScratchFolder folder;
        std::mt19937 random(3);
        int refused = 0;
        for (const char* name :
             {"box.fbx", "box.glb", "box.obj", "box.stl", "box.ply", "box-z-up.dae", "animated.glb"}) {
            for (int round = 0; round < 12; ++round) {
                std::string bytes = readFile(sourcePath("tests/data") / name);
                for (int change = 0; change <= round; ++change)
                    bytes[random() % bytes.size()] = char(round % 2 == 0 ? random() : '0' + random() % 10);
                replaceFile(folder / name, bytes);
                const std::string refusal = refusalOf([&] {
                    QVERIFY(std::isfinite(
                        voxelVolume(load(folder / name)->surface, {Vec3::Zero(), 0.5, Vec3i::Constant(10)})));
                });
                QVERIFY2(refusal.starts_with("cannot import") || refusal == "(it was not refused)",
                         refusal.c_str());
                refused += refusal.starts_with("cannot import") ? 1 : 0;
            }
        }
        CHECK_BETWEEN(refused, 10, 80);
    }
};

BRISANCE_TEST(UntidyMeshTest)

} // namespace brisance

#include "UntidyMeshTest.moc"
