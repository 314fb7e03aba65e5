#pragma once // Internal: see app/api.

#include "core/solids/bodies/Body.h"

namespace brisance {

/// `wanted`, unless the body is so vast that this would make over a million samples.
double sampleSpacingFor(const Body& body, double wanted);

/// Covers the sides of a body that gas can touch: the outside of its shells, less what other parts bury, and
/// both sides of its sheets. The paper takes one sample a triangle; here large triangles are cut up and small
/// ones pooled, so accuracy and cost follow `spacing` and not the modelling.
std::vector<SurfaceSample> sampleWettedSurface(const Body& body, double spacing);

} // namespace brisance
