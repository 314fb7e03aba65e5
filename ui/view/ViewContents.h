#pragma once // Internal: see app/api.

#include "render/viewport/Viewport.h"
#include "ui/view/AirFeed.h"
#include "ui/view/LivePreview.h"
#include "ui/view/PlateFeed.h"

namespace brisance {

/// All that a viewport shows of a workspace, kept in step with it.
class ViewContents : public QObject {
    Q_OBJECT
public:
    ViewContents(Workspace& workspace, FrameFeed& feed, ViewOptions& options);

    Workspace& workspace() const { return _workspace; }
    const FrameFeed& feed() const { return _feed; }
    const AirFeed& air() const { return _air; }
    const LivePreview& preview() const { return _preview; }
    const PlateFeed& plate() const { return _plate; }
    PlateFeed& plate() { return _plate; }
    /// Those that are not hidden, where they stand at the playhead.
    const std::vector<ShownShape>& shapes() const { return _shapes; }
    /// The frame that places their bodies. Null if they stand as they were set.
    const Frame* bakedFrame() const { return _baked.get(); }
    /// Around the shapes of those items. An item that has none counts as its position.
    Box boundsOf(const std::vector<Item>& items) const;
    /// Metres between the floor's lines.
    double gridStep() const { return _gridStep; }
    std::size_t voxelFaceCount() const { return _voxelFaceCount; }
    bool isBusy() const {
        return _feed.isBusy() || _air.isBusy() || _preview.isBusy() || _voxelJob.isBusy() || _plate.isBusy();
    }

    Viewport& viewport() { return _viewport; }
    /// The viewport's context must be current.
    void draw(const OrbitCamera& camera, double pixelRatio, bool interactive);

Q_SIGNALS:
    void changed();

private:
    void arrange();
    void showFrame();
    void showSection();
    void showVoxels(const std::vector<ShownShape>& shapes);
    void followLayers();
    void refreshPreview();

    Workspace& _workspace;
    FrameFeed& _feed;
    ViewOptions& _options;
    Viewport _viewport;
    AirFeed _air;
    LivePreview _preview;
    PlateFeed _plate{_workspace};
    bool _plateChanged = false;
    OrbitCamera _previewCamera;
    std::vector<ShownShape> _shapes;
    std::shared_ptr<const Frame> _baked;
    bool _shapesChanged = false;
    double _gridStep = 1;
    std::size_t _voxelFaceCount = 0;
    LatestJob _voxelJob;
};

} // namespace brisance
