#pragma once

#include "core/export/ExportPoint.h"
#include "core/export/ExportSettings.h"

namespace brisance {

/// Binary PLY, with vertices alone.
void writePly(std::ostream& out, const std::vector<ExportPoint>& points, const ExportPreset& preset,
              double velocityScale);

} // namespace brisance
