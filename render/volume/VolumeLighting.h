#pragma once // Internal: see app/api.

#include "render/volume/OpticalVolume.h"
#include "render/volume/Ordinates.h"

namespace brisance {

/// The light around a volume.
struct VolumeLights {
    Vec3f toSun{0, 0, 1};
    Colour sunlight{0, 0, 0}; ///< Irradiance, facing it.
    /// The sky's or the ground's radiance, averaged widely about that direction.
    std::function<Colour(const Vec3f&)> ambient;
    /// Whether an object stands between the point and all that lies in that direction. Empty if there is
    /// none.
    std::function<bool(const Vec3f& point, const Vec3f& direction)> blocked;
    /// They stop the fire's light, and all that is scattered.
    Barriers barriers{};
    Colour skylight{0, 0, 0}; ///< The sky's mean radiance, for the simple shading.
    /// The share of the light from that direction that other volumes let through. Empty if there are none.
    std::function<float(const Vec3f& point, const Vec3f& direction)> throughOthers{};

    struct OtherFire {
        Vec3f toward;                                   ///< From this volume.
        std::function<Colour(const Vec3f&)> irradiance; ///< On a speck, were none of this volume in the way.
    };
    std::vector<OtherFire> otherFires{};

    /// The share of the light from that direction that objects and other volumes leave.
    float visibility(const Vec3f& point, const Vec3f& direction) const {
        return blocked && blocked(point, direction) ? 0 : throughOthers ? throughOthers(point, direction) : 1;
    }
};

/// The fire's light that leaves a brick and gets out of the volume.
struct Escape {
    Vec3f position;                  ///< On the same side of the barriers as its brightest smoke.
    std::array<Colour, 6> intensity; ///< Toward each side.
};

/// A volume's light, apart from any camera.
struct VolumeLighting {
    /// Diffuse light is kept for cells this many voxels wide.
    static constexpr int kCellWidth = 2;
    static constexpr int kCellsAlongBrick = BrickSet::kSide / kCellWidth;

    HugeVector<OpticalBrick::Values> sun; ///< For each brick, its voxels' transmittance toward the sun.
    SmokeLattice lattice;                 ///< Its first cell is at the volume's corner.
    LightField diffuse;                   ///< All but the sun's direct light.
    HugeVector<float> firelight;          ///< The fire's part of its mean luminance. Empty if nothing burns.
    std::vector<Escape> escapes;
};

VolumeLighting lightingOf(const OpticalVolume& volume, const VolumeLook& look, const VolumeLights& lights,
                          RenderQuality quality);

} // namespace brisance
