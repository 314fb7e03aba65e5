#pragma once // Internal: see app/api.

#include "core/particles/DustSources.h"
#include "core/particles/FlowField.h"
#include "core/particles/ParticleFrame.h"

namespace brisance {

/// The fireball's tracers and the dust (the paper's section 5). The gas carries them, and they do not affect
/// it.
class Particles {
public:
    /// Refers to the stage and the solids, which must outlive it. `chargeVolumes` has one for each charge.
    Particles(const PhysicalStage& stage, const Solids& solids, std::vector<double> chargeVolumes);

    /// Gives charges of that much more volume their share of the tracers, and thins the others' to make room.
    void share(ParticleState& state, double volume);
    /// Fills the charge with its share of the tracers.
    void seed(ParticleState& state, std::size_t charge, const GasGrid& gas) {
        seed(state, charge, gas, _stage.scene.charges[charge].worldFromShape());
    }
    void seed(ParticleState& state, std::size_t charge, const GasGrid& gas, const Transform& worldFromShape);
    /// Over a step that the gas and the solids have just taken. `before` is where the bodies were.
    void advance(ParticleState& state, const GasGrid& gas, const std::vector<BodyState>& before,
                 std::int64_t step, double dt) {
        advance(state, gas, before, step, dt, dt);
    }
    /// The same, but the gas carries them for `carried` seconds: none, or those of several steps.
    void advance(ParticleState& state, const GasGrid& gas, const std::vector<BodyState>& before,
                 std::int64_t step, double dt, double carried);
    /// Only the carrying: no dust is lifted.
    void carry(ParticleState& state, const GasGrid& gas, const std::vector<BodyState>& before,
               double carried);
    /// Call it when the state has been replaced, or the stage's grid has moved.
    void forgetBounds();

    /// All but the detonations.
    ParticleFrame describe(const ParticleState& state, const GasGrid& gas) const;

private:
    void carry(ParticleState& state, const GasGrid& gas, const Obstacles& obstacles, double carried);
    CellRange cellsAround(const QuadBox& bounds) const;
    QuadBox advectTracers(Tracers& tracers, const Obstacles& obstacles, float dt) const;
    QuadBox advectDust(std::vector<DustPuff>& dust, const Obstacles& obstacles, float dt) const;
    Quad slide(const Quad& from, const Quad& to, const Obstacles& obstacles) const;
    FrameTracers describe(const Tracers& tracers, const GasGrid& gas) const;
    std::vector<FrameDust> describe(const std::vector<DustPuff>& dust) const;

    PhysicalStage _stage;
    const Solids& _solids;
    std::vector<double> _chargeVolumes;
    DustSources _sources;
    QuadBox _keptRegion;            ///< Particles beyond it are dropped.
    mutable FlowField _field;       ///< Scratch memory.
    std::optional<QuadBox> _bounds; ///< Of all particles, if known.
};

} // namespace brisance
