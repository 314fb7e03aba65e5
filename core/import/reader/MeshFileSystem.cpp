#include "core/import/reader/MeshFileSystem.h"

#include "core/import/MeshImport.h"
#include "core/support/Bytes.h"
#include "core/support/Text.h"

#include <assimp/MemoryIOWrapper.h>
#include <fstream>
#include <set>

namespace brisance {

namespace {

// How far the sandbox's limits rise for each byte opened. Generous, since compressed formats expand.
constexpr double kSecondsPerByte = 4e-6;
constexpr double kMemoryPerByte = 200;

// A binary STL: a comment, the count of triangles, and then each triangle.
constexpr std::size_t kStlCommentBytes = 80;
constexpr std::size_t kStlHeaderBytes = kStlCommentBytes + sizeof(std::uint32_t);
constexpr std::uintmax_t kStlTriangleBytes = 50;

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
        if (obj[dot - 1] != ' ' && obj[dot - 1] != '\t')
            continue;
        // The lines of objects, groups, materials and their libraries hold names.
        if (const char keyword = obj[obj.find_last_of("\r\n", dot) + 1];
            std::string_view("ogum").find(keyword) == std::string_view::npos) {
            text.append(obj.substr(copied, dot - copied)).push_back('0');
            copied = dot;
        }
    }
    text.append(obj.substr(copied));
    return text;
}

/// The file as text that Assimp can read; nothing if it is that already, or is not text.
std::optional<std::string> normalisedText(const Path& file) {
    static const std::set<std::string> textual{".gltf", ".ply", ".stl", ".fbx", ".off",
                                               ".dxf",  ".ase", ".x3d", ".amf", ".mtl"};
    const std::string extension = lowered(file.extension().string());
    if (extension == ".dae")
        return withoutSpaceAfterTags(decodeText(readFile(file)));
    if (extension == ".obj")
        return withLeadingZeros(decodeText(readFile(file)));
    const std::string header = headerOf(file);
    // A binary STL's comment may hold anything.
    if (textual.contains(extension) && !isBinaryStl(file) &&
        (looksLikeUtf16(header) || header.starts_with("\xEF\xBB\xBF")))
        return decodeText(readFile(file));
    return {};
}

} // namespace

void requireMeshSize(std::uintmax_t size) {
    if (size > kMaxMeshBytes)
        throw InputError("it takes " + formatBytes(double(size)) + ", and the limit is " +
                         formatBytes(kMaxMeshBytes) + "; decimate it");
}

std::string headerOf(const Path& file) {
    std::string header(kStlHeaderBytes, '\0');
    std::ifstream(file, std::ios::binary).read(header.data(), std::streamsize(header.size()));
    return header;
}

bool isBinaryStl(const Path& file) {
    const std::string header = headerOf(file);
    const auto triangles = ByteReader(std::string_view(header).substr(kStlCommentBytes)).get<std::uint32_t>();
    return std::filesystem::file_size(file) == kStlHeaderBytes + kStlTriangleBytes * triangles;
}

std::string_view MeshFileSystem::contents(const Path& file) {
    Entry* entry = open(file);
    if (entry == nullptr)
        throw InputError("it needs " + inQuotes(file.string()) + ", which is missing");
    if (!entry->bytes)
        entry->bytes = readFile(file);
    return *entry->bytes;
}

void MeshFileSystem::replace(const Path& file, std::string bytes) {
    raiseLimits(bytes.size());
    _entries[file.lexically_normal()].bytes = std::move(bytes);
}

std::vector<Path> MeshFileSystem::openedBesides(const Path& named) const {
    std::vector<Path> files;
    for (const auto& [file, entry] : _entries)
        if (entry.isFromDisk && file != named.lexically_normal())
            files.push_back(file);
    return files;
}

bool MeshFileSystem::Exists(const char* name) const {
    return _entries.contains(Path(name).lexically_normal()) || DefaultIOSystem::Exists(name);
}

Assimp::IOStream* MeshFileSystem::Open(const char* name, const char* mode) {
    const Entry* entry = open(name);
    if (entry == nullptr)
        return nullptr;
    if (!entry->bytes)
        return DefaultIOSystem::Open(name, mode);
    return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(entry->bytes->data()),
                                      entry->bytes->size());
}

MeshFileSystem::Entry* MeshFileSystem::open(const Path& file) {
    const Path key = file.lexically_normal();
    if (const auto known = _entries.find(key); known != _entries.end())
        return &known->second;
    std::error_code missing;
    const std::uintmax_t size = std::filesystem::file_size(file, missing);
    if (missing)
        return nullptr;
    requireMeshSize(size);
    raiseLimits(size);
    return &(_entries[key] = {normalisedText(file), true});
}

void MeshFileSystem::raiseLimits(std::uintmax_t fileSize) {
    _limits.add(kSecondsPerByte * double(fileSize), kMemoryPerByte * double(fileSize));
}

} // namespace brisance
