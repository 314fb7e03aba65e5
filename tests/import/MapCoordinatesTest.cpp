#include "tests/import/MeshFiles.h"

#include "core/geometry/MeshRepair.h"
#include "core/geometry/RayMesh.h"
#include "render/export/BodyTracks.h"

namespace brisance {

/// Sets in map coordinates, where single precision has steps of half a metre.
class MapCoordinatesTest : public QObject {
    Q_OBJECT

    const Vec3 _corner{500003.1, 5400000.3, 12.7};
    const Vec3 _size{4, 0.2, 2.5};
    const TriangleMesh _wall = boxMesh(_corner, _corner + _size);

    static std::string words(const Vec3& point, const char* separator = " ") {
        return joined({formatNumber(point.x(), 15), formatNumber(point.y(), 15), formatNumber(point.z(), 15)},
                      separator);
    }

    static std::string vertexLines(const TriangleMesh& mesh, const char* prefix) {
        std::string text;
        for (const Vec3& vertex : mesh.vertices)
            text.append(prefix).append(words(vertex)).append("\n");
        return text;
    }

    static std::string faceLines(const TriangleMesh& mesh, const char* prefix, double first = 0) {
        std::string text;
        for (const Triangle& t : mesh.triangles)
            text.append(prefix).append(words(Vec3(t[0] + first, t[1] + first, t[2] + first))).append("\n");
        return text;
    }

    static std::string plyHeader(const std::string& format) {
        return "ply\nformat " + format +
               " 1.0\nelement vertex 8\nproperty double x\nproperty double y\nproperty double z\n"
               "element face 12\nproperty list uchar int vertex_indices\nend_header\n";
    }

    /// box-z-up.dae, with the wall's corners and a translation in metres.
    std::string collada(const Vec3& low, const Vec3& translation) const {
        std::string corners;
        for (const double z : {0, 1})
            for (const Vec3& unit : {Vec3(0, 0, z), Vec3(1, 0, z), Vec3(1, 1, z), Vec3(0, 1, z)})
                corners.append(words(100 * (low + unit.cwiseProduct(_size)))).append(" ");
        const std::string text =
            replacedAll(readFile(sourcePath("tests/data/box-z-up.dae")),
                        "0 0 0 100 0 0 100 200 0 0 200 0 0 0 300 100 0 300 100 200 300 0 200 300", corners);
        return replacedAll(text, ">100 200 0<", joined({">", words(100 * translation), "<"}, ""));
    }

    std::map<std::string, std::string> wallInEachFormat() const {
        std::string binary = plyHeader("binary_little_endian").append(bytesOf(_wall.vertices.data(), 8));
        std::string stl = "solid wall\n";
        std::string dxf = "0\nSECTION\n2\nENTITIES\n";
        for (const Triangle& t : _wall.triangles) {
            binary.append(1, 3).append(bytesOf(&t));
            stl += "facet normal 0 0 0\nouter loop\n";
            for (const auto corner : t)
                stl.append("  vertex ").append(words(_wall.vertices[corner])).append("\n");
            stl += "endloop\nendfacet\n";
            dxf += "0\n3DFACE\n8\n0\n";
            for (int n = 0; n < 4; ++n)
                for (int axis = 0; axis < 3; ++axis)
                    dxf += joined({std::to_string(10 * axis + 10 + n),
                                   formatNumber(_wall.vertices[t[std::min(n, 2)]][axis], 15), ""},
                                  "\n");
        }
        const std::string links = "C: 'OO',2,0\nC: 'OO',1,2\n";
        return {{"wall.obj", vertexLines(_wall, "v ") + faceLines(_wall, "f ", 1)},
                {"wall.off", "OFF\n8 12 0\n" + vertexLines(_wall, "") + faceLines(_wall, "3 ")},
                {"text.ply", plyHeader("ascii") + vertexLines(_wall, "") + faceLines(_wall, "3 ")},
                {"binary.ply", binary},
                {"wall.stl", stl + "endsolid wall\n"},
                {"wall.dxf", dxf + "0\nENDSEC\n0\nEOF\n"},
                {"vertices.dae", collada(_corner, Vec3::Zero())},
                {"node.dae", collada(Vec3::Zero(), _corner)},
                {"vertices.fbx", textFbx(_wall, textFbxModel(2, "wall", "0,0,0"), links)},
                {"node.fbx",
                 textFbx(boxMesh(Vec3::Zero(), _size), textFbxModel(2, "wall", words(_corner, ",")), links)}};
    }

private Q_SLOTS:
    void aSurveyedWallKeepsItsShape() {
        const Stage stage = stageOf(loadScene(sourcePath("tests/data/survey.brisance")));
        const Surface wall =
            stage.objectModels[0]->surface.transformed(stage.scene.objects[0].worldFromShape());
        QCOMPARE(wall.mesh.triangles.size(), 12U);
        CHECK_CLOSE(voxelVolume(wall, stage.grid), 2.0, 1e-6);
        QCOMPARE(joined(warningsAbout(stage), " "), "");
    }

