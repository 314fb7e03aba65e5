#include "render/export/EffectSources.h"

#include "core/scene/Renumber.h"
#include "core/scene/Tracks.h"

namespace brisance {
namespace {

std::vector<Transform> placementsOf(const PlacedEffect& effect, const std::vector<Scene>& shots,
                                    int firstIndex) {
    std::vector<Transform> placements;
    placements.reserve(shots.size());
    for (std::size_t i = 0; i < shots.size(); ++i)
        placements.push_back(effect.worldFromEffect(shots[i], firstIndex + double(i)));
    if (std::ranges::all_of(placements,
                            [&](const Transform& one) { return one.matrix() == placements[0].matrix(); }))
        placements.resize(1);
    return placements;
}

} // namespace

std::vector<EffectSource> sourcesOf(std::span<const PlacedEffect> effects, const Scene& shot,
                                    const FrameRange& range) {
    const int firstIndex = range.first - shot.time.firstFrame;
    std::vector<Scene> shots;
    for (int i = 0; i < range.count() && !effects.empty(); ++i)
        shots.push_back(sceneAtFrame(shot, firstIndex + i));
    std::vector<EffectSource> sources;
    for (const PlacedEffect& effect : effects) {
        auto stage = std::make_shared<Stage>(*effect.stage);
        Scene& scene = stage->scene;
        const int offset = int(std::ceil(scene.playback.start)) - 2;
        renumberFrames(scene, scene.time.firstFrame - offset);
        scene.time.firstFrame = 1;
        scene.render = effect.looksIn(shot, 0).render;
        scene.render.camera.clear();
        const auto within = [last = ShotTiming(scene).frames](int frame) {
            return std::clamp(frame, 1, last);
        };
        const FrameRange shown{within(range.first - offset), within(range.last - offset)};

        auto source = std::ranges::find_if(sources, [&](const EffectSource& other) {
            return other.effect.scene == effect.scene &&
                   other.effect.cache.folder() == effect.cache.folder() &&
                   other.effect.objects == effect.objects &&
                   other.effect.stage->scene.playback == scene.playback;
        });
        if (source == sources.end()) {
            source = sources.insert(
                source, {"effect-" + std::to_string(sources.size() + 1), effect, shown, offset, {}});
            source->effect.stage = stage;
        }
        source->range = {std::min(source->range.first, shown.first),
                         std::max(source->range.last, shown.last)};
        source->leastOffset = std::min(source->leastOffset, offset);
        source->copies.push_back(
            {effect.name, source->folder, nullptr, offset, placementsOf(effect, shots, firstIndex)});
    }
    return sources;
}

} // namespace brisance
