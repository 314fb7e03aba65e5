#pragma once // Internal: see app/api.

#include "core/gas/Blast.h"
#include "core/gas/GasSurvey.h"
#include "core/particles/BlastRecord.h"
#include "core/particles/ParticleLag.h"
#include "core/particles/ParticleState.h"
#include "core/particles/debris/DebrisState.h"
#include "core/solids/Solids.h"
#include "core/stage/Stage.h"

#include <optional>

namespace brisance {

struct Clock {
    double time = 0;
    std::int64_t steps = 0;
    std::int64_t cellUpdates = 0;
    std::int64_t retries = 0;
    /// The speed that sizes the next step, m/s. It falls slowly, so that steps grow gently after a burst.
    double signal = 0;
    double savedDiffusion = 0; ///< See diffusionIsDue.
    std::int64_t slowSteps = 0;
    /// When slow flow took over. kShocks under the shock scheme.
    double slowSince = kShocks;
    ParticleLag particleLag{};

    static constexpr double kShocks = -1;
    bool isSlow() const { return slowSince != kShocks; }
};

/// Where and when smoke first left a box that does not grow.
struct SmokeCut {
    bool happened = false;
    int side = 0; ///< 2 × axis + (1 if high).
    double time = 0;
};

/// The voxels that slow flow solves. Empty under the shock scheme.
struct SlowWindow {
    Vec3i first{0, 0, 0};
    Vec3i last{-1, -1, -1};

    CellRange cells() const { return {first, last}; }
    bool operator==(const SlowWindow&) const = default;
};

/// How far a body has come with what the artist asked of it.
struct Errand {
    enum class Phase { Waiting, Loose, Flying, Done };

    Phase phase = Phase::Waiting;
    double launch = 0; ///< s, as is the next.
    double arrival = 0;
    double miss = 0; ///< m
};

/// Everything that a simulation needs, besides its stage, to go on bit for bit.
struct SimulationState {
    GasGrid gas;
    Clock clock{};
    std::vector<double> fired{}; ///< See Charges.
    ParticleState particles{};
    SolidsState solids{};
    GasTotals atStart{};
    std::vector<float> slowPressure{};  ///< See makeSlowFlow.
    std::vector<double> buriedShares{}; ///< See Charges.
    SmokeCut smokeCut{};
    std::vector<ChargePose> chargePoses{}; ///< See Charges.
    DebrisState debris{};
    BlastRecord blasts{};
    SlowWindow slowWindow{};
    /// See Charges. By these, a stage with other late charges can take it over.
    std::vector<double> delays{};
    double fireball = 0;           ///< The largest diameter among the charges that have gone off, m.
    bool hasFuel = false;          ///< Whether any of those had.
    std::vector<Errand> errands{}; ///< See BodyDirector.

    static SimulationState stillAir(const Stage& stage) {
        return {GasGrid(stage.grid, stage.scene.air, stage.scene.domain.boundaries, stage.scene.hasFuel())};
    }
};

} // namespace brisance
