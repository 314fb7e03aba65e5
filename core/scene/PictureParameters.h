#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"

// The part of the parameter table that is about pictures.
namespace brisance {

Group fireGroup();
Group dustGroup();
Group renderGroup();
Group cameraGroup();
Group cameraKeyGroup();

} // namespace brisance
