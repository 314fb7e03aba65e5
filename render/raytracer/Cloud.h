#pragma once // Internal: see app/api.

#include "render/raytracer/air/MotionField.h"
#include "render/raytracer/lights/Daylight.h"
#include "render/raytracer/lights/FireLights.h"
#include "render/volume/ScatteringVolume.h"

namespace brisance {

/// The daylight and the objects' shadows, as the scattering shading takes them. It refers to both.
VolumeLights volumeLightsOf(const Daylight& day, const Surfaces& surfaces, Barriers barriers = {});

/// Fire, smoke and dust as one lit volume. All its lighting is worked out once, voxel by voxel, so a ray need
/// only add up what it passes, and the picture has no noise.
class Cloud {
public:
    Cloud() = default;
    /// With the simple shading. `keepsFire` fills in Gathered::fire. `neighbour` is a fire that lights it
    /// too. The medium must have been sealed at the barriers.
    Cloud(const Field3<Medium>& medium, const Daylight& day, const Surfaces& surfaces, bool keepsFire = false,
          const FireLights& neighbour = {}, Barriers barriers = {});
    /// The same, under any lights. The surfaces cast shadows only from the fire.
    Cloud(const Field3<Medium>& medium, const VolumeLights& lights, const Surfaces& surfaces, bool keepsFire,
          const FireLights& neighbour);
    /// With the scattering shading.
    Cloud(const OpticalVolume& volume, const VolumeLook& look, const VolumeLights& lights,
          RenderQuality quality, const Lumps& lumps = {});

    bool empty() const { return _extinction.empty(); }
    Box bounds() const { return empty() ? Box() : _extinction.grid().bounds(); }
    void setMotion(MotionField motion) { _motion = std::move(motion); }
    const MotionField& motion() const { return _motion; }

    /// Along `reach` metres of a ray that has come `travelled` already, `seconds` after the frame's own time.
    /// `random` is from 0 to 1.
    void gather(Gathered& gathered, const Vec3f& origin, const Vec3f& direction, float reach, float travelled,
                float random, float seconds = 0) const;
    /// The share of light from that direction that reaches the point, through the smoke within `reach` of it.
    float transmittance(const Vec3f& point, const Vec3f& direction, float random = 0.5F,
                        float reach = std::numeric_limits<float>::max()) const;
    /// The radiance that the cloud would have if it were thick and all as at this point. Simple shading only.
    Colour colourAt(const Vec3f& point) const;
    const FireLights& fireLights() const { return _fireLights; }
    /// How far from the point there is surely nothing, m. It is negative within the smoke. Not if it is
    /// empty.
    float clearanceAt(const Vec3f& point) const;
    /// The width of the blocks in which that is known, m.
    float blockWidth() const { return float(_clearance.grid().voxel); }
    /// Around all that a ray may meet within so many seconds of the frame's own time.
    Box reachWithin(float seconds) const;
    /// Frees all but what its shadows and its firelight need. No ray can gather it after that.
    void keepOnlyShade();

private:
    Field3<Eigen::Array4f> lightField(int coarseness, const std::function<Colour(const Vec3f&)>& light) const;
    float longestBlur() const;
    /// From one point to another, for `length` metres of the ray. What lies between two barriers is left out.
    void gatherPiece(Gathered& gathered, const Vec3f& from, const Vec3f& to, float length, float travelled,
                     float random) const;
    void gatherStill(Gathered& gathered, const Vec3f& origin, const Vec3f& direction, float reach,
                     float travelled, float random) const;

    Barriers _barriers;
    Field3<Eigen::Array4f> _lit;      ///< The radiance sent toward the eye a metre, and the extinction.
    Field3<Eigen::Array4f> _emission; ///< The fire's part of that, if it is kept.
    std::shared_ptr<const ScatteringVolume> _scattering; ///< In place of those two.
    Field3<float> _extinction;                           ///< Coarser, for shadow rays.
    /// For blocks of voxels, the chessboard distance to the nearest where a sample may find anything.
    Field3<std::uint8_t> _clearance;
    MotionField _motion;
    FireLights _fireLights;
};

} // namespace brisance
