#pragma once

// Where release 0.1 had these.
#include "core/materials/MaterialTable.h"
