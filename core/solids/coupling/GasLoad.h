#pragma once // Internal: see app/api.

#include "core/gas/FlowScheme.h"
#include "core/solids/bodies/Body.h"
#include "core/solids/coupling/Pockets.h"

namespace brisance {

/// Whether a fixed solid that borders `cell` stands between two points.
using ScreenTest = std::function<bool(const CutCell& cell, const Vec3& from, const Vec3& to)>;

/// Reads the gas's pressure on solids' surfaces.
struct GasSampler {
    const GasGrid& gas;
    const Walls& walls;
    const FlowScheme& scheme;
    ScreenTest isScreened;
    const Pockets* pockets = nullptr;

    /// The dynamic overpressure at a point of a body's surface.
    double overpressure(const Vec3& point, const Vec3& normal, const BodyState& body) const;
};

/// Fluid to solid (the paper's section 4.1): changes a rigid body's velocity and spin by what the dynamic
/// overpressure on its surface does in `dt`. `owner` is its number among the walls.
void pushByGas(const Body& body, BodyState& state, const GasSampler& sampler, double dt,
               std::optional<int> owner = {});

/// The same for a body that the voxels do not show, since it is too small or has left them.
void dragByGas(const Body& body, BodyState& state, const GasSampler& sampler, double dt);

} // namespace brisance
