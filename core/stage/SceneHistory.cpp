#include "core/stage/SceneHistory.h"

#include "core/scene/Bursts.h"
#include "core/scene/SceneFile.h"
#include "core/scene/Tracks.h"
#include "core/support/Bytes.h"

#include <set>

namespace brisance {
namespace {

/// Ordered by their hashes too, so that the order of the tracks has no say.
using Onsets = std::set<std::pair<double, std::uint64_t>>;

/// A gradual change has done nothing yet at its first instant, nor at a frame whose time was rounded up from
/// that.
double justAfter(double time) {
    return time * (1 + 2e-9) + 1e-12;
}

/// Of the parameter, and of those beside it that a signature leaves out, since its keys may bring them into
/// play.
std::uint64_t hashOfPath(const Scene& scene, const ParameterPath& path) {
    const Group& group = groupOf(path.item.group);
    std::uint64_t hash = hashList(std::vector{path.item.index, path.item.key, path.component},
                                  hashBytes(group.key + path.parameter->key));
    for (const Parameter& other : group.parameters)
        if (const Value value = other.get(scene, path.item);
            other.affectsBake && !other.applies(scene, path.item) && value != defaultValue(group.id, other))
            hash = hashBytes(other.key + keyText(other, value), hash);
    return hash;
}

Onsets onsetsOfKeys(const Scene& scene) {
    Onsets onsets;
    for (const Tracks tracks(scene); const KeyedParameter& keyed : tracks.all()) {
        for (std::size_t channel = 0; keyed.isPhysics() && channel < keyed.curves().size(); ++channel) {
            const Curve& curve = keyed.curves()[channel];
            const std::uint64_t seed = hashOfPath(scene, keyed.path()) + channel;
            for (std::size_t key = 1; key < curve.keys().size(); ++key) {
                const auto [from, to, firstSlope, lastSlope] = curve.stretchTo(key);
                if (from.value == to.value)
                    continue;
                if (to.ease == Ease::Step)
                    onsets.emplace(to.at, hashList(std::vector{to.at, to.value}, seed));
                else
                    onsets.emplace(justAfter(from.at),
                                   hashList(std::vector{from.at, to.at, to.value, firstSlope, lastSlope,
                                                        double(to.ease)},
                                            seed));
            }
        }
    }
    return onsets;
}

} // namespace

EventHistory historyOfKeys(const Scene& scene) {
    EventHistory history;
    for (const auto& [time, hash] : onsetsOfKeys(scene))
        history.add(time, hash);
    return history;
}

EventHistory historyOf(const Scene& scene, std::uint64_t objectMeshes,
                       const std::function<std::uint64_t(Item)>& meshOf) {
    const EventSignature signature = eventSignature(scene);
    // The first charges also decide how objects are cut into cells.
    const bool isCut =
        std::ranges::any_of(scene.objects, [](const Object& o) { return o.enabled && o.comesApart(); });
    const double first = firstDelay(scene.charges);
    Onsets onsets = onsetsOfKeys(scene);
    const auto addList = [&](GroupId group, const auto& list, const std::vector<std::string>& signatures,
                             const auto& onsetOf) {
        std::set<std::pair<double, int>> byOnset;
        for (int i = 0; i < int(list.size()); ++i)
            if (list[i].enabled)
                byOnset.emplace(onsetOf(list[i]), i);
        std::set<int> earlier;
        for (const auto& [onset, index] : byOnset) {
            // They act in the order of the list, so its place among those before it counts.
            const auto entry = earlier.insert(index).first;
            const auto place = std::uint64_t(std::distance(earlier.begin(), entry));
            onsets.emplace(
                onset, hashList(std::vector{meshOf({group, index}), place}, hashBytes(signatures[index])));
        }
    };
    addList(GroupId::Charges, scene.charges, signature.charges,
            [&](const Charge& charge) { return isCut && charge.delay == first ? 0 : charge.delay; });
    addList(GroupId::Forces, scene.forces, signature.forces, [](const Force& force) { return force.from; });
    for (std::size_t i = 0; i < scene.forces.size(); ++i)
        if (const Force& force = scene.forces[i]; force.enabled && force.until != kShotEnd)
            onsets.emplace(force.until, hashBytes(signature.forces[i], i));

    EventHistory history;
    history.add(0, hashBytes(signature.set, objectMeshes));
    for (const auto& [time, hash] : onsets)
        history.add(time, hash);
    return history;
}

} // namespace brisance
