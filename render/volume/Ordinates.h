#pragma once // Internal: see app/api.

#include "core/support/HugePages.h"
#include "core/volume/Barriers.h"
#include "render/volume/VolumeLook.h"

// Radiative transfer by discrete ordinates and successive orders of scattering. Light runs along the 26 lines
// from a cell to its neighbours, so it needs no interpolation, and crosses clear air at no cost.
namespace brisance {

inline constexpr int kOrdinateCount = 26;

/// The step to the neighbour that light of this ordinate travels toward. Ordinate 25 − i opposes i.
constexpr std::array<int, 3> ordinateStep(int ordinate) {
    const int n = ordinate < kOrdinateCount / 2 ? ordinate : ordinate + 1;
    return {n % 3 - 1, n / 3 % 3 - 1, n / 9 - 1};
}

/// The radiance that enters the volume along each ordinate.
using Surroundings = std::array<Radiance, kOrdinateCount>;

/// The first two moments of the radiance over all directions.
struct Moments {
    Radiance mean;
    Eigen::Array4f flux; ///< The mean of the luminance times the direction of travel; the fourth is 0.

    static Moments none() { return {Radiance::Zero(), Eigen::Array4f::Zero()}; }
    Moments& operator+=(const Moments& other) {
        mean += other.mean;
        flux += other.flux;
        return *this;
    }
};
/// One for each cell of a lattice.
using LightField = HugeVector<Moments>;

/// The cells of a grid that hold any smoke, in the order of Z, then Y, then X.
struct SmokeLattice {
    struct Cell {
        Radiance albedo;
        std::array<int, 3> at;
        float depth; ///< Optical, across it.
    };

    Vec3i size{0, 0, 0};
    HugeVector<Cell> cells;
    std::vector<std::size_t> planeStarts; ///< One for each Z, and then the end.
    float anisotropy = 0;

    // These are empty until it is given barriers.
    Barriers barriers{};
    HugeVector<Vec3f> middles{}; ///< Of each cell's smoke.
    /// For each cell, a bit for each ordinate along which a barrier hides the last cell before it.
    HugeVector<std::uint32_t> hidden{};
};

/// Keeps the light that the cells give off and scatter from passing the barriers.
void setBarriers(SmokeLattice& lattice, const Barriers& barriers, HugeVector<Vec3f> middles);

/// The light that arrives, unscattered, from the surroundings.
LightField lightFromOutside(const SmokeLattice& lattice, const Surroundings& surroundings);
/// The same from what the cells give off along a unit of optical depth.
LightField lightFromWithin(const SmokeLattice& lattice, const HugeVector<Radiance>& emission);
/// All that `direct` light becomes by scattering. The first `fineOrders` are followed on the lattice itself;
/// the rest, which are smooth, on one half as fine.
LightField scatteredLight(const SmokeLattice& lattice, const LightField& direct, int fineOrders);

/// The source that a cell's light gives is its mean times 1 + this · direction: the phase function to first
/// order, kept from going negative.
inline Eigen::Array4f tiltOf(const Moments& light, float anisotropy) {
    const Eigen::Array4f lean = 3 * anisotropy * light.flux;
    return lean / std::max(light.mean[3] + 1e-12F, std::sqrt(lean.square().sum()));
}

} // namespace brisance
