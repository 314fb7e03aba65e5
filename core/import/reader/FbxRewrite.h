#pragma once // Internal: see app/api.

#include "core/import/reader/Rewrite.h"

namespace brisance {

/// Gives nodes of an animated file names of their own, warns of curves that Assimp straightens, notes
/// cameras' lenses, and takes vertices and translations out in double precision if that is asked for.
void rewriteFbx(Rewrite& rewrite);

} // namespace brisance
