#include "core/import/MeshImport.h"

#include "core/import/MeshReaderPath.h"
#include "core/import/MeshReaderProtocol.h"
#include "core/support/Error.h"
#include "core/support/Sandbox.h"
#include "core/support/Text.h"

#include <assimp/Importer.hpp>

namespace brisance {

namespace {

/// Assimp knows the layout of Blender's files up to about version 2.9. On later ones it fails in many ways,
/// none of which tells the artist anything.
std::string explainFailure(const Path& file, const std::string& cause) {
    std::error_code missing;
    if (!equalsIgnoringCase(file.extension().string(), ".blend") ||
        !std::filesystem::is_regular_file(file, missing))
        return cause;
    return "only plain meshes in the files of Blender 2 can be read; in Blender, export it as glTF or FBX, "
           "and import that";
}

} // namespace

MeshFile importMesh(const Shape& shape) {
    return importMesh(shape, {});
}

MeshFile importMesh(const Shape& shape, const std::stop_token& stop) {
    try {
        return decodeMeshReply(runInSandbox(meshReaderPath(), encodeMeshRequest(shape), stop));
    } catch (const InputError& error) {
        throw InputError("cannot import " + inQuotes(shape.file) + ": " +
                         explainFailure(shape.file, error.what()));
    }
}

MeshFile importCameras(const Path& file, const std::stop_token& stop) {
    Shape shape;
    shape.file = file.string();
    try {
        return decodeMeshReply(
            runInSandbox(meshReaderPath(), encodeMeshRequest(shape, Wanted::Cameras), stop));
    } catch (const InputError& error) {
        throw InputError("cannot import " + inQuotes(shape.file) + ": " + explainFailure(file, error.what()));
    }
}

std::vector<std::string> meshFilePatterns() {
    std::string patterns;
    Assimp::Importer().GetExtensionList(patterns);
    return split(patterns, ';');
}

} // namespace brisance
