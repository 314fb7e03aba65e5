#pragma once // Internal: see app/api.

#include "core/geometry/Surface.h"

namespace brisance {

/// Sheets are weighed as if this thick, in metres.
inline constexpr double kSheetThickness = 0.01;

/// Of a surface's inside and its sheets, at unit density. Overlapping parts count once.
struct MassProperties {
    double volume = 0;
    Vec3 centre{0, 0, 0};
    Eigen::Matrix3d inertia = Eigen::Matrix3d::Zero(); ///< About the centre.
};

MassProperties massPropertiesOf(const Surface& surface);
/// Of a skin of that thickness on what the artist modelled. With kOff, the same as above.
MassProperties massPropertiesOf(const Surface& surface, double shell);

} // namespace brisance
