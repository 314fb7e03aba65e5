#pragma once // Internal: see app/api.

#include "core/shot/PlacedEffects.h"
#include "render/camera/OrbitCamera.h"
#include "render/contents/Airborne.h"
#include "render/contents/Arrangement.h"
#include "ui/document/LatestJob.h"

#include <QImage>

#include <stop_token>

namespace brisance {

struct Moment;

/// The ray-traced view, with its refraction: coarse at once and then finer, off the window's thread.
class LivePreview : public QObject {
    Q_OBJECT
public:
    /// All that the picture depends on but the camera.
    struct Subject {
        Scene scene;
        std::vector<ShownShape> shapes;
        std::shared_ptr<const Frame> frame;
        AirLayers layers;
        std::shared_ptr<const Stage> bakedStage{}; ///< Its walls hold the frame's smoke. It may be null.
        std::vector<PlacedEffect> effects{};       ///< Their objects are among the shapes.
        int index = 0;                             ///< Of the frame in the shot.
    };

    ~LivePreview() override { _stop.request_stop(); }

    /// Drops what it was drawing, unless that is just the same.
    void show(const Subject& subject, const OrbitCamera& camera);
    void clear();

    /// Null until the first picture, and after an error.
    const QImage& image() const { return _image; }
    const QString& error() const { return _error; }
    bool isBusy() const { return _job.isBusy(); }

Q_SIGNALS:
    void changed();

private:
    /// What is kept while only the camera moves. Only the job's thread changes it.
    struct Prepared {
        Subject subject;
        std::shared_ptr<Moment> moment;
        bool hasCloud = false;
    };

    void draw(Prepared& prepared, const OrbitCamera& camera, const std::stop_token& stop);
    void post(const QImage& image, const QString& error);

    std::shared_ptr<Prepared> _prepared;
    OrbitCamera _camera;
    QImage _image;
    QString _error;
    std::stop_source _stop;
    LatestJob _job;
};

} // namespace brisance
