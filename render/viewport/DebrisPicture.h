#pragma once // Internal: see app/api.

#include "render/contents/Airborne.h"

namespace brisance {

/// Sparks and clods as the viewport draws them. Of very many, it has an even sample.
struct DebrisPicture {
    Vec3 origin{0, 0, 0};
    std::vector<Vec3f> streakEnds; ///< Two for each spark.
    std::vector<Rgb> streakColours;
    std::vector<Vec3f> clodCorners;
    std::vector<Triangle> clodFaces;
    Vec3 clodColour{0, 0, 0}; ///< sRGB

    std::size_t byteCount() const {
        return sizeof(Vec3f) * (streakEnds.size() + clodCorners.size()) + sizeof(Triangle) * clodFaces.size();
    }
};

/// Sparks go with the fire's layer, and clods with the dust's.
DebrisPicture pictureDebris(const Frame& frame, const Scene& scene, AirLayers layers,
                            const Barriers& barriers = {});

} // namespace brisance
