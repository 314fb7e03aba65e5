#pragma once // Internal: see app/api.

#include "core/gas/slow/Lattice.h"
#include "core/support/Released.h"

#include <deque>

namespace brisance {

/// Solves  D x + Σ K (x − x') = b,  the sum being over a voxel's faces, by conjugate gradients with one
/// multigrid V-cycle as the preconditioner (McAdams, Sifakis and Teran 2010). A voxel whose D is 0 is left
/// out, and its x is 0.
class PressureSolver {
public:
    struct Level {
        explicit Level(const Vec3i& cells);

        Lattice lattice;
        FieldPool pool;
        float* compliance;                 ///< D
        std::array<float*, 3> conductance; ///< K
        float* source;                     ///< b
        union {
            float* solution; ///< Of a V-cycle on this level.
            BRISANCE_RELEASED float* guess;
        };
        union {
            float* scratch;
            BRISANCE_RELEASED float* spare;
        };
    };

    /// A solve takes under ten as a rule, so one that takes this many has stalled.
    static constexpr int kMostIterations = 200;

    explicit PressureSolver(const Vec3i& cells, int mostIterations = kMostIterations);

    /// The caller fills its D, K and b. Solving overwrites b.
    Level& finest() { return _levels.front(); }
    /// Until no voxel's equation is out by more than `tolerance`. Returns the iterations taken. The bits are
    /// the same for any number of threads.
    int solve(float tolerance);
    /// Whether the last solve met its tolerance. If not, its solution must not be used.
    bool converged() const { return _converged; }
    const float* solution() const { return _solution; }

private:
    std::deque<Level> _levels;
    FieldPool _pool;
    float* _solution;
    float* _direction;
    int _mostIterations;
    bool _converged = false;
};

} // namespace brisance
