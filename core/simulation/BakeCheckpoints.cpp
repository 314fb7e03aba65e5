#include "core/simulation/BakeCheckpoints.h"

namespace brisance {

BakeCheckpoints::BakeCheckpoints(CacheWriter& cache, Simulation& simulation, const BakeOptions& options)
    : _cache(cache), _simulation(simulation), _options(options), _kept(cache.folder()) {
    for (const KeptCheckpoints::Entry& entry : _kept.list())
        _untried.emplace(entry.place, Source{_kept.fileOf(entry), cache.manifest()->sealAt(entry.place)});
    if (SimulationState state = SimulationState::stillAir(simulation.stage());
        loadCheckpoint(cache.checkpointFile(), cache.fingerprint(), state)) {
        _recentTime = state.clock.time;
        _untried.emplace(_recentTime, Source{cache.checkpointFile(), cache.fingerprint()});
    }
}

bool BakeCheckpoints::hasAnyBetween(double after, double before) const {
    const auto first = _untried.upper_bound(after);
    return first != _untried.end() && first->first < before;
}

std::optional<CheckpointMark> BakeCheckpoints::restoreBefore(double time) {
    while (!_untried.empty() && _untried.begin()->first < time) {
        const auto latest = _untried.extract(std::prev(_untried.lower_bound(time)));
        if (latest.key() < _simulation.clock().time)
            return {};
        const auto& [file, seal] = latest.mapped();
        SimulationState state = SimulationState::stillAir(_simulation.stage());
        const std::optional<CheckpointMark> mark = loadCheckpoint(file, seal, state);
        if (const auto probeLength = mark ? _cache.probeLengthAfter(state.clock.steps) : std::nullopt) {
            _simulation.restore(state);
            _simulation.takeReadings();
            _cache.rewindProbes(*probeLength);
            return mark;
        }
        // Or it would seem usable once probes.csv has grown again, whichever run wrote that.
        std::filesystem::remove(file);
        if (file == _cache.checkpointFile())
            _recentTime = 0;
    }
    return {};
}

void BakeCheckpoints::dropLater() {
    _untried.clear();
    if (std::exchange(_recentTime, 0) > _simulation.lastStart().clock.time)
        std::filesystem::remove(_cache.checkpointFile());
}

void BakeCheckpoints::saveIfDue(const CheckpointMark& mark) {
    const auto frame = int(mark.frame + 1);
    if (frame > 0 && _sinceRecent.seconds() >= _options.checkpointSeconds)
        saveRecent(mark);
    if (KeptCheckpoints::isDue(_simulation.stage(), frame))
        keep(mark);
}

void BakeCheckpoints::saveForStop(const CheckpointMark& mark) {
    saveRecent(mark);
    keep(mark);
}

void BakeCheckpoints::finish() {
    std::filesystem::remove(_cache.checkpointFile());
    thin();
}

void BakeCheckpoints::saveRecent(const CheckpointMark& mark) {
    if (_simulation.lastStart().clock.time >= _recentTime)
        saveCheckpoint(_cache.checkpointFile(), _cache.fingerprint(), _simulation.lastStart(), mark);
    _sinceRecent.restart();
}

void BakeCheckpoints::keep(const CheckpointMark& mark) {
    if (!_options.keepsCheckpoints)
        return;
    const SimulationState& state = _simulation.lastStart();
    const std::uint64_t seal = _cache.manifest()->sealAt(state.clock.time);
    _kept.add({state.clock.time, mark.solverSeconds, seal},
              [&](const Path& file) { saveCheckpoint(file, seal, state, mark); });
    thin();
}

void BakeCheckpoints::thin() const {
    const Stage& stage = _simulation.stage();
    _kept.thin(expectedFrameBytes(_cache.folder(), Cache::kFrameExtension, stage.scene.time.frames),
               [&](double time) { return likelyEditsBy(stage, time); });
}

} // namespace brisance
