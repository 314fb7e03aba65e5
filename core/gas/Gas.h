#pragma once // Internal: see app/api.

#include "core/scene/Constants.h"
#include "core/support/Math.h"

#include <array>

// Air as an ideal gas. The paper's symbols: ρ density, P pressure, v velocity, T temperature, N = c_V T the
// internal energy of a kilogram, and P = ρ R T.
namespace brisance {

inline constexpr float kGasConstant = 287.05F;                      // R, J/(kg·K)
inline constexpr float kSpecificHeat = kGasConstant / (kGamma - 1); // c_V

/// The floors of the internal energy: this much a kilogram (a tenth of a kelvin)...
inline constexpr float kLeastHeat = 0.1F * kSpecificHeat;
/// ...and this share of the kinetic energy, below which single precision loses it altogether.
inline constexpr float kLeastHeatOverKinetic = 1e-5F;

/// What a voxel stores, each for a cubic metre of gas. Both schemes advance this one state.
enum Field {
    kDensity,
    kMomentumX,
    kMomentumY,
    kMomentumZ,
    kEnergy,   ///< Internal plus kinetic.
    kProducts, ///< The part of the density that came from a charge.
    kFieldCount
};
/// What the gas carries besides, only in a scene with fuel. Each is in kg/m³.
enum FireField {
    kFuel,
    kSmoke,
    kSpentAir, ///< The part of the density that was air, and has burnt.
    kFireFieldCount
};
/// The fields, and then the fire's.
using Conserved = Eigen::Matrix<double, int(kFieldCount) + kFireFieldCount, 1>;

double kineticEnergy(const Conserved& gas);

/// The same state in primitive variables.
struct GasState {
    double density = 0;
    Vec3 velocity{0, 0, 0};
    double pressure = 0;
    double products = 0; ///< kg/m³
    Vec3 fire{0, 0, 0};  ///< By FireField.

    static GasState atRest(double pressure, double temperature) {
        return {pressure / (kGasConstant * temperature), Vec3::Zero(), pressure, 0};
    }
    static GasState of(const Conserved& gas);
    Conserved conserved() const;
    double temperature() const { return pressure / (kGasConstant * density); }
    double soundSpeed() const { return std::sqrt(kGamma * pressure / density); }

    void addWeighted(const GasState& other, double weight);
};

} // namespace brisance
