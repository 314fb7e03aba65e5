#pragma once

// Release 0.1's place for this header.
#include "render/ShockSurface.h"
