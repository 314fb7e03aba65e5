#pragma once // Internal: see app/api.

#include "core/geometry/TriangleMesh.h"

#include <memory>
#include <optional>
#include <string>

// How an imported model looks. The solver reads none of it, so none of it makes a bake stale.
namespace brisance {

using Vec2f = Eigen::Vector2f;

/// A picture in a file of its own, or one that the model's file holds.
struct Texture {
    std::string file;  ///< Absolute.
    std::string bytes; ///< As a picture file has them, if there is no file.
    bool clamps = false;

    bool empty() const { return file.empty() && bytes.empty(); }
};

/// glTF's metal and roughness model. Colours are linear, and each multiplies its map.
struct SurfaceMaterial {
    enum Map { kColourMap, kMetalRoughMap, kEmissionMap, kNormalMap, kMapCount };

    std::string name;
    Vec3f colour{1, 1, 1};
    Vec3f emission{0, 0, 0};
    float roughness = 0.8F;
    float metal = 0;
    float opacity = 1;
    std::array<Texture, kMapCount> maps{};

    bool isGlass() const { return opacity < 0.9F; }
};

/// What a mesh has at each vertex besides its place. A list is empty if the mesh has none of it.
struct VertexAttributes {
    std::vector<Vec3f> normals; ///< Zero where faces are flat.
    std::vector<Vec2f> uvs;     ///< From the picture's bottom left.
    std::vector<Vec3f> colours; ///< Linear.

    bool empty() const { return normals.empty() && uvs.empty() && colours.empty(); }
    /// `count` and `otherCount` are the two meshes' vertices.
    void append(std::size_t count, const VertexAttributes& other, std::size_t otherCount);
    /// Those of the vertices listed.
    VertexAttributes picked(std::span<const std::uint32_t> vertices) const;
};

/// A run of triangles of one named part and one material.
struct MeshSection {
    std::size_t end = 0;
    std::uint32_t part = 0;                  ///< Its place in the file's names of parts.
    std::optional<std::uint32_t> material{}; ///< Its place in the file's materials.
};

/// How a skinned or shape-keyed mesh bends: how far its vertices are from rest, at evenly spaced times.
struct Deformation {
    double interval = 0;        ///< Seconds of the file's animation.
    std::vector<Vec3f> offsets; ///< All the vertices at one time, and then at the next.

    bool empty() const { return offsets.empty(); }
};

/// The artist's own triangles, not welded or repaired, with all that they carry.
struct Appearance {
    TriangleMesh mesh;
    VertexAttributes attributes;
    std::vector<MeshSection> sections;
    std::shared_ptr<const std::vector<SurfaceMaterial>> materials;
    Deformation deformation{};

    std::span<const Triangle> trianglesOf(std::size_t section) const {
        const std::size_t begin = section > 0 ? sections[section - 1].end : 0;
        return std::span(mesh.triangles).subspan(begin, sections[section].end - begin);
    }
    /// Null if it has none.
    const SurfaceMaterial* materialOf(std::size_t section) const {
        return sections[section].material ? &(*materials)[*sections[section].material] : nullptr;
    }
    /// Bent as it is at that second of its animation, and with no deformation of its own.
    Appearance deformedAt(double time) const;
    void append(const Appearance& other);
    /// Drops the vertices that no triangle uses.
    void compact();
};

} // namespace brisance
