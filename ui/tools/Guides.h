#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"
#include "render/camera/OrbitCamera.h"
#include <QPainter>

namespace brisance {

/// What shows only while an item is selected: the domain's box, a camera's field of view, and a breakable
/// object's anchors.
void paintGuides(QPainter& painter, const OrbitCamera& camera, const Scene& scene, Item item);

} // namespace brisance
