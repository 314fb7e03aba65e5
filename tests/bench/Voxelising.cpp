#include "tests/bench/Measurements.h"

#include "core/gas/hllc/HllcScheme.h"
#include "core/geometry/Primitives.h"
#include "core/scene/JsonText.h"
#include "core/support/Bytes.h"
#include "tests/support/Scenes.h"

#include <nlohmann/json.hpp>

#include <iostream>

namespace brisance {
namespace {

/// Binary STL, the format that is quickest to read.
void writeStl(const TriangleMesh& mesh, const Path& file) {
    ByteWriter out;
    out.put(std::array<char, 80>{});
    out.put(std::uint32_t(mesh.triangles.size()));
    for (const Triangle& triangle : mesh.triangles) {
        out.put(Vec3f(mesh.areaVector(triangle).normalized().cast<float>()));
        for (const auto corner : triangle)
            out.put(Vec3f(mesh.vertices[corner].cast<float>()));
        out.put(std::uint16_t(0));
    }
    replaceFile(file, out.bytes());
}

/// Overlapping rings, each turned its own way, all over the domain.
TriangleMesh millionTriangles() {
    Shape ring;
    ring.type = ShapeType::Torus;
    ring.radius = 1.2;
    ring.tubeRadius = 0.4;
    const Surface one = makePrimitive(ring);
    TriangleMesh set;
    forEachIndex(Vec3i::Zero(), {6, 6, 4}, [&](const Vec3i& place) {
        const Vec3 at = place.cast<double>();
        set.append(one.transformed(Transform(Eigen::Translation3d(2.7 * at + Vec3(-8, -8, 2)) *
                                             rotationFromEuler(37 * at)))
                       .mesh);
    });
    return set;
}

/// The solids' share of a step for one tumbling body, in a cube of that many voxels a side.
double movingBodySeconds(int cells, double size) {
    Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(0.2 * cells), 0.2, Boundary::Free);
    addBox(scene, Vec3::Zero(), Vec3::Constant(size), Motion::Keyframed).keys = {
        {0, {5, 8, 8}}, {1, {105, 8, 8}, {900, 700, 0}}};
    const Stage stage = stageOf(scene);
    const auto scheme = makeHllcScheme();
    constexpr int steps = 200;
    return bestSeconds(3,
                       [&] {
                           Solids solids(stage);
                           GasGrid gas(stage.grid, scene.air, scene.domain.boundaries);
                           for (int step = 0; step < steps; ++step)
                               solids.advance(gas, *scheme, 3e-4 * step, {3e-4});
                       }) /
           steps;
}

} // namespace

void measureVoxelising() {
    const ScratchFolder folder;
    const TriangleMesh set = millionTriangles();
    writeStl(set, folder / "set.stl");
    Scene scene = emptyBox({-10.1, -10.1, 0}, {10.1, 10.1, 20.2}, 0.2, Boundary::Free);
    Shape& shape = addBox(scene, Vec3::Zero(), Vec3::Ones()).shape;
    shape.type = ShapeType::Mesh;
    shape.file = (folder / "set.stl").string();

    Stage stage;
    const double read = bestSeconds(3, [&] { importMesh(shape); });
    const double import = bestSeconds(3, [&] { stage = stageOf(scene); });
    const double voxelise = bestSeconds(3, [&] { const Solids solids(stage); });
    std::cout << formatJson({{"triangles", set.triangles.size()},
                             {"read_s", read},
                             {"read_and_repair_s", import},
                             {"voxelise_s", voxelise},
                             {"moving_2m_cube_in_101_ms", 1e3 * movingBodySeconds(101, 2)},
                             {"moving_2m_cube_in_512_ms", 1e3 * movingBodySeconds(512, 2)},
                             {"moving_4m_cube_in_101_ms", 1e3 * movingBodySeconds(101, 4)}});
}

} // namespace brisance
