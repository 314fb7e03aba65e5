#pragma once

#include "core/export/Shot.h"

namespace brisance {

/// The whole domain as VTK image data, with a point at each voxel's centre. It is for measuring, so under
/// every preset it has Z up and SI units. Throws InputError if that does not fit in memory.
void writeVti(std::ostream& out, const Frame& frame);

/// ParaView's list of those files by simulated time.
void writeTimeIndex(std::ostream& out, const Shot& shot);

} // namespace brisance
