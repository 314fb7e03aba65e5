#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"

namespace brisance {

/// How many of the bake's frames, from the first, lie at or before that time.
int framesUpTo(const Timing& timing, double time);

/// Makes an edit act only after the frames that are approved both before and after it. A value that can be
/// keyed gets a step key there, and a new charge or force waits until then. Throws InputError if they would
/// change all the same.
void protectApproved(const Scene& before, Scene& after);

} // namespace brisance
