#pragma once

// Forwards release 0.1's path of this header.
#include "render/export/GltfExport.h"
#include "render/export/PlyExport.h"
#include "render/export/Shot.h"
#include "render/export/ShotManifest.h"
#include "render/export/UsdExport.h"
#include "render/export/VdbExport.h"
#include "render/export/VtiExport.h"
