#pragma once // Internal: see app/api.

#include "core/gas/Blast.h"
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

    /// Of each; infinite for one that is disabled.
    std::vector<double> delays() const;
    /// The first delay after `time`, which a step must not jump over; infinity if there is none.
    double nextDelay(double time) const;

    /// Within the domain, in m³; one for each charge, and 0 for mere fuel. One that may move counts whole.
    std::vector<double> volumes() const;
    std::vector<Detonation> detonations(const Fired& fired) const;

    /// Whether all of the charge is inside the solids, as they now stand.
    bool isBuried(std::size_t index, const Solids& solids) const;
    /// For each charge, the share of it that was inside a solid when it went off.
    const std::vector<double>& buriedShares() const { return _buriedShare; }
    void restoreBuriedShares(const std::vector<double>& shares);

    /// Where each went off. One that has not is where it was last looked for.
    const std::vector<ChargePose>& poses() const { return _poses; }
    void restorePoses(const std::vector<ChargePose>& poses);
    /// Of an enabled charge that has gone off.
    Blast blast(std::size_t index) const { return {_stage, index, _fireballs[index], _poses[index]}; }
    /// The same, from where its parent has taken it since.
    Blast blastNow(std::size_t index, double time, const Solids& solids) const;

    /// About charges that went off inside a solid.
    std::vector<std::string> warnings() const;
    /// About charges that were due before that time and have not gone off, where a review could not tell.
    std::vector<std::string> warningsOfStrays(const Fired& fired, double time) const;

private:
    bool moves(std::size_t index) const;
    ChargePose poseAt(std::size_t index, double time, const Solids& solids) const;
    void place(std::size_t index, const ChargePose& pose);
    Vec3 centreOf(std::size_t index) const;
    bool hasComeIn(std::size_t index) const;
    bool isDue(std::size_t index, double time, const GasGrid& gas, const Solids& solids);
    Detonation detonation(std::size_t index, double time) const;

    PhysicalStage _stage;
    Vec3 _origin; ///< Of the grid that the volumes are in.
    std::vector<std::vector<PartialVolume>> _volumes;
    std::vector<double> _buriedShare;
    std::vector<ChargePose> _poses;
    std::vector<double> _fireballs; ///< Diameters.
};

} // namespace brisance
