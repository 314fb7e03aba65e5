#pragma once // Internal: see app/api.

#include "core/stage/Stage.h"

#include <optional>

namespace brisance {

/// If no charge of the stage can set off a blast, sentences that say why. It takes about as long as the start
/// of a bake if a charge overlaps an object, so keep it off the window's thread. Throws InputError as a bake
/// would.
std::optional<std::string> whyNothingExplodes(const Stage& stage);

} // namespace brisance
