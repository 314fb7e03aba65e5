#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"
#include "core/scene/Scene.h"
#include "core/stage/EventHistory.h"

#include <functional>

namespace brisance {

/// The set acts from the start, a charge from its delay, a force from its "from", and a track from where it
/// leaves its last value. Keyed physics must be as at time 0. The other two arguments hash the meshes: all
/// the objects', and an enabled charge's or force's.
EventHistory historyOf(const Scene& scene, std::uint64_t objectMeshes,
                       const std::function<std::uint64_t(Item)>& meshOf);
/// Of the keys on physics alone. Empty if none changes anything.
EventHistory historyOfKeys(const Scene& scene);

} // namespace brisance
