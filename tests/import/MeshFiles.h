#pragma once

#include "core/geometry/Voxeliser.h"
#include "core/scene/Parts.h"
#include "core/stage/Track.h"
#include "core/support/Bytes.h"
#include "tests/Testing.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

// Small mesh files made on the spot, and short ways to ask what became of them.
namespace brisance {

inline Shape shapeOfFile(const Path& file, UpAxis up = UpAxis::FromFile) {
    Shape shape;
    shape.type = ShapeType::Mesh;
    shape.file = file.string();
    shape.up = up;
    return shape;
}

inline std::shared_ptr<const Model> modelOfFile(const Path& file, UpAxis up = UpAxis::FromFile) {
    return ModelLibrary().load(shapeOfFile(file, up));
}

inline std::string importWarningsOf(const Path& file) {
    return joined(modelOfFile(file)->importWarnings, " ");
}

/// Where a part is at a second of its file's animation.
inline Box partBoundsAt(const Model::Part& part, double time) {
    return part.surface.transformed(trackedTransform(Object(), part.animation, time)).mesh.bounds();
}

inline std::string replacedAll(std::string text, std::string_view from, std::string_view to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
    return text;
}

/// The parts of a model's file, each after a dash for each group that it is in.
inline std::string outlineText(const Model& model) {
    std::vector<std::string> lines;
    for (const PartTree::Row& row : outlineOf(model.partTree))
        lines.push_back(std::string(row.depth, '-').append(row.name));
    return joined(lines, ", ");
}

/// The lines of an OBJ for a unit cube that starts at that X. `uv`, such as "/1", follows each corner.
inline std::string objCube(double x, const std::string& uv = "") {
    const TriangleMesh cube = boxMesh({x, 0, 0}, {x + 1, 1, 1});
    std::string text;
    for (const Vec3& v : cube.vertices)
        text += joined({"v", formatNumber(v.x()), formatNumber(v.y()), formatNumber(v.z()), "\n"}, " ");
    for (const Triangle& triangle : cube.triangles) {
        text += 'f';
        for (const std::uint32_t corner : triangle)
            text.append(" ").append(std::to_string(int(corner) - std::ssize(cube.vertices))).append(uv);
        text += '\n';
    }
    return text;
}

/// A glTF whose mesh 0 is a cube from 0 to 1, with its corners in accessor 0 and its indices in accessor 1.
/// JSON is given with single quotes.
class GltfFile {
public:
    GltfFile() {
        const TriangleMesh cube = boxMesh(Vec3::Zero(), Vec3::Ones());
        std::vector<float> corners;
        for (const Vec3& vertex : cube.vertices)
            corners.insert(corners.end(), {float(vertex.x()), float(vertex.y()), float(vertex.z())});
        addAccessor(corners, "VEC3");
        std::vector<std::uint32_t> indices;
        for (const Triangle& triangle : cube.triangles)
            indices.insert(indices.end(), triangle.begin(), triangle.end());
        addAccessor(indices, "SCALAR");
        set("{'asset': {'version': '2.0'}, 'scenes': [{'nodes': [0]}], 'nodes': [{'name': 'cube', 'mesh': "
            "0}],"
            " 'meshes': [{'primitives': [{'attributes': {'POSITION': 0}, 'indices': 1}]}]}");
    }

    /// Each accessor has the buffer view of the same index.
    template <class Number>
    void addAccessor(const std::vector<Number>& numbers, const QString& type, const char* more = "{}") {
        const int width = type == "SCALAR" ? 1 : type.right(1).toInt();
        QJsonObject accessor = parse(more);
        accessor["bufferView"] = _views.size();
        accessor["componentType"] = std::is_same_v<Number, float>          ? 5126
                                    : std::is_same_v<Number, std::int16_t> ? 5122
                                                                           : 5125;
        accessor["count"] = int(numbers.size()) / width;
        accessor["type"] = type;
        _accessors.append(accessor);
        const std::string_view bytes = bytesOf(numbers.data(), numbers.size());
        _views.append(QJsonObject{
            {"buffer", 0}, {"byteOffset", int(_buffer.size())}, {"byteLength", int(bytes.size())}});
        _buffer += bytes;
    }

