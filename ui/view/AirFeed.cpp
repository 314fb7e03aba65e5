#include "ui/view/AirFeed.h"

namespace brisance {

AirFeed::AirFeed(Workspace& workspace, FrameFeed& frames, ViewOptions& options)
    : _workspace(workspace), _frames(frames), _options(options) {
    connect(&workspace.document, &Document::sceneChanged, this, &AirFeed::refresh);
    connect(&workspace.baker, &Baker::changed, this, &AirFeed::refresh);
    connect(&frames, &FrameFeed::changed, this, &AirFeed::refresh);
    connect(&options, &ViewOptions::layersChanged, this, &AirFeed::refresh);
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
        return;
    if (std::exchange(_looks, looks) != looks)
        _recent.clear();

    const int ticket = ++_lastTicket;
    if (const auto known = key ? _recent.find(*key) : _nothing)
        return deliver(ticket, known, {});
    _job.start([this, ticket, key, looks, scene, frame = view.frame]() -> std::function<void()> {
        try {
            const auto picture =
                std::make_shared<const AirPicture>(pictureAir(*frame, scene, looks.layers, looks.shocks));
            return [this, ticket, key, looks, picture] {
                if (looks == _looks)
                    _recent.keep(*key, picture);
                deliver(ticket, picture, {});
            };
        } catch (const std::exception& problem) {
            return [this, ticket, cause = QString::fromUtf8(problem.what())] {
                deliver(ticket, _nothing, cause);
            };
        }
    });
}

void AirFeed::deliver(int ticket, const std::shared_ptr<const AirPicture>& picture, const QString& error) {
    if (ticket < _shownTicket)
        return;
    _shownTicket = ticket;
    _error = error;
    if (std::exchange(_picture, picture) != picture || !error.isEmpty())
        Q_EMIT changed();
}

} // namespace brisance
