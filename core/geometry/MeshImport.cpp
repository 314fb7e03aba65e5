#include "core/geometry/MeshImport.h"

#include "core/geometry/AssimpScene.h"
#include "core/geometry/MeshFile.h"
#include "core/support/Bytes.h"
#include "core/support/Containment.h"
#include "core/support/Text.h"
#include <assimp/DefaultIOSystem.h>
#include <assimp/Importer.hpp>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fstream>
#include <map>
#include <set>

namespace brisance {

namespace {

// Assimp's allowance: this much, and more for each byte that it opens. Its slowest readers take a tenth of
// it.
constexpr double kReadingSeconds = 10;
constexpr double kReadingSecondsPerByte = 4e-6;
constexpr double kReadingMemory = 2e9;
constexpr double kReadingMemoryPerByte = 200;

/// Whether it is text that starts with a byte-order mark or is in UTF-16, which Assimp cannot read.
bool needsDecoding(const Path& file, std::uintmax_t size) {
    static const std::set<std::string> textual{".obj", ".dae", ".gltf", ".ply", ".stl", ".fbx",
                                               ".off", ".dxf", ".ase",  ".x3d", ".amf"};
    std::string head(84, '\0');
    std::ifstream(file, std::ios::binary).read(head.data(), std::streamsize(head.size()));
    // A binary STL's first 80 bytes may hold anything.
    const bool isBinaryStl =
        size == 84 + 50 * std::uintmax_t(ByteReader(std::string_view(head).substr(80)).get<std::uint32_t>());
    return textual.contains(lowered(file.extension().string())) && !isBinaryStl &&
           (looksLikeUtf16(head) || head.starts_with("\xEF\xBB\xBF"));
}

/// Assimp's view of the disk: text is UTF-8, and materials, which we have no use for, are never read.
class MeshFileSystem : public Assimp::DefaultIOSystem {
public:
    MeshFileSystem(Allowance& allowance, std::set<Path>& opened) : _allowance(allowance), _opened(opened) {}

    Assimp::IOStream* Open(const char* name, const char* mode) override {
        const Path file = name;
        std::error_code missing;
        const std::uintmax_t size = std::filesystem::file_size(file, missing);
        if (missing || equalsIgnoringCase(file.extension().string(), ".mtl"))
            return nullptr;
        if (size > kMaxMeshBytes)
            throw InputError("it takes " + formatBytes(double(size)) + ", and the limit is " +
                             formatBytes(kMaxMeshBytes) + "; decimate it");
        if (_opened.insert(file.lexically_normal()).second)
            _allowance.add(kReadingSecondsPerByte * double(size), kReadingMemoryPerByte * double(size));
        if (!needsDecoding(file, size))
            return DefaultIOSystem::Open(name, mode);
        const std::string& text = _decoded.try_emplace(file, decodeText(readFile(file))).first->second;
        return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(text.data()), text.size());
    }

private:
    Allowance& _allowance;
    std::set<Path>& _opened;
    std::map<Path, std::string> _decoded;
};

MeshFile readWithAssimp(const Shape& shape, Allowance& allowance) {
    std::set<Path> opened;
    Assimp::Importer importer;
    importer.SetIOHandler(new MeshFileSystem(allowance, opened));
    // Otherwise a file of bones or cameras alone comes back with a made-up mesh.
    importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
    const aiScene* scene = importer.ReadFile(shape.file, aiProcess_Triangulate);
    if (scene == nullptr)
        throw InputError(importer.GetErrorString());
    opened.erase(Path(shape.file).lexically_normal());
    return {scene->mRootNode != nullptr ? partsOf(*scene, shape) : std::vector<ImportedPart>(),
            {opened.begin(), opened.end()}};
}

std::string packMeshFile(const MeshFile& file) {
    ByteWriter out;
    out.put(file.companions.size());
    for (const Path& companion : file.companions)
        out.putBlock(companion.string());
    for (const ImportedPart& part : file.parts) {
        out.putBlock(part.name);
        out.putList(part.mesh.vertices);
        out.putList(part.mesh.triangles);
        out.putList(part.animation);
    }
    return std::move(out.bytes());
}

MeshFile unpackMeshFile(std::string_view bytes) {
    ByteReader in(bytes);
    MeshFile file;
    for (auto left = in.get<std::size_t>(); left > 0; --left)
        file.companions.emplace_back(in.getBlock());
    while (!in.atEnd())
        file.parts.push_back({std::string(in.getBlock()),
                              {in.getList<Vec3>(), in.getList<Triangle>()},
                              in.getList<AnimationSample>()});
    return file;
}

} // namespace

MeshFile readMeshFile(const Shape& shape) {
    try {
        MeshFile file = unpackMeshFile(
            runContained([&](Allowance& allowance) { return packMeshFile(readWithAssimp(shape, allowance)); },
                         kReadingSeconds, kReadingMemory));
        if (file.parts.empty())
            throw InputError("it has no faces");
        return file;
    } catch (const InputError& error) {
        throw InputError("cannot import " + inQuotes(shape.file) + ": " + error.what());
    }
}

std::vector<ImportedPart> importMesh(const Shape& shape) {
    return readMeshFile(shape).parts;
}

std::vector<std::string> meshFilePatterns() {
    std::string patterns;
    Assimp::Importer().GetExtensionList(patterns);
    return split(patterns, ';');
}

} // namespace brisance