    /// Replaces keys at the top of the JSON.
    void set(const std::string& json) {
        const QJsonObject changes = parse(json);
        for (const QString& key : changes.keys())
            _json[key] = changes[key];
    }

    /// Node 0 gets one channel, whose times and values become accessors 2 and 3.
    template <class Number>
    void animate(const std::string& path, const std::string& interpolation, const std::vector<float>& times,
                 const std::vector<Number>& values) {
        addAccessor(times, "SCALAR");
        addAccessor(values, path == "rotation" ? "VEC4" : "VEC3",
                    std::is_integral_v<Number> ? "{'normalized': true}" : "{}");
        set("{'animations': [{'samplers': [{'input': 2, 'output': 3, 'interpolation': '" + interpolation +
            "'}], 'channels': [{'sampler': 0, 'target': {'node': 0, 'path': '" + path + "'}}]}]}");
    }

    /// Its buffer's name has a space, which a URI escapes.
    Path write() {
        replaceFile(_folder / "the buffer.bin", _buffer);
        _json["accessors"] = _accessors;
        _json["bufferViews"] = _views;
        _json["buffers"] =
            QJsonArray{QJsonObject{{"uri", "the%20buffer.bin"}, {"byteLength", int(_buffer.size())}}};
        replaceFile(_folder / "made.gltf", QJsonDocument(_json).toJson().toStdString());
        return _folder / "made.gltf";
    }

private:
    static QJsonObject parse(const std::string& json) {
        const QJsonDocument document =
            QJsonDocument::fromJson(QByteArray::fromStdString(replacedAll(json, "'", "\"")));
        if (!document.isObject())
            throw Error("The test's JSON is at fault: " + json);
        return document.object();
    }

    ScratchFolder _folder;
    QJsonObject _json;
    QJsonArray _accessors;
    QJsonArray _views;
    std::string _buffer;
};

/// A text FBX in metres with Z up, around the given objects and connections. Its Geometry 1 is the mesh. They
/// are given with single quotes.
inline std::string textFbx(const TriangleMesh& mesh, const std::string& objects,
                           const std::string& connections) {
    std::vector<std::string> coordinates;
    for (const Vec3& vertex : mesh.vertices)
        for (const double coordinate : vertex)
            coordinates.push_back(formatNumber(coordinate, 15));
    std::vector<std::string> corners;
    for (const Triangle& t : mesh.triangles)
        corners.insert(corners.end(),
                       {std::to_string(t[0]), std::to_string(t[1]), std::to_string(~int(t[2]))});
    const auto array = [](const std::vector<std::string>& items) {
        return joined({"*", std::to_string(items.size()), " {\na: ", joined(items, ","), "\n}\n"}, "");
    };
    std::string settings;
    for (const char* setting :
         {"'UpAxis', 'int', '', '',2", "'FrontAxis', 'int', '', '',1", "'FrontAxisSign', 'int', '', '',-1",
          "'UnitScaleFactor', 'double', '', '',100"})
        settings.append("P: ").append(setting).append("\n");
    return replacedAll("; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n"
                       "GlobalSettings: {\nProperties70: {\n" +
                           settings + "}\n}\nObjects: {\nGeometry: 1, 'Geometry::', 'Mesh' {\nVertices: " +
                           array(coordinates) + "PolygonVertexIndex: " + array(corners) + "}\n" + objects +
                           "}\nConnections: {\n" + connections + "}\n",
                       "'", "\"");
}

inline std::string textFbxModel(int id, const std::string& name, const std::string& translation) {
    return "Model: " + std::to_string(id) + ", 'Model::" + name +
           "', 'Mesh' {\nVersion: 232\nProperties70: {\nP: 'Lcl Translation', 'Lcl Translation', '', 'A'," +
           translation + "\n}\n}\n";
}

} // namespace brisance
