#include "ui/view/FrameFeed.h"

namespace brisance {
namespace {

constexpr std::size_t kRememberedBytes = 1'000'000'000;

FrameFeed::View prepareView(std::shared_ptr<const Frame> frame, const Cache& cache, int index,
                            const SectionSettings& settings, const std::optional<ColourScale>& lockedScale) {
    FrameFeed::View view;
    try {
        view.frame = frame ? std::move(frame) : cache.loadFrame(index);
        if (settings.visible) {
            view.section = cutSection(*view.frame, settings.plane, settings.quantity);
            view.scale = lockedScale ? *lockedScale : ColourScale::fitting(*view.section);
            view.image = paintSection(*view.section, view.scale);
        }
    } catch (const std::exception& error) {
        view = {};
        view.error = QString::fromUtf8(error.what());
    }
    return view;
}

} // namespace

FrameFeed::FrameFeed(Workspace& workspace) : _workspace(workspace) {
    const auto follow = [this] {
        if (wanted() != _requested || !_view->error.isEmpty())
            request();
    };
    connect(&workspace.playhead, &Playhead::moved, this, follow);
    connect(&workspace.baker, &Baker::changed, this, follow);
    connect(&workspace.document, &Document::replaced, this, [this] {
        _recent.clear();
        setSettings({true, planeThroughBlast(_workspace.document.scene(), 1), _settings.quantity, false});
    });
}

void FrameFeed::setSettings(const SectionSettings& settings) {
    if (std::exchange(_settings, settings) == settings)
        return;
    request();
    Q_EMIT settingsChanged();
}

std::optional<FrameFeed::FrameKey> FrameFeed::wanted() const {
    const auto& manifest = _workspace.baker.cache().manifest();
    if (!manifest || _workspace.playhead.frame() >= _workspace.baker.framesReady())
        return {};
    return FrameKey(manifest->fingerprint, _workspace.playhead.frame());
}

void FrameFeed::request() {
    _requested = wanted();
    const auto known =
        std::ranges::find_if(_recent, [&](const auto& entry) { return entry.first == _requested; });
    std::optional<ColourScale> locked;
    if (_settings.lockScale && _view->section && _view->scale.quantity == _settings.quantity)
        locked = _view->scale;
    _job.start([this, key = _requested, frame = known != _recent.end() ? known->second : nullptr,
                cache = _workspace.baker.cache(), settings = _settings, locked] {
        const auto view = std::make_shared<const View>(
            key ? prepareView(frame, cache, key->second, settings, locked) : View());
        return [this, key, view] {
            _view = view;
            if (key && view->frame)
                remember(*key, view->frame);
            Q_EMIT changed();
        };
    });
}

void FrameFeed::remember(const FrameKey& key, const std::shared_ptr<const Frame>& frame) {
    _recent.remove_if(
        [&](const auto& entry) { return entry.first == key || entry.first.first != key.first; });
    _recent.emplace_front(key, frame);
    std::size_t bytes = 0;
    _recent.remove_if([&](const auto& entry) {
        return (bytes += entry.second->byteCount()) > kRememberedBytes && entry.first != key;
    });
}

} // namespace brisance
