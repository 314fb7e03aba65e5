#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"

namespace brisance {

/// An object, one of its file's parts, or the piece of it that has some point.
struct PickedPiece {
    int object = 0;
    std::string part{};
    std::optional<Vec3> point{}; ///< In the object's shape, as are the bounds.
    int number = 0;              ///< If it is a fragment already.
    Box bounds{};
    Transform worldFromShape = Transform::Identity(); ///< At the frame in which it was picked.
    int frame = 0;

    bool canBeHidden() const { return number > 0 || !part.empty(); }
};

/// What the scene asks of it now.
Direction directionOf(const Scene& scene, const PickedPiece& piece);
/// One that asks nothing leaves no entry behind. A fixed object is made rigid.
void setDirection(Scene& scene, const PickedPiece& piece, const Direction& direction);
/// A fragment needs no bake for this. A part is left out of the simulation.
void hide(Scene& scene, const PickedPiece& piece);

} // namespace brisance
