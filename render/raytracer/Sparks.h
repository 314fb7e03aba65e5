#pragma once // Internal: see app/api.

#include "render/camera/Lens.h"
#include "render/raytracer/Picture.h"

namespace brisance {

struct Moment;

/// Adds the moment's sparks to a picture of it. They are far smaller than a pixel, and rays would find them
/// only by chance. So each is drawn as a streak that holds exactly its light, less what surfaces and smoke
/// hide. `next` is the lens a frame later.
void drawSparks(Picture& picture, const Moment& moment, const Lens& lens, const Lens& next);

} // namespace brisance
