#include "core/simulation/Checkpoint.h"

#include "core/cache/SealedFile.h"
#include "core/scene/Validation.h"
#include "core/simulation/StateFields.h"

namespace brisance {

BRISANCE_FIELDS(CheckpointMark, frame, probeBytes, solverSeconds)
BRISANCE_FIELDS(VoxelGrid, origin, voxel, cells)

namespace {

/// A checkpoint of another layout or solver is ignored.
constexpr std::uint64_t kCheckpointLayout = layoutOf<SimulationState>() ^ layoutOf<CheckpointMark>() ^
                                            (sizeof(Brick) + sizeof(FireBrick) + kSolverVersion);

} // namespace

void saveCheckpoint(const CacheWriter& cache, const SimulationState& state, const CheckpointMark& mark) {
    const std::vector<int> bricks = state.gas.activeBricks();
    ByteWriter head;
    head.put(kCheckpointLayout);
    saveFields(head, VoxelGrid(state.gas.layout()));
    saveFields(head, mark);
    saveFields(head, state);
    head.putList(bricks);
    std::vector<std::string_view> blocks{head.bytes()};
    for (const int index : bricks)
        blocks.push_back(bytesOf(state.gas.brick(index)));
    for (std::size_t i = 0; state.gas.burns() && i < bricks.size(); ++i)
        blocks.push_back(bytesOf(state.gas.fire(bricks[i])));
    writeSealedFile(cache.checkpointFile(), cache.fingerprint(), blocks);
}

std::optional<CheckpointMark> loadCheckpoint(const CacheWriter& cache, SimulationState& state) {
    try {
        const SealedFile file(cache.checkpointFile(), cache.fingerprint());
        ByteReader head(file.block(0));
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
        for (std::size_t i = 0; i < bricks.size(); ++i)
            *state.gas.brick(bricks[i]) = ByteReader(file.block(i + 1)).get<Brick>();
        for (std::size_t i = 0; state.gas.burns() && i < bricks.size(); ++i)
            *state.gas.fire(bricks[i]) = ByteReader(file.block(bricks.size() + i + 1)).get<FireBrick>();
        return mark;
    } catch (const Error&) {
        return {};
    }
}

} // namespace brisance
