#pragma once // Internal: see app/api.

namespace brisance {

/// The second, finer solve of fire, smoke and dust. It follows the bake, and never makes it stale.
struct Refine {
    int factor = 1;         ///< Times finer than the bake; 1 is no second solve.
    double disturbance = 1; ///< 0 is none and 1 is usual.
    double soot = 1;        ///< How fast exposed fire turns to soot; 0 is never and 1 is usual.
    int seed = 1;
    bool operator==(const Refine&) const = default;
};

} // namespace brisance
