#pragma once // Internal: see app/api.

#include "core/geometry/RayMesh.h"
#include "core/import/ModelLibrary.h"
#include <map>

namespace brisance {

/// Caches the BVH of each surface for as long as its model lives. Safe from several threads.
class RayLibrary {
public:
    /// `surface` is the model's own, or one of its parts'.
    RayMesh raysOf(const std::shared_ptr<const Model>& model, const Surface& surface);

private:
    struct Entry {
        std::weak_ptr<const Model> owner;
        RayMesh rays;
    };

    std::mutex _mutex;
    std::map<const Surface*, Entry> _entries;
};

} // namespace brisance
