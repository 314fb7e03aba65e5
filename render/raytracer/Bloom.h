#pragma once // Internal: see app/api.

#include "render/raytracer/Picture.h"

namespace brisance {

/// The glow around bright light: the sum of an image pyramid's ever wider blurs, as a lens scatters it.
class Bloom {
public:
    /// It refers to the picture.
    Bloom(const Picture& picture, float strength);

    /// The light to add to one row.
    std::vector<Colour> row(int y) const;

private:
    std::vector<Colour> brightRow(int y) const;

    const Picture& _picture;
    float _share;
    Image _wider; ///< All levels but the finest, half as large. Empty for a tiny picture.
};

} // namespace brisance
