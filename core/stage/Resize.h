#pragma once // Internal: see app/api.

#include "core/stage/Stage.h"

namespace brisance {

inline constexpr double kSmallestEffect = 0.01; ///< m
inline constexpr double kLargestEffect = 2e4;   ///< m

/// About how wide the charge's fire gets, in m, if its shape holds that many m³.
double expectedFireball(const Charge& charge, double volume, const Air& air);
/// That of the stage's largest charge; 0 if it has none.
double effectSize(const Stage& stage);

/// The effect alone leaves the set, the cameras, the forces, the shot's length, and where and when each
/// charge goes off.
enum class Resizing { WholeShot, EffectAlone };

/// The same effect with a fireball of that width, and all else to match: the box and its voxels, primitives,
/// cameras, times, burning and looks. Imported objects are at their true size, and stay as they are. Throws
/// InputError if there is no charge, or the size is out of range.
Scene resized(const Stage& stage, double size, Resizing scope = Resizing::WholeShot);

} // namespace brisance
