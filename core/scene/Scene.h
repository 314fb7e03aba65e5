#pragma once // Internal: see app/api.

#include "core/scene/Looks.h"
#include "core/scene/Physics.h"
#include "core/scene/Refine.h"
#include "core/scene/ShotSettings.h"

namespace brisance {

/// What the artist authored, as a plain value.
struct Scene {
    Domain domain;
    Air air;
    Timing time;
    SolverSettings solver;
    Burning burning;
    Turbulence turbulence;
    Fire fire;
    Dust dust;
    RenderSettings render;
    std::vector<Charge> charges;
    std::vector<Object> objects;
    std::vector<Probe> probes;
    std::vector<Camera> cameras;
    Refine refine{};
    Debris debris{};
    DebrisLook debrisLook{};
    Playback playback{};
    std::vector<Effect> effects{};
    std::vector<ParameterTrack> tracks{};
    std::vector<Force> forces{};

    operator PhysicalScene() const {
        const DustPhysics lifting{dust.rate,  dust.ground,    dust.threshold,   dust.loft,
                                  dust.puffs, dust.grainSize, dust.grainSpread, dust.density};
        return {domain,  air,    time,         solver,  burning, turbulence, charges,
                objects, probes, fire.tracers, lifting, debris,  forces};
    }
    bool hasFuel() const { return PhysicalScene(*this).hasFuel(); }
    bool hasDebris() const { return PhysicalScene(*this).hasDebris(); }
    bool operator==(const Scene&) const = default;
};

} // namespace brisance
