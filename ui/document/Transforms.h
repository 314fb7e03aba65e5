#pragma once // Internal: see app/api.

#include "core/import/ModelLibrary.h"
#include "core/scene/Parameter.h"
#include "core/scene/ShotTiming.h"

namespace brisance {

// Moving, turning and scaling items. For an item that follows keys, each sets a key at `time`. All throw
// InputError for a result that is out of range.

/// The object's key at that time, which is added if there is none.
Key& keyFor(Object& object, double time);
Key& keyFor(Charge& charge, double time);
/// A camera's keys are on frames.
CameraKey& keyFor(Camera& camera, const ShotTiming& timing, double time);
/// Puts the camera where the view is, by a key if it has any. Its lens is kept unless `withLens`.
void moveCamera(Camera& camera, const ShotTiming& timing, double time, const Camera& view, bool withLens);

/// Gives the charge to that object of the scene, or to none if the name is empty, and keeps it where it
/// starts.
void setParent(Charge& charge, const Scene& scene, const std::string& name);
/// The same for a charge or a force of `edited`.
void setParent(Scene& edited, Item item, const Scene& scene, const std::string& name);

Vec3 positionOf(const Scene& scene, Item item, double time);
/// The identity for a probe or a camera.
Quaternion orientationOf(const Scene& scene, Item item, double time);
/// Where the items are set to be, whatever a blast has done to them. A probe or a camera is a point.
Box boundsOf(const Scene& scene, ModelLibrary& library, const std::vector<Item>& items, double time);

void moveBy(Scene& scene, Item item, const Vec3& offset, double time);
/// About one of the world's axes, through the pivot. A key's angles are not wrapped, so whole turns animate.
void turnBy(Scene& scene, Item item, const Vec3& pivot, int axis, double degrees, double time);
/// Along the item's own axes, away from the pivot.
void scaleBy(Scene& scene, Item item, const Vec3& pivot, const Vec3& factors, double time);

/// The move that rests the box against a surface with that normal, centred on the point.
Vec3 offsetToRest(const Box& box, const Vec3& point, const Vec3& normal);

/// Raises or lowers each until it stands on the domain's floor.
void standOnGround(Scene& scene, ModelLibrary& library, const std::vector<Item>& items, double time);

/// Draws the domain around the charges, objects and probes, with room for the blast. Hard sides stay put.
void fitDomain(Scene& scene, ModelLibrary& library);

} // namespace brisance