    void eachFormatKeepsItsDigits_data() {
        QTest::addColumn<QString>("name");
        for (const auto& [name, bytes] : wallInEachFormat())
            QTest::newRow(name.c_str()) << QString::fromStdString(name);
    }
    void eachFormatKeepsItsDigits() {
        QFETCH(QString, name);
        const ScratchFolder folder;
        const Path file = folder / name.toStdString();
        replaceFile(file, wallInEachFormat().at(name.toStdString()));
        const auto model = modelOfFile(file, name.endsWith("obj") ? UpAxis::Z : UpAxis::FromFile);
        QCOMPARE(joined(model->importWarnings, " "), "");
        QCOMPARE(model->surface.closedCount(), 12U);
        CHECK_SAME_POINT(model->bounds.min(), _corner, 1e-6);
        CHECK_SAME_POINT(model->bounds.sizes(), _size, 1e-6);
    }

    void farNodesKeepTheirDigits() {
        GltfFile file;
        file.set("{'nodes': [{'translation': [500000.1, 0, 0], 'children': [1]},"
                 " {'mesh': 0, 'matrix': [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -5400000.3, 1]}]}");
        const auto gltf = modelOfFile(file.write());
        CHECK_SAME_POINT(gltf->bounds.max(), Vec3(500001.1, 5400000.3, 1), 1e-6);
        // The box of box.fbx, which Blender moved by (500000, 5400000, 0) and then rounded to single
        // precision.
        const auto fbx = modelOfFile(sourcePath("tests/data/box-far.fbx"));
        CHECK_SAME_POINT(fbx->bounds.min(), Vec3(500001, 5400002, 0), 1);
        CHECK_SAME_POINT(fbx->bounds.sizes(), Vec3(1, 2, 3), 1e-5);
        QVERIFY(gltf->importWarnings.empty() && fbx->importWarnings.empty());
    }

    void digitsThatTheFileLacksAreWarnedOf() {
        GltfFile file;
        file.addAccessor<float>({0, 0, 5.4e6F, 4, 0, 5.4e6F, 0, 3, 5.4e6F}, "VEC3");
        file.set("{'meshes': [{'primitives': [{'attributes': {'POSITION': 2}}]}]}");
        CHECK_SAYS(importWarningsOf(file.write()), "up to 0.32 m out of place");
    }

    void farVerticesUnderATurnedNodeAreWarnedOf() {
        const ScratchFolder folder;
        replaceFile(folder / "turned.dae", replacedAll(collada(_corner, Vec3::Zero()), "</translate>",
                                                       "</translate><rotate>0 0 1 37</rotate>"));
        CHECK_SAYS(importWarningsOf(folder / "turned.dae"), "out of place");
    }

    void aMarkerAtTheOriginCostsTheSiteNothing() {
        const ScratchFolder folder;
        const TriangleMesh site = together({{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}}, _wall});
        replaceFile(folder / "site.obj", vertexLines(site, "v ") + faceLines(site, "f ", 1));
        const Surface surface = modelOfFile(folder / "site.obj", UpAxis::Z)->surface;
        QCOMPARE(surface.sheets().size(), 1U);
        CHECK_CLOSE(surface.mesh.signedVolume(surface.closed()), 2.0, 1e-6);

        const RayMesh rays(site.vertices, site.triangles);
        const Vec3 middle = _corner + _size / 2;
        const auto hit = rays.firstHit(middle - Vec3::UnitY(), middle);
        QVERIFY(hit.has_value());
        CHECK_NEAR(hit->along, 0.9, 1e-5);
        QVERIFY(rays.encloses(middle, site.triangles.size()));
        QVERIFY(!rays.blocks(middle - Vec3::UnitY(), middle - 0.11 * Vec3::UnitY()));
    }

    void voxelsAreAsAtTheOrigin() {
        // Three of its faces lie on faces of voxels.
        const Surface box = repairMesh(boxMesh({0.3, 0.6, 0.9}, {1.25, 1.43, 1.77}), Interior::Automatic);
        const auto near = voxelise(box, {Vec3::Zero(), 0.1, Vec3i::Constant(20)});
        const auto far = voxelise(box.transformed(Transform(Eigen::Translation3d(_corner))),
                                  {_corner, 0.1, Vec3i::Constant(20)});
        QCOMPARE(far.size(), near.size());
        for (std::size_t i = 0; i < near.size(); ++i) {
            QCOMPARE(far[i].cell, near[i].cell);
            CHECK_NEAR(far[i].fraction, near[i].fraction, 1e-6);
        }
    }

    void aFixedWallIsExportedWhole() {
        Scene scene = loadScene(sourcePath("tests/data/survey.brisance"));
        scene.objects[0].motion = Motion::Fixed;
        const Stage stage = stageOf(scene);
        BodyTracker tracker(stage, {1, 1});
        const BodyTrack track = tracker.take().at(0);
        Box bounds;
        for (const Vec3f& position : track.shapes.at(0).positions)
            bounds.extend(track.keys.at(0).pose.worldFromBody() * position.cast<double>());
        CHECK_SAME_POINT(bounds.min(), Vec3(3, 0.3, 0), 1e-5);
        CHECK_SAME_POINT(bounds.sizes(), _size, 1e-5);
    }
};

BRISANCE_TEST(MapCoordinatesTest)

} // namespace brisance

#include "MapCoordinatesTest.moc"
