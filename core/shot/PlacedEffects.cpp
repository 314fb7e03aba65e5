#include "core/shot/PlacedEffects.h"

#include "core/cache/FrameJob.h"
#include "core/scene/SceneFile.h"
#include "core/scene/Tracks.h"
#include "core/support/Text.h"

#include <map>

namespace brisance {
namespace {

double startOf(double start, const Scene& scene) {
    return start == kFirstFrame ? scene.time.firstFrame : start;
}

/// The same scene with the frames of the one that places it.
void playIn(Scene& scene, const Effect& effect, const Scene& shot) {
    const double rate = effect.speed * scene.time.fps / shot.time.fps;
    const double ownStart = startOf(scene.playback.start, scene);
    const auto moved = [&](double frame) { return startOf(effect.start, shot) + (frame - ownStart) / rate; };
    const Parameter& speed = *groupOf(GroupId::Playback).find("speed");
    const ParameterTrack* speedTrack = trackOf(scene, {{GroupId::Playback}, &speed});
    for (ParameterTrack& track : scene.tracks) {
        for (TrackKey& key : track.keys) {
            key.frame = key.frame == kNotGiven ? kNotGiven : moved(key.frame);
            if (&track == speedTrack)
                key.value =
                    keyText(speed, std::clamp(rate * speed.parseNumber(key.value), speed.min, speed.max));
        }
    }
    for (Effect& inner : scene.effects) {
        inner.start = moved(startOf(inner.start, scene));
        inner.speed *= effect.speed;
    }
    scene.playback = {rate * scene.playback.speed, startOf(effect.start, shot)};
    scene.time.firstFrame = shot.time.firstFrame;
    scene.time.fps = shot.time.fps;
}

Path plainPath(const Path& file) {
    std::error_code unreadable;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(file), unreadable);
}

class EffectLoader {
public:
    EffectLoader(const Scene& shot, ModelLibrary& library, const Path& shotFile)
        : _shot(shot), _library(library) {
        if (!shotFile.empty())
            _shotFile = plainPath(shotFile);
    }

    PlacedEffects load() {
        for (int i = 0; i < int(_shot.effects.size()); ++i) {
            const std::size_t before = _found.all.size();
            try {
                _chain = {_shotFile};
                if (const Effect& effect = _shot.effects[i]; effect.enabled)
                    add(effect, _shot,
                        {effect.name, i, {}, Cache({}), nullptr, effect.objects, effect.detail});
                if (_found.all.size() > before)
                    noteTiming(_found.all[before]);
            } catch (const Error& error) {
                _found.all.erase(_found.all.begin() + std::ptrdiff_t(before), _found.all.end());
                _found.faults.push_back({{GroupId::Effects, i}, error.what()});
            }
        }
        return std::move(_found);
    }

private:
    void add(const Effect& effect, const Scene& placer, PlacedEffect placed) {
        const auto [file, folder] = filesOf(effect);
        placed.scene = plainPath(file);
        if (std::ranges::count(_chain, placed.scene) > 0)
            throw InputError(
                "The scene " + inQuotes(file.string()) +
                " places itself, which would never end. Place a copy of it that lacks this effect.");
        if (_found.all.size() == kMaxEffects)
            throw InputError("With those that they place in turn, there are more effects than the limit of " +
                             std::to_string(kMaxEffects) + ".");
        auto stage = std::make_shared<Stage>(stageOf(placed.scene));
        playIn(stage->scene, effect, placer);
        placed.cache = Cache(folder);
        placed.stage = stage;
        placed.speed = effect.speed;
        placed.sourceId =
            hashBytes(readFile(placed.scene), RefinedCache(placed.cache, stage->scene).fingerprint());
        _found.all.push_back(placed);

        _chain.push_back(placed.scene);
        for (int i = 0; i < int(stage->scene.effects.size()); ++i) {
            const Effect& inner = stage->scene.effects[i];
            PlacedEffect next = placed;
            next.name += "/" + inner.name;
            next.objects = std::max(next.objects, inner.objects);
            next.within.emplace_back(stage, i);
            if (inner.enabled)
                add(inner, stage->scene, std::move(next));
        }
        _chain.pop_back();
        // After the loop, since a scene that places itself is the greater fault.
        const ShotTiming timing(stage->scene);
        const int last = std::min(timing.frames, ShotTiming(_shot).frames) - 1;
        framesToUse(placed.cache, *stage, FrameRange{timing.firstFrame, timing.firstFrame + last});
    }

    const Stage& stageOf(const Path& file) {
        if (!_stages.contains(file)) {
            if (std::error_code missing; !std::filesystem::is_regular_file(file, missing))
                throw InputError("Its scene " + inQuotes(file.string()) + " is missing.");
            _stages.emplace(file, prepareStage(loadScene(file), _library));
        }
        return _stages.at(file);
    }

    void noteTiming(const PlacedEffect& placed) {
        const ShotTiming own(placed.stage->scene);
        const int frames = ShotTiming(_shot).frames;
        const Item item{GroupId::Effects, placed.owner};
        if (own.placeOf(frames - 1) < 0)
            _found.notes.push_back({item, "It starts after the shot's last frame."});
        else if (own.frames + 1 < frames && !standsStill(placed.stage->scene))
            _found.notes.push_back(
                {item, "Its bake ends at frame " + std::to_string(own.firstFrame + own.frames - 1) +
                           ", and stands still from there. Extend its scene, or slow it."});
    }

    const Scene& _shot;
    ModelLibrary& _library;
    Path _shotFile;
    std::vector<Path> _chain; ///< The scenes that place the one being loaded.
    std::map<Path, Stage> _stages;
    PlacedEffects _found;
};

} // namespace

Transform PlacedEffect::worldFromEffect(const Scene& shot, double frame) const {
    Transform placement = shot.effects[owner].worldFromShape();
    for (const auto& [placer, index] : within)
        placement = placement * sceneAtFrame(placer->scene, frame).effects[index].worldFromShape();
    return placement;
}

Scene PlacedEffect::looksIn(const Scene& shot, double frame) const {
    Scene own = sceneAtFrame(stage->scene, frame);
    RenderSettings render = shot.render;
    std::tie(render.refraction, render.shock, render.humidity) =
        std::tie(own.render.refraction, own.render.shock, own.render.humidity);
    own.render = std::move(render);
    return own;
}

std::uint64_t PlacedEffect::keyAt(int frame) const {
    const ShotTiming timing(stage->scene);
    // Keyed looks may go on changing where the bake stands still.
    const double place = timing.placeOf(frame);
    return hashList(std::vector{!stage->scene.tracks.empty() ? place
                                : place < 0                  ? -1
                                                             : timing.shownPlace(frame),
                                double(objects)},
                    sourceId);
}

bool PlacedEffect::shows(const Object& object) const {
    return objects == EffectObjects::All ||
           (objects == EffectObjects::Moving && object.motion != Motion::Fixed);
}

void PlacedEffects::requireWhole(const Scene& shot) const {
    if (!faults.empty())
        throw InputError(warningLines({faults, {}}, shot).front());
}

PlacedEffects placeEffects(const Scene& shot, ModelLibrary& library, const Path& shotFile) {
    return EffectLoader(shot, library, shotFile).load();
}

std::pair<Path, Path> filesOf(const Effect& effect) {
    if (effect.scene.empty())
        throw InputError("It names no scene. Choose one that has been baked.");
    return {effect.scene, effect.cache.empty() ? defaultCacheFolder(effect.scene) : Path(effect.cache)};
}

} // namespace brisance
