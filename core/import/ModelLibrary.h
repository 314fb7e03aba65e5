#pragma once // Internal: see app/api.

#include "core/geometry/Surface.h"
#include "core/import/MeshImport.h"

#include <memory>
#include <mutex>

namespace brisance {

/// A shape made ready for use, in its own space.
struct Model {
    struct Part {
        std::string name;
        Surface surface;
        std::vector<AnimationSample> animation;
        std::shared_ptr<const Appearance> appearance{};
    };

    Surface surface;
    Box bounds;
    /// The same triangles, split by how they move. Empty unless the file is animated.
    std::vector<Part> animatedParts;
    /// Of the mesh's geometry and animation; 0 for a primitive, which its parameters describe.
    std::uint64_t contentHash = 0;
    /// What its file holds that was left out or approximated.
    std::vector<std::string> importWarnings{};
    /// All of its file's, whichever it has.
    std::vector<std::string> partNames{};
    /// Null unless its file has more than bare triangles.
    std::shared_ptr<const Appearance> appearance{};
    /// A lighter copy of a heavy mesh, for the viewport. Null for most.
    std::shared_ptr<const Appearance> standIn{};
    /// The same as `appearance`, but every mesh has it.
    std::shared_ptr<const Appearance> modelled{};
    /// All of its file's, as `partNames` is.
    PartTree partTree{};
};

/// Builds each shape once, and again when its file changes. Safe to use from several threads.
class ModelLibrary {
public:
    /// Throws InputError, or Error if it is stopped while it reads a file.
    std::shared_ptr<const Model> load(const Shape& shape, const std::stop_token& stop = {});
    /// Never reads a mesh: null if it has not been loaded. For the window's thread.
    std::shared_ptr<const Model> peek(const Shape& shape);
    /// Of a mesh's whole file. The first reads it, but repairs nothing, and throws as `load` does. The second
    /// is null until some of the file has been loaded.
    std::shared_ptr<const PartTree> loadParts(const Shape& shape, const std::stop_token& stop = {});
    std::shared_ptr<const PartTree> peekParts(const Shape& shape);

private:
    struct Entry {
        Shape shape;
        std::string stamp;
        std::shared_ptr<const Model> model;
    };
    std::shared_ptr<const Model> find(const Shape& shape, const std::string& stamp);

    /// A file that was wanted in parts, so that each part does not read it again.
    struct KeptFile {
        Shape shape;
        std::string stamp;
        std::shared_ptr<const MeshFile> file;
    };
    std::shared_ptr<const MeshFile> read(const Shape& shape, const std::string& stamp, bool keep,
                                         const std::stop_token& stop);

    std::mutex _mutex;
    std::vector<KeptFile> _files;
    std::vector<Entry> _entries;
};

/// Changes when the file does, even by a copy that keeps its size and date. Empty if it is missing.
std::string stampOf(const Path& file);

/// Throws InputError if the shape is a mesh whose file is missing.
void requireMeshFile(const Shape& shape);

} // namespace brisance
