#pragma once // Internal: see app/api.

#include "core/shot/PlacedEffects.h"
#include "render/contents/Arrangement.h"
#include "render/viewport/AirPicture.h"
#include "ui/view/LruCache.h"

#include <mutex>

namespace brisance {

/// What the viewport draws of placed effects, each in its own space. They are kept, so that moving one or
/// coming back to a frame reads and lights nothing. Safe from any thread.
class EffectPictures {
public:
    struct Picture {
        AirPicture air;
        std::vector<ShownShape> shapes;

        std::size_t byteCount() const { return air.byteCount(); }
    };
    struct Request {
        const Scene& shot; ///< As it is at the frame.
        int frame;
        AirLayers layers;
        bool withShocks;
        double mostVoxels; ///< With 0, it has only its shapes.
    };

    /// Throws Error.
    std::shared_ptr<const Picture> of(const PlacedEffect& effect, const Request& request);

private:
    static constexpr std::size_t kBudget = 300'000'000; ///< In bytes.

    std::mutex _mutex;
    LruCache<std::uint64_t, Picture> _recent{kBudget};
};

} // namespace brisance
