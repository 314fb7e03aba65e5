#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"

// The parameters of what is placed in a scene.
namespace brisance {

Group chargeGroup();
Group chargeKeyGroup();
Group objectGroup();
Group keyGroup();
Group anchorGroup();
Group overrideGroup();
Group pieceGroup();
Group regionGroup();
Group forceGroup();
Group pathPointGroup();

} // namespace brisance
