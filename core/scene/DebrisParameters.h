#pragma once

#include "core/scene/Parameter.h"

namespace brisance {

Group debrisGroup();

} // namespace brisance
