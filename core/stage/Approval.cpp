#include "core/stage/Approval.h"

#include "core/scene/Bursts.h"
#include "core/scene/KeyEdits.h"
#include "core/scene/ShotTiming.h"
#include "core/stage/SceneHistory.h"
#include "core/support/Bytes.h"
#include "core/support/Error.h"

namespace brisance {
namespace {

/// Meshes count by their files' names here. A bake finds out if one has been rewritten.
EventHistory historyByNames(Scene scene) {
    Tracks(scene).applyPhysics(scene, 0);
    std::uint64_t objects = 0;
    for (const Object& object : scene.objects)
        objects = hashBytes(object.shape.file, objects);
    return historyOf(scene, objects, [&](Item item) {
        return hashBytes(std::get<std::string>(groupOf(item.group).find("shape.file")->get(scene, item)));
    });
}

/// Its track's, or one for its value.
std::vector<TrackKey> keysOf(const Scene& scene, const ParameterPath& path) {
    if (const ParameterTrack* track = trackOf(scene, path))
        return track->keys;
    return {{.time = 0, .value = keyText(*path.parameter, path.parameter->get(scene, path.item))}};
}

std::string textAt(Scene scene, const ParameterPath& path, double time) {
    Tracks(scene).applyPhysics(scene, time);
    return keyText(*path.parameter, path.parameter->get(scene, path.item));
}

/// The old keys up to the boundary, and the new ones from there. If the edit was all beyond it, they start
/// from the old value; otherwise there is a step.
void spliceKeys(const Scene& before, const ParameterPath& old, Scene& after, const ParameterPath& path,
                double boundary) {
    std::vector<TrackKey> keys = keysOf(before, old);
    std::vector<TrackKey> later = keysOf(after, path);
    if (keys == later)
        return;
    std::vector<TrackKey> edited;
    const auto isEarly = [&](const TrackKey& key) { return key.time <= boundary; };
    std::ranges::copy_if(later, std::back_inserter(edited), isEarly);
    std::erase_if(later, isEarly);
    std::erase_if(keys, std::not_fn(isEarly));
    const std::string first =
        edited == keys || edited.empty() ? textAt(before, old, boundary) : textAt(after, path, boundary);
    std::erase_if(keys, [&](const TrackKey& key) { return key.time == boundary; });
    if (keys.empty())
        keys.push_back({.time = 0, .value = textAt(before, old, 0)});
    keys.push_back({.time = boundary, .value = first, .ease = Ease::Step});
    keys.insert(keys.end(), later.begin(), later.end());
    const std::string key = keyOf(after, path);
    std::erase_if(after.tracks, [&](const ParameterTrack& track) { return track.key == key; });
    after.tracks.push_back({key, std::move(keys)});
    path.parameter->store(after, path.item, old.parameter->get(before, old.item));
}

void postponeEdit(const Scene& before, Scene& after, double boundary) {
    for (const Item item : itemsOf(after)) {
        const std::optional<Item> old = counterpartOf(after, item, before);
        if (!old && item.group == GroupId::Charges)
            after.charges[item.index].delay = std::max(after.charges[item.index].delay, boundary);
        if (!old && item.group == GroupId::Forces)
            after.forces[item.index].from = std::max(after.forces[item.index].from, boundary);
        for (const Parameter& parameter : groupOf(item.group).parameters)
            if (old && exists(before, *old) && parameter.affectsBake && parameter.whyUnkeyed == nullptr)
                spliceKeys(before, {*old, &parameter}, after, {item, &parameter}, boundary);
    }
}

} // namespace

int framesUpTo(const Timing& timing, double time) {
    // A time that was typed may fall just short of its frame's.
    constexpr double slack = 1e-3;
    return int(std::clamp(std::floor(timing.frameOf(time) + slack) + 1, 0.0, double(timing.frames)));
}

void protectApproved(const Scene& before, Scene& after) {
    const double approved = std::min(before.time.approved, after.time.approved);
    if (approved == kOff)
        return;
    const int frames = framesUpTo(before.time, approved);
    const auto refuse = [&](const char* cause) {
        const ShotTiming timing(before);
        throw InputError("the frames up to " +
                         std::to_string(timing.firstFrame + timing.framesFrom(frames) - 1) +
                         " are approved, and " + cause);
    };
    for (int frame = 0; frame < frames; ++frame)
        if (frame >= after.time.frames || after.time.sampleTime(frame) != before.time.sampleTime(frame))
            refuse("it would change their times. Extend the shot, retime it under Playback, or withdraw the "
                   "approval");
    if (before.refine.factor > 1 && after.refine != before.refine)
        refuse("it would refine them anew. Withdraw the approval first");
    const EventHistory kept = historyByNames(before);
    const auto holds = [&] {
        return !hasCome(kept.firstDifference(historyByNames(after)), before.time.sampleTime(frames - 1));
    };
    if (!holds())
        postponeEdit(before, after, before.time.timeOf(frames - 0.5));
    if (!holds())
        refuse("it would act within them. Withdraw the approval first");
}

} // namespace brisance
