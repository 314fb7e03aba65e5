#include "ui/timeline/TimelineRuler.h"

#include "core/stage/Approval.h"
#include "ui/common/Mouse.h"
#include "ui/common/Theme.h"
#include "ui/document/Channels.h"
#include "ui/document/Edits.h"
#include "ui/document/Items.h"
#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

namespace brisance {

namespace {

// In pixels.
constexpr double kRulerMargin = 22;     ///< Room for half of a four-digit label.
constexpr double kMinLabelSpacing = 50; ///< Room for a whole one.
constexpr double kMinTickSpacing = 6;   ///< Closer ticks would merge into a band.

/// Null unless it is a charge or a force.
const Parameter* startOf(Item item) {
    return groupOf(item.group).find(item.group == GroupId::Charges ? "delay" : "from");
}

} // namespace

void paintKey(QPainter& painter, const QPointF& centre) {
    painter.drawPolygon(QPolygonF({{0, -6}, {6, 0}, {0, 6}, {-6, 0}}).translated(centre));
}

TimelineRuler::TimelineRuler(Workspace& workspace) : _workspace(workspace) {
    setFixedHeight(50);
    setMinimumWidth(120);
    setMouseTracking(true);
    setFocusPolicy(Qt::ClickFocus);
    setContextMenuPolicy(Qt::PreventContextMenu);
    const auto repaintSoon = [this] { update(); };
    connect(&workspace.playhead, &Playhead::moved, this, repaintSoon);
    connect(&workspace.baker, &Baker::changed, this, repaintSoon);
    connect(&workspace.document, &Document::sceneChanged, this, repaintSoon);
    connect(&workspace.document, &Document::selectionChanged, this, repaintSoon);
}

double TimelineRuler::xOf(double frame) const {
    return kRulerMargin +
           (width() - 2 * kRulerMargin) * frame / std::max(1, _workspace.document.timing().frames - 1);
}

double TimelineRuler::frameAt(double x) const {
    return std::clamp((x - xOf(0)) / (xOf(1) - xOf(0)), 0.0, _workspace.document.timing().frames - 1.0);
}

std::vector<TimelineRuler::Mark> TimelineRuler::marks() const {
    const Scene& scene = _workspace.document.scene();
    std::vector<Mark> all;
    const ShotTiming& timing = _workspace.document.timing();
    const auto add = [&](Item item, Item owner, double frame) {
        all.push_back({item, owner, xOf(std::clamp(frame, 0.0, timing.frames - 1.0)),
                       _workspace.document.isSelected(owner)});
    };
    for (const Item key : keysOf(scene))
        add(key, keyedItem(scene, key), frameOfKey(scene, timing, key));
    for (const Item item : listItems(scene))
        if (const Parameter* start = startOf(item); start != nullptr && placedOf(scene, item)->enabled)
            add(item, item, timing.frameOf(std::get<double>(start->get(scene, item))));
    std::ranges::stable_sort(all, {}, &Mark::selected);
    return all;
}

std::optional<TimelineRuler::Mark> TimelineRuler::markAt(const QPointF& cursor) const {
    std::optional<Mark> found;
    for (const Mark& mark : marks())
        if (std::abs(cursor.x() - mark.x) < 8 && std::abs(cursor.y() - kMarkHeight) < 9)
            found = mark;
    return found;
}

bool TimelineRuler::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip)
        return QWidget::event(event);
    const auto* help = static_cast<QHelpEvent*>(event);
    QString tip = tr("Blue frames are baked, green ones are approved, orange ones are baking, and striped "
                     "ones are stale. Right-click "
                     "to set the speed from a frame on.");
    if (const auto mark = markAt(help->pos()))
        tip = (mark->isKey() ? tr("A key of %1. Drag it to another frame; right-click to delete it.")
                             : tr("%1 starts here. Drag it to another frame; Ctrl goes between frames."))
                  .arg(shownName(_workspace.document.scene(), mark->owner));
    QToolTip::showText(help->globalPos(), plainToolTip(tip), this);
    return true;
}

void TimelineRuler::mousePressEvent(QMouseEvent* event) {
    const std::optional<Mark> mark = markAt(event->position());
    if (event->button() == Qt::RightButton && mark && mark->isKey())
        removeEntry(_workspace.document, mark->item);
    if (event->button() == Qt::RightButton && !mark) {
        _workspace.playhead.goTo(int(std::lround(frameAt(event->position().x()))));
        Q_EMIT menuRequested(event->globalPosition().toPoint());
    }
    if (event->button() != Qt::LeftButton)
        return;
    _draggedMark = mark;
    _pressedX = event->position().x();
    _gesture = 0;
    if (mark)
        return _workspace.document.select(mark->owner);
    _workspace.playhead.setPlaying(false);
    mouseMoveEvent(event);
}

void TimelineRuler::mouseMoveEvent(QMouseEvent* event) {
    if (!event->buttons().testFlag(Qt::LeftButton))
        setCursor(markAt(event->position()) ? Qt::OpenHandCursor : Qt::SizeHorCursor);
    else if (_draggedMark)
        dragMark(*event);
    else
        _workspace.playhead.goTo(int(std::lround(frameAt(event->position().x()))));
}

