#pragma once // Internal: see app/api.

#include "core/stage/Review.h"

namespace brisance {

/// A warning for each texture of the stage's models that cannot be decoded. It is apart from reviewStage,
/// since a bake decodes none. Those that can be are then ready to be drawn.
Review reviewTextures(const Stage& stage);

} // namespace brisance
