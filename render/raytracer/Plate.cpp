#include "render/raytracer/Plate.h"

#include "core/support/Error.h"
#include "core/support/NamePattern.h"
#include "core/support/Text.h"
#include <QImageReader>

namespace brisance {

Plate::Plate(const Path& file, int number) {
    if (file.empty())
        throw InputError("render.backdrop is plate, but render.plate names no picture.");
    const Path numbered = file.parent_path() / NamePattern(file.filename().string()).with(number);
    QImageReader reader(QString::fromStdString(numbered.string()));
    _picture = reader.read().convertedTo(QImage::Format_RGB32);
    if (_picture.isNull())
        throw InputError("Cannot read the plate " + inQuotes(numbered.string()) + ": " +
                         reader.errorString().toStdString() + ". Use a PNG or JPEG.");
}

Colour Plate::at(const Eigen::Vector2f& st) const {
    const float x = std::clamp(st.x() * float(_picture.width()) - 0.5F, 0.0F, float(_picture.width() - 1));
    const float y =
        std::clamp((1 - st.y()) * float(_picture.height()) - 0.5F, 0.0F, float(_picture.height() - 1));
    Colour sum = Colour::Constant(0.5F);
    for (const int corner : {0, 1, 2, 3}) {
        const int u = int(x) + corner % 2;
        const int v = int(y) + corner / 2;
        const QRgb texel =
            _picture.pixel(std::min(u, _picture.width() - 1), std::min(v, _picture.height() - 1));
        sum += (1 - std::abs(x - float(u))) * (1 - std::abs(y - float(v))) *
               Colour(float(qRed(texel)), float(qGreen(texel)), float(qBlue(texel)));
    }
    return lightShownAs({std::uint8_t(sum[0]), std::uint8_t(sum[1]), std::uint8_t(sum[2])});
}

} // namespace brisance
