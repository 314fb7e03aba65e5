#pragma once // Internal: see app/api.

#include "core/cache/Cache.h"

// A finished bake or refine that an edit replaces stays in the cache's folder `replaced`, as a cache of its
// own. It shares with the others the frames that they have in common. Only the holder of the lock may change
// these.
namespace brisance {

inline constexpr std::string_view kReplacedFolderName = "replaced";
/// They take at most this share of the room that the disk would have without them.
inline constexpr double kReplacedShareOfRoom = 0.1;

/// Throws Error if it cannot.
void keepReplacedBake(const Cache& cache);
/// Removes the oldest, until the rest are within that share.
void pruneReplacedBakes(const Path& cacheFolder, double shareOfRoom = kReplacedShareOfRoom);

/// The folder of one that has more of the stage's frames than the cache has, coarse or refined.
std::optional<Path> replacedBakeOf(const Cache& cache, const Stage& stage);
/// Into a cache of the same stage. The replaced bake stays too.
void restoreReplacedBake(const Path& replaced, const Path& cacheFolder);

/// Sentences that say what a bake of the stage will keep and replace. Empty if it replaces nothing.
std::string describeReplacement(const Cache& cache, const Stage& stage);

} // namespace brisance
