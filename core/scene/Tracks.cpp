#include "core/scene/Tracks.h"

#include "core/scene/ShotTiming.h"
#include "core/scene/ValueReader.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <nlohmann/json.hpp>

namespace brisance {
namespace {

/// As KeyedParameter::curves has them. `scratch` lends the parameter a place, so that its range is checked.
std::vector<double> numbersOfKey(Scene& scratch, const ParameterPath& path, const std::string& text) {
    const Parameter& parameter = *path.parameter;
    if (text.empty())
        throw InputError("a key has no value");
    const bool isWhole = path.component == ParameterPath::kWhole;
    parameter.set(
        scratch, path.item,
        readValue(parameter, isWhole ? jsonOfText(text, &parameter) : Json::array({text, text, text})));
    const Value value = parameter.get(scratch, path.item);
    switch (parameter.kind) {
    case Kind::Flag:
        return {std::get<bool>(value) ? 1.0 : 0.0};
    case Kind::Integer:
        return {double(std::get<int>(value))};
    case Kind::Quantity:
        return {std::get<double>(value)};
    case Kind::Vector:
        return {std::get<Vec3>(value).begin(), std::get<Vec3>(value).begin() + (isWhole ? 3 : 1)};
    default:
        return {double(std::ranges::find(parameter.choices, std::get<std::string>(value)) -
                       parameter.choices.begin())};
    }
}

void requirePlace(const TrackKey& key, const ParameterPath& path) {
    if ((key.time == kNotGiven) == (key.frame == kNotGiven))
        throw InputError("each key needs either a time or a frame");
    if (key.frame != kNotGiven && path.parameter->affectsBake)
        throw InputError("the solver knows no frames, so give each key a time");
    if (key.time != kNotGiven && path.item.group == GroupId::Playback)
        throw InputError("it decides when each time is shown, so give each key a frame");
}

bool overlap(const ParameterPath& a, const ParameterPath& b) {
    return a.item == b.item && a.parameter == b.parameter &&
           (a.component == b.component || std::min(a.component, b.component) == ParameterPath::kWhole);
}

} // namespace

KeyedParameter::KeyedParameter(const Scene& scene, const ParameterTrack& track, const ShotTiming* timing) try
    : _path(findParameter(scene, track.key)),
      _isByFrame(
          std::ranges::any_of(track.keys, [](const TrackKey& key) { return key.frame != kNotGiven; })) {
    const Parameter& parameter = *_path.parameter;
    if (parameter.whyUnkeyed != nullptr)
        throw InputError(std::string("it cannot be keyed. ") + parameter.whyUnkeyed);
    const bool onlySteps = parameter.kind == Kind::Flag || parameter.kind == Kind::Choice;
    Scene scratch = scene;
    std::vector<std::vector<Curve::Point>> channels;
    for (const TrackKey& key : track.keys) {
        requirePlace(key, _path);
        const double at = !_isByFrame              ? key.time
                          : key.frame != kNotGiven ? key.frame
                                                   : timing->firstFrame + timing->frameOf(key.time);
        const std::vector<double> numbers = numbersOfKey(scratch, _path, key.value);
        channels.resize(numbers.size());
        for (std::size_t i = 0; i < numbers.size(); ++i)
            channels[i].push_back({at, numbers[i], onlySteps ? Ease::Step : key.ease});
    }
    for (std::vector<Curve::Point>& points : channels)
        _curves.emplace_back(std::move(points));
    const std::vector<Curve::Point>& keys = _curves.front().keys();
    if (const auto twin = std::ranges::adjacent_find(keys, {}, &Curve::Point::at); twin != keys.end())
        throw InputError(
            "two keys are at " +
            (_isByFrame ? "frame " + formatNumber(twin->at) : formatQuantity(twin->at, Dimension::Time)) +
            "; move or remove one");
} catch (const InputError& error) {
    throw InputError("the track of " + inQuotes(track.key) + ": " + error.what());
}

void KeyedParameter::apply(Scene& scene, double at, Item item) const {
    const Parameter& parameter = *_path.parameter;
    Value value = parameter.get(scene, item);
    const double first = _curves.front()(at);
    if (auto* vector = std::get_if<Vec3>(&value))
        for (int i = 0; i < int(_curves.size()); ++i)
            (*vector)[std::max(i, _path.component)] = _curves[i](at);
    else
        value = parameter.kind == Kind::Flag      ? Value(first != 0)
                : parameter.kind == Kind::Integer ? Value(int(std::lround(first)))
                : parameter.kind == Kind::Choice  ? Value(parameter.choices[std::size_t(first)])
                                                  : Value(first);
    parameter.store(scene, item, value);
}

Tracks::Tracks(const Scene& scene) {
    if (scene.tracks.empty())
        return;
    if (scene.tracks.size() > kMaxTracks)
        throw InputError("there are " + std::to_string(scene.tracks.size()) + " tracks; the limit is " +
                         std::to_string(kMaxTracks));
    const ShotTiming timing(scene);
    for (const ParameterTrack& track : scene.tracks) {
        if (track.keys.empty()) {
            findParameter(scene, track.key);
            continue;
        }
        KeyedParameter keyed(scene, track, &timing);
        if (std::ranges::any_of(
                _all, [&](const KeyedParameter& other) { return overlap(other.path(), keyed.path()); }))
            throw InputError("two tracks key " + inQuotes(track.key) + "; join their keys in one");
        _all.push_back(std::move(keyed));
    }
}

void Tracks::applyPhysics(Scene& scene, double time) const {
    for (const KeyedParameter& keyed : _all)
        if (keyed.isPhysics())
            keyed.apply(scene, time);
}

Scene sceneAtFrame(Scene scene, double frame) {
    if (scene.tracks.empty())
        return scene;
    const double time = ShotTiming(scene).timeOf(frame);
    for (const Tracks tracks(scene); const KeyedParameter& keyed : tracks.all())
        keyed.apply(scene, keyed.isByFrame() ? scene.time.firstFrame + frame : time);
    return scene;
}

void nameTracksPlainly(Scene& scene) {
    for (ParameterTrack& track : scene.tracks) {
        try {
            track.key = keyOf(scene, findParameter(scene, track.key));
        } catch (const InputError&) {
            continue;
        }
    }
}

const ParameterTrack* trackOf(const Scene& scene, const ParameterPath& path) {
    if (scene.tracks.empty())
        return nullptr;
    const std::string key = keyOf(scene, path);
    const auto found = std::ranges::find_if(
        scene.tracks, [&](const ParameterTrack& track) { return track.key == key && !track.keys.empty(); });
    return found == scene.tracks.end() ? nullptr : &*found;
}

std::string keyText(const ParameterPath& path, const Value& value) {
    return keyText(*path.parameter,
                   path.component == ParameterPath::kWhole ? value : std::get<Vec3>(value)[path.component]);
}

std::string keyText(const Parameter& parameter, const Value& value) {
    if (const auto* vector = std::get_if<Vec3>(&value))
        return Json::array({vector->x(), vector->y(), vector->z()}).dump();
    const auto* number = std::get_if<double>(&value);
    return number != nullptr ? Json(*number).dump() : parameter.format(value);
}

} // namespace brisance
