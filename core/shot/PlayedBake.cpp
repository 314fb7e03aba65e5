#include "core/shot/PlayedBake.h"

#include "core/cache/FrameJob.h"
#include "core/cache/PlacedSurfaces.h"
#include "core/geometry/EdgeFade.h"
#include "core/scene/Tracks.h"
#include "core/shot/ContentsBetween.h"
#include "core/shot/GasBetween.h"
#include "core/support/Random.h"

namespace brisance {

namespace {

void hidePieces(std::vector<FrameBody>& bodies, const std::vector<Object>& objects) {
    for (int i = 0; i < int(objects.size()); ++i)
        for (const int number : objects[i].comesApart() ? objects[i].hiddenNumbers() : std::vector<int>())
            std::erase_if(bodies,
                          [&](const FrameBody& body) { return body.object == i && body.number() == number; });
}

/// Tracers go one by one, each always at the same share.
void fadeParticles(FrameContents& contents, float kept) {
    if (kept == 1)
        return;
    std::vector<FrameTracer> tracers = contents.particles.tracers.unpacked();
    std::erase_if(tracers, [&](const FrameTracer& tracer) { return Random(0, tracer.id).uniform() >= kept; });
    contents.particles.tracers = FrameTracers(tracers);
    contents.particles.dustMass *= kept;
    for (FramePuff& puff : contents.debris.puffs) {
        puff.smoke *= kept;
        puff.dust *= kept;
    }
}

} // namespace

std::shared_ptr<Frame> frameBetween(const std::shared_ptr<const Frame>& earlier,
                                    const std::shared_ptr<const Frame>& later, double time,
                                    const Scene& scene, const Stage* baked, PlayedBake::Gas gas) {
    const Interval interval{*earlier, *later, time};
    FrameContents contents = contentsBetween(interval, baked);
    if (gas == PlayedBake::Gas::Without)
        return std::make_shared<Frame>(std::move(contents), later->atmosphere().air(), later->layout());
    const EndWalls walls = baked != nullptr ? EndWalls{barriersOf(*baked, earlier->contents()),
                                                       barriersOf(*baked, later->contents())}
                                            : EndWalls();
    const Boundaries& sides = scene.domain.boundaries;
    GasBetween made = gasBetween(interval, walls, Atmosphere::windWithin(scene.air, sides));
    auto frame = std::make_shared<Frame>(std::move(contents), later->atmosphere().air(), made.layout,
                                         std::move(made.bricks), std::move(made.values));
    if (earlier->isRefined() && later->isRefined())
        frame->setRefined(earlier->byteCount() + later->byteCount(), [=] {
            return std::make_shared<const SparseVolume>(
                refinedBetween({*earlier, *later, time}, walls, sides));
        });
    return frame;
}

std::uint64_t hashOfFrameLooks(const Scene& now, std::uint64_t seed) {
    for (const Object& object : now.objects)
        seed = hashBytes(object.hiddenPieces, seed);
    return hashList(std::vector{now.fire.edgeFade, now.fire.fade}, seed);
}

PlayedBake::PlayedBake(Cache cache, const Scene& scene, std::shared_ptr<const Stage> baked)
    : _cache(std::move(cache)), _scene(scene), _timing(scene), _refined(_cache, scene),
      _baked(std::move(baked)) {}

PlayedBake::PlayedBake(const Cache& cache, const Stage& stage)
    : PlayedBake(cache, stage.scene, std::make_shared<const Stage>(stage)) {}

std::shared_ptr<const Frame> PlayedBake::loadFrame(int index, Gas gas) const {
    const double place = _timing.shownPlace(index);
    if (_timing.placeOf(index) < 0 || standsStill(_scene))
        return unharmedFrame(index);
    const Scene now = sceneAtFrame(_scene, index);
    const auto stored = [&](double whole) {
        return _refined.loadFrame(int(whole), now.fire.edgeFade, now.fire.fade);
    };
    std::shared_ptr<Frame> frame = stored(std::floor(place));
    if (place != std::floor(place)) {
        // By the cache's own timing, since the window also shows one that is stale.
        const double time = _cache.manifest()->timing.timeOf(place);
        frame = frameBetween(frame, stored(std::ceil(place)), time, now, _baked.get(), gas);
    }
    FrameContents& contents = frame->editContents();
    contents.index = index;
    hidePieces(contents.bodies, now.objects);
    fadeParticles(contents, EdgeFade{{}, {}, 0, now.fire.fade}(Vec3::Zero()));
    return frame;
}

std::shared_ptr<const Frame> PlayedBake::unharmedFrame(int index) const {
    FrameContents contents{index, _timing.timeOf(index), {}, {}, {}};
    if (!standsStill(_scene))
        contents.bodies = _cache.loadFrame(0)->contents().bodies;
    for (FrameBody& body : contents.bodies)
        body.state = {body.state.pose};
    auto frame =
        std::make_shared<Frame>(std::move(contents), _scene.air, BrickLayout(VoxelGrid::of(_scene.domain)));
    // An export's grids are then like those of the other frames.
    if (const int factor = _scene.refine.factor; factor > 1)
        frame->setRefined(
            0, [empty = std::make_shared<const SparseVolume>(SparseVolume{frame->layout().origin,
                                                                          frame->layout().voxel / factor,
                                                                          float(_scene.air.temperature),
                                                                          {},
                                                                          {}})] { return empty; });
    return frame;
}

} // namespace brisance
