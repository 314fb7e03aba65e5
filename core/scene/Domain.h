#pragma once // Internal: see app/api.

#include "core/scene/Units.h"
#include "core/support/Math.h"

#include <array>

// The box and its air: all that the gas's kernels know of a scene.
namespace brisance {

enum class Boundary { Free, Hard };
enum class Quality { Draft, Medium, Final };

/// In the order x_min, x_max, y_min, y_max, z_min, z_max: side = 2 × axis + (1 if high).
using Boundaries = std::array<Boundary, 6>;

struct Domain {
    Vec3 min{-10, -10, 0}; ///< m
    Vec3 max{10, 10, 20};  ///< m
    double voxel = 0.2;    ///< m, at final quality.
    Boundaries boundaries{Boundary::Free, Boundary::Free, Boundary::Free,
                          Boundary::Free, Boundary::Hard, Boundary::Free};
    Quality quality = Quality::Final;
    bool grow = false; ///< Whether the solved region follows the smoke out of the box.

    /// The size that is simulated: draft, medium and final.
    double voxelSize() const { return voxel * std::array{2.0, 1.4, 1.0}[std::size_t(quality)]; }
    /// Whole voxels that cover the box from `min`. Doubles, since a slip of the keyboard overflows an int.
    Vec3 cellCounts() const;
    bool hasGround() const { return boundaries[4] == Boundary::Hard; }
    /// The ground's height; minus infinity if there is none.
    double floor() const { return hasGround() ? min.z() : -std::numeric_limits<double>::infinity(); }
    bool operator==(const Domain&) const = default;
};

struct Air {
    double pressure = kAtmosphere; ///< Pa, at height 0.
    double temperature = 290;      ///< K
    double gravity = 9.81;         ///< m/s², along −Z.
    double viscosity = 1.789e-5;   ///< Pa·s
    double conductivity = 0.0253;  ///< W/(m·K)
    double wind = 0;               ///< m/s
    double windDirection = 0;      ///< Degrees, from +X toward +Y.
    bool operator==(const Air&) const = default;
};

} // namespace brisance
