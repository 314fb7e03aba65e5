#pragma once // Internal: see app/api.

#include "render/images/TextureImage.h"

namespace brisance {

/// A model's own material, with its textures ready for rays.
class Coating {
public:
    struct Sample {
        Colour albedo;
        Colour emission;
        float roughness;
        float metal;
    };

    explicit Coating(const SurfaceMaterial& material)
        : _plain{material.colour, material.emission, material.roughness, material.metal},
          _colour(TextureImage::of(material.maps[SurfaceMaterial::kColourMap])),
          _metalRough(TextureImage::of(material.maps[SurfaceMaterial::kMetalRoughMap])),
          _emission(TextureImage::of(material.maps[SurfaceMaterial::kEmissionMap])) {}

    /// See TextureImage::at.
    Sample at(const Vec2f& uv, float footprint) const {
        Sample sample = _plain;
        if (_colour)
            sample.albedo *= _colour->colourAt(uv, footprint);
        if (_emission)
            sample.emission *= _emission->colourAt(uv, footprint);
        if (_metalRough) {
            const Colour packed = _metalRough->at(uv, footprint);
            sample.roughness *= packed[1];
            sample.metal *= packed[2];
        }
        return sample;
    }

private:
    Sample _plain;
    std::shared_ptr<const TextureImage> _colour;
    std::shared_ptr<const TextureImage> _metalRough;
    std::shared_ptr<const TextureImage> _emission;
};

} // namespace brisance
