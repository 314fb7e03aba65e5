#include "ui/timeline/EffectBars.h"

#include "ui/common/Theme.h"
#include "ui/document/Items.h"
#include <QMouseEvent>
#include <QPainter>

namespace brisance {
namespace {

// In pixels.
constexpr double kBarRow = 19;
constexpr double kTallestBars = 6 * kBarRow; ///< More effects than fit get thinner bars.
constexpr double kEndGrip = 6;
/// An effect that could not be loaded is drawn this many frames long.
constexpr double kUnknownLength = 6;

} // namespace

EffectBars::EffectBars(Workspace& workspace, const TimelineRuler& ruler) : TimeGraph(workspace, ruler) {
    setObjectName("effectBars");
    setMouseTracking(true);
    setToolTip(
        plainToolTip(tr("Drag an effect to start it at another frame, or drag its end to retime it.")));
    connect(&workspace.document, &Document::sceneChanged, this, &EffectBars::fit);
    connect(&workspace.document, &Document::selectionChanged, this, &EffectBars::fit);
    connect(&workspace.stages, &StageKeeper::changed, this, &EffectBars::fit);
    fit();
}

void EffectBars::fit() {
    const std::size_t count = workspace().document.scene().effects.size();
    setFixedHeight(int(std::min(kTallestBars, kBarRow * double(count))) + 4);
    setHidden(count == 0);
    update();
}

double EffectBars::rowHeight() const {
    return (height() - 4.0) / double(workspace().document.scene().effects.size());
}

double EffectBars::startOf(int effect) const {
    const Scene& scene = workspace().document.scene();
    return scene.effects[effect].start == kFirstFrame ? 0
                                                      : scene.effects[effect].start - scene.time.firstFrame;
}

double EffectBars::lengthOf(int effect) const {
    const std::vector<PlacedEffect> loaded = workspace().stages.shownEffects();
    const auto own = std::ranges::find(loaded, effect, &PlacedEffect::owner);
    if (own == loaded.end())
        return kUnknownLength;
    // What is loaded may lag a drag behind.
    const ShotTiming timing(own->stage->scene);
    return (timing.frameAtPlace(timing.baked().frames - 1) - timing.frameAtPlace(0)) * own->speed /
           workspace().document.scene().effects[effect].speed;
}

QRectF EffectBars::barOf(int effect) const {
    return {QPointF(xOf(startOf(effect)), 3 + effect * rowHeight()),
            QPointF(xOf(startOf(effect) + lengthOf(effect)), 1 + (effect + 1) * rowHeight())};
}

void EffectBars::paintGraph(QPainter& painter) {
    const Scene& scene = workspace().document.scene();
    painter.setPen(kTextColour);
    painter.drawText(keyArea(), tr("Effects"));
    painter.setClipRect(plotArea());
    for (int i = 0; i < int(scene.effects.size()); ++i) {
        const Item item{GroupId::Effects, i};
        const Effect& effect = scene.effects[i];
        const QRectF bar = barOf(i);
        painter.setPen(workspace().document.isSelected(item) ? QPen(kTextColour, 1.5) : QPen(Qt::NoPen));
        painter.setBrush(effect.enabled ? kAccentColour.darker(150) : kDimTextColour.darker(200));
        painter.drawRoundedRect(bar, 3, 3);
        painter.setPen(kTextColour);
        if (rowHeight() >= fontMetrics().height())
            painter.drawText(bar.intersected(plotArea()).adjusted(6, 0, -4, 0), Qt::AlignVCenter,
                             shownName(scene, item) +
                                 (effect.speed != 1 ? QString("   × %1").arg(effect.speed) : QString()));
    }
    painter.setClipping(false);
}

std::optional<EffectBars::Grip> EffectBars::gripAt(const QPointF& cursor) const {
    const std::vector<Effect>& effects = workspace().document.scene().effects;
    for (int i = 0; i < int(effects.size()); ++i)
        if (const QRectF bar = barOf(i); bar.adjusted(0, 0, kEndGrip, 0).contains(cursor))
            return Grip{i,           cursor.x() > bar.right() - kEndGrip,
                        cursor.x(),  startOf(i),
                        lengthOf(i), effects[i].speed};
    return {};
}

void EffectBars::mousePressEvent(QMouseEvent* event) {
    _grip = event->button() == Qt::LeftButton ? gripAt(event->position()) : std::nullopt;
    if (!_grip)
        return;
    _grip->gesture = workspace().document.newGesture();
    workspace().document.select(Item{GroupId::Effects, _grip->effect});
}

void EffectBars::mouseMoveEvent(QMouseEvent* event) {
    Document& document = workspace().document;
    if (!_grip || !exists(document.scene(), {GroupId::Effects, _grip->effect})) {
        const std::optional<Grip> hovered = gripAt(event->position());
        return setCursor(!hovered         ? Qt::ArrowCursor
                         : hovered->atEnd ? Qt::SizeHorCursor
                                          : Qt::OpenHandCursor);
    }
    const double frames = std::round((event->position().x() - _grip->x) / (xOf(1) - xOf(0)));
    const Item item{GroupId::Effects, _grip->effect};
    const Group& group = groupOf(item.group);
    document.tryEdit(
        _grip->atEnd ? tr("Retime Effect") : tr("Move Effect in Time"),
        [&](Scene& scene) {
            if (_grip->atEnd)
                group.find("speed")->set(
                    scene, item,
                    roundedTo(_grip->speed * _grip->length / std::max(1.0, _grip->length + frames), 0.01));
            else
                group.find("start")->set(scene, item, scene.time.firstFrame + _grip->start + frames);
        },
        _grip->gesture);
}

void EffectBars::mouseReleaseEvent(QMouseEvent* /*event*/) {
    _grip.reset();
}

} // namespace brisance
