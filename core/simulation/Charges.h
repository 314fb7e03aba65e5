#pragma once

#include "core/geometry/Voxeliser.h"
#include "core/particles/ParticleFrame.h"
#include "core/solids/Solids.h"

namespace brisance {

/// The scene's charges: when each goes off, and the gas it releases (the paper's section 3.4).
class Charges {
public:
    /// When each charge of the scene went off.
    using Fired = std::vector<double>;
    static constexpr double kNotYet = -1;

    /// Refers to the stage, which must outlive it.
    explicit Charges(const PhysicalStage& stage);

    /// Sets off those whose time has come, and marks them. Returns the speed that should set the next step,
    /// or 0 if none exploded.
    double detonate(Fired& fired, double time, GasGrid& gas, const Solids& solids, const FlowScheme& scheme);
    /// Call it when the stage's grid has moved.
    void followGrid();
    /// Whether any may still go off by that time.
    bool anyWaiting(const Fired& fired, double time) const;

    /// The first delay after `time`, which a step must not jump over; infinity if there is none.
    double nextDelay(double time) const;

    /// Within the domain, in m³; one for each charge, and 0 for mere fuel.
    std::vector<double> volumes() const;
    std::vector<Detonation> detonations(const Fired& fired) const;

    /// Whether all of the charge is inside the solids, as they now stand.
    bool isBuried(std::size_t index, const Solids& solids) const;
    /// For each charge, the share of it that was inside a solid when it went off.
    const std::vector<double>& buriedShares() const { return _buriedShare; }
    void restoreBuriedShares(const std::vector<double>& shares);

    /// About charges that went off inside a solid.
    std::vector<std::string> warnings() const;

private:
    bool isDue(std::size_t index, double time, const GasGrid& gas) const;
    Detonation detonation(std::size_t index, double time) const;

    PhysicalStage _stage;
    Vec3 _origin; ///< Of the grid that the volumes are in.
    std::vector<std::vector<PartialVolume>> _volumes;
    std::vector<double> _buriedShare;
};

} // namespace brisance
