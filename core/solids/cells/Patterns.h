#pragma once // Internal: see app/api.

#include "core/solids/cells/Component.h"
#include "core/solids/cells/Partition.h"

namespace brisance::cells {

/// The directions in which a mesh is thinnest, of middle length and longest, as columns.
Eigen::Matrix3d principalAxes(const TriangleMesh& mesh);

/// About how many cells of that size it holds.
double cellsIn(const Component& component, double size);

/// How its material comes apart: masonry along its mortar, wood along its length, a pane of glass in rays and
/// rings about the place that `blow` points to, and the rest into lumps of mixed sizes.
Partition partitionFor(const Component& component, double size,
                       const Eigen::ParametrizedLine<double, 3>& blow, std::uint64_t seed);

} // namespace brisance::cells
