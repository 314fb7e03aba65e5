#pragma once // Internal: see app/api.

#include "core/import/reader/Rewrite.h"

namespace brisance {

/// Rewrites a glTF 2 file in the part of the format that Assimp reads rightly: plain float accessors, linear
/// keys, one node an instance, and unique node names. Throws InputError if it requires an extension that
/// would change its shape or motion, and that is not read.
void rewriteGltf(Rewrite& rewrite);

} // namespace brisance
