#pragma once

#include "core/support/Files.h"
#include "render/optics/Light.h"

#include <QImage>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace brisance {

/// Reads a flipbook's PNG files as a game would, by its JSON alone. UVs run rightward and upward.
class FlipbookFiles {
public:
    using Uv = Eigen::Array2d;
    using Rgba = Eigen::Array4d;

    explicit FlipbookFiles(const Path& folder)
        : json(QJsonDocument::fromJson(QByteArray::fromStdString(readFile(folder / "flipbook.json")))
                   .object()),
          grid(pairOf(json["grid"])), metres(pairOf(json["size_metres"])),
          colour((folder / "colour.png").c_str()), motion((folder / "motion.png").c_str()),
          sixWayA((folder / "sixway_a.png").c_str()), sixWayB((folder / "sixway_b.png").c_str()) {}

    static Uv pairOf(const QJsonValue& list) { return {list[0].toDouble(), list[1].toDouble()}; }

    /// The place in a tile of a point that is measured, in metres, from the charge.
    Uv uvOf(const Uv& point, int tile) const {
        return pairOf(json["pivot"]) + (point - pairOf(json["offsets"][tile])) / metres;
    }

    /// Bilinear, and within the tile.
    Rgba sample(const QImage& sheet, int tile, const Uv& uv) const {
        const Uv size = Uv(sheet.width(), sheet.height()) / grid;
        const Uv within = (size * Uv(uv.x(), 1 - uv.y()) - 0.5).max(0).min(size - 1.001);
        const int row = tile / int(grid.x());
        const Uv at = size * Uv(tile % int(grid.x()), row) + within;
        Rgba sum = Rgba::Zero();
        for (const auto& [right, down] : {std::pair(0, 0), {1, 0}, {0, 1}, {1, 1}}) {
            const Uv corner = at.floor() + Uv(right, down);
            const QColor value = sheet.pixelColor(int(corner.x()), int(corner.y()));
            sum += (1 - (at - corner).abs()).prod() *
                   Rgba(value.redF(), value.greenF(), value.blueF(), value.alphaF());
        }
        return sum;
    }

    /// Times its alpha.
    Rgba colourAt(int tile, const Uv& uv) const {
        const Rgba straight = sample(colour, tile, uv);
        return straight * Rgba(straight[3], straight[3], straight[3], 1);
    }

    /// The step to the next tile, as a share of a tile.
    Uv stepAt(int tile, const Uv& uv) const {
        return (2 * sample(motion, tile, uv).head<2>() - 1) * json["motion_scale"].toDouble() * grid;
    }

    /// The smoke's luminance under a light of irradiance 1, which is rightward, upward and behind it.
    double relit(int tile, const Uv& uv, const Vec3& toLight) const {
        const Rgba a = sample(sixWayA, tile, uv);
        const Rgba b = sample(sixWayB, tile, uv);
        const Colour toward = toLight.array().max(0).square().cast<float>();
        const Colour away = toLight.array().min(0).square().cast<float>();
        return a[3] * json["sixway"]["scale"].toDouble() *
               (toward * albedoOf(a.head<3>()) + away * albedoOf(b.head<3>())).sum();
    }

    const QJsonObject json;
    const Uv grid;
    const Uv metres;
    const QImage colour;
    const QImage motion;
    const QImage sixWayA;
    const QImage sixWayB;
};

} // namespace brisance
