#pragma once // Internal: see app/api.

#include "core/shot/PlacedEffects.h"
#include "render/contents/Arrangement.h"

namespace brisance {

/// A bake's objects and clods, so many seconds after a frame. Bodies go on at their own velocity and spin.
std::vector<ShownShape> shapesAfter(const Stage& stage, const FrameContents& contents, double seconds);

/// Adds those of an effect's own shapes that it shows to the shot's, with its item.
void addEffectShapes(std::vector<ShownShape>& shapes, const std::vector<ShownShape>& own,
                     const PlacedEffect& effect, const Transform& worldFromEffect);

} // namespace brisance
