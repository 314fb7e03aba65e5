#include "ui/view/SplatFeed.h"
#include "render/Airborne.h"

namespace brisance {

SplatFeed::SplatFeed(Document& document, FrameFeed& frames) : _document(document), _frames(frames) {
    connect(&document, &Document::sceneChanged, this, &SplatFeed::refresh);
    connect(&frames, &FrameFeed::changed, this, &SplatFeed::refresh);
}

void SplatFeed::showFire(bool shown) {
    _fireShown = shown;
    refresh();
}

void SplatFeed::showDust(bool shown) {
    _dustShown = shown;
    refresh();
}

void SplatFeed::refresh() {
    const Scene& scene = _document.scene();
    const Inputs inputs{_frames.view().frame, _fireShown ? std::optional(scene.fire) : std::nullopt,
                        _dustShown ? std::optional(scene.dust) : std::nullopt, scene.render};
    if (std::exchange(_inputs, inputs) == inputs)
        return;
    _job.start([this, inputs, scene] {
        const AirLayers layers{inputs.fire.has_value(), inputs.fire.has_value(), inputs.dust.has_value()};
        const auto blobs = inputs.frame ? airborneOf(*inputs.frame, scene, layers, 1e5).blobs : std::vector<Blob>();
return [this, splats = makeSplats(blobs, inputs.light)] { Q_EMIT ready(splats); };
    });
}

} // namespace brisance
