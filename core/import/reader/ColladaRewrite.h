#pragma once // Internal: see app/api.

#include "core/import/reader/Rewrite.h"

namespace brisance {

/// Notes parts' names and cameras' lenses, warns of curves that Assimp straightens, keeps nodes' names from
/// being taken for other nodes' ids, and takes vertices and translations out in double precision if that is
/// asked for.
void rewriteCollada(Rewrite& rewrite);

} // namespace brisance
