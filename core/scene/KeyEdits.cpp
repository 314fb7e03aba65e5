#include "core/scene/KeyEdits.h"

#include "core/scene/ShotTiming.h"

namespace brisance {
namespace {

/// Keys that are nearer than this many frames are at one frame.
constexpr double kSameFrame = 1e-4;

} // namespace

double frameOfKey(const TrackKey& key, const ShotTiming& timing) {
    return key.frame != kNotGiven ? key.frame - timing.firstFrame : timing.frameOf(key.time);
}

void moveKey(TrackKey& key, const ShotTiming& timing, double frame) {
    if (key.frame != kNotGiven)
        key.frame = timing.firstFrame + frame;
    else
        key.time = std::max(0.0, timing.clockAt(frame));
}

std::optional<int> keyAtFrame(const Scene& scene, const ParameterPath& path, double frame) {
    const ParameterTrack* track = trackOf(scene, path);
    const ShotTiming timing(scene);
    for (int i = 0; track != nullptr && i < int(track->keys.size()); ++i) {
        TrackKey here = track->keys[i];
        moveKey(here, timing, frame);
        if (std::abs(frameOfKey(track->keys[i], timing) - frameOfKey(here, timing)) < kSameFrame)
            return i;
    }
    return {};
}

void setKey(Scene& scene, const ParameterPath& path, double frame, const Value& value) {
    const ShotTiming timing(scene);
    const std::optional<int> there = keyAtFrame(scene, path, frame);
    auto track = std::ranges::find(scene.tracks, keyOf(scene, path), &ParameterTrack::key);
    if (track == scene.tracks.end())
        track = scene.tracks.insert(track, {keyOf(scene, path)});
    if (there) {
        track->keys[*there].value = keyText(path, value);
        return;
    }
    TrackKey key{.value = keyText(path, value)};
    const bool isByFrame =
        track->keys.empty() ? !path.parameter->affectsBake : track->keys[0].frame != kNotGiven;
    (isByFrame ? key.frame : key.time) = 0;
    moveKey(key, timing, frame);
    track->keys.insert(
        std::ranges::find_if(track->keys,
                             [&](const TrackKey& other) { return frameOfKey(other, timing) > frame; }),
        key);
}

void removeKey(Scene& scene, int track, int key) {
    std::vector<TrackKey>& keys = scene.tracks[track].keys;
    if (keys.size() > 1) {
        keys.erase(keys.begin() + key);
        return;
    }
    KeyedParameter(scene, scene.tracks[track]).apply(scene, 0);
    scene.tracks.erase(scene.tracks.begin() + track);
}

void changeAtFrame(Scene& scene, double frame, const std::function<void(Scene&)>& change) {
    if (scene.tracks.empty())
        return change(scene);
    const Tracks tracks(scene);
    const Scene shown = sceneAtFrame(scene, frame);
    Scene changed = shown;
    change(changed);
    // Its keys are found by the names that they had.
    Scene keyed = scene;
    for (const KeyedParameter& track : tracks.all()) {
        const auto& [item, parameter, component] = track.path();
        Value value = parameter->get(changed, item);
        if (keyText(track.path(), value) != keyText(track.path(), parameter->get(shown, item)))
            setKey(keyed, track.path(), frame, value);
        if (component == ParameterPath::kWhole)
            value = parameter->get(scene, item);
        else
            std::get<Vec3>(value)[component] = std::get<Vec3>(parameter->get(scene, item))[component];
        parameter->store(changed, item, value);
    }
    if (keyed.tracks != scene.tracks)
        changed.tracks = std::move(keyed.tracks);
    scene = std::move(changed);
}

std::optional<Item> counterpartOf(const Scene& from, Item item, const Scene& to) {
    const Group& group = groupOf(owningItem(item).group);
    const Parameter* name = group.find("name");
    for (int i = 0; name != nullptr && i < group.count(to, {}); ++i)
        if (name->get(to, {group.id, i}) == name->get(from, owningItem(item)))
            return Item{item.group, i, item.key};
    return !group.isList() || group.count(from, {}) == group.count(to, {}) ? std::optional(item)
                                                                           : std::nullopt;
}

void followItems(const Scene& before, Scene& after) {
    std::vector<ParameterTrack> followed;
    for (ParameterTrack& track : after.tracks) {
        if (std::ranges::count(before.tracks, track.key, &ParameterTrack::key) > 0) {
            ParameterPath path = findParameter(before, track.key);
            const std::optional<Item> item = counterpartOf(before, path.item, after);
            if (!item || !exists(after, *item))
                continue;
            path.item = *item;
            track.key = keyOf(after, path);
        }
        followed.push_back(std::move(track));
    }
    after.tracks = std::move(followed);
}

} // namespace brisance
