#pragma once // Internal: see app/api.

#include "core/stage/Stage.h"
#include "render/raytracer/Airspace.h"
#include "render/raytracer/Plate.h"
#include "render/raytracer/air/Refractor.h"

namespace brisance {

/// One moment of a shot, ready for rays from any camera. It is the airspace of the shot's own bake, with all
/// that those of its effects share.
struct Moment : Airspace {
    /// All have nothing in the air. In this one, nothing moves while the shutter is open, and there are no
    /// barriers.
    Moment(const Scene& scene, const std::vector<ShownShape>& shapes, int frameIndex);
    /// `passes` prepares for Picture::Passes.
    Moment(const Stage& stage, const FrameContents& contents, bool passes);
    /// With no barriers. `exposure` is a share of a frame.
    Moment(const Scene& scene, const ShapePoses& poses, int frameIndex, double exposure, bool passes);

    /// These take longest, so a preview may draw before it has them.
    void addRefraction(const Scene& scene, const Frame& frame);
    /// As Airspace::fill, in a shot with no effects. ShotMoment.h has the way for any.
    void addAir(const Scene& scene, const Frame& frame, AirLayers layers, const AirDetail& detail);
    /// With the simple shading.
    void addCloud(Airborne air, double mostVoxels);

    template <class Visit>
    void forEachAirspace(const Visit& visit) const {
        visit(static_cast<const Airspace&>(*this));
        for (const Airspace& effect : effects)
            visit(effect);
    }

    RenderSettings settings;
    bool hasPasses = false;
    ViewTransform view;
    Daylight daylight;
    Surfaces surfaces;
    Plate plate;
    Refractor refractor; ///< Of all the airspaces.
    std::vector<Airspace> effects;
    std::vector<FireLights> effectLights; ///< Their fires' lamps, in the moment's own space.
};

/// A bake's shapes through the exposure of one of its frames.
ShapePoses posesOf(const Stage& stage, const FrameContents& contents, bool passes);

/// The scene's daylight, with or without its ground.
Daylight daylightOf(const Scene& scene);

} // namespace brisance