void TimelineRuler::mouseReleaseEvent(QMouseEvent* /*event*/) {
    _draggedMark.reset();
}

void TimelineRuler::dragMark(const QMouseEvent& event) {
    Document& document = _workspace.document;
    const Item item = _draggedMark->item;
    if (!exists(document.scene(), item) ||
        (_gesture == 0 && std::abs(event.position().x() - _pressedX) < kDragThresholdPixels))
        return;
    if (_gesture == 0)
        _gesture = document.newGesture();
    const double exact = frameAt(event.position().x());
    const double frame = event.modifiers().testFlag(Qt::ControlModifier) ? exact : std::round(exact);
    const bool isKey = _draggedMark->isKey();
    document.tryEdit(
        isKey ? tr("Move Key") : tr("Move Start"),
        [&](Scene& scene) {
            if (isKey)
                moveKey(scene, document.timing(), item, frame);
            else
                startOf(item)->set(scene, item, document.timing().timeOf(frame));
        },
        _gesture);
}

void TimelineRuler::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(palette().base());
    painter.drawRoundedRect(rect(), 4, 4);
    paintBar(painter);
    paintTicks(painter);
    paintPlayhead(painter);
    paintMarks(painter);
}

void TimelineRuler::paintBar(QPainter& painter) const {
    const Baker& baker = _workspace.baker;
    const ShotTiming& timing = _workspace.document.timing();
    const int frames = timing.baked().frames;
    const auto paintUpTo = [&](int baked, const QBrush& brush) {
        const int count = timing.framesFrom(baked);
        painter.setBrush(brush);
        if (count > 0)
            painter.drawRoundedRect(
                QRectF(QPointF(xOf(0) - 3, kBarHeight - 3), QPointF(xOf(count - 1) + 3, kBarHeight + 3)), 2,
                2);
    };
    paintUpTo(frames, baker.isBakingScene() ? QColor(96, 60, 40) : QColor(52, 55, 62));
    if (baker.isStale()) {
        paintUpTo(baker.framesReady(), QColor(110, 92, 48));
        paintUpTo(baker.framesReady(), QBrush(kWarningColour, Qt::BDiagPattern));
    } else if (baker.isBakingScene()) {
        paintUpTo(baker.framesReady() + 1, kAccentColour);
    }
    paintUpTo(baker.framesHolding(), kBakedColour);
    if (const double approved = timing.baked().approved; approved != kOff)
        paintUpTo(std::min(baker.framesHolding(), framesUpTo(timing.baked(), approved)), kApprovedColour);
}

void TimelineRuler::paintTicks(QPainter& painter) const {
    const ShotTiming& timing = _workspace.document.timing();
    const double spacing = xOf(1) - xOf(0);
    // Labels come every 1, 2, 5, 10, 20 … frames.
    int step = 1;
    for (int i = 0; step * spacing < kMinLabelSpacing && step < timing.frames; ++i)
        step = i % 3 == 1 ? step * 5 / 2 : step * 2;
    painter.setPen(kDimTextColour);
    for (int frame = 0; frame < timing.frames; ++frame) {
        const bool labelled = (timing.firstFrame + frame) % step == 0;
        const double x = std::round(xOf(frame)) + 0.5;
        if (labelled || spacing >= kMinTickSpacing)
            painter.drawLine(QPointF(x, labelled ? 21 : 24), QPointF(x, 27));
        if (labelled && (frame == _workspace.playhead.frame() ||
                         std::abs(x - xOf(_workspace.playhead.frame())) > kRulerMargin))
            painter.drawText(QRectF(x - 30, 3, 60, 18), Qt::AlignCenter,
                             QString::number(timing.firstFrame + frame));
    }
}

void TimelineRuler::paintMarks(QPainter& painter) const {
    for (const Mark& mark : marks()) {
        const QPointF at(mark.x, kMarkHeight);
        painter.setPen(mark.selected ? QPen(kTextColour, 1.5) : QPen(palette().base().color()));
        if (mark.isKey()) {
            painter.setBrush(mark.selected ? kWarningColour : kDimTextColour);
            paintKey(painter, at);
        } else {
            painter.setBrush(palette().base());
            painter.drawEllipse(at, 8.5, 8.5);
            themeIcon(groupOf(mark.item.group).key)
                .paint(&painter, QRect(at.toPoint() - QPoint(7, 7), QSize(15, 15)));
        }
    }
}

void TimelineRuler::paintPlayhead(QPainter& painter) const {
    const int frame = _workspace.playhead.frame();
    const QString number = QString::number(_workspace.document.scene().time.firstFrame + frame);
    const double half = painter.fontMetrics().horizontalAdvance(number) / 2.0 + 7;
    const QRectF tag(xOf(frame) - half, 3, 2 * half, 18);
    painter.setPen(QPen(kTextColour, 2));
    painter.drawLine(QPointF(xOf(frame), 20), QPointF(xOf(frame), height() - 2));
    painter.setBrush(kTextColour);
    painter.drawRoundedRect(tag, 3, 3);
    painter.setPen(palette().base().color());
    painter.drawText(tag, Qt::AlignCenter, number);
}

} // namespace brisance
