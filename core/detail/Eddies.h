#pragma once

// Forwards release 0.1's path of this header.
#include "core/smoke/Eddies.h"
