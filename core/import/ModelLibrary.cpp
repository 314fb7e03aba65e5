#include "core/import/ModelLibrary.h"

#include "core/geometry/Primitives.h"
#include "core/import/ModelBuilder.h"
#include "core/support/Bytes.h"
#include "core/support/Files.h"
#include "core/support/Text.h"

#include <sys/stat.h>

namespace brisance {
namespace {

/// From this many models on, each new one evicts one that nothing holds. Enough to undo a run of edits
/// without reading again.
constexpr std::size_t kCacheCapacity = 32;
/// Files are kept as they were read, which is as large as a model. Few scenes take more of them in parts.
constexpr std::size_t kMostKeptFiles = 4;

Shape wholeOf(Shape shape) {
    shape.part = shape.without = {};
    return shape;
}

std::string fileStamp(const Shape& shape) {
    return shape.type == ShapeType::Mesh ? stampOf(shape.file) : std::string();
}

/// An entry's stamp is its file's, and then each companion's path and stamp, separated by zero bytes.
std::string withCompanions(std::string stamp, const MeshFile& file) {
    for (const std::vector<Path>* list : {&file.companions, &file.textureFiles})
        for (const Path& companion : *list)
            stamp.append(1, '\0').append(companion.string()).append(1, '\0').append(stampOf(companion));
    return stamp;
}

bool isCurrent(const std::string& entryStamp, const std::string& stamp) {
    const std::vector<std::string> fields = split(entryStamp, '\0');
    for (std::size_t i = 1; i < fields.size(); i += 2)
        if (stampOf(fields[i]) != fields[i + 1])
            return false;
    return fields[0] == stamp;
}

} // namespace

std::string stampOf(const Path& file) {
    struct stat status {};
    if (::stat(file.c_str(), &status) != 0 || !S_ISREG(status.st_mode))
        return {};
    return hexDigits(
        hashList<std::int64_t>({status.st_size, std::int64_t(status.st_ino), status.st_mtim.tv_sec,
                                status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec}));
}

std::shared_ptr<const Model> ModelLibrary::load(const Shape& shape, const std::stop_token& stop) {
    requireMeshFile(shape);
    const std::string stamp = fileStamp(shape);
    const bool isMesh = shape.type == ShapeType::Mesh;
    if (auto known = find(shape, stamp))
        return known;

    const auto file =
        isMesh ? read(shape, stamp, wholeOf(shape) != shape, stop) : std::make_shared<const MeshFile>();
    auto model =
        std::make_shared<Model>(isMesh ? buildModel(shape, *file) : Model{makePrimitive(shape), {}, {}, 0});
    model->bounds = model->surface.mesh.bounds();
    const std::scoped_lock lock(_mutex);
    if (_entries.size() >= kCacheCapacity) {
        const auto unused =
            std::ranges::find_if(_entries, [](const Entry& entry) { return entry.model.use_count() == 1; });
        if (unused != _entries.end())
            _entries.erase(unused);
    }
    _entries.push_back({shape, withCompanions(stamp, *file), model});
    return model;
}

std::shared_ptr<const MeshFile> ModelLibrary::read(const Shape& shape, const std::string& stamp, bool keep,
                                                   const std::stop_token& stop) {
    const Shape whole = wholeOf(shape);
    {
        const std::scoped_lock lock(_mutex);
        std::erase_if(_files, [&](const KeptFile& kept) {
            return kept.shape == whole && !isCurrent(kept.stamp, stamp);
        });
        if (const auto kept = std::ranges::find(_files, whole, &KeptFile::shape); kept != _files.end())
            return kept->file;
    }
    auto file = std::make_shared<const MeshFile>(importMesh(whole, stop));
    if (const std::scoped_lock lock(_mutex); keep) {
        if (_files.size() >= kMostKeptFiles)
            _files.erase(_files.begin());
        _files.push_back({whole, withCompanions(stamp, *file), file});
    }
    return file;
}

std::shared_ptr<const PartTree> ModelLibrary::loadParts(const Shape& shape, const std::stop_token& stop) {
    requireMeshFile(shape);
    if (auto known = peekParts(shape))
        return known;
    const auto file = read(shape, fileStamp(shape), true, stop);
    return {file, &file->partTree};
}

std::shared_ptr<const PartTree> ModelLibrary::peekParts(const Shape& shape) {
    const Shape whole = wholeOf(shape);
    const std::string stamp = fileStamp(shape);
    const std::scoped_lock lock(_mutex);
    for (const Entry& entry : _entries)
        if (wholeOf(entry.shape) == whole && isCurrent(entry.stamp, stamp))
            return {entry.model, &entry.model->partTree};
    return nullptr;
}

std::shared_ptr<const Model> ModelLibrary::peek(const Shape& shape) {
    return shape.type == ShapeType::Mesh ? find(shape, fileStamp(shape)) : load(shape);
}

std::shared_ptr<const Model> ModelLibrary::find(const Shape& shape, const std::string& stamp) {
    const std::scoped_lock lock(_mutex);
    for (const Entry& entry : _entries)
        if (entry.shape == shape && isCurrent(entry.stamp, stamp))
            return entry.model;
    return nullptr;
}

void requireMeshFile(const Shape& shape) {
    if (shape.type != ShapeType::Mesh)
        return;
    if (shape.file.empty())
        throw InputError("its shape is a mesh, but names no file");
    if (stampOf(shape.file).empty())
        throw InputError("the mesh " + inQuotes(shape.file) +
                         " is missing; its path is relative to the scene file");
}

} // namespace brisance
