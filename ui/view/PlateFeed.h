#pragma once // Internal: see app/api.

#include "ui/document/LatestJob.h"
#include "ui/document/Workspace.h"
#include <QImage>

namespace brisance {

/// The scene's plate at the playhead, as a view of some size shows it, read off the window's thread.
class PlateFeed : public QObject {
    Q_OBJECT
public:
    explicit PlateFeed(Workspace& workspace) : _workspace(workspace) {}

    /// `area` is where the render's picture lies in the view; none while the view is not a camera's.
    void request(const QSize& view, const std::optional<QRectF>& area);
    /// Null if there is no plate to show.
    const QImage& image() const { return _image; }
    const QString& error() const { return _error; }
    bool isBusy() const { return _job.isBusy(); }

Q_SIGNALS:
    void changed();

private:
    struct Request {
        RenderSettings settings;
        int number;
        QSize view;
        QRect area;
        bool operator==(const Request&) const = default;
    };

    Workspace& _workspace;
    std::optional<Request> _requested;
    QImage _image;
    QString _error;
    LatestJob _job;
};

} // namespace brisance
