#pragma once // Internal: see app/api.

#include "core/particles/Obstacles.h"
#include "core/particles/ParticleState.h"
#include "core/particles/SurfaceSites.h"

namespace brisance {

/// The ground and the dusty objects, from which the passing flow lifts dust.
class DustSources {
public:
    static constexpr std::size_t kMostPuffs = 2'000'000;

    /// Refers to the stage, which must outlive it.
    DustSources(const PhysicalStage& stage, const Solids& solids);

    void lift(ParticleState& state, const GasGrid& gas, const Solids& solids, const Obstacles& obstacles,
              std::int64_t step, double dt) const;
    /// What cracks have given off.
    void release(ParticleState& state, const std::vector<CrackDust>& made, const Obstacles& obstacles,
                 std::int64_t step) const;
    /// In kg.
    double puffMass() const;

private:
    PhysicalStage _stage;
    std::vector<SurfaceSite> _sites;
};

} // namespace brisance
