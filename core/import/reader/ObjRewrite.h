#pragma once // Internal: see app/api.

#include "core/import/reader/Rewrite.h"

namespace brisance {

/// Keeps the whole names of an OBJ's objects and the groups within them, finds its material libraries, and
/// warns of materials that are missing.
void rewriteObj(Rewrite& rewrite);

} // namespace brisance
