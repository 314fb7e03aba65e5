#include "ui/view/AirFeed.h"

namespace brisance {
namespace {

constexpr double kCoarseAirVoxels = 1e5;
constexpr double kFineAirVoxels = 1.2e6;

} // namespace

AirFeed::AirFeed(Workspace& workspace, FrameFeed& frames, ViewOptions& options)
    : _workspace(workspace), _frames(frames), _options(options) {
    connect(&workspace.document, &Document::sceneChanged, this, &AirFeed::refresh);
    connect(&workspace.baker, &Baker::changed, this, &AirFeed::refresh);
    connect(&frames, &FrameFeed::changed, this, &AirFeed::refresh);
    connect(&options, &ViewOptions::layersChanged, this, &AirFeed::refresh);
    connect(&workspace.playhead, &Playhead::playingChanged, this, &AirFeed::refineSoon);
    connect(&_untilRest, &QTimer::timeout, this, [this] { request(true); });
}

AirLayers AirFeed::layers() const {
    return {_options.shows(Layer::Fire), _options.shows(Layer::Smoke), _options.shows(Layer::Dust)};
}

void AirFeed::refresh() {
    const Scene& scene = _workspace.document.scene();
    const FrameFeed::View& view = _frames.view();
    const Looks looks{
        layers(),    _options.shows(Layer::Shock), scene.hasFuel(), scene.fire, scene.dust, scene.turbulence,
        scene.render};
    // Staging is done at the first frame, where an old flash would hide the charges.
    const bool inTheWay = view.key.second == 0 && _workspace.baker.isStale();
    // The ray-traced preview covers it, and needs the cores.
    const bool shown = view.frame && !inTheWay && !_options.shows(Layer::Refraction) &&
                       (looks.shocks || looks.layers != AirLayers{false, false, false});
    const std::optional<FrameKey> key = shown ? std::optional(view.key) : std::nullopt;
    if (std::exchange(_requested, key) == key && looks == _looks)
        return refineSoon();
    if (std::exchange(_looks, looks) != looks)
        _recent.clear();

    _untilRest.stop();
    // Playback keeps to one fineness, or it would flicker.
    request(key && !_workspace.playhead.isPlaying() && _recent.find({*key, true}));
}

void AirFeed::request(bool fine) {
    const int ticket = ++_lastTicket;
    _refined = fine;
    if (const auto known = _requested ? _recent.find({*_requested, fine}) : _nothing)
        return deliver(ticket, known, {});
    (fine ? _fineJob : _coarseJob)
        .start([this, ticket, fine, key = *_requested, looks = _looks, scene = _workspace.document.scene(),
                frame = _frames.view().frame]() -> std::function<void()> {
            try {
                const auto picture = std::make_shared<const AirPicture>(pictureAir(
                    *frame, scene, looks.layers, looks.shocks, fine ? kFineAirVoxels : kCoarseAirVoxels));
                return [this, ticket, fine, key, looks, picture] {
                    if (looks == _looks)
                        _recent.keep({key, fine}, picture);
                    // A fine picture is too late once the playhead has moved on.
                    if (!fine || ticket == _lastTicket)
                        deliver(ticket, picture, {});
                };
            } catch (const std::exception& problem) {
                return [this, ticket, cause = QString::fromUtf8(problem.what())] {
                    deliver(ticket, _nothing, cause);
                };
            }
        });
}

/// Not during a bake, which needs the cores.
void AirFeed::refineSoon() {
    if (_requested && !_refined && _shownTicket == _lastTicket && !_picture->volume.voxels.empty() &&
        !_workspace.playhead.isPlaying() && !_workspace.baker.isRunning())
        _untilRest.start();
}

void AirFeed::deliver(int ticket, const std::shared_ptr<const AirPicture>& picture, const QString& error) {
    if (ticket < _shownTicket)
        return;
    _shownTicket = ticket;
    _error = error;
    const bool differs = std::exchange(_picture, picture) != picture;
    refineSoon();
    if (differs || !error.isEmpty())
        Q_EMIT changed();
}

} // namespace brisance
