#pragma once // Internal: see app/api.

#include "core/geometry/Field3.h"

namespace brisance {

using Float4 = Eigen::Array4f;

/// A Gaussian blur, with `sigma` in the field's own cells. The outermost cells stand for all beyond them.
void blur(Field3<Float4>& field, float sigma);

/// Makes means of sums whose fourth number is their weight, and carries them on into the cells that weigh
/// much less than `faint`. Some cell must have weight.
void fillGaps(Field3<Float4>& field, float faint);

} // namespace brisance
