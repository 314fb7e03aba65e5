#include "core/volume/VolumeCodec.h"

#include "core/support/Bytes.h"
#include "core/support/Zstd.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

constexpr std::uint32_t kVolumeFormat = 1;
/// Bricks are compressed together in runs of up to this many.
constexpr int kRunLength = 64;
constexpr int kVolumeCompression = 1;
/// No volume's box holds more bricks, which bounds what a damaged list can ask for.
constexpr double kMostBricksInBox = 1 << 28;

/// A logarithmic code that turns linear near 0: the leading bits of the float |value| + knee.
struct LogCode {
    float knee;
    int mantissaBits;

    std::uint16_t encode(float value) const {
        const int dropped = 23 - mantissaBits;
        const std::int32_t steps = (std::bit_cast<std::int32_t>(std::abs(value) + knee) -
                                    std::bit_cast<std::int32_t>(knee) + (1 << (dropped - 1))) >>
                                   dropped;
        return std::uint16_t(value < 0 ? -steps : steps);
    }
    float decode(std::uint16_t code) const {
        const std::int32_t steps = std::int16_t(code);
        const float size = std::bit_cast<float>(std::bit_cast<std::uint32_t>(knee) +
                                                (std::uint32_t(std::abs(steps)) << (23 - mantissaBits))) -
                           knee;
        return steps < 0 ? -size : size;
    }
};

/// Densities are good to 1.6%, which no picture shows. Brightness is steep in temperature, so that gets 0.2%.
constexpr LogCode kDensityCode{0x1p-10F, 5};
constexpr LogCode kHeatCode{0x1p10F, 8};
constexpr LogCode kFlameCode{0x1p-1F, 4};
constexpr LogCode kVelocityCode{0x1p0F, 5};

constexpr std::size_t kValuesInBrick = 4 * BrickSet::kVoxels + 3 * VolumeBrick::kVelocities;

/// Each code becomes its difference from the plane below, with the sign in the lowest bit.
template <std::size_t Count>
void packField(const std::array<float, Count>& values, float zero, LogCode code, std::uint8_t* low,
               std::uint8_t* high) {
    constexpr std::size_t plane = Count == BrickSet::kVoxels ? 64 : 16;
    std::array<std::uint16_t, Count + plane> codes{};
    for (std::size_t i = 0; i < Count; ++i)
        codes[plane + i] = code.encode(values[i] - zero);
    std::array<std::uint8_t, Count> lows;
    std::array<std::uint8_t, Count> highs;
    for (std::size_t i = 0; i < Count; ++i) {
        const auto change = std::int16_t(codes[plane + i] - codes[i]);
        const auto folded = std::uint16_t((std::uint16_t(change) << 1) ^ (change >> 15));
        lows[i] = std::uint8_t(folded);
        highs[i] = std::uint8_t(folded >> 8);
    }
    std::ranges::copy(lows, low);
    std::ranges::copy(highs, high);
}

template <std::size_t Count>
void unpackField(std::array<float, Count>& values, float zero, LogCode code, const std::uint8_t* low,
                 const std::uint8_t* high) {
    constexpr std::size_t plane = Count == BrickSet::kVoxels ? 64 : 16;
    std::array<std::uint16_t, Count + plane> codes{};
    for (std::size_t i = 0; i < Count; ++i) {
        const auto folded = std::uint16_t(low[i] | high[i] << 8);
        codes[plane + i] = std::uint16_t(codes[i] + ((folded >> 1) ^ -(folded & 1)));
    }
    for (std::size_t i = 0; i < Count; ++i)
        values[i] = zero + code.decode(codes[plane + i]);
}

/// Calls visit(values, the value whose code is 0, code, where its bytes are) for each field of the run's
/// brick `slot`. A field's values for the whole run lie together.
template <class Brick, class Visit>
void forEachField(Brick& brick, float airTemperature, std::size_t slot, const Visit& visit) {
    std::size_t start = 0;
    const auto next = [&](auto& values, float zero, LogCode code) {
        visit(values, zero, code, start + slot * values.size());
        start += kRunLength * values.size();
    };
    next(brick.smoke, 0, kDensityCode);
    next(brick.temperature, airTemperature, kHeatCode);
    next(brick.flame, 0, kFlameCode);
    next(brick.dust, 0, kDensityCode);
    for (auto& component : brick.velocity)
        next(component, 0, kVelocityCode);
}

/// A run is all its low bytes and then all its high ones.
constexpr std::size_t kRunValues = kRunLength * kValuesInBrick;

} // namespace

std::vector<std::string> encodeVolume(const SparseVolume& placing, const BrickSet& set,
                                      const std::function<bool(int, VolumeBrick&)>& describe) {
    const int runs = (set.size() + kRunLength - 1) / kRunLength;
    std::vector<std::string> blocks(1 + runs);
    std::vector<std::vector<Vec3i>> kept(runs);
    tbb::parallel_for(0, runs, [&](int run) {
        std::vector<std::uint8_t> bytes(2 * kRunValues);
        VolumeBrick brick;
        for (int index = run * kRunLength; index < std::min(set.size(), (run + 1) * kRunLength); ++index) {
            if (!describe(index, brick))
                continue;
            forEachField(brick, placing.airTemperature, kept[run].size(),
                         [&](const auto& values, float zero, LogCode code, std::size_t at) {
                             packField(values, zero, code, &bytes[at], &bytes[kRunValues + at]);
                         });
            kept[run].push_back(set[index]);
        }
        blocks[1 + run] = zstd::compress(bytes, kVolumeCompression);
    });
    ByteWriter head;
    head.put(kVolumeFormat);
    head.put(placing.origin);
    head.put(placing.voxel);
    head.put(placing.airTemperature);
    for (const std::vector<Vec3i>& run : kept)
        head.putList(run);
    blocks[0] = std::move(head.bytes());
    return blocks;
}

SparseVolume decodeVolume(const std::function<std::string_view(std::size_t)>& block) {
    const auto damaged = [] { return Error("A refined frame is damaged. Bake the scene again."); };
    ByteReader head(block(0));
    if (head.get<std::uint32_t>() > kVolumeFormat)
        throw Error("A refined frame is from a newer Brisance.");
    SparseVolume volume;
    volume.origin = head.get<Vec3>();
    volume.voxel = head.get<double>();
    volume.airTemperature = head.get<float>();
    std::vector<Vec3i> bricks;
    std::vector<std::size_t> starts{0};
    Box box;
    while (!head.atEnd()) {
        const std::vector<Vec3i> run = head.getList<Vec3i>();
        if (run.size() > kRunLength)
            throw damaged();
        for (const Vec3i& brick : run)
            box.extend(bricks.emplace_back(brick).cast<double>());
        starts.push_back(bricks.size());
    }
    if (!(volume.voxel > 0) || (!box.isEmpty() && (box.sizes() + Vec3::Ones()).prod() > kMostBricksInBox))
        throw damaged();
    volume.bricks.resize(bricks.size());
    volume.set = BrickSet(std::move(bricks));
    tbb::parallel_for(std::size_t(1), starts.size(), [&](std::size_t run) {
        static thread_local std::vector<std::uint8_t> bytes(2 * kRunValues);
        if (!zstd::decompress(block(run), bytes))
            throw damaged();
        for (std::size_t index = starts[run - 1]; index < starts[run]; ++index)
            forEachField(volume.bricks[index], volume.airTemperature, index - starts[run - 1],
                         [&](auto& values, float zero, LogCode code, std::size_t at) {
                             unpackField(values, zero, code, &bytes[at], &bytes[kRunValues + at]);
                         });
    });
    return volume;
}

} // namespace brisance
