#pragma once

#include "core/geometry/ModelLibrary.h"
#include "core/geometry/RayMesh.h"
#include <map>

namespace brisance {

/// Builds the ray tree of each surface once, and lets it go after its model. Safe from several threads.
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
