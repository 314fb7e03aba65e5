#include "ui/view/LivePreview.h"

#include "core/cache/PlacedSurfaces.h"
#include "core/support/OutOfMemory.h"
#include "render/contents/DebrisLooks.h"
#include "render/raytracer/RayTracer.h"
#include "render/raytracer/ShotMoment.h"

namespace brisance {
namespace {

/// The first picture has about this many pixels, whatever the view's size.
constexpr double kFirstPixels = 8000;
const AirDetail kLiveDetail{2e6, {0, 1.6e7}};

bool isSame(const LivePreview::Subject& a, const LivePreview::Subject& b) {
    const auto samePlace = [](const ShownShape& x, const ShownShape& y) {
        return x.model == y.model && x.worldFromShape.matrix() == y.worldFromShape.matrix();
    };
    const auto keyOf = [&](const PlacedEffect& effect) { return effect.keyAt(a.index); };
    return a.index == b.index && std::ranges::equal(a.effects, b.effects, {}, keyOf, keyOf) &&
           a.frame == b.frame && a.layers == b.layers && a.bakedStage == b.bakedStage && a.scene == b.scene &&
           std::ranges::equal(a.shapes, b.shapes, samePlace);
}

} // namespace

void LivePreview::show(const Subject& subject, const OrbitCamera& camera) {
    const bool sameSubject = _prepared && isSame(_prepared->subject, subject);
    if (std::exchange(_camera, camera) == camera && sameSubject)
        return;
    if (!sameSubject)
        _prepared = std::make_shared<Prepared>(Prepared{subject, {}});
    std::exchange(_stop, {}).request_stop();
    _job.start([this, prepared = _prepared, camera, stop = _stop.get_token()] {
        try {
            draw(*prepared, camera, stop);
        } catch (const std::exception& problem) {
            post({}, QString::fromStdString(messageOf(problem)));
        }
        return [] {};
    });
}

void LivePreview::clear() {
    _stop.request_stop();
    _prepared.reset();
    _image = {};
    _error.clear();
    Q_EMIT changed();
}

void LivePreview::draw(Prepared& prepared, const OrbitCamera& camera, const std::stop_token& stop) {
    const Subject& subject = prepared.subject;
    const Frame* frame = subject.frame.get();
    if (!prepared.moment) {
        std::vector<ShownShape> shapes = subject.shapes;
        if (frame != nullptr && subject.layers.dust)
            shapes.push_back(clodShape(frame->contents().debris, subject.scene.debrisLook, 0));
        prepared.moment = std::make_shared<Moment>(
            subject.scene, shapes, frame != nullptr ? frame->contents().index : subject.index);
        if (frame != nullptr)
            prepared.moment->addRefraction(subject.scene, *frame);
    }
    const auto drawAt = [&](double scale, int samples, const std::stop_token& until) {
        OrbitCamera sized = camera;
        sized.size = (scale * camera.size).array().round().max(1.0);
        const Picture picture = tracePicture(*prepared.moment, sized, samples, until);
        if (!until.stop_requested())
            post(toneMapped(picture, subject.scene.render.bloom, prepared.moment->view), {});
    };
    // The first is always finished, so that a moving camera sees something.
    drawAt(std::min(0.25, std::sqrt(kFirstPixels / camera.size.prod())), 1, {});
    if (!stop.stop_requested() && !std::exchange(prepared.hasCloud, true)) {
        if (frame != nullptr && subject.bakedStage)
            prepared.moment->barriers =
                barriersOf(*subject.bakedStage, frame->contents()).measuredFrom(prepared.moment->origin);
        addShotAir(*prepared.moment, {subject.scene, subject.index, frame, subject.effects}, subject.layers,
                   [](const Scene&, const Transform&) { return kLiveDetail; });
    }
    drawAt(0.35, 1, stop);
    drawAt(1, 1, stop);
    drawAt(1, 4, stop);
}

void LivePreview::post(const QImage& image, const QString& error) {
    QMetaObject::invokeMethod(
        this,
        [this, image, error] {
            if (!_prepared)
                return;
            _image = image;
            _error = error;
            Q_EMIT changed();
        },
        Qt::QueuedConnection);
}

} // namespace brisance
