#include "core/simulation/Checkpoint.h"

#include "core/cache/KeptCheckpoints.h"
#include "core/scene/Validation.h"
#include "core/simulation/StateFields.h"

#include <tbb/parallel_for.h>

namespace brisance {

BRISANCE_FIELDS(CheckpointMark, frame, probeBytes, solverSeconds)
BRISANCE_FIELDS(VoxelGrid, origin, voxel, cells)

namespace {

/// A checkpoint of another layout or solver is ignored.
constexpr std::uint64_t kCheckpointLayout = layoutOf<SimulationState>() ^ layoutOf<CheckpointMark>() ^
                                            (sizeof(Brick) + sizeof(FireBrick) + kSolverVersion);
/// Before it are the length of the head, and the head. From it, each brick has a block of gas and one of
/// fire.
constexpr std::size_t kFirstGasBlock = 2;

} // namespace

void saveCheckpoint(const Path& file, std::uint64_t seal, const SimulationState& state,
                    const CheckpointMark& mark) {
    const std::vector<int> bricks = state.gas.activeBricks();
    ByteWriter head;
    head.put(kCheckpointLayout);
    saveFields(head, VoxelGrid(state.gas.layout()));
    saveFields(head, mark);
    saveFields(head, state);
    head.putList(bricks);
    // Solids and particles are mostly floats too.
    head.bytes().resize((head.bytes().size() + sizeof(float) - 1) / sizeof(float) * sizeof(float));
    const std::uint64_t headBytes = head.bytes().size();
    std::vector<std::string> blocks(kFirstGasBlock + 2 * bricks.size());
    blocks[0] = bytesOf(&headBytes);
    blocks[1] = packFloats(head.bytes(), sizeof(float));
    tbb::parallel_for(std::size_t(0), bricks.size(), [&](std::size_t i) {
        blocks[kFirstGasBlock + 2 * i] = packFloats(bytesOf(state.gas.brick(bricks[i])), sizeof(float));
        if (const FireBrick* fire = state.gas.fire(bricks[i]))
            blocks[kFirstGasBlock + 2 * i + 1] = packFloats(bytesOf(fire), sizeof(float));
    });
    writeSealedFile(file, seal, {blocks.begin(), blocks.end()});
}

std::optional<CheckpointMark> loadCheckpoint(const Path& file, std::uint64_t seal, SimulationState& state) {
    try {
        const SealedFile sealed(file, seal);
        if (sealed.block(0).size() != sizeof(std::uint64_t))
            return {};
        std::string headBytes(ByteReader(sealed.block(0)).get<std::uint64_t>(), '\0');
        unpackFloats(sealed.block(1), sizeof(float), std::as_writable_bytes(std::span(headBytes)));
        ByteReader head(headBytes);
        if (head.get<std::uint64_t>() != kCheckpointLayout)
            return {};
        // A growing domain may have moved its box.
        VoxelGrid region;
        loadFields(head, region);
        if (region.voxel != state.gas.layout().voxel || region.cells.minCoeff() < 1 ||
            region.cells.cast<double>().prod() > kMaxCells)
            return {};
        state.gas = GasGrid(region, state.gas.atmosphere().air(), state.gas.boundaries(), state.gas.burns());
        const std::size_t boundaryValues = state.gas.boundaryVelocities().size();
        CheckpointMark mark;
        loadFields(head, mark);
        loadFields(head, state);
        const auto bricks = head.getList<int>();
        const auto isOutside = [&](int index) {
            return index < 0 || index >= state.gas.layout().brickCount();
        };
        if (state.gas.boundaryVelocities().size() != boundaryValues || std::ranges::any_of(bricks, isOutside))
            return {};
        state.gas.activate(bricks);
        tbb::parallel_for(std::size_t(0), bricks.size(), [&](std::size_t i) {
            unpackFloats(sealed.block(kFirstGasBlock + 2 * i), sizeof(float),
                         std::as_writable_bytes(std::span(state.gas.brick(bricks[i]), 1)));
            if (FireBrick* fire = state.gas.fire(bricks[i]))
                unpackFloats(sealed.block(kFirstGasBlock + 2 * i + 1), sizeof(float),
                             std::as_writable_bytes(std::span(fire, 1)));
        });
        return mark;
    } catch (const Error&) {
        return {};
    }
}

} // namespace brisance
