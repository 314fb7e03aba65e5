#include "ui/view/PlateFeed.h"

#include "core/support/OutOfMemory.h"
#include "render/raytracer/Plate.h"

namespace brisance {
namespace {

QImage plateInView(const Scene& scene, int number, const QSize& view, const QRect& area) {
    const Plate plate(scene.render.plate, number, {}, {});
    QImage image(view, QImage::Format_RGB32);
    image.fill(Qt::black);
    const QRect seen = area & image.rect();
    for (int y = seen.top(); y <= seen.bottom(); ++y) {
        for (int x = seen.left(); x <= seen.right(); ++x) {
            const Rgb shown =
                toneMapped(plate.at({(float(x - area.left()) + 0.5F) / float(area.width()),
                                     1 - (float(y - area.top()) + 0.5F) / float(area.height())}));
            image.setPixel(x, y, qRgb(shown[0], shown[1], shown[2]));
        }
    }
    return image;
}

} // namespace

void PlateFeed::request(const QSize& view, const std::optional<QRectF>& area) {
    const Scene& scene = _workspace.document.scene();
    std::optional<Request> wanted;
    if (area && scene.render.backdrop == Backdrop::Plate && !scene.render.plate.empty())
        wanted = {scene.render, scene.time.firstFrame + _workspace.playhead.frame(), view, area->toRect()};
    if (std::exchange(_requested, wanted) == wanted)
        return;
    _job.start([this, wanted, scene] {
        QImage image;
        QString error;
        try {
            if (wanted)
                image = plateInView(scene, wanted->number, wanted->view, wanted->area);
        } catch (const std::exception& problem) {
            error = QString::fromStdString(messageOf(problem));
        }
        return [this, image, error] {
            _image = image;
            _error = error;
            Q_EMIT changed();
        };
    });
}

} // namespace brisance
