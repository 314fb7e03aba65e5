#include "core/scene/ShotParameters.h"

#include "core/scene/ParameterBuilder.h"

namespace brisance {
namespace {

constexpr double kMostFrameNumber = 2e6;
constexpr const char* kSetsTiming = "It decides which frame shows what.";

} // namespace

Group playbackGroup() {
    GroupBuilder g(GroupId::Playback, "playback", "Playback",
                   [](auto& s, Item) -> auto& { return s.playback; });
    g.looksFollow();
    g.add("speed", "Speed", &Playback::speed,
          "The bake is played this many times as fast, with frames made between its own. Key it for a speed "
          "curve.")
        .range(0.01, 100);
    g.add("start", "Starts at frame", &Playback::start,
          "The frame that shows time 0. Before it, the set stands unharmed.")
        .range(-kMostFrameNumber, kMostFrameNumber)
        .asFrame()
        .special(kFirstFrame, "first")
        .unkeyed(kSetsTiming);
    return g.build();
}

Group effectGroup() {
    GroupBuilder g(GroupId::Effects, "effects", "Effect",
                   [](auto& s, Item i) -> auto& { return s.effects[i.index]; });
    g.asList([](auto& s, Item) -> auto& { return s.effects; });
    g.looksFollow();
    g.unkeyedFollow("It holds for the whole shot.");
    g.add("name", "Name", &Effect::name, "Shown in the window and written to exports.");
    g.add("enabled", "Enabled", &Effect::enabled, "Off leaves it out of the shot.");
    g.add("hidden", "Hidden", &Effect::hidden, "In the viewport only.");
    g.add("scene", "Scene", &Effect::scene, "A baked scene, relative to this file. It keeps its own looks.")
        .asFile();
    g.add("cache", "Cache", &Effect::cache, "Its frames. Empty takes the cache beside that scene.").asFile();
    g.add("objects", "Its objects", &Effect::objects,
          "Moving leaves out its fixed set, which this shot may have already.", {"all", "moving", "none"});
    g.add("detail", "Detail", &Effect::detail,
          "Of its smoke in a render. Automatic is full for the two copies of a cache that look largest, and "
          "half for the rest, which saves memory.",
          {"auto", "full", "half"});
    g.heading("Placement");
    g.add("position", "Position", &Effect::position, "Of its scene's origin.").in(Dimension::Length);
    g.add("rotation", "Rotation", &Effect::rotation, "XYZ Euler angles, as in Blender.").in(Dimension::Angle);
    g.add("scale", "Scale", &Effect::scale,
          "Along its own axes. It looks the same, at another size. Negative mirrors it.")
        .range(-1e4, 1e4);
    g.heading("Timing");
    g.unkeyedFollow(kSetsTiming);
    g.add("start", "Starts at frame", &Effect::start, "The frame of this shot that shows its time 0.")
        .range(-kMostFrameNumber, kMostFrameNumber)
        .asFrame()
        .special(kFirstFrame, "first");
    g.add("speed", "Speed", &Effect::speed, "Times that at which its own scene plays.").range(0.01, 100);
    return g.build();
}

Group trackGroup() {
    GroupBuilder g(GroupId::Tracks, "tracks", "Track",
                   [](auto& s, Item i) -> auto& { return s.tracks[i.index]; });
    g.asList([](auto& s, Item) -> auto& { return s.tracks; });
    g.looksFollow();
    g.add("key", "Parameter", &ParameterTrack::key,
          "What it keys, as --set names it. Keys on physics keep only the frames before they act.");
    return g.build();
}

Group trackKeyGroup() {
    GroupBuilder g(GroupId::TrackKeys, "keys", "Key",
                   [](auto& s, Item i) -> auto& { return s.tracks[i.index].keys[i.key]; });
    g.asList([](auto& s, Item i) -> auto& { return s.tracks[i.index].keys; }, GroupId::Tracks);
    g.looksFollow();
    g.unkeyedFollow("It is a part of a key.");
    g.add("time", "Time", &TrackKey::time, "Simulated time.")
        .in(Dimension::Time)
        .range(0, 3600)
        .special(kNotGiven, "none")
        .when([](const TrackKey& key) { return key.frame == kNotGiven; });
    g.add("frame", "Frame", &TrackKey::frame, "In place of a time, for a look.")
        .range(-kMostFrameNumber, kMostFrameNumber)
        .special(kNotGiven, "none")
        .when([](const TrackKey& key) { return key.time == kNotGiven; });
    g.add("value", "Value", &TrackKey::value, "Whatever the parameter takes.").asAnyValue();
    g.add("ease", "Arrives", &TrackKey::ease, kEaseHelp, easeNames());
    return g.build();
}

} // namespace brisance
