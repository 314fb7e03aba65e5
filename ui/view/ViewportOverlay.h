#pragma once // Internal: see app/api.

#include <QWidget>
#include <optional>

namespace brisance {

class ViewportWidget;

/// What lies over the viewport: the ray-traced preview, the camera's frame, labels and warning signs, the
/// section's legend and the value under the cursor, a note on the cache, the axes and the grid's scale.
class ViewportOverlay : public QWidget {
    Q_OBJECT
public:
    explicit ViewportOverlay(ViewportWidget& viewport);

    /// Names the view while it stands beside another.
    void setTitle(const QString& title);
    /// Why the view may not show what the artist expects; empty if it does.
    QString note() const;
    /// The section's value under the cursor; empty off it.
    QString reading() const;

protected:
    void paintEvent(QPaintEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void paintCameraFrame(QPainter& painter) const;
    void paintLabels(QPainter& painter) const;
    void paintFireballs(QPainter& painter) const;
    void paintAxes(QPainter& painter) const;

    ViewportWidget& _viewport;
    QString _title;
    std::optional<QPointF> _cursor;
};

} // namespace brisance
