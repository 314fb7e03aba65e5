#include "app/farm/ContactSheet.h"

#include "core/support/Error.h"

#include <QFontMetrics>
#include <QPainter>

namespace brisance {

QImage drawContactSheet(const std::vector<SheetRow>& rows, const QSize& tile) {
    constexpr int gap = 6;
    constexpr int wrapped = int(Qt::AlignLeft) | int(Qt::TextWordWrap);
    QFont font("DejaVu Sans");
    font.setPixelSize(std::max(13, tile.width() / 24));
    const QFontMetrics metrics(font);
    int width = 0;
    for (const SheetRow& row : rows)
        width = std::max({width, 24 * font.pixelSize(), int(row.tiles.size()) * (tile.width() + gap) + gap});
    int labelHeight = 0;
    for (const SheetRow& row : rows)
        labelHeight = std::max(
            labelHeight,
            metrics.boundingRect(0, 0, width - 2 * gap, 0, wrapped, QString::fromStdString(row.label))
                .height());
    const int rowHeight = 3 * gap + labelHeight + tile.height() + metrics.height();

    QImage sheet(width, rowHeight * int(rows.size()) + gap, QImage::Format_RGB32);
    if (sheet.isNull())
        throw Error("Out of memory for the contact sheet. Use a smaller --size, or fewer --columns.");
    sheet.fill(QColor(27, 28, 33));
    QPainter painter(&sheet);
    painter.setFont(font);
    for (const SheetRow& row : rows) {
        painter.setPen(Qt::white);
        painter.drawText(QRect(gap, 2 * gap, width - 2 * gap, labelHeight), wrapped,
                         QString::fromStdString(row.label));
        QRect place(QPoint(gap, 3 * gap + labelHeight), tile);
        painter.setPen(QColor(160, 165, 175));
        for (const auto& [picture, caption] : row.tiles) {
            painter.fillRect(place, QColor(45, 47, 54));
            if (picture.isNull())
                painter.drawText(place, Qt::AlignCenter, "not baked");
            else
                painter.drawImage(place.topLeft(), picture);
            painter.drawText(QRect(place.left(), place.bottom() + 1, tile.width(), metrics.height()),
                             Qt::AlignLeft, QString::fromStdString(caption));
            place.translate(tile.width() + gap, 0);
        }
        painter.translate(0, rowHeight);
    }
    return sheet;
}

} // namespace brisance
