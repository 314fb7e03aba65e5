#include "core/import/reader/MeshReader.h"

#include "core/import/assimp/AssimpCameras.h"
#include "core/import/reader/ColladaRewrite.h"
#include "core/import/reader/FbxRewrite.h"
#include "core/import/reader/GltfRewrite.h"
#include "core/import/reader/ObjRewrite.h"
#include "core/import/reader/VertexLists.h"
#include "core/support/Bytes.h"
#include "core/support/Text.h"

#include <assimp/Importer.hpp>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

namespace brisance {

namespace {

/// Faults for which Assimp would give a misleading cause.
void refuseKnownFaults(const Path& file) {
    if (!std::filesystem::is_regular_file(file))
        throw InputError("it is missing");
    requireMeshSize(std::filesystem::file_size(file));
    const std::string header = headerOf(file);
    if (header.starts_with("Kaydara FBX Binary   "))
        throw InputError("it is damaged: something took it for text, and turned its zero bytes to spaces; "
                         "export it again");
    // A GLB's length follows its signature and version.
    if (header.starts_with("glTF") && ByteReader(std::string_view(header).substr(8)).get<std::uint32_t>() >
                                          std::filesystem::file_size(file))
        throw InputError("it is damaged: it is shorter than its header says; copy or export it again");
}

void rewriteByFormat(Rewrite& rewrite) {
    const std::string extension = lowered(rewrite.file.extension().string());
    if (extension == ".gltf" || headerOf(rewrite.file).starts_with("glTF"))
        rewriteGltf(rewrite);
    else if (extension == ".fbx")
        rewriteFbx(rewrite);
    else if (extension == ".dae")
        rewriteCollada(rewrite);
    else if (extension == ".blend")
        rewrite.warnings.emplace_back("A .blend is read without its animation, skins, shape keys and most "
                                      "modifiers. To keep them, export it as glTF or FBX.");
    else if (extension == ".obj")
        rewriteObj(rewrite);
    if (rewrite.inDoublePrecision)
        rewriteVertexList(rewrite, extension);
}

/// Assimp gives up a whole OBJ for one line of its materials that it does not know. False if it read none.
bool hideMaterialLibraries(Rewrite& rewrite, MeshFileSystem& disk) {
    bool hidden = false;
    for (const Path& file : disk.openedBesides(rewrite.file)) {
        if (!equalsIgnoringCase(file.extension().string(), ".mtl"))
            continue;
        disk.replace(file, "# Left out.\n");
        rewrite.warnings.push_back("The materials in " + inQuotes(file.filename().string()) +
                                   " cannot be read, so plain colours are shown.");
        hidden = true;
    }
    return hidden;
}

/// Assimp catches every exception, and keeps only its words.
const aiScene* unlessOutOfMemory(const Assimp::Importer& importer, const aiScene* scene) {
    if (scene == nullptr && std::string_view(importer.GetErrorString()).ends_with(std::bad_alloc().what()))
        throw std::bad_alloc();
    return scene;
}

ConvertedScene readWithAssimp(const Shape& shape, ResourceLimits& limits, Wanted wanted,
                              bool inDoublePrecision) {
    Assimp::Importer importer;
    auto* const disk = new MeshFileSystem(limits);
    importer.SetIOHandler(disk);
    // Otherwise a file of bones or cameras alone comes back with a made-up mesh.
    importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);

    Rewrite rewrite(shape.file, *disk, inDoublePrecision);
    rewriteByFormat(rewrite);
    const auto read = [&] {
        return unlessOutOfMemory(importer, importer.ReadFile(rewrite.file.string(), 0));
    };
    const aiScene* scene = read();
    if (scene == nullptr && hideMaterialLibraries(rewrite, *disk))
        scene = read();
    if (scene != nullptr) {
        rewrite.vertices.restore(*scene, rewrite.supplement);
        scene = unlessOutOfMemory(importer, importer.ApplyPostProcessing(aiProcess_Triangulate));
    }
    if (scene == nullptr)
        throw InputError(importer.GetErrorString());
    if (scene->mRootNode == nullptr)
        throw InputError("it has no faces");
    if (rewrite.amendScene)
        rewrite.amendScene(*scene);

    ConvertedScene converted;
    if (wanted == Wanted::Meshes)
        converted = convertScene(*scene, shape, rewrite.supplement);
    converted.cameras = camerasOf(*scene, shape, rewrite.supplement);
    // What was not followed of the file's animation may be a camera's.
    for (ImportedCamera& camera : converted.cameras)
        if (camera.animation.size() > 1 || !camera.zoom.empty())
            std::ranges::copy(rewrite.warnings, std::back_inserter(camera.warnings));
    std::ranges::move(rewrite.awaitedFiles, std::back_inserter(converted.textureFiles));
    converted.companions = disk->openedBesides(shape.file);
    converted.warnings.insert(converted.warnings.end(), rewrite.warnings.begin(), rewrite.warnings.end());
    return converted;
}

} // namespace

MeshFile readMeshFile(const Shape& shape, Wanted wanted, ResourceLimits& limits) {
    refuseKnownFaults(shape.file);
    ConvertedScene reading = readWithAssimp(shape, limits, wanted, false);
    if (!reading.needsDoublePrecision)
        return reading;
    try {
        return readWithAssimp(shape, limits, wanted, true);
    } catch (const InputError&) {
        // The file's layout is one that the rewriting does not follow. The first reading stands, with its
        // warning about rounding.
        return reading;
    }
}

} // namespace brisance
