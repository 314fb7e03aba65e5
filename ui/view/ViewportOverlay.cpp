#include "ui/view/ViewportOverlay.h"

#include "render/viewport/Picking.h"
#include "ui/common/Theme.h"
#include "ui/document/Items.h"
#include "ui/view/Painting.h"
#include "ui/view/ViewportWidget.h"
#include <QMouseEvent>
#include <QPainterPath>

namespace brisance {

ViewportOverlay::ViewportOverlay(ViewportWidget& viewport) : QWidget(&viewport), _viewport(viewport) {
    setAttribute(Qt::WA_TransparentForMouseEvents);
    viewport.installEventFilter(this);
    const ViewContents& contents = viewport.contents();
    connect(&contents.preview(), &LivePreview::changed, this, qOverload<>(&QWidget::update));
    connect(&contents.workspace().baker, &Baker::changed, this, qOverload<>(&QWidget::update));
}

void ViewportOverlay::setTitle(const QString& title) {
    _title = title;
    update();
}

QString ViewportOverlay::note() const {
    const ViewContents& contents = _viewport.contents();
    const Workspace& workspace = contents.workspace();
    const Baker& baker = workspace.baker;
    if (!contents.preview().error().isEmpty() || !contents.air().error().isEmpty())
        return contents.preview().error() + contents.air().error();
    if (!contents.plate().error().isEmpty())
        return contents.plate().error();
    if (baker.isBakingScene() || (baker.isLive() && workspace.stages.stage()))
        return {};
    // Any first frame with no charge in it holds, which is not worth saying.
    if (baker.isStale() && baker.framesHolding() > 1)
        return tr("The scene has changed. Frames up to %1 still hold, and Simulate goes on from there.")
            .arg(workspace.document.scene().time.firstFrame +
                 workspace.document.timing().framesFrom(baker.framesHolding()) - 1);
    if (baker.isStale())
        return tr("The scene has changed since these frames. Simulate to update them.");
    if (baker.shotFramesReady() == 0)
        return workspace.document.scene().charges.empty() ? tr("Add a charge, then press Simulate.")
                                                          : tr("Press Simulate to set it off.");
    if (workspace.playhead.frame() >= baker.shotFramesReady())
        return tr("This frame is not simulated yet.");
    if (contents.feed().view().error.isEmpty() && baker.cache().isOfAnotherSolver())
        return tr("These frames were baked by %1.")
            .arg(QString::fromStdString(baker.cache().otherSolverLabel()));
    return contents.feed().view().error;
}

QString ViewportOverlay::reading() const {
    const FrameFeed::View& view = _viewport.contents().feed().view();
    if (!_cursor || !view.section || !_viewport.contents().preview().image().isNull())
        return {};
    const SectionPlane& plane = view.section->plane;
    const auto spot = pickPlane(plane.axis, plane.position, _viewport.camera().rayThrough(pixelOf(*_cursor)));
    const auto value = spot ? view.section->valueAt(spot->point) : std::nullopt;
    return value ? formatOnScale(view.scale, *value) + " " +
                       QString::fromStdString(quantityUnit(view.scale.quantity))
                 : QString();
}

bool ViewportOverlay::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::MouseMove && event->type() != QEvent::Leave)
        return false;
    const bool showed = !reading().isEmpty();
    _cursor.reset();
    if (event->type() == QEvent::MouseMove && static_cast<QMouseEvent*>(event)->buttons() == Qt::NoButton)
        _cursor = static_cast<QMouseEvent*>(event)->position();
    if (showed || !reading().isEmpty())
        update();
    return false;
}

void ViewportOverlay::paintEvent(QPaintEvent* /*event*/) {
    const ViewContents& contents = _viewport.contents();
    QPainter painter(this);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
    const bool traced = !contents.preview().image().isNull();
    if (traced)
        painter.drawImage(rect(), contents.preview().image());
    paintCameraFrame(painter);
    paintFireballs(painter);
    paintLabels(painter);
    if (contents.feed().view().section && !traced)
        paintLegend(painter, rect(), contents.feed().view().scale);
    paintAxes(painter);

    QStringList captions{_title, _viewport.viewCamera().caption()};
    captions.removeAll({});
    if (const QString caption = captions.join("  ·  "); !caption.isEmpty())
        paintTag(painter, rect(), {fontMetrics().horizontalAdvance(caption) / 2.0 + 18, 10}, caption,
                 kTextColour);
    if (const QString text = note(); !text.isEmpty())
        paintTag(painter, rect(), {width() / 2.0, captions.isEmpty() ? 10.0 : 40.0}, text,
                 contents.workspace().baker.framesReady() == 0 ? kTextColour : kWarningColour);
    if (const QString text = reading(); !text.isEmpty())
        paintTag(painter, rect(), *_cursor + QPointF(0, -32), text, kTextColour);
}

