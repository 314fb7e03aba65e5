#include "tests/support/Scenes.h"

#include "core/geometry/Primitives.h"
#include "core/scene/Validation.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <set>
#include <unistd.h>

namespace brisance {

Path sourcePath(const Path& relative) {
    return Path(BRISANCE_SOURCE_DIR) / relative;
}

Path brisanceProgram() {
    return BRISANCE_PROGRAM;
}

Path testModel(const Path& relative) {
    return Path("/usr/share/assimp/models") / relative;
}

std::vector<Path> ordinaryTestModels() {
    const std::set<std::string> extensions{".obj", ".fbx", ".stl", ".ply", ".gltf",
                                           ".glb", ".dae", ".zae", ".3ds"};
    const std::set<std::string> faultyFolders{
        "IncorrectVertexArrays", "IndexOutOfRange", "MissingBin", "RecursiveNodes",
        "SchemaFailures",        "TestNoRootNode",  "issue_3269", "wrongTypes"};
    std::vector<Path> files;
    for (const char* format : {"OBJ", "FBX", "STL", "PLY", "glTF", "glTF2", "Collada", "3DS"})
        for (const Path& file :
             std::vector<Path>(std::filesystem::recursive_directory_iterator(testModel(format)), {}))
            if (extensions.contains(lowered(file.extension().string())) &&
                !faultyFolders.contains(file.parent_path().filename().string()))
                files.push_back(file);
    std::ranges::sort(files);
    return files;
}

std::string knownRefusalOf(const Path& model) {
    std::set<std::string> faceless{"cameras.dae",  "lights.dae",     "point_cloud.obj",
                                   "testline.obj", "testpoints.obj", "issue623.ply",
                                   "points.ply",   "pond.0.ply",     "BoxWithInfinites.glb"};
    for (const char* pointsOrLines : {"00", "01", "02", "03", "07", "08", "09", "10"})
        faceless.insert(std::string("Mesh_PrimitiveMode_") + pointsOrLines + ".gltf");
    if (faceless.contains(model.filename().string()))
        return "it has no faces";
    // The package's copies of these have lost bytes.
    if (model == testModel("FBX/transparentTest.fbx") ||
        model == testModel("glTF/BoxTextured-glTF-Binary/BoxTextured.glb"))
        return "it is damaged";
    // Its one face is a line.
    return model.filename() == "number_formats.obj" ? "no faces with any area" : "";
}

ScratchFolder::ScratchFolder() {
    std::string pattern = (std::filesystem::temp_directory_path() / "Tüv 爆発-XXXXXX").string();
    if (::mkdtemp(pattern.data()) == nullptr)
        throw Error("Cannot make a scratch folder");
    _path = pattern;
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(_path, ignored);
}

Stage stageOf(const Scene& scene) {
    ModelLibrary library;
    return prepareStage(scene, library);
}

Scene emptyBox(const Vec3& min, const Vec3& max, double voxel, Boundary sides, Scheme scheme) {
    Scene scene;
    scene.domain = {min, max, voxel};
    scene.domain.boundaries.fill(sides);
    scene.air.gravity = 0;
    scene.fire.tracers = 0;
    scene.solver.scheme = scheme;
    scene.solver.slowFlow = false;
    return scene;
}

Scene emptyYard(const Vec3& min, const Vec3& max, double voxel, Scheme scheme) {
    Scene scene = emptyBox(min, max, voxel, Boundary::Free, scheme);
    scene.domain.boundaries[4] = Boundary::Hard;
    return scene;
}

Charge& addSphereCharge(Scene& scene, const Vec3& position, double radius, double atmospheres,
                        double kelvin) {
    Charge& charge = scene.charges.emplace_back();
    charge.position = position;
    charge.shape.radius = radius;
    charge.pressure = atmospheres * kAtmosphere;
    charge.temperature = kelvin;
    nameUnnamedItems(scene);
    return charge;
}

Object& addBox(Scene& scene, const Vec3& position, const Vec3& size, Motion motion) {
    Object& object = scene.objects.emplace_back();
    object.position = position;
    object.shape.type = ShapeType::Cuboid;
    object.shape.size = size;
    object.motion = motion;
    nameUnnamedItems(scene);
    return object;
}

Object& addMeshObject(Scene& scene, const TriangleMesh& mesh, const Path& file) {
    writeMesh(mesh, file);
    Object& object = addBox(scene, Vec3::Zero(), Vec3::Ones());
    object.shape.type = ShapeType::Mesh;
    object.shape.file = file.string();
    return object;
}

void addProbeAt(Scene& scene, const Vec3& position) {
    scene.probes.push_back({"", position});
    nameUnnamedItems(scene);
}

TriangleMesh boxMesh(const Vec3& min, const Vec3& max) {
    Shape shape;
    shape.type = ShapeType::Cuboid;
    shape.size = max - min;
    return makePrimitive(shape).transformed(Transform(Eigen::Translation3d((min + max) / 2))).mesh;
}

TriangleMesh reversed(TriangleMesh mesh) {
    for (Triangle& triangle : mesh.triangles)
        std::swap(triangle[0], triangle[1]);
    return mesh;
}

TriangleMesh together(const std::vector<TriangleMesh>& meshes) {
    TriangleMesh all;
    for (const TriangleMesh& mesh : meshes)
        all.append(mesh);
    return all;
}

void writeMesh(const TriangleMesh& mesh, const Path& file) {
    std::string text = "ply\nformat ascii 1.0\nelement vertex " + std::to_string(mesh.vertices.size()) +
                       "\nproperty float x\nproperty float y\nproperty float z\nelement face " +
                       std::to_string(mesh.triangles.size()) +
                       "\nproperty list uchar int vertex_indices\nend_header\n";
    for (const Vec3& v : mesh.vertices)
        text += joined({formatNumber(v.x(), 9), formatNumber(v.y(), 9), formatNumber(v.z(), 9)}, " ") + "\n";
    for (const Triangle& t : mesh.triangles)
        text += joined({"3", std::to_string(t[0]), std::to_string(t[1]), std::to_string(t[2])}, " ") + "\n";
    replaceFile(file, text);
}

void forEachGasCell(const Simulation& simulation,
                    const std::function<void(const Vec3&, const GasState&)>& visit) {
    const VoxelGrid& grid = simulation.stage().grid;
    forEachIndex(Vec3i::Zero(), grid.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
        if (!simulation.solids().walls().isSolid(cell))
            visit(grid.centre(cell), GasState::of(simulation.gas().at(cell)));
    });
}

std::vector<Pulse> measurePulses(const Scene& scene, double duration) {
    Simulation simulation(stageOf(scene));
    simulation.advanceTo(duration);
    std::vector<Pulse> pulses(scene.probes.size());
    for (const ProbeReading& reading : simulation.takeReadings()) {
        Pulse& pulse = pulses[reading.probe];
        pulse.history.push_back({reading.time, reading.gas.pressure - scene.air.pressure});
        pulse.peak = std::max(pulse.peak, pulse.history.back()[1]);
    }
    for (Pulse& pulse : pulses) {
        for (std::size_t i = 1; i < pulse.history.size() && (pulse.arrival == 0 || pulse.history[i][1] > 0);
             ++i) {
            const auto [t0, p0] = pulse.history[i - 1];
            const auto [t1, p1] = pulse.history[i];
            if (pulse.arrival == 0 && p1 >= pulse.peak / 2 && p1 > p0)
                pulse.arrival = std::lerp(t0, t1, (pulse.peak / 2 - p0) / (p1 - p0));
            pulse.impulse += (t1 - t0) * (p0 + p1) / 2;
        }
    }
    return pulses;
}

} // namespace brisance
