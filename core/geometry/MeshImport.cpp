#include "core/geometry/MeshImport.h"

#include "core/geometry/AssimpScene.h"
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
#include <optional>
#include <set>

namespace brisance {

namespace {

// Assimp's allowance: this much, and more for each byte that it opens.
constexpr double kReadingSeconds = 3;
constexpr double kReadingSecondsPerByte = 4e-6;
constexpr double kReadingMemory = 2e9;
constexpr double kReadingMemoryPerByte = 200;

void requireMeshSize(std::uintmax_t size) {
    if (size > kMaxMeshBytes)
        throw InputError("it takes " + formatBytes(double(size)) + ", and the limit is " +
                         formatBytes(kMaxMeshBytes) + "; decimate it");
}

std::string headOf(const Path& file) {
    std::string head(84, '\0');
    std::ifstream(file, std::ios::binary).read(head.data(), std::streamsize(head.size()));
    return head;
}

/// Assimp cannot read a Collada number that follows its tag after a space.
std::string withoutSpaceAfterTags(std::string xml) {
    xml.erase(std::unique(xml.begin(), xml.end(),
                          [](char kept, char next) {
                              return kept == '>' && trimmed({&next, 1}).empty();
                          }),
              xml.end());
    return xml;
}

/// Assimp does not count ".5" as a number in an OBJ, and silently drops or misreads its vertex.
std::string withLeadingZeros(std::string_view obj) {
    std::string text;
    text.reserve(obj.size());
    std::size_t copied = 0;
    for (auto dot = obj.find('.', 1); dot != std::string_view::npos; dot = obj.find('.', dot + 1)) {
        if (obj[dot - 1] == ' ' || obj[dot - 1] == '\t') {
            text.append(obj.substr(copied, dot - copied)).push_back('0');
            copied = dot;
        }
    }
    text.append(obj.substr(copied));
    return text;
}

/// The file as Assimp can read it; nothing if it is that already.
std::optional<std::string> plainText(const Path& file, std::uintmax_t size) {
    static const std::set<std::string> textual{".gltf", ".ply", ".stl", ".fbx", ".off",
                                               ".dxf",  ".ase", ".x3d", ".amf"};
    const std::string extension = lowered(file.extension().string());
    if (extension == ".dae")
        return withoutSpaceAfterTags(decodeText(readFile(file)));
    if (extension == ".obj")
        return withLeadingZeros(decodeText(readFile(file)));
    const std::string head = headOf(file);
    // A binary STL's first 80 bytes may hold anything.
    const bool isBinaryStl =
        size == 84 + 50 * std::uintmax_t(ByteReader(std::string_view(head).substr(80)).get<std::uint32_t>());
    if (textual.contains(extension) && !isBinaryStl &&
        (looksLikeUtf16(head) || head.starts_with("\xEF\xBB\xBF")))
        return decodeText(readFile(file));
    return {};
}

/// Assimp's view of the disk: text is UTF-8, and materials, which we have no use for, are never read.
class MeshFileSystem : public Assimp::DefaultIOSystem {
public:
    explicit MeshFileSystem(Allowance& allowance) : _allowance(allowance) {}

    std::vector<Path> openedBesides(const Path& named) const {
        std::vector<Path> files;
        for (const auto& [file, text] : _opened)
            if (file != named.lexically_normal())
                files.push_back(file);
        return files;
    }

    Assimp::IOStream* Open(const char* name, const char* mode) override {
        const Path file = name;
        std::error_code missing;
        const std::uintmax_t size = std::filesystem::file_size(file, missing);
        if (missing || equalsIgnoringCase(file.extension().string(), ".mtl"))
            return nullptr;
        requireMeshSize(size);
        const auto [entry, isNew] = _opened.try_emplace(file.lexically_normal());
        if (isNew) {
            _allowance.add(kReadingSecondsPerByte * double(size), kReadingMemoryPerByte * double(size));
            entry->second = plainText(file, size);
        }
        if (!entry->second)
            return DefaultIOSystem::Open(name, mode);
        const std::string& text = *entry->second;
        return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(text.data()), text.size());
    }

private:
    Allowance& _allowance;
    std::map<Path, std::optional<std::string>> _opened; ///< With the text that stands in for each.
};

/// Faults for which Assimp would give a misleading cause.
void refuseKnownFaults(const Path& file) {
    if (!std::filesystem::is_regular_file(file))
        throw InputError("it is missing");
    requireMeshSize(std::filesystem::file_size(file));
    const std::string head = headOf(file);
    if (head.starts_with("Kaydara FBX Binary   "))
        throw InputError("it is damaged: something took it for text, and turned its zero bytes to spaces; "
                         "export it again");
    if (head.starts_with("glTF") &&
        ByteReader(std::string_view(head).substr(8)).get<std::uint32_t>() > std::filesystem::file_size(file))
        throw InputError("it is damaged: it is shorter than its header says; copy or export it again");
}

MeshFile readWithAssimp(const Shape& shape, Allowance& allowance) {
    Assimp::Importer importer;
    auto* const disk = new MeshFileSystem(allowance);
    importer.SetIOHandler(disk);
    // Otherwise a file of bones or cameras alone comes back with a made-up mesh.
    importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
    refuseKnownFaults(shape.file);
    const aiScene* scene = importer.ReadFile(shape.file, aiProcess_Triangulate);
    if (scene == nullptr)
        throw InputError(importer.GetErrorString());
    if (scene->mRootNode == nullptr)
        throw InputError("it has no faces");
    return {partsOf(*scene, shape), disk->openedBesides(shape.file)};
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

MeshFile importMesh(const Shape& shape) {
    try {
        return unpackMeshFile(
            runContained([&](Allowance& allowance) { return packMeshFile(readWithAssimp(shape, allowance)); },
                         kReadingSeconds, kReadingMemory));

    } catch (const InputError& error) {
        throw InputError("cannot import " + inQuotes(shape.file) + ": " + error.what());
    }
}

std::vector<std::string> meshFilePatterns() {
    std::string patterns;
    Assimp::Importer().GetExtensionList(patterns);
    return split(patterns, ';');
}

} // namespace brisance
