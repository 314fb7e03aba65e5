#pragma once

// Release 0.1's path.
#include "core/geometry/MassProperties.h"
