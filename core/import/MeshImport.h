#pragma once // Internal: see app/api.

#include "core/geometry/Appearance.h"
#include "core/scene/PartTree.h"
#include "core/scene/Shape.h"
#include "core/support/Files.h"

#include <stop_token>

namespace brisance {

inline constexpr std::uintmax_t kMaxMeshBytes = 8'000'000'000;
inline constexpr std::size_t kMaxTriangles = 50'000'000;

/// How a part has moved from where it stands at the start. Two samples at one time are a jump.
struct AnimationSample {
    double time = 0; ///< Seconds of the file's animation.
    Transform movedFromRest = Transform::Identity();
};

/// The meshes of a file that move together, where they stand at the start of its animation.
struct ImportedPart {
    std::string name;
    TriangleMesh mesh;
    std::vector<AnimationSample> animation; ///< Empty if it stays put.
    VertexAttributes attributes{};
    std::vector<MeshSection> sections{};
    Deformation deformation{};
};

/// A lens at a second of its file's animation. Its focal length changes evenly from each to the next.
struct LensSample {
    double time = 0;
    double halfWidth = 0;
};

/// A file's camera, where it stands at the start.
struct ImportedCamera {
    std::string name;
    Vec3 eye;
    Vec3 forward;
    Vec3 up;
    double halfWidth; ///< The tangent of half its view's width; 0 if it is orthographic.
    std::vector<AnimationSample> animation;
    std::vector<LensSample> zoom{}; ///< Empty if it keeps one lens.
    /// What it has that is not followed, as sentences for the artist.
    std::vector<std::string> warnings{};
};

struct MeshFile {
    std::vector<ImportedPart> parts;
    /// The other files that it keeps its geometry in, such as a glTF's buffers.
    std::vector<Path> companions;
    /// What the file holds that was left out or approximated, as sentences for the artist.
    std::vector<std::string> warnings{};
    /// Of the nodes that have meshes, as the artist sees them listed. No two are the same.
    std::vector<std::string> partNames{};
    std::vector<SurfaceMaterial> materials{};
    std::vector<Path> textureFiles{}; ///< Some may be missing, as may a material library that is here.
    std::vector<ImportedCamera> cameras{};
    PartTree partTree{};
};

/// Reads `shape.file` in metres with Z up, through its node transforms. The mesh reader is a program of its
/// own, so no file can crash or hang this one. Throws InputError, or Error if it is stopped.
MeshFile importMesh(const Shape& shape);
MeshFile importMesh(const Shape& shape, const std::stop_token& stop);

/// The file's cameras, and the files that it reads. It needs no faces. Throws as importMesh does.
MeshFile importCameras(const Path& file, const std::stop_token& stop = {});

/// Such as "*.obj", for a file dialog.
std::vector<std::string> meshFilePatterns();

} // namespace brisance
