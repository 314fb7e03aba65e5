#pragma once // Internal: see app/api.

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

// File access that reports every failure as an Error naming the file.
namespace brisance {

using Path = std::filesystem::path;

std::string readFile(const Path& file);
void createFolder(const Path& folder);
void appendToFile(const Path& file, std::string_view bytes);

enum class Durability {
    Process, ///< Survives a kill. For files that carry a checksum and can be made again.
    Power,   ///< Also flushed to the disk. For what the artist authored.
};

/// The file either keeps its old contents or gets all of the new ones.
void replaceFile(const Path& file, std::string_view bytes, Durability durability = Durability::Process);
/// As above, for a library that wants a stream. The stream is checked after `write` returns.
void replaceFile(const Path& file, const std::function<void(std::ostream&)>& write,
                 Durability durability = Durability::Process);

/// What replaceFile appends to a name until the file is whole.
inline constexpr std::string_view kPartialSuffix = ".partial";

} // namespace brisance
