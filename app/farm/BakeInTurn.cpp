#include "app/farm/BakeInTurn.h"

#include "core/cache/CacheWriter.h"
#include "core/support/Text.h"

#include <iostream>
#include <thread>

namespace brisance {

BakeResult bakeInTurn(const Stage& stage, const BakeOptions& options) {
    // Each look is a request to the file server.
    constexpr std::chrono::milliseconds kPause(500);
    while (!options.stop.stop_requested()) {
        try {
            return bake(stage, options);
        } catch (const FolderInUse&) {
            std::cerr << "Waiting for another bake of " << inQuotes(options.cache.string()) << ".\n";
        }
        while (FolderLock::isHeld(options.cache) && !options.stop.stop_requested())
            std::this_thread::sleep_for(kPause);
    }
    return {};
}

} // namespace brisance
