#include "tests/import/MeshFiles.h"

namespace brisance {

/// The parts of OBJ and MTL that Assimp drops or misreads.
class ObjImportTest : public QObject {
    Q_OBJECT

    /// Where the cubes of that part or group start and end along X.
    static std::pair<double, double> spanOf(const Path& file, const std::string& part) {
        Shape shape = shapeOfFile(file);
        shape.part = part;
        const Box bounds = ModelLibrary().load(shape)->bounds;
        return {bounds.min().x(), bounds.max().x()};
    }

    Path write(const std::string& obj, const std::string& mtl = "") const {
        replaceFile(_folder / "model.obj", obj);
        replaceFile(_folder / "the paints.mtl", mtl);
        return _folder / "model.obj";
    }

    ScratchFolder _folder;

private Q_SLOTS:
    void namesKeepTheirBlanks() {
        const std::string doors = "o Door left\n" + objCube(0) + "o Door right .5\n" + objCube(2);
        for (const char* keyword : {"o Door", "g Door"}) {
            for (const char* ending : {"\n", "\r\n", "\r"}) {
                const Path file = write(replacedAll(replacedAll(doors, "o Door", keyword), "\n", ending));
                QCOMPARE(outlineText(*modelOfFile(file)), "Door right .5, Door left");
                QCOMPARE(spanOf(file, "Door left"), std::pair(0.0, 1.0));
            }
        }
    }

    void aNameThatWasCutShortStillChoosesItsParts() {
        const Path file = write("o Door left\n" + objCube(0) + "o Door right\n" + objCube(2) +
                                "o Roof rack\n" + objCube(4));
        QCOMPARE(spanOf(file, "Door"), std::pair(0.0, 3.0));
        QCOMPARE(spanOf(file, "Roof"), std::pair(4.0, 5.0));
    }

    void anObjectThatIsNamedAgainGoesOn() {
        const Path file = write("o a\n" + objCube(0) + "o b\n" + objCube(2) + "o a\n" + objCube(4));
        QCOMPARE(outlineText(*modelOfFile(file)), "b, a");
        QCOMPARE(spanOf(file, "a"), std::pair(0.0, 5.0));
        QCOMPARE(spanOf(file, "b"), std::pair(2.0, 3.0));
    }

    void anObjectHoldsItsGroups() {
        const Path file = write("o door\ng panel\n" + objCube(0) + "g handle\n" + objCube(2) +
                                "o roof\ng roof\n" + objCube(4));
        QCOMPARE(outlineText(*modelOfFile(file)), "roof, door, -handle, -panel");
        QCOMPARE(spanOf(file, "door"), std::pair(0.0, 3.0));
    }

    void librariesAndMaterialsAreFoundByTheirWholeNames() {
        replaceFile(_folder / "more.mtl", "newmtl car glass\nKd 0 0 1\n");
        for (const char* libraries :
             {"mtllib the paints.mtl more.mtl \n", "mtllib ./the paints.mtl\nmtllib C:\\work\\more.mtl\n"}) {
            const auto model = modelOfFile(write(libraries + ("usemtl car paint\no body\n" + objCube(0)) +
                                                     "usemtl car glass\n" + objCube(2),
                                                 "newmtl car paint\nKd 1 0 0\nnewmtl car\nKd 0 1 0\n"));
            QCOMPARE(joined(model->importWarnings, " "), "");
            QCOMPARE(model->appearance->materialOf(0)->colour, Vec3f(1, 0, 0));
            QCOMPARE(model->appearance->materialOf(1)->colour, Vec3f(0, 0, 1));
        }
    }

    void aMissingMaterialOrLibraryIsWarnedOf() {
        const std::string body = "o body\nusemtl red paint\n" + objCube(0);
        CHECK_SAYS(importWarningsOf(write("mtllib the paints.mtl\n" + body, "newmtl red\nKd 1 0 0\n")),
                   "\"red paint\" is not in its MTL");
        CHECK_SAYS(importWarningsOf(write(body)), "\"red paint\" is in no MTL");
        for (const char* none : {"None", "DefaultMaterial"})
            QCOMPARE(importWarningsOf(write(replacedAll(body, "red paint", none))), "");

        ModelLibrary library;
        const Shape shape = shapeOfFile(write("mtllib late.mtl\n" + body));
        CHECK_SAYS(library.load(shape)->importWarnings.at(0), "\"late.mtl\" is missing");
        replaceFile(_folder / "late.mtl", "newmtl red paint\nKd 1 0 0\n");
        QVERIFY(library.load(shape)->importWarnings.empty());
    }

    void aMapsOptionsPlaceIt() {
        replaceFile(_folder / "red brick.ppm", "P6\n1 1\n255\nabc");
        for (const auto& [options, uv] : {std::pair("-s 2 2", Vec2f(0.5F, 1.5F)),
                                          {"-s 2", {0.5F, 0.75F}},
                                          {"-o 0.5 -1", {0.75F, -0.25F}},
                                          {"-bm 1 -s 2 4 1 -mm 0 1 -o 1 1 0 -clamp on", {1.5F, 4}}}) {
            const auto model = modelOfFile(
                write("mtllib the paints.mtl\nvt 0.25 0.75\no wall\nusemtl brick\n" + objCube(0, "/1"),
                      std::string("newmtl brick\n\tmap_Kd ") + options + " red brick.ppm\n"));
            const Texture& map = model->appearance->materialOf(0)->maps[SurfaceMaterial::kColourMap];
            QCOMPARE(map.file, (_folder / "red brick.ppm").string());
            QCOMPARE(map.clamps, std::string_view(options).ends_with("on"));
            CHECK_NEAR((model->appearance->attributes.uvs.at(0) - uv).norm(), 0, 1e-6);
        }
    }

    void aMapThatIsNotDrawnIsWarnedOf() {
        replaceFile(_folder / "brick.ppm", "P6\n1 1\n255\nabc");
        const std::string start = "mtllib the paints.mtl\nvt 0 0\no wall\nusemtl brick\n";
        const std::string brick = "newmtl brick\nmap_Kd brick.ppm\nmap_Ka brick.ppm\n";
        QCOMPARE(importWarningsOf(write(start + objCube(0, "/1"), brick)), "");
        CHECK_SAYS(importWarningsOf(write(start + objCube(0, "/1"), brick + "map_d holes.png\n")),
                   "\"holes.png\" is left out");
        CHECK_SAYS(importWarningsOf(write(replacedAll(start, "vt 0 0\n", "") + objCube(0), brick)),
                   "\"brick.ppm\" is on a mesh that has no UVs");
    }
};

BRISANCE_TEST(ObjImportTest)

} // namespace brisance

#include "ObjImportTest.moc"
