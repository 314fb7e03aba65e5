#pragma once

// Forwards release 0.1's path of this header.
#include "render/raytracer/Movie.h"
