#pragma once // Internal: see app/api.

#include "render/export/Format.h"

namespace brisance {

FormatDefinition vtiFormat();

inline constexpr const char* kTimeIndexFile = "gas.pvd";
inline std::string imageDataFile(int frame) {
    return numberedName("gas", frame, "vti");
}

/// The whole domain as VTK image data, with a point at each voxel's centre. It is for measuring, so under
/// every preset it has Z up and SI units. Throws InputError if that does not fit in memory.
void writeVti(std::ostream& out, const Frame& frame);

/// ParaView's list of those files by simulated time.
void writeTimeIndex(std::ostream& out, const Shot& shot);

} // namespace brisance
