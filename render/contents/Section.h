#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"

#include <optional>

namespace brisance {

enum class Quantity { Pressure, Density, Temperature, Speed, Schlieren };
inline constexpr int kQuantityCount = 5;

/// Such as "Pressure" and "atm". A section's values are in that unit.
std::string quantityName(Quantity quantity);
std::string quantityUnit(Quantity quantity);

/// A plane across the grid.
struct SectionPlane {
    int axis = 1;
    double position = 0; ///< Along that axis, in the world.

    /// The axes that run across the picture and up it.
    int across() const { return axis == 0 ? 1 : 0; }
    int up() const { return axis == 2 ? 1 : 2; }
    bool operator==(const SectionPlane&) const = default;
};

/// Through the first charge, where there is most to see.
SectionPlane planeThroughBlast(const Scene& scene, int axis);

/// One quantity on a plane, a value a voxel.
struct Section {
    SectionPlane plane;
    Quantity quantity = Quantity::Pressure;
    VoxelGrid grid;
    Eigen::ArrayXXf values; ///< (across, up). NaN in a solid.
    float still = 0;        ///< The value in still air.

    /// Of the voxel that holds the point. Nothing beyond the grid or in a solid.
    std::optional<float> valueAt(const Vec3& point) const;
};

/// Unpacks only the bricks that the plane cuts.
Section cutSection(const Frame& frame, const SectionPlane& plane, Quantity quantity);

} // namespace brisance
