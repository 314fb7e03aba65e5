#pragma once // Internal: see app/api.

#include "render/raytracer/air/Splatting.h"
#include "render/raytracer/surfaces/Surfaces.h"
#include "render/volume/VolumeLighting.h"

namespace brisance {

/// The light that escapes a cloud, gathered into a few dozen soft lamps: virtual point lights.
class FireLights {
public:
    FireLights() = default;
    /// The lamps stay on their fire's side of the barriers.
    explicit FireLights(const Field3<Medium>& medium, Barriers barriers = {});
    /// The escapes lie `spacing` apart.
    FireLights(const std::vector<Escape>& escapes, float spacing, Barriers barriers = {});

    /// On a surface with that normal, or with none on a speck that faces every lamp. The light is summed
    /// exactly and only its shadowing is sampled, by `random` from 0 to 1, so that there is no noise outside
    /// penumbras. If no surface casts a shadow, the barriers do.
    Colour irradiance(const Vec3f& point, const std::optional<Vec3f>& normal, const Surfaces& surfaces,
                      float random, int shadowRays, float time = 0.5F) const;

    /// The same lamps, moved, turned and scaled. They have no barriers.
    FireLights placed(const Eigen::Affine3f& placement) const;
    struct Whole {
        Vec3f centre{0, 0, 0};
        float intensity = 0; ///< Summed over the six sides.
    };
    /// All of them as one.
    Whole whole() const;

private:
    static constexpr int kBins = 4; ///< Along each axis.

    struct Lamp {
        Vec3f position{0, 0, 0};
        float radiusSquared = 0;
        Colour colour{0, 0, 0};           ///< With a luminance of 1.
        std::array<float, 6> intensity{}; ///< Toward each side.
    };
    /// Light that is being summed into a lamp. Positions are in voxels, and weighted by luminance.
    struct Bin {
        void add(const Vec3& place, const Colour& intensity);
        void add(const Bin& other);

        Vec3 colour = Vec3::Zero();
        Vec3 position = Vec3::Zero();
        double squares = 0;
        double weight = 0;
        Vec3 brightest = Vec3::Zero();
        double most = 0; ///< The luminance there.
    };
    using Bins = std::vector<std::array<Bin, 6>>;
    /// Four lamps, a number at a time.
    struct LampGroup {
        std::array<Eigen::Array4f, 3> position;
        Eigen::Array4f radiusSquared;
        std::array<Eigen::Array4f, 3> colour;
        std::array<Eigen::Array4f, 6> intensity;
    };

    void makeLamps(const Bins& bins, const VoxelGrid& grid);
    void groupLamps();

    Barriers _barriers;
    std::vector<Lamp> _lamps;
    std::vector<LampGroup> _groups; ///< The same, for vector arithmetic.
};

} // namespace brisance
