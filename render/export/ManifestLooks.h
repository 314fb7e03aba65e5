#pragma once // Internal: see app/api.

#include "core/scene/JsonText.h"
#include "render/export/Shot.h"

// The parts of the manifest from which another renderer can draw the shot as ours does. Colours are linear,
// and Z is up under every preset.
namespace brisance {

/// How the grids become extinction, albedo and emission.
Json volumeShadingOf(const Shot& shot);
/// Null if there is no debris.
Json debrisShadingOf(const Scene& scene);
/// The sun, the sky, the ground and the tone curve.
Json surroundingsOf(const Scene& scene);

} // namespace brisance
