#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"

namespace brisance {

/// The round number, within its range, that a parameter reaches from `start` when dragged by that many
/// pixels.
double draggedValue(const Parameter& parameter, const Scene& scene, double start, double pixels);

} // namespace brisance
