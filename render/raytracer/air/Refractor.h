#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "core/geometry/Field3.h"
#include "render/raytracer/air/Placement.h"

namespace brisance {

/// The Gladstone-Dale law: n − 1 = k ρ, with k in m³/kg.
inline constexpr double kGladstoneDale = 2.26e-4;

/// Bends rays through the gas (the paper's section 5). The paper applies Snell's law at thresholds of the
/// index, and shows facets; this follows the continuous law, d(n t)/ds = ∇n, through an interpolated
/// gradient.
class Refractor {
public:
    /// Bends nothing.
    Refractor() = default;
    /// `excess` is the density above the still air's, and NaN in a solid. `gain` exaggerates the index.
    Refractor(const Field3<float>& excess, double gain);
    /// The bending fades toward the domain's free sides, which would otherwise show as edges.
    /// `hazeOnly` leaves out the density that pressure waves add, and keeps what heat takes away.
    static Refractor of(const Frame& frame, const Boundaries& boundaries, double gain,
                        const Vec3& origin = Vec3::Zero(), bool hazeOnly = false);

    /// Bends nothing yet, in a box of that grid.
    explicit Refractor(const VoxelGrid& grid);
    /// Adds the bending of one that is placed so, as far as it lies in the box.
    void add(const Refractor& other, const Placement& placement);

    /// Around all that bends. It may be empty.
    const Box& bounds() const { return _disturbed; }
    double voxel() const { return _gradients.grid().voxel; }

    /// Takes a straight piece of a ray, as its origin, direction and length. Returns whether to go on.
    using Piece = std::function<bool(const Vec3f&, const Vec3f&, float)>;
    /// Follows a ray as a chain of pieces, of which the last is endless. `random` is from 0 to 1.
    void follow(Vec3f origin, Vec3f direction, float random, const Piece& piece) const;

    static constexpr float kEndless = 1e9F;
    /// A piece strays at most this far from the true path, in voxels.
    static constexpr float kMostSag = 0.1F;

private:
    Field3<Eigen::Array4f> _gradients; ///< ∇n, and n − 1.
    Box _disturbed;
};

} // namespace brisance
