#include "core/cache/KeptCheckpoints.h"

#include "core/support/Bytes.h"
#include "core/support/Text.h"
#include "core/support/Zstd.h"

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <optional>

namespace brisance {
namespace {

/// Shares of the shot's frames: a little before each quarter, and the end. There is seldom room for more.
constexpr std::array kCheckpointShares{0.23, 0.48, 0.73, 1.0};

std::optional<KeptCheckpoints::Entry> checkpointNamed(const Path& file) {
    const std::vector<std::string> parts = split(file.stem().string(), '-');
    std::array<std::uint64_t, 3> bits{};
    if (file.extension() != ".bin" || parts.size() != bits.size())
        return {};
    for (std::size_t i = 0; i < bits.size(); ++i) {
        bits[i] = fromHexDigits(parts[i]);
        if (parts[i] != hexDigits(bits[i]))
            return {};
    }
    return {{std::bit_cast<double>(bits[0]), std::bit_cast<double>(bits[1]), bits[2]}};
}

/// 0 if it has gone.
double bytesIn(const Path& file) {
    std::error_code missing;
    const auto bytes = std::filesystem::file_size(file, missing);
    return missing ? 0 : double(bytes);
}

} // namespace

bool KeptCheckpoints::isDue(const Stage& stage, int frame) {
    const Timing& timing = stage.scene.time;
    const auto actedBy = [&](int index) { return stage.history.fingerprintAt(timing.sampleTime(index)); };
    return actedBy(frame) != actedBy(frame + 1) || std::ranges::any_of(kCheckpointShares, [&](double share) {
               return frame == int(share * (timing.frames - 1));
           });
}

std::vector<KeptCheckpoints::Entry> KeptCheckpoints::list() const {
    // Names begin with the place's bits, which sort as it does.
    std::map<Path, Entry> found;
    std::error_code missing;
    for (const auto& file : std::filesystem::directory_iterator(_folder, missing))
        if (const auto entry = checkpointNamed(file.path()))
            found.emplace(file.path(), *entry);
    std::vector<Entry> entries;
    entries.reserve(found.size());
    for (const auto& [file, entry] : found)
        entries.push_back(entry);
    return entries;
}

Path KeptCheckpoints::fileOf(const Entry& entry) const {
    return _folder /
           (hexDigits(std::bit_cast<std::uint64_t>(entry.place)) + "-" +
            hexDigits(std::bit_cast<std::uint64_t>(entry.work)) + "-" + hexDigits(entry.seal) + ".bin");
}

void KeptCheckpoints::add(const Entry& entry, const std::function<void(const Path&)>& write) const {
    if (entry.place == 0 || std::ranges::count(list(), entry.seal, &Entry::seal) > 0)
        return;
    try {
        createFolder(_folder);
        write(fileOf(entry));
    } catch (const Error&) {
        // The frames matter more, and may still fit.
    }
}

void KeptCheckpoints::removeIf(const std::function<bool(const Entry&)>& test) const {
    std::error_code ignored;
    for (const auto& file : std::filesystem::directory_iterator(_folder, ignored)) {
        const bool isPartial = file.path().extension() == kPartialSuffix;
        if (const auto entry = checkpointNamed(isPartial ? file.path().stem() : file.path());
            entry && (isPartial || test(*entry)))
            std::filesystem::remove(file.path(), ignored);
    }
    // Only if it is empty.
    std::filesystem::remove(_folder, ignored);
}

void KeptCheckpoints::clear() const {
    removeIf([](const Entry&) { return true; });
}

void KeptCheckpoints::thin(double frameBytes, const std::function<double(double)>& editsBy) const {
    const double room = kMostShare * frameBytes;
    // One that is too large alone must not push out the others first.
    removeIf([&](const Entry& entry) { return bytesIn(fileOf(entry)) > room; });
    for (std::vector<Entry> entries = list();;) {
        double total = 0;
        std::vector<double> worth;
        for (std::size_t i = 0; i < entries.size(); ++i) {
            const double bytes = bytesIn(fileOf(entries[i]));
            const double saved = entries[i].work - (i > 0 ? entries[i - 1].work : 0);
            const double next =
                i + 1 < entries.size() ? entries[i + 1].place : std::numeric_limits<double>::infinity();
            worth.push_back(saved * (editsBy(next) - editsBy(entries[i].place)) / (bytes + 1));
            total += bytes;
        }
        if (total <= room)
            return;
        const auto least = entries.begin() + (std::ranges::min_element(worth) - worth.begin());
        removeIf([&](const Entry& entry) { return entry.seal == least->seal; });
        entries.erase(least);
    }
}

double likelyEditsBy(const Stage& stage, double time) {
    const Timing& timing = stage.scene.time;
    const auto& onsets = stage.history.onsets;
    const auto begun = std::ranges::count_if(onsets, [&](const auto& onset) { return onset.time <= time; });
    return (std::isinf(time) ? 2 : std::pow(timing.frameOf(time) / std::max(1, timing.frames - 1), 3)) +
           double(begun) / std::max(1.0, double(onsets.size()) - 1);
}

double expectedFrameBytes(const Path& folder, const Path& extension, int frames) {
    std::map<Path, double> sizes;
    for (const auto& file : std::filesystem::directory_iterator(folder))
        if (file.path().extension() == extension)
            sizes[file.path()] = bytesIn(file.path());
    double total = sizes.empty() ? 0 : sizes.rbegin()->second * std::max(0, frames - int(sizes.size()));
    for (const auto& [file, bytes] : sizes)
        total += bytes;
    return total;
}

// Bytes of one significance are put together. Signs and exponents then pack well, and so do bits rounded off.
std::string packFloats(std::string_view bytes, std::size_t stride) {
    const std::size_t count = bytes.size() / stride;
    std::vector<std::uint8_t> planes(bytes.size());
    for (std::size_t plane = 0; plane < stride; ++plane)
        for (std::size_t i = 0; i < count; ++i)
            planes[plane * count + i] = bytes[i * stride + plane];
    return zstd::compress(planes, 1);
}

void unpackFloats(std::string_view packed, std::size_t stride, std::span<std::byte> bytes) {
    const std::size_t count = bytes.size() / stride;
    std::vector<std::uint8_t> planes(bytes.size());
    if (!zstd::decompress(packed, planes))
        throw Error("A checkpoint is damaged.");
    for (std::size_t plane = 0; plane < stride; ++plane)
        for (std::size_t i = 0; i < count; ++i)
            bytes[i * stride + plane] = std::byte(planes[plane * count + i]);
}

} // namespace brisance
