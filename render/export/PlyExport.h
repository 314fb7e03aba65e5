#pragma once // Internal: see app/api.

#include "render/export/Format.h"

namespace brisance {

FormatDefinition plyFormat();

inline std::string fireFile(int frame) {
    return numberedName("fire", frame, "ply");
}
inline std::string sparksFile(int frame) {
    return numberedName("sparks", frame, "ply");
}
inline std::string clodsFile(int frame) {
    return numberedName("clods", frame, "ply");
}
inline std::string dustFile(int frame) {
    return numberedName("dust", frame, "ply");
}

/// Binary PLY, with vertices alone. Points that are measured from another origin are placed in doubles.
void writePly(std::ostream& out, const std::vector<ExportPoint>& points, const ExportPreset& preset,
              double velocityScale, const Vec3& origin = Vec3::Zero());

} // namespace brisance
