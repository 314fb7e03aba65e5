#pragma once // Internal: see app/api.

#include "core/import/reader/GltfDocument.h"

// Assimp joins all keys by straight lines. These give it keys for which that is right.
namespace brisance {

struct GltfCurve {
    GltfArray times;
    GltfArray values;
};

/// For STEP: each change of value becomes two keys at one time.
GltfCurve linearFromSteps(const GltfCurve& steps);

/// For CUBICSPLINE, whose keys are each an in-tangent, a value and an out-tangent: samples of the cubic
/// Hermite spline. Values of four numbers are quaternions.
GltfCurve linearFromSpline(const GltfCurve& spline);

} // namespace brisance
