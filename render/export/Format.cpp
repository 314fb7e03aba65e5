#include "render/export/Format.h"

#include "render/export/ExportLooks.h"
#include "render/export/GltfExport.h"
#include "render/export/PlyExport.h"
#include "render/export/UsdExport.h"
#include "render/export/VdbExport.h"
#include "render/export/VtiExport.h"

namespace brisance {

const FramePoints& FrameToExport::points() {
    if (!_points)
        _points = pointsOf(frame, scene, barriers);
    return *_points;
}

const FormatDefinition& definitionOf(ExportFormat format) {
    // In the order of ExportFormat.
    static const std::array definitions{vdbFormat(), plyFormat(), gltfFormat(), usdFormat(), vtiFormat()};
    static_assert(std::tuple_size_v<decltype(definitions)> == kFormatNames.size());
    return definitions.at(std::size_t(format));
}

} // namespace brisance
