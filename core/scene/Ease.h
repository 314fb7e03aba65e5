#pragma once // Internal: see app/api.

namespace brisance {

/// How a curve arrives at a key. A step holds the value before until then.
enum class Ease { Smooth, Linear, Step };

} // namespace brisance
