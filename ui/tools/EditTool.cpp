#include "ui/tools/EditTool.h"

#include "core/scene/KeyEdits.h"
#include "ui/common/Mouse.h"
#include "ui/common/Theme.h"
#include "ui/document/Items.h"
#include "ui/document/SelectionEdits.h"
#include "ui/document/Transforms.h"
#include "ui/tools/Directing.h"
#include "ui/tools/Guides.h"
#include "ui/tools/PiecePicking.h"
#include "ui/view/Painting.h"
#include <QMouseEvent>

namespace brisance {

EditTool::EditTool(ViewportWidget& viewport, ViewOptions& options)
    : QWidget(&viewport), _viewport(viewport), _workspace(viewport.contents().workspace()),
      _document(_workspace.document), _options(options) {
    setAttribute(Qt::WA_TransparentForMouseEvents);
    viewport.installEventFilter(this);
    connect(&options, &ViewOptions::toolChanged, this, [this] {
        _hoveredHandle = -1;
        request({});
    });
    // A drag applies to the scene and the selection as they were when it began, so a new selection ends it.
    connect(&_document, &Document::selectionChanged, this, [this] {
        _dragging.reset();
        request({});
    });
    connect(&_document, &Document::picked, this, qOverload<>(&QWidget::update));
    connect(&_document, &Document::markWanted, this, [this] {
        request(Request{aiming(_viewport), tr("Click where it is to come down.")});
    });
    connect(&_document, &Document::pathWanted, this, [this] {
        request(Request{drawingPath(_viewport, _document.selection().value_or(Item())),
                        tr("Drag the way that the smoke is to go.")});
    });
}

void EditTool::request(std::optional<Request> wanted) {
    _request = std::move(wanted);
    _viewport.setCursor(_request || _options.tool() == Tool::Place ? Qt::CrossCursor : Qt::ArrowCursor);
    if (_request)
        _viewport.setFocus();
    update();
}

std::vector<Handle> EditTool::handles() const {
    const OrbitCamera camera = _viewport.camera();
    const Scene& scene = _document.shown();
    if (_document.selection() == Item{GroupId::Domain})
        return faceHandles(camera, {scene.domain.min, scene.domain.max});
    const std::vector<Item> items = selectedListItems(_document);
    const bool hasShape =
        std::ranges::any_of(items, [&](Item item) { return placedOf(scene, item) != nullptr; });
    if (items.empty() || (_options.tool() == Tool::Scale && !hasShape))
        return {};
    // The middle of the shapes, since a mesh's own origin may be far from it.
    return gizmoHandles(_options.tool(), camera, _viewport.contents().boundsOf(items).center(),
                        items.size() == 1
                            ? std::optional(orientationOf(scene, items[0], _workspace.playhead.time()))
                            : std::nullopt);
}

bool EditTool::eventFilter(QObject* /*watched*/, QEvent* event) {
    switch (event->type()) {
    case QEvent::MouseButtonPress:
    case QEvent::MouseButtonDblClick:
        press(*static_cast<QMouseEvent*>(event));
        return false;
    case QEvent::MouseMove:
        mouseMoved(*static_cast<QMouseEvent*>(event));
        return false;
    case QEvent::MouseButtonRelease:
        release(*static_cast<QMouseEvent*>(event));
        return false;
    case QEvent::ShortcutOverride:
    case QEvent::KeyPress:
        return interceptKeys(*event);
    default:
        return false;
    }
}

void EditTool::press(const QMouseEvent& event) {
    _pressedAt = _cursor = event.position();
    _dragged = _selecting = false;
    _dragging.reset();
    if (event.button() != Qt::LeftButton || event.modifiers().testFlag(Qt::AltModifier))
        return;
    if (_request) {
        beginDrag(_request->drag);
        request({});
        return updateDrag(event.modifiers());
    }
    const std::vector<Handle> gizmo = handles();
    const bool adding = event.modifiers().testFlag(Qt::ShiftModifier);
    _hoveredHandle = adding ? -1 : handleUnder(gizmo, _cursor);
    if (_hoveredHandle >= 0)
        return beginDrag(dragByHandle(dragStart(), gizmo[_hoveredHandle]));
    if (_options.tool() == Tool::Place && !adding && !selectedListItems(_document).empty()) {
        beginDrag(placing());
        return updateDrag(event.modifiers());
    }
    _selecting = true;
}

void EditTool::mouseMoved(const QMouseEvent& event) {
    _cursor = event.position();
    if (event.buttons() == Qt::NoButton) {
        const int hovered = handleUnder(handles(), _cursor);
        if (std::exchange(_hoveredHandle, hovered) != hovered)
            update();
        return;
    }
    const bool startsDrag = !_dragged && (_cursor - _pressedAt).manhattanLength() > kDragThresholdPixels;
    _dragged = _dragged || startsDrag;
    if (startsDrag && _selecting && _options.tool() == Tool::Move &&
        !event.modifiers().testFlag(Qt::ShiftModifier)) {
        if (const auto pick = pickAt(_viewport, pixelOf(_pressedAt))) {
            _selecting = false;
            if (!_document.isSelected(pick->item))
                _document.select(pick->item);
            beginDrag(dragFreely(dragStart(), pick->spot.point));
        }
    }
    if (_dragged && _dragging)
        updateDrag(event.modifiers());
    if (_dragged && _selecting)
        update();
}

void EditTool::release(const QMouseEvent& event) {
    _dragging.reset();
    if (std::exchange(_selecting, false)) {
        if (_dragged)
            selectWithinBox(event.modifiers());
        else
            click(event.modifiers());
    } else if (event.button() == Qt::RightButton && !_dragged) {
        if (const auto item = itemAt(_cursor); item && !_document.isSelected(*item))
            _document.select(item);
        Q_EMIT menuRequested(_cursor.toPoint());
    }
    update();
}

/// No shortcut works in the middle of a drag, and Escape cancels the drag, or the wait for one.
bool EditTool::interceptKeys(QEvent& event) {
    const bool isEscape = static_cast<QKeyEvent&>(event).key() == Qt::Key_Escape;
    if (!_dragging && !(_request && isEscape))
        return false;
    event.accept();
    if (event.type() == QEvent::KeyPress && isEscape && !_dragging) {
        request({});
    } else if (event.type() == QEvent::KeyPress && isEscape) {
        const Dragging undone = *std::exchange(_dragging, std::nullopt);
        _document.edit(
            undone.drag.label, [&](Scene& scene) { scene = undone.before; }, undone.gesture);
        update();
    }
    return true;
}

void EditTool::beginDrag(const Drag& drag) {
    _dragging = {drag, _document.scene(), _document.newGesture(), {}};
}

void EditTool::updateDrag(Qt::KeyboardModifiers modifiers) {
    const bool snapping = _options.snaps() != modifiers.testFlag(Qt::ControlModifier);
    try {
        _document.edit(
            _dragging->drag.label,
            [&](Scene& scene) {
                Scene dragged = _dragging->before;
                std::optional<QString> readout;
                changeAtFrame(dragged, _document.frame(), [&](Scene& now) {
                    readout = _dragging->drag.apply(now, pixelOf(_cursor), snapping);
                });
                if (readout) {
                    _dragging->readout = *readout;
                    scene = std::move(dragged);
                }
            },
            _dragging->gesture);
    } catch (const InputError& error) {
        // It stays at the last good place.
        Q_EMIT _document.refused(tr("It cannot go there: %1.").arg(QString::fromUtf8(error.what())));
    }
    update();
}

DragStart EditTool::dragStart() const {
    const std::vector<Item> items = selectedListItems(_document);
    const double time = _workspace.playhead.time();
    const Box bounds = boundsOf(_document.shown(), _workspace.stages.library(), items, time);
    return {_viewport.camera(),
            pixelOf(_pressedAt),
            items,
            time,
            bounds.isEmpty() ? Vec3::Zero() : Vec3(bounds.center()),
            _viewport.contents().gridStep()};
}

Drag EditTool::placing() const {
    return {tr("Place"),
            [this, grab = dragStart()](Scene& scene, const Pixel& cursor,
                                       bool snapping) -> std::optional<QString> {
                auto support =
                    supportAt(_viewport, cursor, grab.items, grab.items.back().group == GroupId::Probes);
                if (!support)
                    return {};
                if (Spot& spot = support->spot; snapping) {
                    const double step = grab.gridStep / 2;
                    const Vec3 slide = (spot.point / step).array().round().matrix() * step - spot.point;
                    spot.point += slide - spot.normal * spot.normal.dot(slide);
                }
                restItems(scene, _workspace.stages.library(), grab.items, *support, grab.time);
                return QString();
            }};
}

void EditTool::click(Qt::KeyboardModifiers modifiers) {
    const std::optional<Item> item = itemAt(_cursor);
    if (!modifiers.testAnyFlags(Qt::ShiftModifier | Qt::ControlModifier)) {
        const std::optional<Pick> pick = pickAt(_viewport, pixelOf(_cursor));
        if (pick && pick->item.group == GroupId::Objects)
            return _document.pick(pieceAt(_viewport.contents(), pick->item.index, pick->spot.point));
        return _document.select(item);
    }
    std::vector<Item> items = selectedListItems(_document);
    if (item && isListItem(*item) && std::erase(items, *item) == 0)
        items.push_back(*item);
    _document.setSelected(items);
}

void EditTool::selectWithinBox(Qt::KeyboardModifiers modifiers) {
    std::vector<Item> items;
    if (modifiers.testAnyFlags(Qt::ShiftModifier | Qt::ControlModifier))
        items = selectedListItems(_document);
    const auto area = Eigen::AlignedBox2d(pixelOf(_pressedAt)).extend(pixelOf(_cursor));
    for (const Item item : pickWithin(_viewport.contents().shapes(), _viewport.camera(), area)) {
        std::erase(items, item);
        if (!modifiers.testFlag(Qt::ControlModifier))
            items.push_back(item);
    }
    _document.setSelected(items);
}

/// The domain is picked by its edges.
std::optional<Item> EditTool::itemAt(const QPointF& cursor) const {
    if (const auto pick = pickAt(_viewport, pixelOf(cursor)))
        return pick->item;
    constexpr double kEdgePickPixels = 5; // Less than a handle's reach, so that a click beside it deselects.
    for (const QLineF& edge :
         projectEdges(_viewport.camera(), VoxelGrid::of(_document.scene().domain).bounds()))
        if (distanceToLine(cursor, edge) < kEdgePickPixels)
            return Item{GroupId::Domain};
    return {};
}

void EditTool::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const OrbitCamera camera = _viewport.camera();
    _forceGuides.paint(painter, camera, _viewport.contents());
    for (const Item item : _document.selected()) {
        paintGuides(painter, camera, _document.shown(), item);
        if (item.group == GroupId::Objects)
            paintArcs(painter, camera, _document.shown(), _workspace.stages.library(), item.index);
    }
    if (const PickedPiece piece = _document.piece();
        !piece.bounds.isEmpty() && piece.frame == _document.frame()) {
        painter.setPen(QPen(kTextColour, 1.5));
        painter.drawLines(projectEdges(camera, piece.bounds, piece.worldFromShape));
    }
    if (_request)
        paintTag(painter, rect(), QPointF(width() / 2.0, 56), _request->hint, kSelectionColour);
    const std::vector<Handle> gizmo = handles();
    for (int i = 0; i < int(gizmo.size()); ++i)
        paintHandle(painter, gizmo[i], i == _hoveredHandle);
    if (_selecting && _dragged) {
        painter.setPen(QPen(kTextColour, 1, Qt::DashLine));
        painter.setBrush(QColor(255, 255, 255, 18));
        painter.drawRect(QRectF(_pressedAt, _cursor).normalized());
    }
    if (_dragging && !_dragging->readout.isEmpty())
        paintTag(painter, rect(), _cursor + QPointF(0, 26), _dragging->readout, kTextColour);
}

} // namespace brisance
