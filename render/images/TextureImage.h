#pragma once // Internal: see app/api.

#include "core/geometry/Appearance.h"
#include "render/optics/Light.h"

#include <QImage>

namespace brisance {

/// A model's texture, decoded, with its mipmaps.
class TextureImage {
public:
    /// Each is decoded once, and again when its file changes. Null if there is none, or it cannot be decoded.
    /// Safe from several threads.
    static std::shared_ptr<const TextureImage> of(const Texture& texture);

    const QImage& image() const { return _levels.front(); }
    /// Bilinear, in the level whose texels are about `footprint` wide, as a share of the picture. From 0
    /// to 1.
    Colour at(const Vec2f& uv, float footprint) const;
    /// The same for a map of sRGB colours, as linear ones.
    Colour colourAt(const Vec2f& uv, float footprint) const;

private:
    std::vector<QImage> _levels;
    bool _clamps = false;
};

/// The texture as a PNG or a JPEG file, which every program reads. Empty if it cannot be decoded.
std::string portableBytesOf(const Texture& texture);

} // namespace brisance
