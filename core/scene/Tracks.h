#pragma once // Internal: see app/api.

#include "core/scene/Curve.h"
#include "core/scene/ParameterPath.h"

namespace brisance {

class ShotTiming;

inline constexpr std::size_t kMaxTracks = 1000;

/// A track, with its parameter found and its values read.
class KeyedParameter {
public:
    /// It must have keys. `timing` places those that have a time, if others have a frame. Throws InputError
    /// naming the track.
    KeyedParameter(const Scene& scene, const ParameterTrack& track, const ShotTiming* timing = nullptr);

    const ParameterPath& path() const { return _path; }
    bool isPhysics() const { return _path.parameter->affectsBake; }
    /// Whether its curves run over the numbers of frames, and not over time.
    bool isByFrame() const { return _isByFrame; }
    /// One for each of its numbers. A flag is 0 or 1, and a choice is its place in the list.
    const std::vector<Curve>& curves() const { return _curves; }
    /// Gives the parameter its value at that time or frame.
    void apply(Scene& scene, double at) const { apply(scene, at, _path.item); }
    /// The same, for another item of its group.
    void apply(Scene& scene, double at, Item item) const;

private:
    ParameterPath _path;
    bool _isByFrame = false;
    std::vector<Curve> _curves;
};

/// All of a scene's tracks that have keys.
class Tracks {
public:
    /// Throws InputError naming the track at fault.
    explicit Tracks(const Scene& scene);

    const std::vector<KeyedParameter>& all() const { return _all; }
    /// The scene must have the items of the one that these were read from, in their places.
    void applyPhysics(Scene& scene, double time) const;

private:
    std::vector<KeyedParameter> _all;
};

/// With each keyed parameter as it is at a frame of the shot, counted from 0.
Scene sceneAtFrame(Scene scene, double frame);

/// Rewrites each track's key as keyOf has it. One that names nothing is left for `validate` to refuse.
void nameTracksPlainly(Scene& scene);
/// Null if the parameter has none.
const ParameterTrack* trackOf(const Scene& scene, const ParameterPath& path);
/// A value as a key holds it, to the last bit.
std::string keyText(const Parameter& parameter, const Value& value);
/// Of the whole value, or of the one number of it that the path names.
std::string keyText(const ParameterPath& path, const Value& value);

} // namespace brisance
