#pragma once // Internal: see app/api.

#include "core/volume/Barriers.h"
#include "render/export/ExportPoint.h"
#include "render/export/Shot.h"

namespace brisance {

// An export looks as our own pictures do, so its sizes, colours and cameras come from the code that draws
// them.

/// No ball of fire or dust is so large that it comes out behind the barriers.
FramePoints pointsOf(const Frame& frame, const Scene& scene, const Barriers& barriers = {});
std::vector<ObjectLooks> looksOf(const Stage& stage);
/// All of the scene's, or one that frames the domain. Throws InputError if render.camera names none of them.
std::vector<ShotCamera> camerasOf(const Scene& scene);
/// The same through those frames. `latest` is as for CameraPath.
std::vector<ShotCamera> camerasOf(const Scene& scene, const FrameRange& range, const FrameContents* latest);

} // namespace brisance
