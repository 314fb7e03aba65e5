#pragma once // Internal: see app/api.

#include "core/shot/PlacedEffects.h"
#include "render/raytracer/Moment.h"

// A moment of a whole shot: its own bake, and the effects that it places.
namespace brisance {

struct ShotFrame {
    const Scene& scene; ///< As it is at this frame.
    int index;
    const Frame* own; ///< Null if its own bake has none.
    std::span<const PlacedEffect> effects;
};

/// Adds the effects' bodies to those of the shot's own bake.
void addEffectPoses(ShapePoses& poses, const ShotFrame& frame, bool passes);

/// Gives a moment, which has its own barriers already, the air and the stains of every bake, and the
/// refraction and the shocks of the effects. Each cloud is shaded and lit by the rest. `detailOf` takes a
/// bake's scene, and where it stands.
void addShotAir(Moment& moment, const ShotFrame& frame, AirLayers layers,
                const std::function<AirDetail(const Scene&, const Transform&)>& detailOf);

/// Settles each EffectDetail::Automatic, for the whole shot, by how large the copies look from that eye.
void chooseDetails(std::span<PlacedEffect> effects, const Scene& shot, const Vec3& eye);

} // namespace brisance
