#include "core/geometry/ModelLibrary.h"

#include "core/geometry/MeshRepair.h"
#include "core/geometry/Primitives.h"
#include "core/support/Bytes.h"
#include "core/support/Files.h"
#include "core/support/Text.h"

namespace brisance {
namespace {

constexpr std::size_t kKeptWhenUnused = 32;

/// Changes when the file does. Empty for a primitive or a missing file.
std::string fileStamp(const Shape& shape) {
    std::error_code missing;
    if (shape.type != ShapeType::Mesh || !std::filesystem::is_regular_file(shape.file, missing))
        return {};
    return std::to_string(std::filesystem::file_size(shape.file, missing)) + " " +
           std::to_string(std::filesystem::last_write_time(shape.file, missing).time_since_epoch().count());
}

Model importModel(const Shape& shape) {
    const std::vector<ImportedPart> parts = importMesh(shape);
    const bool animated =
        std::ranges::any_of(parts, [](const ImportedPart& part) { return !part.animation.empty(); });
    Model model;
    TriangleMesh whole;
    for (const ImportedPart& part : parts) {
        whole.append(part.mesh);
        model.contentHash = hashList(part.mesh.triangles, hashList(part.mesh.vertices, model.contentHash));
        for (const AnimationSample& sample : part.animation)
            model.contentHash = hashBytes(bytesOf(&sample.time),
                                          hashBytes(bytesOf(&sample.movedFromRest), model.contentHash));
        if (animated)
            model.animatedParts.push_back({part.name, repairMesh(part.mesh, shape.interior), part.animation});
    }
    std::erase_if(model.animatedParts,
                  [](const Model::Part& part) { return part.surface.mesh.triangles.empty(); });
    model.surface = repairMesh(whole, shape.interior);
    if (model.surface.mesh.triangles.empty())
        throw InputError("cannot import " + inQuotes(shape.file) + ": it has no faces with any area");
    return model;
}

} // namespace

std::shared_ptr<const Model> ModelLibrary::load(const Shape& shape) {
    const std::string stamp = fileStamp(shape);
    const bool isMesh = shape.type == ShapeType::Mesh;
    if (isMesh && shape.file.empty())
        throw InputError("its shape is a mesh, but names no file");
    if (isMesh && stamp.empty())
        throw InputError("the mesh " + inQuotes(shape.file) +
                         " is missing; its path is relative to the scene file");
    if (auto known = find(shape, stamp))
        return known;

    auto model =
        std::make_shared<Model>(isMesh ? importModel(shape) : Model{makePrimitive(shape), {}, {}, 0});
    model->bounds = model->surface.mesh.bounds();
    const std::scoped_lock lock(_mutex);
    if (_entries.size() >= kKeptWhenUnused) {
        const auto unused =
            std::ranges::find_if(_entries, [](const Entry& entry) { return entry.model.use_count() == 1; });
        if (unused != _entries.end())
            _entries.erase(unused);
    }
    _entries.push_back({shape, stamp, model});
    return model;
}

std::shared_ptr<const Model> ModelLibrary::peek(const Shape& shape) {
    return shape.type == ShapeType::Mesh ? find(shape, fileStamp(shape)) : load(shape);
}

std::shared_ptr<const Model> ModelLibrary::find(const Shape& shape, const std::string& stamp) {
    const std::scoped_lock lock(_mutex);
    for (const Entry& entry : _entries)
        if (entry.shape == shape && entry.stamp == stamp)
            return entry.model;
    return nullptr;
}

Shape filledShape(const Charge& charge) {
    Shape shape = charge.shape;
    if (shape.interior == Interior::Automatic)
        shape.interior = Interior::Solid;
    return shape;
}

} // namespace brisance
