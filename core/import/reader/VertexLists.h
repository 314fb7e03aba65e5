#pragma once // Internal: see app/api.

#include "core/import/reader/Rewrite.h"

namespace brisance {

/// Moves the vertices of an OBJ, PLY, OFF, DXF or text STL to the rewrite's table. Other formats are left as
/// they are. Throws InputError for a layout that it does not follow.
void rewriteVertexList(Rewrite& rewrite, const std::string& extension);

} // namespace brisance
