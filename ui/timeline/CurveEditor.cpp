#include "ui/timeline/CurveEditor.h"

#include "core/scene/Units.h"
#include "ui/common/Mouse.h"
#include "ui/common/Theme.h"
#include "ui/document/Edits.h"

#include <QComboBox>
#include <QMenu>
#include <QMouseEvent>
#include <QPainter>

namespace brisance {
namespace {

/// Above and below the keys, as a share of their range, so that they can be dragged further.
constexpr double kHeadroom = 0.25;
constexpr double kCurveKeyReach = 9; ///< Pixels.
/// In frames. A step has arrived this soon after its key, however its time was rounded.
constexpr double kJustAfterKey = 1e-6;

} // namespace

CurveEditor::CurveEditor(Workspace& workspace, const TimelineRuler& ruler)
    : TimeGraph(workspace, ruler), _choice(new QComboBox(this)) {
    setFixedHeight(140);
    setMouseTracking(true);
    setContextMenuPolicy(Qt::PreventContextMenu);
    _choice->setFocusPolicy(Qt::NoFocus);
    connect(_choice, &QComboBox::currentIndexChanged, this, &CurveEditor::fitRange);
    connect(&workspace.document, &Document::sceneChanged, this, &CurveEditor::listChannels);
    connect(&workspace.document, &Document::selectionChanged, this, &CurveEditor::followSelection);
    listChannels();
}

const Channel* CurveEditor::channel() const {
    return _choice->currentIndex() < 0 ? nullptr : &_channels[_choice->currentIndex()];
}

/// One that has just been keyed is shown.
void CurveEditor::listChannels() {
    const std::vector<Channel> before = std::exchange(_channels, channelsOf(workspace().document.scene()));
    const QString shown = _choice->currentText();
    const QSignalBlocker quiet(_choice);
    _choice->clear();
    for (const Channel& each : _channels)
        _choice->addItem(each.label);
    const auto fresh = std::ranges::find_if(_channels, [&](const Channel& each) {
        return std::ranges::count(before, each.label, &Channel::label) == 0;
    });
    _choice->setCurrentIndex(fresh != _channels.end() ? int(fresh - _channels.begin())
                                                      : std::max(0, _choice->findText(shown)));
    _choice->setHidden(_channels.empty());
    fitRange();
}

void CurveEditor::followSelection() {
    const Document& document = workspace().document;
    const auto isSelected = [&](const Channel& each) {
        return exists(document.scene(), each.list) &&
               document.isSelected(keyedItem(document.scene(), each.list));
    };
    if (const auto first = std::ranges::find_if(_channels, isSelected);
        first != _channels.end() && !isSelected(*channel()))
        _choice->setCurrentIndex(int(first - _channels.begin()));
}

void CurveEditor::fitRange() {
    update();
    const Document& document = workspace().document;
    if (channel() == nullptr || _grip)
        return;
    _low = INFINITY;
    _high = -INFINITY;
    for (int key = 0; key < channel()->keyCount(document.scene()); ++key) {
        const Vec3 numbers = channel()->at(
            frameOfKey(document.scene(), document.timing(), channel()->keyAt(key)) + kJustAfterKey);
        _low = std::min(_low, numbers.head(channel()->components).minCoeff());
        _high = std::max(_high, numbers.head(channel()->components).maxCoeff());
    }
    const double room = _high > _low ? kHeadroom * (_high - _low) : std::max(1.0, std::abs(_low));
    const double step = decadeOf(room);
    _low = std::max(channel()->parameter->min, std::floor((_low - room) / step) * step);
    _high =
        std::max(_low + step, std::min(channel()->parameter->max, std::ceil((_high + room) / step) * step));
}

QPointF CurveEditor::placeOf(int key, int component) const {
    const Document& document = workspace().document;
    const double frame = frameOfKey(document.scene(), document.timing(), channel()->keyAt(key));
    return {xOf(frame), yOfNumber(channel()->at(frame + kJustAfterKey)[component])};
}

void CurveEditor::paintGraph(QPainter& painter) {
    _choice->setGeometry(
        QRect(keyArea().topLeft(), QSize(keyArea().width() + 12, _choice->sizeHint().height())));
    painter.setPen(kDimTextColour);
    if (channel() == nullptr)
        return painter.drawText(plotArea(), Qt::AlignCenter,
                                tr("Nothing is keyed. Click the diamond beside a field."));
    painter.drawText(keyArea().adjusted(0, _choice->height() + 4, 0, 0), Qt::TextWordWrap,
                     tr("Drag a key. Double-click adds one, and right-click eases or deletes it."));
    const auto textOf = [&](double number) {
        return QString::fromStdString(formatQuantity(number, channel()->parameter->dimension, 3));
    };
    for (const double share : {0.0, 0.5, 1.0})
        paintLevel(painter, share, textOf(std::lerp(_low, _high, share)));

    painter.setClipRect(plotArea());
    std::array<QPolygonF, 3> lines;
    for (int x = int(xOf(0)); x <= xOf(workspace().document.timing().frames - 1); x += 2) {
        const Vec3 numbers = channel()->at(frameAt(x));
        for (int i = 0; i < 3; ++i)
            lines[i] << QPointF(x, yOfNumber(numbers[i]));
    }
    for (int i = 0; i < channel()->components; ++i) {
        const QColor colour = channel()->components > 1 ? kAxisColours[i] : kWarningColour;
        painter.setPen(QPen(colour, 2));
        painter.drawPolyline(lines[i]);
        painter.setPen(palette().base().color());
        painter.setBrush(colour);
        for (int key = 0; key < channel()->keyCount(workspace().document.scene()); ++key)
            paintKey(painter, placeOf(key, i));
    }
    if (_grip && _grip->key < channel()->keyCount(workspace().document.scene())) {
        const QPointF at = placeOf(_grip->key, _grip->component);
        painter.setPen(kTextColour);
        painter.drawText(QPointF(at.x() + 10, std::max(14.0, at.y() - 6)),
                         textOf(std::lerp(_low, _high, shareAt(at.y()))));
    }
}

std::optional<CurveEditor::Grip> CurveEditor::gripAt(const QPointF& cursor) const {
    for (int key = 0; channel() != nullptr && key < channel()->keyCount(workspace().document.scene()); ++key)
        for (int component = 0; component < channel()->components; ++component)
            if (QLineF(placeOf(key, component), cursor).length() < kCurveKeyReach)
                return Grip{key, component, cursor};
    return {};
}

void CurveEditor::offerEases(Item key, const QPoint& onScreen) {
    Document* document = &workspace().document;
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const Parameter* ease = groupOf(key.group).find("ease");
    menu->addSection(tr("Arrives"));
    for (const std::string& choice : ease->choices) {
        QAction* action = menu->addAction(capitalised(choice), this, [=] {
            document->requestEdit(tr("Ease Key"), [&](Scene& scene) { ease->set(scene, key, choice); });
        });
        action->setObjectName(QString::fromStdString("ease." + choice));
        action->setCheckable(true);
        action->setChecked(ease->get(document->scene(), key) == Value(choice));
    }
    menu->addSeparator();
    menu->addAction(themeIcon("delete"), tr("Delete Key"), this, [=] { removeEntry(*document, key); });
    menu->popup(onScreen);
}

void CurveEditor::mousePressEvent(QMouseEvent* event) {
    const std::optional<Grip> grip = gripAt(event->position());
    if (event->button() == Qt::LeftButton)
        _grip = grip;
    else if (event->button() == Qt::RightButton && grip)
        offerEases(channel()->keyAt(grip->key), event->globalPosition().toPoint());
}

void CurveEditor::mouseDoubleClickEvent(QMouseEvent* event) {
    Document& document = workspace().document;
    if (channel() != nullptr && plotArea().contains(event->pos()) && !gripAt(event->position()))
        document.requestEdit(tr("Add Key"), [&](Scene& scene) {
            channel()->addKey(scene, document.timing(), std::round(frameAt(event->position().x())));
        });
}

/// Each of the two stays as it is until the cursor has clearly gone that way.
void CurveEditor::mouseMoveEvent(QMouseEvent* event) {
    Document& document = workspace().document;
    if (!_grip || channel() == nullptr || !exists(document.scene(), channel()->keyAt(_grip->key)))
        return setCursor(gripAt(event->position()) ? Qt::OpenHandCursor : Qt::ArrowCursor);
    const QPointF cursor = event->position();
    const bool inTime = std::abs(cursor.x() - _grip->from.x()) > kDragThresholdPixels;
    const bool inValue = std::abs(cursor.y() - _grip->from.y()) > kDragThresholdPixels;
    // Once it has gone, it may come all the way back.
    _grip->from = {inTime ? -INFINITY : _grip->from.x(), inValue ? -INFINITY : _grip->from.y()};
    if (_grip->gesture == 0)
        _grip->gesture = document.newGesture();
    document.tryEdit(
        tr("Move Key"),
        [&](Scene& scene) {
            if (inValue)
                channel()->setNumber(
                    scene, _grip->key, _grip->component,
                    roundedTo(std::lerp(_low, _high, shareAt(cursor.y())), decadeOf(_high - _low) / 100));
            if (inTime)
                moveKey(scene, document.timing(), channel()->keyAt(_grip->key),
                        std::round(frameAt(cursor.x())));
        },
        _grip->gesture);
}

void CurveEditor::mouseReleaseEvent(QMouseEvent* /*event*/) {
    _grip.reset();
    fitRange();
}

} // namespace brisance
