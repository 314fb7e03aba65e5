#pragma once // Internal: see app/api.

#include "core/solids/cells/Component.h"
#include "core/solids/cells/Partition.h"

namespace brisance::cells {

/// A share of a component's size. A point this near a plane is on it.
inline constexpr double kOnPlane = 1e-9;

/// What is left of a triangle within a region.
struct Scrap {
    Polygon polygon;
    int triangle;
};

/// Where a joint passes through the component.
struct Section {
    std::vector<Polygon> faces;
    double area = 0;
    Vec3 moment = Vec3::Zero(); ///< Its area times its middle.
    Box bounds;
};

struct Clipped {
    std::vector<std::vector<Scrap>> scraps; ///< By region.
    std::vector<Section> sections;          ///< By joint.
};

/// The component's surface within each of the partition's regions, and its inside at each joint.
Clipped clipToRegions(const Component& component, const Partition& partition);

} // namespace brisance::cells
