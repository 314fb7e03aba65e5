#include "ui/view/AirFeed.h"

#include "core/cache/PlacedSurfaces.h"
#include "core/scene/Tracks.h"
#include "core/support/OutOfMemory.h"
#include "render/camera/RenderOrigin.h"
#include "render/contents/EffectShapes.h"
#include "render/viewport/PlacedPictures.h"

namespace brisance {
namespace {

// The coarse volume is lit fast enough for playback, and the fine one while the playhead rests.
constexpr double kCoarseAirVoxels = 1e5;
constexpr double kFineAirVoxels = 1.2e6;
/// Several bakes share one volume, most of which is clear air. It may have this many times the voxels of one.
constexpr double kSharedVolumeAllowance = 6;

/// `own` is the picture of the shot's own bake.
EffectPictures::Picture withEffects(AirPicture own, std::span<const PlacedEffect> effects,
                                    EffectPictures& source, const EffectPictures::Request& request) {
    if (effects.empty())
        return {std::move(own), {}};
    EffectPictures::Picture all;
    std::vector<std::shared_ptr<const EffectPictures::Picture>> held;
    std::vector<PlacedPicture> pictures{{&own, Transform::Identity()}};
    for (const PlacedEffect& effect : effects) {
        const EffectPictures::Picture& picture = *held.emplace_back(source.of(effect, request));
        pictures.push_back({&picture.air, effect.worldFromEffect(request.shot, request.frame)});
        addEffectShapes(all.shapes, picture.shapes, effect, pictures.back().worldFromPicture);
    }
    all.air = joinedPictures(pictures, renderOrigin(request.shot.domain),
                             kSharedVolumeAllowance * request.mostVoxels);
    return all;
}

} // namespace

AirFeed::AirFeed(Workspace& workspace, FrameFeed& frames, ViewOptions& options)
    : _workspace(workspace), _frames(frames), _options(options) {
    connect(&workspace.document, &Document::sceneChanged, this, &AirFeed::refresh);
    connect(&workspace.baker, &Baker::changed, this, &AirFeed::refresh);
    connect(&workspace.stages, &StageKeeper::changed, this, &AirFeed::refresh);
    connect(&workspace.playhead, &Playhead::moved, this, [this] {
        // With a frame in view, the effects move on when the next one arrives.
        if (!_frames.view().frame)
            refresh();
    });
    connect(&frames, &FrameFeed::changed, this, &AirFeed::refresh);
    connect(&options, &ViewOptions::layersChanged, this, &AirFeed::refresh);
    connect(&workspace.playhead, &Playhead::playingChanged, this, &AirFeed::refineSoon);
    connect(&_refineDebounce, &QTimer::timeout, this, [this] { request(true); });
}

AirLayers AirFeed::layers() const {
    return {_options.shows(Layer::Fire), _options.shows(Layer::Smoke), _options.shows(Layer::Dust)};
}

void AirFeed::refresh() {
    const Scene& scene = _workspace.document.scene();
    const FrameFeed::View& view = _frames.view();
    if (const auto& stage = _workspace.stages.stage();
        view.frame && (!_bakedStage || _bakedStage->fingerprint != view.fingerprint))
        _bakedStage = stage && stage->fingerprint == view.fingerprint ? stage : nullptr;
    Looks looks{layers(),         _options.shows(Layer::Shock),
                scene.hasFuel(),  _bakedStage && !_bakedStage->scene.objects.empty(),
                scene.fire,       scene.dust,
                scene.turbulence, scene.render,
                scene.debrisLook, scene.tracks,
                scene.effects,    {}};
    // The ray-traced preview covers it, and needs the cores.
    looks.isCovered = _options.shows(Layer::Refraction) ||
                      (!looks.shocks && looks.layers == AirLayers{false, false, false});
    // Staging is done at the first frame, where an old flash would hide the charges.
    const bool hidesCharges = view.key.second == 0 && _workspace.baker.isStale();
    _ownFrame = hidesCharges || looks.isCovered ? nullptr : view.frame;
    _effects = _workspace.stages.shownEffects();
    FrameKey shown(_ownFrame ? view.key.first : 0,
                   view.frame ? view.key.second : _workspace.playhead.frame());
    for (const PlacedEffect& effect : _effects) {
        looks.effectSources.push_back(effect.sourceId);
        shown.first = hashList(std::vector{effect.keyAt(shown.second)}, shown.first);
    }
    const std::optional<FrameKey> key = _ownFrame || !_effects.empty() ? std::optional(shown) : std::nullopt;
    if (std::exchange(_requested, key) == key && looks == _looks)
        return refineSoon();
    if (std::exchange(_looks, looks) != looks)
        _recent.clear();

    _refineDebounce.stop();
    // Playback keeps to one resolution, or it would flicker.
    request(key && !_workspace.playhead.isPlaying() && _recent.find({*key, true}));
}

void AirFeed::request(bool fine) {
    const int generation = ++_lastGeneration;
    _refined = fine;
    if (const auto cached = _requested ? _recent.find({*_requested, fine}) : _emptyPicture)
        return deliver(generation, cached, {});
    (fine ? _fineJob : _coarseJob)
        .start([this, generation, fine, key = *_requested, looks = _looks,
                authored = _workspace.document.scene(), stage = _bakedStage, effects = _effects,
                frame = _ownFrame]() -> std::function<void()> {
            try {
                const Scene scene = sceneAtFrame(authored, key.second);
                const double voxels = looks.isCovered ? 0 : fine ? kFineAirVoxels : kCoarseAirVoxels;
                const auto picture = std::make_shared<const Picture>(withEffects(
                    frame ? pictureAir(*frame, scene, looks.layers, looks.shocks, voxels,
                                       stage ? barriersOf(*stage, frame->contents()) : Barriers())
                          : AirPicture(),
                    effects, _effectPictures, {scene, key.second, looks.layers, looks.shocks, voxels}));
                return [this, generation, fine, key, looks, picture] {
                    if (looks == _looks)
                        _recent.keep({key, fine}, picture);
                    // A fine picture is too late once the playhead has moved on.
                    if (!fine || generation == _lastGeneration)
                        deliver(generation, picture, {});
                };
            } catch (const std::exception& problem) {
                return [this, generation, cause = QString::fromStdString(messageOf(problem))] {
                    deliver(generation, _emptyPicture, cause);
                };
            }
        });
}

/// Not during a bake, which needs the cores.
void AirFeed::refineSoon() {
    if (_requested && !_refined && _shownGeneration == _lastGeneration &&
        !_picture->air.volume.voxels.empty() && !_workspace.playhead.isPlaying() &&
        !_workspace.baker.isRunning())
        _refineDebounce.start();
}

void AirFeed::deliver(int generation, const std::shared_ptr<const Picture>& picture, const QString& error) {
    if (generation < _shownGeneration)
        return;
    _shownGeneration = generation;
    _error = error;
    const bool differs = std::exchange(_picture, picture) != picture;
    refineSoon();
    if (differs || !error.isEmpty())
        Q_EMIT changed();
}

} // namespace brisance
