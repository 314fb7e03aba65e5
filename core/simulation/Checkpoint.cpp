#include "core/simulation/Checkpoint.h"

#include "core/cache/SealedFile.h"
#include "core/support/Bytes.h"

namespace brisance {
namespace {

/// A checkpoint is the solver's memory as it lies, so it changes with the solver. One of another layout is
/// ignored: the bake starts again, and no frame is lost by it.
constexpr std::uint32_t kLayout = 3;

} // namespace

void saveCheckpoint(const CacheWriter& cache, const SimulationState& state, const CheckpointMark& mark) {
    const std::vector<int> bricks = state.gas.activeBricks();
    ByteWriter head;
    head.put(kLayout);
    head.put(mark);
    head.put(state.clock);
    head.put(state.atStart);
    head.putList(state.fired);
    head.putList(state.particles.tracers.packs);
    head.putList(state.particles.tracers.ids);
    head.putList(state.particles.dust);
    head.put(state.particles.nextDustId);
    head.putList(state.particles.stains);
    head.putList(state.slowPressure);
    head.putList(state.solids.bodies);
    head.putList(state.solids.voxelisedAt);
    head.putList(state.solids.volumes);
    putPieces(head, state.solids.pieces);
    head.putList(state.gas.allYielding());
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
        if (head.get<std::uint32_t>() != kLayout)
            return {};
        const auto mark = head.get<CheckpointMark>();
        state.clock = head.get<Clock>();
        state.atStart = head.get<GasTotals>();
        state.fired = head.getList<double>();
        state.particles = {{head.getList<TracerPack, HugeVector<TracerPack>>(),
                            head.getList<std::uint32_t, HugeVector<std::uint32_t>>()},
                           head.getList<DustPuff>(),
                           head.get<std::uint32_t>(),
                           head.getList<Eigen::Array2f>()};
        state.slowPressure = head.getList<float>();
        state.solids.bodies = head.getList<BodyState>();
        state.solids.voxelisedAt = head.getList<Pose>();
        state.solids.volumes = head.getList<SolidsState::Volume>();
        state.solids.pieces = getPieces(head);
        if (auto yielding = head.getList<float>(); yielding.size() == state.gas.allYielding().size())
            state.gas.allYielding() = std::move(yielding);
        else
            return {};
        const auto bricks = head.getList<int>();
        if (std::ranges::any_of(
                bricks, [&](int index) { return index < 0 || index >= state.gas.layout().brickCount(); }))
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
