#pragma once // Internal: see app/api.

#include "core/shot/PlayedBake.h"
#include "core/stage/Review.h"

namespace brisance {

/// One baked scene in a shot: one of its effects, or one that such an effect places in turn.
struct PlacedEffect {
    std::string name; ///< After those of the effects that place it, with a slash between.
    int owner = 0;    ///< The place, in the shot's own list, of the effect that it is or comes with.
    Path scene;
    Cache cache;
    /// Its scene's frames are the shot's, and its playback says when it starts there, and how fast it goes.
    std::shared_ptr<const Stage> stage;
    EffectObjects objects = EffectObjects::All;
    EffectDetail detail = EffectDetail::Automatic;
    /// Below the shot, each scene that places it, and the place of the next in that scene's list.
    std::vector<std::pair<std::shared_ptr<const Stage>, int>> within{};
    double speed = 1;           ///< That which the effect gives it.
    std::uint64_t sourceId = 0; ///< A hash of its scene's file and its bake.

    PlayedBake bake() const { return {cache, stage->scene, stage}; }
    /// `shot` is the scene as it is at that frame, which is counted from 0.
    Transform worldFromEffect(const Scene& shot, double frame) const;
    /// Its own scene at that frame, under the shot's sky and in its camera.
    Scene looksIn(const Scene& shot, double frame) const;
    /// Equal for those that show the same at that frame, wherever they stand.
    std::uint64_t keyAt(int frame) const;
    bool shows(const Object& object) const;
};

/// The enabled effects of a shot.
struct PlacedEffects {
    std::vector<PlacedEffect> all;
    /// Why some are left out: they are missing, stale or unfinished, or they place themselves.
    std::vector<Review::Warning> faults;
    /// What the artist should know of the rest.
    std::vector<Review::Warning> notes;

    /// Throws InputError, naming the first of the faults.
    void requireWhole(const Scene& shot) const;
};

/// `shotFile` is where the shot's scene is saved, if that is known.
PlacedEffects placeEffects(const Scene& shot, ModelLibrary& library, const Path& shotFile = {});

/// A scene and the folder of its frames. Throws InputError if it names no scene.
std::pair<Path, Path> filesOf(const Effect& effect);

} // namespace brisance
