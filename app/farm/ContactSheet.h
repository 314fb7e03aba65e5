#pragma once // Internal: see app/api.

#include "core/support/Files.h"

#include <QImage>

#include <vector>

namespace brisance {

struct SheetRow {
    struct Tile {
        QImage picture; ///< Null for a frame that is not baked.
        std::string caption;
    };
    std::string label;
    std::vector<Tile> tiles;
};

/// The rows, one under another, with tiles of that size. It needs a QGuiApplication, for fonts.
QImage drawContactSheet(const std::vector<SheetRow>& rows, const QSize& tile);

} // namespace brisance
