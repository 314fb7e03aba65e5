#pragma once

#include "core/scene/Parameter.h"

// The parameters of what is placed in a scene.
namespace brisance {

Group chargeGroup();
Group objectGroup();
Group keyGroup();
Group anchorGroup();

} // namespace brisance
