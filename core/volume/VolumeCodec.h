#pragma once // Internal: see app/api.

#include "core/volume/SparseVolume.h"

#include <functional>
#include <string>

// How a sparse volume is stored. docs/cache.md has the format.
namespace brisance {

/// Smoke or dust thinner than this, in kg/m³, is stored as none.
inline constexpr float kLeastStoredDensity = 1e-5F;

/// The blocks of a file. `placing` gives all but the bricks. describe(index, brick) fills in one of `set`'s,
/// or returns false to leave it out; it is called from several threads.
std::vector<std::string> encodeVolume(const SparseVolume& placing, const BrickSet& set,
                                      const std::function<bool(int, VolumeBrick&)>& describe);

/// block(index) returns one of those blocks. Throws Error.
SparseVolume decodeVolume(const std::function<std::string_view(std::size_t)>& block);

} // namespace brisance
