#pragma once // Internal: see app/api.

#include "core/scene/Physics.h"

// How bakes are cut into a shot. None of it makes one stale. Keys, labels, ranges and help are in
// ShotParameters.cpp.
namespace brisance {

/// For a start: whatever the shot's first frame is.
inline constexpr double kFirstFrame = -1e9;

struct Playback {
    double speed = 1;
    double start = kFirstFrame; ///< The number of the frame that shows time 0.
    bool operator==(const Playback&) const = default;
};

/// In one shot, with those that its effects place in turn.
inline constexpr std::size_t kMaxEffects = 200;

enum class EffectObjects { All, Moving, None };
enum class EffectDetail { Automatic, Full, Half };

/// Another baked scene, placed in this one. It has no use for its `shape`.
struct Effect : Placed {
    std::string scene; ///< Absolute in memory, as is the next.
    std::string cache; ///< Empty for the one beside its scene.
    double start = kFirstFrame;
    double speed = 1;
    EffectObjects objects = EffectObjects::All;
    EffectDetail detail = EffectDetail::Automatic;
    bool operator==(const Effect&) const = default;
};

/// It has a time or a frame, and kNotGiven for the other.
struct TrackKey {
    double time = kNotGiven; ///< s
    double frame = kNotGiven;
    std::string value; ///< As --set takes it.
    Ease ease = Ease::Smooth;
    bool operator==(const TrackKey&) const = default;
};

struct ParameterTrack {
    std::string key; ///< As --set takes it.
    std::vector<TrackKey> keys{};
    bool operator==(const ParameterTrack&) const = default;
};

} // namespace brisance
