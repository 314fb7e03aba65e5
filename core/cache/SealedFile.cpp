#include "core/cache/SealedFile.h"

#include "core/support/Bytes.h"
#include "core/support/Text.h"

#include <fstream>

namespace brisance {
namespace {

struct Header {
    std::array<char, 8> magic{'B', 'R', 'I', 'S', 'A', 'N', 'C', 'E'};
    std::uint32_t format = kCacheFormat;
    std::uint32_t blockCount = 0;
    std::uint64_t fingerprint = 0;
};

} // namespace

void writeSealedFile(const Path& file, std::uint64_t fingerprint,
                     const std::vector<std::string_view>& blocks) {
    replaceFile(file, [&](std::ostream& out) {
        Header header;
        header.blockCount = std::uint32_t(blocks.size());
        header.fingerprint = fingerprint;
        // Gathered into large writes: a frame has hundreds of small blocks.
        constexpr std::size_t kWriteBytes = 256'000;
        ByteWriter pending;
        pending.put(header);
        std::uint64_t checksum = hashBytes(bytesOf(&header));
        for (const std::string_view block : blocks) {
            checksum = hashBytes(block, checksum);
            pending.put<std::uint64_t>(block.size());
            if (pending.bytes().size() + block.size() < kWriteBytes) {
                pending.bytes() += block;
            } else {
                out << pending.bytes() << block;
                pending.bytes().clear();
            }
        }
        pending.put(checksum);
        out << pending.bytes();
    });
}

std::optional<std::uint64_t> sealOn(const Path& file) {
    Header header;
    std::ifstream stream(file, std::ios::binary);
    return stream.read(reinterpret_cast<char*>(&header), sizeof(header)) ? std::optional(header.fingerprint)
                                                                         : std::nullopt;
}

SealedFile::SealedFile(const Path& file, std::uint64_t fingerprint) : _bytes(readFile(file)) {
    try {
        ByteReader reader(_bytes);
        const auto header = reader.get<Header>();
        if (header.magic != Header().magic)
            throw Error("it is not a Brisance cache file");
        if (header.format > kCacheFormat)
            throw Error("it has format " + std::to_string(header.format) + ", from a newer Brisance");
        std::uint64_t checksum = hashBytes(bytesOf(&header));
        for (std::uint32_t i = 0; i < header.blockCount; ++i)
            checksum = hashBytes(_blocks.emplace_back(reader.getBlock()), checksum);
        if (reader.get<std::uint64_t>() != checksum || !reader.atEnd())
            throw Error("it is damaged");
        if (header.fingerprint != fingerprint)
            throw Error("it belongs to another scene");
    } catch (const Error& error) {
        throw Error("Cannot use " + inQuotes(file.string()) + ": " + error.what() +
                    ". Bake the scene again.");
    }
}

std::string_view SealedFile::block(std::size_t index) const {
    if (index >= _blocks.size())
        throw Error("A cache file has fewer blocks than it lists. Bake the scene again.");
    return _blocks[index];
}

} // namespace brisance
