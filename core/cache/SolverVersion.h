#pragma once // Internal: see app/api.

namespace brisance {

/// Raise it in any release whose bake of some scene differs from the last release's. A cache and each of its
/// frames record it, so that the frames of two solvers are never joined into one shot.
inline constexpr int kSolverVersion = 3;

/// Release 0.1's solver, whose files record no version.
inline constexpr int kFirstSolverVersion = 1;

} // namespace brisance
