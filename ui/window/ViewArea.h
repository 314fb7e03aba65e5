#pragma once // Internal: see app/api.

#include "ui/tools/EditTool.h"

namespace brisance {

/// The scene's viewport, and beside it or in its place the takes that are being compared. All share one
/// camera, one simulated time, and one colour scale.
class ViewArea : public QWidget {
    Q_OBJECT
public:
    ViewArea(Workspace& workspace, FrameFeed& feed, ViewCamera& camera, ViewOptions& options);
    ~ViewArea() override;

    ViewportWidget& viewport() { return *_viewport; }
    EditTool& tool() { return *_tool; }
    /// None, one or two. Throws Error if one cannot be read.
    void compare(const std::vector<Path>& takes);

private:
    struct TakePane;
    void syncTakes();

    Workspace& _workspace;
    FrameFeed& _feed;
    ViewCamera& _camera;
    ViewOptions& _options;
    ViewportWidget* _viewport;
    EditTool* _tool;
    std::vector<std::unique_ptr<TakePane>> _panes;
};

} // namespace brisance
