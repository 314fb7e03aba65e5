#include "ui/window/ViewArea.h"

#include "core/scene/SceneFile.h"
#include "ui/document/Takes.h"
#include "ui/view/ViewportOverlay.h"
#include <QHBoxLayout>

namespace brisance {

/// A take is a scene with a cache, and so opens as any other does.
struct ViewArea::TakePane {
    TakePane(const Path& take, ViewCamera& camera, ViewOptions& options)
        : viewport(workspace, feed, camera, options) {
        workspace.document.reset(loadScene(take), take);
        viewport.overlay().setTitle(Takes::nameOf(take));
    }

    Workspace workspace;
    FrameFeed feed{workspace};
    ViewportWidget viewport;
};

ViewArea::ViewArea(Workspace& workspace, FrameFeed& feed, ViewCamera& camera, ViewOptions& options)
    : _workspace(workspace), _feed(feed), _camera(camera), _options(options),
      _viewport(new ViewportWidget(workspace, feed, camera, options)),
      _tool(new EditTool(*_viewport, options)) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(0, 0, 0, 0);
    row->setSpacing(2);
    row->addWidget(_viewport, 1);
    connect(&feed, &FrameFeed::changed, this, &ViewArea::syncTakes);
    connect(&workspace.playhead, &Playhead::moved, this, &ViewArea::syncTakes);
    connect(&workspace.document, &Document::sceneChanged, this, &ViewArea::syncTakes);
}

ViewArea::~ViewArea() = default;

void ViewArea::compare(const std::vector<Path>& takes) {
    const auto fileOf = [](const auto& pane) { return pane->workspace.document.file(); };
    std::erase_if(_panes,
                  [&](const auto& pane) { return std::ranges::find(takes, fileOf(pane)) == takes.end(); });
    _viewport->show();
    for (const Path& take : takes) {
        if (std::ranges::find(_panes, take, fileOf) != _panes.end())
            continue;
        _panes.push_back(std::make_unique<TakePane>(take, _camera, _options));
        static_cast<QHBoxLayout*>(layout())->addWidget(&_panes.back()->viewport, 1);
    }
    _viewport->setVisible(_panes.size() < 2);
    _viewport->overlay().setTitle(_panes.empty() ? QString() : tr("Scene"));
    syncTakes();
}

void ViewArea::syncTakes() {
    for (const auto& pane : _panes) {
        const ShotTiming& timing = pane->workspace.document.timing();
        pane->workspace.playhead.goTo(
            int(std::lround(timing.frameOf(std::min(_workspace.playhead.time(), timing.baked().duration)))));
        pane->feed.matchSection(_feed);
    }
}

} // namespace brisance
