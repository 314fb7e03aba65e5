#pragma once // Internal: see app/api.

#include "core/support/Files.h"
#include <vector>

namespace brisance {

/// One combination of a wedge's values. It is a scene file of its own, with its cache beside it.
struct Variant {
    Path file;
    std::vector<std::string> settings; ///< Each KEY=VALUE.
};

/// Writes a scene for each combination of `vary`, whose items are KEY=A,B,C; the last key changes fastest.
/// `common` holds KEY=VALUE for them all. Throws InputError, before it writes anything, if any is no valid
/// scene.
std::vector<Variant> writeWedge(const Path& sceneFile, const std::vector<std::string>& common,
                                const std::vector<std::string>& vary, const Path& folder);
std::vector<Variant> readWedge(const Path& folder);

} // namespace brisance
