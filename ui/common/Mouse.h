#pragma once // Internal: see app/api.

namespace brisance {

/// A press that moves less than this is a click. Qt's own 10 pixels make a fine drag start with a jump.
inline constexpr int kDragThresholdPixels = 4;

} // namespace brisance
