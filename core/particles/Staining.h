#pragma once // Internal: see app/api.

#include "core/particles/ParticleFrame.h"
#include "core/particles/SurfaceSites.h"

namespace brisance {

/// The soot that smoke leaves on the ground and the objects, and the scorch that fire does, in a scene with
/// fuel.
class Staining {
public:
    /// For each site: the optical depth of its soot, and of its scorch.
    using Depths = std::vector<Eigen::Array2f>;

    /// Refers to the stage and the solids, which must outlive it.
    Staining(const PhysicalStage& stage, const Solids& solids);

    void advance(Depths& depths, const GasGrid& gas, std::int64_t step, double dt) const;
    /// Those that show.
    std::vector<Stain> describe(const Depths& depths) const;

private:
    PhysicalStage _stage;
    const Solids& _solids;
    std::vector<SurfaceSite> _sites;
};

} // namespace brisance