void ViewportOverlay::paintCameraFrame(QPainter& painter) const {
    const std::optional<QRectF> area = _viewport.viewCamera().renderedArea();
    if (!area)
        return;
    QPainterPath beyond;
    beyond.addRect(rect());
    beyond.addRect(*area);
    painter.fillPath(beyond, QColor(0, 0, 0, 150));
}

/// How large each charge's fire will get, until there are frames that show it. A selected charge keeps it.
void ViewportOverlay::paintFireballs(QPainter& painter) const {
    const Workspace& workspace = _viewport.contents().workspace();
    const std::vector<double>& widths = workspace.stages.facts().fireballs;
    const bool isUnbaked = workspace.baker.framesReady() == 0 || workspace.baker.isStale();
    const OrbitCamera camera = _viewport.camera();
    const QColor colour(255, 150, 70);
    for (const ShownShape& shape : _viewport.contents().shapes()) {
        const bool isSelected = workspace.document.isSelected(shape.item);
        if (shape.item.group != GroupId::Charges || std::size_t(shape.item.index) >= widths.size() ||
            !(isUnbaked || isSelected))
            continue;
        const double width = widths[shape.item.index];
        const Vec3 centre = shape.bounds().center();
        if (width == 0 || !camera.faces(centre) || (centre - camera.eye()).norm() < width / 2)
            continue;
        const double radius = width / 2 / camera.pixelSize(centre);
        const QPointF middle = pointOf(camera.project(centre));
        painter.setPen(QPen(QColor(colour.red(), colour.green(), colour.blue(), isSelected ? 220 : 110), 1.2,
                            Qt::DashLine));
        painter.setBrush(Qt::NoBrush);
        painter.drawEllipse(middle, radius, radius);
        if (isSelected && !shape.ghost)
            paintTag(painter, rect(), middle - QPointF(0, radius + 26),
                     tr("Fireball about %1")
                         .arg(QString::fromStdString(formatQuantity(width, Dimension::Length, 2))),
                     colour);
    }
}

void ViewportOverlay::paintLabels(QPainter& painter) const {
    const Workspace& workspace = _viewport.contents().workspace();
    const Scene& scene = workspace.document.scene();
    const OrbitCamera camera = _viewport.camera();
    const auto placeOf = [&](Item item) -> std::optional<QPointF> {
        const Box bounds = _viewport.contents().boundsOf({item});
        if (bounds.isEmpty() || !camera.faces(bounds.center()))
            return {};
        return pointOf(camera.project(bounds.center()));
    };
    // Each is numbered and coloured as in the plot. Names would lie over each other.
    for (int i = 0; i < int(scene.probes.size()); ++i) {
        if (const auto place = placeOf({GroupId::Probes, i}); place && rect().contains(place->toPoint()))
            paintTag(painter, rect(), *place + QPointF(0, 9), QString::number(i + 1), probeColour(i));
    }
    constexpr std::size_t kMaxSigns = 40; // More would hide the scene.
    const std::vector<Review::Warning>& warnings = workspace.stages.allWarnings();
    const QIcon sign = themeIcon("warning");
    for (std::size_t i = 0; i < std::min(warnings.size(), kMaxSigns); ++i) {
        const auto place = placeOf(warnings[i].item);
        if (!place)
            continue;
        const QRect area(place->toPoint() + QPoint(-30, -30), QSize(22, 22));
        paintCard(painter, area);
        sign.paint(&painter, area.adjusted(3, 3, -3, -3));
    }
}

void ViewportOverlay::paintAxes(QPainter& painter) const {
    const OrbitCamera camera = _viewport.camera();
    const QPointF root(42, height() - 62);
    for (int axis = 0; axis < 3; ++axis) {
        const Pixel direction(camera.right()[axis], -camera.up()[axis]);
        painter.setPen(QPen(kAxisColours[axis], 2, Qt::SolidLine, Qt::RoundCap));
        painter.drawLine(root, root + pointOf(22 * direction));
        if (direction.norm() > 0.2)
            painter.drawText(
                QRectF(root + pointOf(22 * direction + 9 * direction.normalized()) - QPointF(10, 10),
                       QSizeF(20, 20)),
                Qt::AlignCenter, QString(QChar("XYZ"[axis])));
    }
    painter.setPen(kDimTextColour);
    painter.drawText(14, height() - 12,
                     tr("Grid %1").arg(QString::fromStdString(
                         formatQuantity(_viewport.contents().gridStep(), Dimension::Length))));
}

} // namespace brisance
