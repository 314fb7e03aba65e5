#pragma once // Internal: see app/api.

#include "core/forces/ForceField.h"
#include "core/simulation/SimulationState.h"

namespace brisance {

/// The scene's forces, and all that they act on. They keep no state, and so a bake can take up new ones at
/// any checkpoint.
class Forces {
public:
    /// Refers to both, which must outlive it.
    Forces(const Stage& stage, const Solids& solids);

    /// Finds those that act in the step that starts now, and where they stand. The rest use that.
    void place(const SimulationState& now);
    bool anyOnBodies() const;

    void actOnGas(SimulationState& now, double dt) const;
    Vec3 gainOf(const BodyState& body, double dt) const;
    /// With burning.dissipation too, as the next.
    void actOnDebris(DebrisState& debris, double dt) const;
    /// Returns whether it may have dropped any.
    bool thinTracers(SimulationState& now, double dt) const;

private:
    bool anyFades(bool Force::*target) const;
    float shareKept(const Vec3& point, bool Force::*target, double dt) const;

    const Stage& _stage;
    const Solids& _solids;
    std::vector<std::optional<DepthField>> _depths; ///< Of each force, from when it first acts.
    std::vector<ForceField> _acting;
};

} // namespace brisance
