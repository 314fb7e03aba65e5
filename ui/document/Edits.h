#pragma once

#include "ui/document/Document.h"

// The edits that menus and the viewport make. Each is one undo entry, and selects what it adds.
namespace brisance {

/// Ground and a charge, so that Simulate shows something at once.
Scene starterScene();

/// New things are sized for the domain and stand on its floor, clear of what is there.
void addCharge(Document& document, ShapeType type);
void addObject(Document& document, ShapeType type);
void addProbe(Document& document);
/// Moves the selected camera to the view, or adds one there if none is selected.
void setCamera(Document& document, Camera view);
Shape meshShape(const Path& file);
/// The mesh keeps the place that its file gives it.
void addMesh(Document& document, const Path& file, GroupId role);

bool isListItem(const std::optional<Item>& item);
void duplicateSelection(Document& document);
void deleteSelection(Document& document);

/// Where a charge, object or probe is set to be at that time.
Vec3 positionOf(const Scene& scene, Item item, double time);
/// For an object that follows keys, this sets a key at that time.
void moveTo(Scene& scene, Item item, const Vec3& position, double time);
/// Makes the object keyframed, with a key that holds it where it is at that time.
void setKey(Document& document, int object, double time);

} // namespace brisance
