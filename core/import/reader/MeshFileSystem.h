#pragma once // Internal: see app/api.

#include "core/support/Sandbox.h"

#include <assimp/DefaultIOSystem.h>

#include <map>
#include <optional>
#include <vector>

namespace brisance {

/// Throws InputError if a file of that size is too large to read.
void requireMeshSize(std::uintmax_t size);
/// The file's first bytes, padded with zeros: enough to tell its format.
std::string headerOf(const Path& file);
bool isBinaryStl(const Path& file);

/// Assimp's view of the disk: text is UTF-8, and a rewritten file replaces the real one.
class MeshFileSystem : public Assimp::DefaultIOSystem {
public:
    explicit MeshFileSystem(ResourceLimits& limits) : _limits(limits) {}

    /// The bytes that Assimp would get. They stay valid until the file is replaced. Throws InputError.
    std::string_view contents(const Path& file);
    /// Assimp gets these bytes for that path, whether or not there is such a file.
    void replace(const Path& file, std::string bytes);
    /// The files on disk that were read, but for that one.
    std::vector<Path> openedBesides(const Path& named) const;

    bool Exists(const char* name) const override;
    Assimp::IOStream* Open(const char* name, const char* mode) override;

private:
    struct Entry {
        std::optional<std::string> bytes; ///< None while Assimp can read it from the disk.
        bool isFromDisk = false;
    };

    /// Null if there is no such file.
    Entry* open(const Path& file);
    void raiseLimits(std::uintmax_t fileSize);

    ResourceLimits& _limits;
    std::map<Path, Entry> _entries;
};

} // namespace brisance
