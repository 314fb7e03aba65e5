#pragma once // Internal: see app/api.

#include "core/cache/RefinedCache.h"
#include "core/scene/ShotTiming.h"

namespace brisance {

/// A cache, as a scene plays it. All that draws or exports gets its frames here, by their indices in the
/// shot.
class PlayedBake {
public:
    /// Whether a frame that lies between two stored ones is wanted with its gas, which takes most of the
    /// time.
    enum class Gas { With, Without };

    /// `baked` is the stage that the cache was baked from. It may be null if that is not at hand; then no
    /// wall holds the smoke between two frames.
    PlayedBake(Cache cache, const Scene& scene, std::shared_ptr<const Stage> baked);
    PlayedBake(const Cache& cache, const Stage& stage);

    /// A stored frame, or one made between two. Before the start, the bodies stand in clear air, and after
    /// the bake's end its last frame stays. Throws Error if a file is missing or damaged.
    std::shared_ptr<const Frame> loadFrame(int index, Gas gas = Gas::With) const;

private:
    std::shared_ptr<const Frame> unharmedFrame(int index) const;

    Cache _cache;
    Scene _scene;
    ShotTiming _timing;
    RefinedCache _refined;
    std::shared_ptr<const Stage> _baked;
};

/// Of the looks that PlayedBake puts into a frame. `now` is the scene as it is at that frame.
std::uint64_t hashOfFrameLooks(const Scene& now, std::uint64_t seed);

/// At a time between theirs. It is refined if both are. `baked` is as for PlayedBake.
std::shared_ptr<Frame> frameBetween(const std::shared_ptr<const Frame>& earlier,
                                    const std::shared_ptr<const Frame>& later, double time,
                                    const Scene& scene, const Stage* baked,
                                    PlayedBake::Gas gas = PlayedBake::Gas::With);

} // namespace brisance
