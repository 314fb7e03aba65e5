#pragma once // Internal: see app/api.

#include "core/import/ModelLibrary.h"
#include "core/scene/Parameter.h"
#include "render/camera/OrbitCamera.h"
#include <QPainter>

namespace brisance {

/// What shows only while an item is selected: the domain's box, a camera's field of view, and a breakable
/// object's anchors and regions.
void paintGuides(QPainter& painter, const OrbitCamera& camera, const Scene& scene, Item item);
/// Those of an object, its parts and its pieces, where they are aimed.
void paintArcs(QPainter& painter, const OrbitCamera& camera, const Scene& scene, ModelLibrary& library,
               int object);

} // namespace brisance
