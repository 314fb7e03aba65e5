#pragma once // Internal: see app/api.

#include "core/solids/cells/Assembly.h"
#include "core/solids/cells/Component.h"
#include "core/solids/cells/Partition.h"

namespace brisance::cells {

/// The component's cells, with their shapes and their inertia at unit density, and the bonds between them. It
/// needs no topology, so any mesh will do. `seed` roughens the faces of the cuts.
Assembly cut(const Component& component, const Partition& partition, std::uint64_t seed);

} // namespace brisance::cells
