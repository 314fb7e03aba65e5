#include "tests/import/MeshFiles.h"

#include "core/import/assimp/AssimpScene.h"

#include <assimp/Importer.hpp>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

namespace brisance {

/// The parts of FBX that Assimp drops or misreads.
class FbxImportTest : public QObject {
    Q_OBJECT

    /// Two cubes named alike. The second slides 4 m in a second, by keys with those flags; the first stays at
    /// y = 5.
    static std::string twoDoors(int keyFlags) {
        return textFbx(
            boxMesh(Vec3::Zero(), Vec3::Ones()),
            textFbxModel(2, "door", "0,5,0") + textFbxModel(3, "door", "0,0,0") +
                "AnimationStack: 4, 'AnimStack::take', '' {\n}\nAnimationLayer: 5, 'AnimLayer::base', '' "
                "{\n}\n"
                "AnimationCurveNode: 6, 'AnimCurveNode::T', '' {\n}\nAnimationCurve: 7, 'AnimCurve::', '' {\n"
                "KeyTime: *2 {\na: 0,46186158000\n}\nKeyValueFloat: *2 {\na: 0,4\n}\n"
                "KeyAttrRefCount: *1 {\na: 2\n}\nKeyAttrFlags: *1 {\na: " +
                std::to_string(keyFlags) + "\n}\n}\n",
            "C: 'OO',2,0\nC: 'OO',3,0\nC: 'OO',1,2\nC: 'OO',1,3\nC: 'OO',5,4\nC: 'OO',6,5\n"
            "C: 'OP',6,3, 'Lcl Translation'\nC: 'OP',7,6, 'd|X'\n");
    }
    static constexpr int kLinearKeys = 4;
    static constexpr int kCubicKeys = 8;

private Q_SLOTS:
    /// Blender 3.4 wrote these from the box of box.fbx, and reads each back to the same place.
    void allThreeAxesAreRead() {
        for (const auto& [name, up] :
             {std::pair("box-forward-minus-y.fbx", UpAxis::Z), {"box-forward-x.fbx", UpAxis::Y}}) {
            for (const UpAxis stated : {UpAxis::FromFile, up}) {
                const auto model = modelOfFile(sourcePath("tests/data") / name, stated);
                CHECK_SAME_POINT(model->bounds.min(), Vec3(1, 2, 0), 1e-5);
                CHECK_SAME_POINT(model->bounds.max(), Vec3(2, 4, 3), 1e-5);
            }
        }
    }

    /// From version 5.4 on, Assimp puts the file's axes and unit in the root node too.
    void aRootThatAssimpTurnedIsNotTurnedTwice() {
        const Path file = sourcePath("tests/data/box-forward-minus-y.fbx");
        Assimp::Importer importer;
        const aiScene* scene = importer.ReadFile(file.string(), aiProcess_Triangulate);
        QVERIFY(scene != nullptr);
        scene->mRootNode->mTransformation = {-2, 0, 0, 0, 0, 0, 2, 0, 0, 2, 0, 0, 0, 0, 0, 1};
        CHECK_SAME_POINT(partsOf(*scene, shapeOfFile(file)).at(0).mesh.bounds().max(), Vec3(2, 4, 3), 1e-5);
    }

    void textNodesMayShareAName() {
        const ScratchFolder folder;
        replaceFile(folder / "doors.fbx", twoDoors(kLinearKeys));
        const auto model = modelOfFile(folder / "doors.fbx");
        QCOMPARE(joined(model->importWarnings, " "), "");
        QCOMPARE(model->animatedParts.size(), 2U);
        Box all;
        for (const Model::Part& part : model->animatedParts) {
            QCOMPARE(part.name, "door");
            CHECK_SAME_POINT(partBoundsAt(part, 0.5).min(),
                             part.animation.empty() ? Vec3(0, 5, 0) : Vec3(2, 0, 0), 1e-5);
            all.extend(partBoundsAt(part, 0.5));
        }
        CHECK_SAME_POINT(all.sizes(), Vec3(3, 6, 1), 1e-5);
    }

    void binaryNodesMayShareAName() {
        const ScratchFolder folder;
        const Path distinct = sourcePath("tests/data/animated.fbx");
        const std::string alike = replacedAll(readFile(distinct), "slab", "door");
        QVERIFY(alike != readFile(distinct));
        replaceFile(folder / "alike.fbx", alike);
        QCOMPARE(modelOfFile(folder / "alike.fbx")->contentHash, modelOfFile(distinct)->contentHash);
    }

    void whatIsIgnoredIsNamed() {
        const ScratchFolder folder;
        replaceFile(folder / "eased.fbx", twoDoors(kCubicKeys));
        CHECK_SAYS(importWarningsOf(folder / "eased.fbx"), "easing");
        QCOMPARE(importWarningsOf(sourcePath("tests/data/animated.fbx")), "");
        QVERIFY(modelOfFile(testModel("FBX/huesitos.fbx"))->animatedParts.size() > 1);
    }
};

BRISANCE_TEST(FbxImportTest)

} // namespace brisance

#include "FbxImportTest.moc"
