#pragma once // Internal: see app/api.

#include "core/support/Files.h"

#include <optional>
#include <vector>

// The container of frames and checkpoints: a header, blocks of bytes, and a checksum of it all.
namespace brisance {

inline constexpr std::uint32_t kCacheFormat = 2;

void writeSealedFile(const Path& file, std::uint64_t fingerprint,
                     const std::vector<std::string_view>& blocks);

/// The fingerprint in its header, with no check of the rest. None if it is missing, or too short.
std::optional<std::uint64_t> sealOn(const Path& file);

class SealedFile {
public:
    /// Throws Error if the file is missing, damaged, of a newer format, or of another stage.
    SealedFile(const Path& file, std::uint64_t fingerprint);
    SealedFile(const SealedFile&) = delete;
    SealedFile& operator=(const SealedFile&) = delete;

    /// Throws Error if there is no such block.
    std::string_view block(std::size_t index) const;
    const std::vector<std::string_view>& blocks() const { return _blocks; }
    std::size_t byteCount() const { return _bytes.size(); }

private:
    std::string _bytes;
    std::vector<std::string_view> _blocks;
};

} // namespace brisance
