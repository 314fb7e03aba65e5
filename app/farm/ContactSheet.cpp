#include "app/farm/ContactSheet.h"

#include "core/support/Error.h"

#include <QFontMetrics>
#include <QPainter>

namespace brisance {

namespace {

constexpr int kSmallestFontPixels = 13;
/// The font is this many times smaller than a tile is wide, so that a caption fits under one.
constexpr int kEmsAcrossTile = 24;
// Dark, as the window is, so that fire is judged against the same surround.
constexpr QColor kSheetColour{27, 28, 33};
constexpr QColor kEmptyTileColour{45, 47, 54};
constexpr QColor kCaptionColour{160, 165, 175};

} // namespace

QImage drawContactSheet(const std::vector<SheetRow>& rows, const QSize& tile) {
    constexpr int kGap = 6; // Pixels.
    constexpr int kWrapped = int(Qt::AlignLeft) | int(Qt::TextWordWrap);
    QFont font("DejaVu Sans");
    font.setPixelSize(std::max(kSmallestFontPixels, tile.width() / kEmsAcrossTile));
    const QFontMetrics metrics(font);
    int width = 0;
    for (const SheetRow& row : rows)
        width = std::max(
            {width, kEmsAcrossTile * font.pixelSize(), int(row.tiles.size()) * (tile.width() + kGap) + kGap});
    int labelHeight = 0;
    for (const SheetRow& row : rows)
        labelHeight = std::max(
            labelHeight,
            metrics.boundingRect(0, 0, width - 2 * kGap, 0, kWrapped, QString::fromStdString(row.label))
                .height());
    const int rowHeight = 3 * kGap + labelHeight + tile.height() + metrics.height();

    QImage sheet(width, rowHeight * int(rows.size()) + kGap, QImage::Format_RGB32);
    if (sheet.isNull())
        throw Error("Out of memory for the contact sheet. Use a smaller --size, or fewer --columns.");
    sheet.fill(kSheetColour);
    QPainter painter(&sheet);
    painter.setFont(font);
    for (const SheetRow& row : rows) {
        painter.setPen(Qt::white);
        painter.drawText(QRect(kGap, 2 * kGap, width - 2 * kGap, labelHeight), kWrapped,
                         QString::fromStdString(row.label));
        QRect place(QPoint(kGap, 3 * kGap + labelHeight), tile);
        painter.setPen(kCaptionColour);
        for (const auto& [picture, caption] : row.tiles) {
            painter.fillRect(place, kEmptyTileColour);
            if (picture.isNull())
                painter.drawText(place, Qt::AlignCenter, "not baked");
            else
                painter.drawImage(place.topLeft(), picture);
            painter.drawText(QRect(place.left(), place.bottom() + 1, tile.width(), metrics.height()),
                             Qt::AlignLeft, QString::fromStdString(caption));
            place.translate(tile.width() + kGap, 0);
        }
        painter.translate(0, rowHeight);
    }
    return sheet;
}

} // namespace brisance
