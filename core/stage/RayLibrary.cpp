#include "core/stage/RayLibrary.h"

namespace brisance {

RayMesh RayLibrary::raysOf(const std::shared_ptr<const Model>& model, const Surface& surface) {
    std::unique_lock lock(_mutex);
    if (const auto known = _entries.find(&surface); known != _entries.end() && !known->second.owner.expired())
        return known->second.rays;
    lock.unlock();
    RayMesh rays(surface.mesh.vertices, surface.mesh.triangles);
    lock.lock();
    std::erase_if(_entries, [](const auto& entry) { return entry.second.owner.expired(); });
    _entries[&surface] = {model, rays};
    return rays;
}

} // namespace brisance
