#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"

// The parameters of how a shot is cut and keyed.
namespace brisance {

Group playbackGroup();
Group effectGroup();
Group trackGroup();
Group trackKeyGroup();

} // namespace brisance
