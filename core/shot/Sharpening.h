#pragma once // Internal: see app/api.

#include "core/shot/ChannelVolume.h"

namespace brisance {

/// Where two frames disagree, their blend has less fine detail than either, and a retimed shot would pulse.
/// This gives each channel as much as they have, at that share of the way from one to the other.
void restoreSharpness(ChannelVolume& blend, const ChannelVolume& earlier, const ChannelVolume& later,
                      float share);

} // namespace brisance
