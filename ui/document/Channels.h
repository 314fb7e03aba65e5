#pragma once // Internal: see app/api.

#include "core/scene/ParameterPath.h"
#include "core/scene/ShotTiming.h"

#include <QString>

// Tracks, and the keys of objects, charges and cameras, treated alike. Frames are the shot's, counted from 0.

namespace brisance {

/// Every key of the scene that acts.
std::vector<Item> keysOf(const Scene& scene);
/// The item that a key moves or changes.
Item keyedItem(const Scene& scene, Item key);
double frameOfKey(const Scene& scene, const ShotTiming& timing, Item key);
/// Throws InputError if it cannot stand there.
void moveKey(Scene& scene, const ShotTiming& timing, Item key, double frame);

/// With that one of its numbers changed. A flag or a choice stays as it is.
Value withNumber(Value value, int component, double number);

/// One parameter through a list of keys.
struct Channel {
    QString label;
    Item list; ///< Its first key.
    const Parameter* parameter;
    int components;
    std::function<Vec3(double frame)> at;

    Item keyAt(int position) const { return {list.group, list.index, position}; }
    int keyCount(const Scene& scene) const { return groupOf(list.group).count(scene, list); }
    /// As withNumber, but held within the range.
    void setNumber(Scene& scene, int key, int component, double number) const;
    /// It holds the value that the channel has there.
    void addKey(Scene& scene, const ShotTiming& timing, double frame) const;
};

/// They do not refer to the scene.
std::vector<Channel> channelsOf(const Scene& scene);

} // namespace brisance
