#include "core/refine/FineCheckpoint.h"

#include "core/cache/KeptCheckpoints.h"
#include "core/cache/SealedFile.h"
#include "core/support/Bytes.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

/// Of a float's 23 bits of mantissa, these are rounded off. Eddies are stirred at random anyway.
constexpr int kCarriedBitsDropped = 16;
constexpr int kEddyBitsDropped = 19;
/// Less than these counts as none. They are far below what a frame stores, in the units of Carried, and in
/// m/s.
const Float4 kLeastCarried(1e-6F, 0.05F, 1e-4F, 1e-6F);
constexpr float kLeastEddy = 1e-3F;

void roundOff(FineBrick::Records& records, int bits, const Float4& least) {
    const std::uint32_t half = 1U << (bits - 1);
    for (Float4& record : records)
        for (int i = 0; i < 4; ++i)
            record[i] =
                std::abs(record[i]) < least[i]
                    ? 0
                    : std::bit_cast<float>((std::bit_cast<std::uint32_t>(record[i]) + half) >> bits << bits);
}

} // namespace

void roundForCheckpoint(FineGas& gas) {
    tbb::parallel_for(0, gas.set.size(), [&](int index) {
        roundOff(gas.bricks[index].carried, kCarriedBitsDropped, kLeastCarried);
        roundOff(gas.bricks[index].eddies, kEddyBitsDropped, Float4::Constant(kLeastEddy));
    });
}

void saveFineCheckpoint(const Path& file, std::uint64_t seal, const FineGas& gas, const RefineMark& mark) {
    ByteWriter head;
    head.put(mark);
    head.putList(gas.set.all());
    std::vector<std::string> blocks(1 + gas.set.size());
    blocks[0] = std::move(head.bytes());
    tbb::parallel_for(0, gas.set.size(), [&](int index) {
        blocks[1 + index] = packFloats(bytesOf(&gas.bricks[index]), sizeof(Float4));
    });
    writeSealedFile(file, seal, {blocks.begin(), blocks.end()});
}

std::optional<RefineMark> loadFineCheckpoint(const Path& file, std::uint64_t seal, FineGas& gas) {
    try {
        const SealedFile sealed(file, seal);
        ByteReader head(sealed.block(0));
        const auto mark = head.get<RefineMark>();
        gas.set = BrickSet(head.getList<Vec3i>());
        gas.bricks.resize(gas.set.size());
        tbb::parallel_for(0, gas.set.size(), [&](int index) {
            unpackFloats(sealed.block(1 + index), sizeof(Float4),
                         std::as_writable_bytes(std::span(&gas.bricks[index], 1)));
        });
        return mark;
    } catch (const Error&) {
        return {};
    }
}

} // namespace brisance
