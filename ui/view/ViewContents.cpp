#include "ui/view/ViewContents.h"

#include "core/scene/Parts.h"
#include "render/viewport/ClosedFaces.h"
#include "ui/document/Items.h"
#include "ui/document/Transforms.h"

namespace brisance {

ViewContents::ViewContents(Workspace& workspace, FrameFeed& feed, ViewOptions& options)
    : _workspace(workspace), _feed(feed), _options(options), _air(workspace, feed, options) {
    connect(&workspace.document, &Document::sceneChanged, this, [this] {
        _gridStep = _viewport.setDomain(_workspace.document.scene().domain);
        showSection();
        arrange();
    });
    connect(&workspace.document, &Document::selectionChanged, this, [this] {
        _shapesChanged = true;
        Q_EMIT changed();
    });
    connect(&workspace.stages, &StageKeeper::changed, this, &ViewContents::arrange);
    connect(&workspace.playhead, &Playhead::moved, this, [this] {
        // With a frame in view, shapes move when the next one arrives.
        if (!_feed.view().frame)
            arrange();
    });
    connect(&feed, &FrameFeed::changed, this, &ViewContents::showFrame);
    connect(&options, &ViewOptions::layersChanged, this, &ViewContents::followLayers);
    connect(&_plate, &PlateFeed::changed, this, [this] {
        _plateChanged = true;
        Q_EMIT changed();
    });
    connect(&_air, &AirFeed::changed, this, [this] {
        _viewport.setAir(_air.picture());
        if (!_workspace.document.scene().effects.empty())
            arrange();
        Q_EMIT changed();
    });
}

Box ViewContents::boundsOf(const std::vector<Item>& items) const {
    Box bounds;
    for (const Item item : items) {
        Box own;
        for (const ShownShape& shape : _shapes)
            // An effect's fragments would carry its gizmo away.
            if (shape.item == item && item.group != GroupId::Cameras && item.group != GroupId::Effects)
                own.extend(shape.bounds());
        if (own.isEmpty() && isListItem(item) && exists(_workspace.document.scene(), item))
            own.extend(positionOf(_workspace.document.shown(), item, _workspace.playhead.time()));
        bounds.extend(own);
    }
    return bounds;
}

void ViewContents::draw(const OrbitCamera& camera, double pixelRatio, bool interactive) {
    // Every change of the view causes a draw, so the preview is brought up to date here.
    _previewCamera = camera;
    _previewCamera.size = (pixelRatio * camera.size).array().round();
    refreshPreview();
    if (!_preview.image().isNull())
        return;
    if (std::exchange(_plateChanged, false))
        _viewport.setPlate(_plate.image());
    if (std::exchange(_shapesChanged, false)) {
        std::vector<ShownShape> drawn;
        std::vector<ShownShape> outlined;
        for (const ShownShape& shape : _shapes) {
            if (shape.item.group != GroupId::Objects || !_options.shows(Layer::Voxels))
                drawn.push_back(shape);
            if (_workspace.document.isSelected(shape.item) && shape.item.group != GroupId::Cameras)
                outlined.push_back(shape);
        }
        _viewport.setShapes(drawn, outlined);
    }
    _viewport.draw(camera, int(_previewCamera.size.x()), int(_previewCamera.size.y()), interactive);
}

void ViewContents::arrange() {
    const Scene& scene = _workspace.document.shown();
    const Stage* stage = _workspace.stages.stage().get();
    const FrameFeed::View& view = _feed.view();
    // The stage may lag an edit behind the scene.
    const bool baked =
        view.frame && stage != nullptr && view.fingerprint == stage->fingerprint &&
        stage->scene.objects.size() == splitAsLoaded(scene, _workspace.stages.library()).objects.size();
    _baked = baked ? view.frame : nullptr;
    _shapes = arrangeScene(
        scene, _workspace.stages.library(),
        _workspace.document.timing().clockAt(baked ? view.key.second : _workspace.playhead.frame()),
        baked ? &view.frame->contents() : nullptr);
    std::ranges::copy_if(_air.effectShapes(), std::back_inserter(_shapes),
                         [&](const ShownShape& shape) { return exists(scene, shape.item); });
    showVoxels(_shapes);
    std::erase_if(_shapes, [&](const ShownShape& shape) {
        const Placed* placed = placedOf(scene, shape.item);
        return placed != nullptr && placed->hidden;
    });
    _shapesChanged = true;
    Q_EMIT changed();
}

void ViewContents::showFrame() {
    showSection();
    arrange();
}

void ViewContents::showSection() {
    const FrameFeed::View& view = _feed.view();
    if (view.section)
        _viewport.setSection(*view.section, view.image);
    else if (_feed.settings().visible)
        _viewport.setSectionOutline(_feed.settings().plane,
                                    VoxelGrid::of(_workspace.document.scene().domain).bounds());
    else
        _viewport.hideSection();
}

void ViewContents::showVoxels(const std::vector<ShownShape>& shapes) {
    const bool shown = _options.shows(Layer::Voxels);
    if (!shown && _voxelFaceCount == 0 && !_voxelJob.isBusy())
        return;
    _voxelJob.start([this, shown, shapes, grid = VoxelGrid::of(_workspace.document.scene().domain)] {
        return [this, faces = shown ? closedFaces(shapes, grid) : std::vector<Vec3f>()] {
            _viewport.setVoxels(faces);
            _voxelFaceCount = faces.size() / 4;
            Q_EMIT changed();
        };
    });
}

void ViewContents::followLayers() {
    if (!_options.shows(Layer::Refraction))
        _preview.clear();
    showFrame();
    refreshPreview();
}

void ViewContents::refreshPreview() {
    if (_options.shows(Layer::Refraction))
        _preview.show({_workspace.document.shown(), _shapes, _feed.view().frame, _air.layers(),
                       _air.bakedStage(), _workspace.stages.shownEffects(),
                       _feed.view().frame ? _feed.view().key.second : _workspace.playhead.frame()},
                      _previewCamera);
}

} // namespace brisance
