#include "ui/view/FrameFeed.h"

#include "core/shot/PlayedBake.h"
#include "core/support/OutOfMemory.h"

namespace brisance {

namespace {

/// `view` has its key and settings, and its frame if that is in memory.
FrameFeed::View completeView(FrameFeed::View view, const Cache& cache, const Scene& scene,
                             const std::shared_ptr<const Stage>& stage) {
    try {
        if (!view.frame)
            view.frame =
                PlayedBake(cache, scene, stage && cache.belongsTo(stage->fingerprint) ? stage : nullptr)
                    .loadFrame(view.key.second);
        view.fingerprint = cache.manifest()->fingerprint;
        if (view.settings.visible) {
            view.section = cutSection(*view.frame, view.settings.plane, view.settings.quantity);
            view.scale = view.givenScale ? *view.givenScale : ColourScale::fitting(*view.section);
            view.image = paintSection(*view.section, view.scale);
        }
    } catch (const std::exception& error) {
        view = {};
        view.error = QString::fromStdString(messageOf(error));
    }
    return view;
}

} // namespace

std::size_t FrameFeed::View::byteCount() const {
    const ParticleFrame& particles = frame->contents().particles;
    return frame->byteCount() + sizeof(Rgb) * image.pixels.size() +
           sizeof(TracerGroup) * particles.tracers.groups().size() +
           sizeof(FrameDust) * particles.dust.size();
}

FrameFeed::FrameFeed(Workspace& workspace) : _workspace(workspace) {
    const auto follow = [this] {
        if (wanted() != _requested || !_view->error.isEmpty())
            request();
    };
    connect(&workspace.playhead, &Playhead::moved, this, follow);
    connect(&workspace.baker, &Baker::changed, this, follow);
    connect(&workspace.document, &Document::sceneChanged, this, follow);
    connect(&workspace.document, &Document::replaced, this, [this] {
        forget();
        // A section would hide half of a fireball, and is all there is to see of a plain blast.
        const Scene& scene = _workspace.document.scene();
        setSettings({!scene.hasFuel(), planeThroughBlast(scene, 1), _settings.quantity, false});
    });
}

void FrameFeed::setSettings(const SectionSettings& settings) {
    if (std::exchange(_settings, settings) == settings)
        return;
    const bool locks = settings.lockScale && _view->section && _view->scale.quantity == settings.quantity;
    _givenScale = locks ? std::optional(_view->scale) : std::nullopt;
    request();
    Q_EMIT settingsChanged();
}

void FrameFeed::matchSection(const FrameFeed& leader) {
    const View& leading = leader.view();
    const bool shares = leading.section && leading.scale.quantity == leader._settings.quantity;
    const std::optional<ColourScale> scale = shares ? std::optional(leading.scale) : std::nullopt;
    if (_settings == leader._settings && _givenScale == scale)
        return;
    _settings = leader._settings;
    _givenScale = scale;
    request();
}

std::optional<FrameKey> FrameFeed::wanted() const {
    const Baker& baker = _workspace.baker;
    const int ready = standsStill(_workspace.document.scene()) ? 0 : baker.shotFramesReady();
    const int index =
        baker.isRunning() ? std::min(_workspace.playhead.frame(), ready - 1) : _workspace.playhead.frame();
    if (!baker.cache().manifest() || index < 0 || index >= ready)
        return {};
    const ShotTiming& timing = _workspace.document.timing();
    const std::uint64_t source = timing.bakedFramesFor(index) <= baker.refinedReady()
                                     ? baker.refinedId()
                                     : baker.cache().manifest()->bakeId();
    return FrameKey(
        hashList(std::vector{timing.placeOf(index)}, hashOfFrameLooks(_workspace.document.shown(), source)),
        index);
}

void FrameFeed::request() {
    _requested = wanted();
    const int generation = ++_lastGeneration;
    if (!_requested)
        return deliver(generation, std::make_shared<View>());
    const std::shared_ptr<const View> cached = _recent.find(*_requested);
    if (cached && cached->settings == _settings && cached->givenScale == _givenScale)
        return deliver(generation, cached);
    _job.start([this, generation, cache = _workspace.baker.cache(), scene = _workspace.document.scene(),
                stage = _workspace.stages.stage(),
                partial = View{
                    *_requested, _settings, _givenScale, cached ? cached->frame : nullptr, {}, {}, {}, {}}] {
        return [this, generation,
                view = std::make_shared<const View>(completeView(partial, cache, scene, stage))] {
            deliver(generation, view);
        };
    });
}

void FrameFeed::deliver(int generation, const std::shared_ptr<const View>& view) {
    if (view->frame)
        _recent.keep(view->key, view);
    if (generation < _shownGeneration)
        return;
    _shownGeneration = generation;
    _view = view;
    if (_settings.lockScale && !_givenScale && view->section && view->scale.quantity == _settings.quantity)
        _givenScale = view->scale;
    Q_EMIT changed();
}

} // namespace brisance
