#include "ui/document/Channels.h"

#include "core/scene/KeyEdits.h"
#include "core/scene/Tracks.h"
#include "core/stage/CameraTrack.h"
#include "core/stage/Track.h"
#include "ui/document/Items.h"
#include "ui/document/Transforms.h"

namespace brisance {
namespace {

Channel channelOfTrack(const Scene& scene, const ShotTiming& timing, int index) {
    const KeyedParameter keyed(scene, scene.tracks[index], &timing);
    const auto& [item, parameter, component] = keyed.path();
    return {shownName(scene, owningItem(item)) + ": " + QString::fromStdString(parameter->label) +
                (item != owningItem(item) ? QString(" %1").arg(item.key + 1) : "") +
                (component != ParameterPath::kWhole ? QString(" ") + "XYZ"[component] : ""),
            {GroupId::TrackKeys, index},
            parameter,
            int(keyed.curves().size()),
            [keyed, timing](double frame) {
                Vec3 numbers = Vec3::Zero();
                for (int i = 0; i < int(keyed.curves().size()); ++i)
                    numbers[i] = keyed.curves()[i](keyed.isByFrame() ? timing.firstFrame + frame
                                                                     : timing.clockAt(frame));
                return numbers;
            }};
}

/// `list` is the first key of an object, a charge or a camera.
std::function<Vec3(double)> curveOfKeys(const Scene& scene, const ShotTiming& timing, Item list,
                                        const std::string& key) {
    if (list.group == GroupId::CameraKeys)
        return [camera = scene.cameras[list.index], timing, key](double frame) -> Vec3 {
            const Camera still = cameraAt(camera, timing.baked(), frame, ReadFile::Never);
            return key == "position" ? still.position
                   : key == "target" ? still.target
                                     : Vec3::Constant(key == "lens" ? still.lens : still.roll);
        };
    const auto curveOf = [&](const auto& keyed) -> std::function<Vec3(double)> {
        return [keyed, timing, member = key == "position" ? &Key::position : &Key::rotation](double frame) {
            return keyAt(keyed, timing.clockAt(frame)).*member;
        };
    };
    return list.group == GroupId::Keys ? curveOf(scene.objects[list.index])
                                       : curveOf(scene.charges[list.index]);
}

} // namespace

std::vector<Item> keysOf(const Scene& scene) {
    std::vector<Item> keys = itemsOf(scene);
    std::erase_if(keys, [&](Item item) {
        const Group& group = groupOf(item.group);
        return group.key != "keys" || !group.applies(scene, owningItem(item));
    });
    return keys;
}

Item keyedItem(const Scene& scene, Item key) {
    return owningItem(key.group == GroupId::TrackKeys ? findParameter(scene, scene.tracks[key.index].key).item
                                                      : key);
}

double frameOfKey(const Scene& scene, const ShotTiming& timing, Item key) {
    if (key.group == GroupId::TrackKeys)
        return frameOfKey(scene.tracks[key.index].keys[key.key], timing);
    if (key.group == GroupId::CameraKeys)
        return scene.cameras[key.index].keys[key.key].frame - timing.firstFrame;
    return timing.frameOf(std::get<double>(groupOf(key.group).find("time")->get(scene, key)));
}

void moveKey(Scene& scene, const ShotTiming& timing, Item key, double frame) {
    if (key.group == GroupId::TrackKeys)
        moveKey(scene.tracks[key.index].keys[key.key], timing, frame);
    else if (key.group == GroupId::CameraKeys)
        scene.cameras[key.index].keys[key.key].frame = timing.firstFrame + frame;
    else
        groupOf(key.group).find("time")->set(scene, key, timing.timeOf(frame));
}

Value withNumber(Value value, int component, double number) {
    if (auto* vector = std::get_if<Vec3>(&value))
        (*vector)[component] = number;
    return std::holds_alternative<double>(value) ? Value(number)
           : std::holds_alternative<int>(value)  ? Value(int(std::lround(std::clamp(number, -2e9, 2e9))))
                                                 : value;
}

void Channel::setNumber(Scene& scene, int key, int component, double number) const {
    number = std::clamp(number, parameter->min, parameter->max);
    if (list.group != GroupId::TrackKeys)
        return parameter->store(scene, keyAt(key),
                                withNumber(parameter->get(scene, keyAt(key)), component, number));
    ParameterTrack& track = scene.tracks[list.index];
    Scene keyed = scene;
    const KeyedParameter alone(scene, {track.key, {track.keys[key]}});
    alone.apply(keyed, 0);
    const ParameterPath& path = alone.path();
    track.keys[key].value = keyText(
        path, withNumber(parameter->get(keyed, path.item), std::max(component, path.component), number));
}

void Channel::addKey(Scene& scene, const ShotTiming& timing, double frame) const {
    if (list.group == GroupId::TrackKeys) {
        const ParameterPath path = findParameter(scene, scene.tracks[list.index].key);
        setKey(scene, path, frame, parameter->get(sceneAtFrame(scene, frame), path.item));
    } else if (list.group == GroupId::CameraKeys) {
        keyFor(scene.cameras[list.index], timing, timing.clockAt(frame));
    } else if (list.group == GroupId::Keys) {
        keyFor(scene.objects[list.index], timing.timeOf(frame));
    } else {
        keyFor(scene.charges[list.index], timing.timeOf(frame));
    }
}

std::vector<Channel> channelsOf(const Scene& scene) {
    const ShotTiming timing(scene);
    std::vector<Channel> channels;
    for (const Item key : keysOf(scene)) {
        if (key.key == 0 && key.group == GroupId::TrackKeys)
            channels.push_back(channelOfTrack(scene, timing, key.index));
        if (key.key > 0 || key.group == GroupId::TrackKeys)
            continue;
        for (const Parameter& parameter : groupOf(key.group).parameters)
            if (!parameter.isMoment && parameter.kind != Kind::Choice)
                channels.push_back(
                    {shownName(scene, owningItem(key)) + ": " + QString::fromStdString(parameter.label), key,
                     &parameter, parameter.kind == Kind::Vector ? 3 : 1,
                     curveOfKeys(scene, timing, key, parameter.key)});
    }
    return channels;
}

} // namespace brisance
