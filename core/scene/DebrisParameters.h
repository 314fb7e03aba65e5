#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"

namespace brisance {

Group debrisGroup();

} // namespace brisance
