#pragma once // Internal: see app/api.

#include "core/scene/Tracks.h"

// Setting and removing the keys of tracks. A frame is the shot's, counted from 0.
namespace brisance {

/// The frame that a key stands at.
double frameOfKey(const TrackKey& key, const ShotTiming& timing);
/// Moves it there. It keeps to time or to frames, as it did.
void moveKey(TrackKey& key, const ShotTiming& timing, double frame);
/// The place of the parameter's key at that frame in its track's list, if it has one.
std::optional<int> keyAtFrame(const Scene& scene, const ParameterPath& path, double frame);

/// Gives the parameter a key at that frame, with that value, and a track if it has none.
void setKey(Scene& scene, const ParameterPath& path, double frame, const Value& value);
/// With its last key goes the track, and the parameter keeps that key's value.
void removeKey(Scene& scene, int track, int key);

/// Shows `change` the scene as it is at that frame. Whatever keyed value it changes gets a key there. It must
/// not add or remove items.
void changeAtFrame(Scene& scene, double frame, const std::function<void(Scene&)>& change);

/// After an edit, tracks follow their items' new names, and go with those that were deleted.
void followItems(const Scene& before, Scene& after);
/// The item of `to` that was or became this one of `from`: by its name, or else, if its list is as long, its
/// place.
std::optional<Item> counterpartOf(const Scene& from, Item item, const Scene& to);

} // namespace brisance
