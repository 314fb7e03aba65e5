#pragma once // Internal: see app/api.

#include "ui/document/Document.h"

namespace brisance {

// The edits that add to a scene. Each is one undo entry, and selects what it adds.

/// Ground, a charge and a camera, so that Simulate shows a whole explosion at once.
Scene starterScene();

/// A round length that is about a twentieth of the domain: 1 m in the default one.
double defaultItemSize(const Domain& domain);

/// New things are sized for the domain and stand on its floor, clear of what is there.
void addCharge(Document& document, ShapeType type);
void addObject(Document& document, ShapeType type);
/// A pane of glass that faces along Y, held by its rim.
void addWindow(Document& document);
/// Around the first charge, and sized for a fireball of that width, or for the domain if it is 0.
void addForce(Document& document, ForceType type, double fireball);
void addProbe(Document& document);
/// Moves the selected camera to the view, or adds one there if none is selected.
void setCamera(Document& document, Camera view);
/// The same. A camera with keys gets one at that time.
void setCamera(Document& document, Camera view, double time);
/// Another baked scene, which starts at the playhead.
void addEffect(Document& document, const Path& scene, const Effect& like = {});
/// Protects the frames of the bake that the shot shows up to that one.
void approveUpTo(Document& document, int frame);
/// A camera that follows the first one in that file.
void addCameraFrom(Document& document, const Path& file);
Shape meshShape(const Path& file);
/// With no `position`, the mesh keeps the place that its file gives it.
void addMesh(Document& document, const Path& file, GroupId role, const Vec3& position = Vec3::Zero());

/// Gives each selected charge, object and camera a key that holds it where it is at that time.
void setKeys(Document& document, double time);
void addAnchor(Document& document, int object);
void addRegion(Document& document, int object);
/// Pins a simulated time to a place in the shot, from 0 to 1. Returns false if time would then run backward.
bool addRampKey(Document& document, double at, double time);
/// Pins the time that shows now, in the middle of the longest stretch that has no key.
void addRampKey(Document& document);
/// From that frame on, the shot plays at that speed, where 1 is real time.
void playFrom(Document& document, int frame, double speed);
/// Deletes an entry of a list within an item, such as a key or an anchor.
void removeEntry(Document& document, Item entry);

} // namespace brisance
