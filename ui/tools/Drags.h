#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"
#include "ui/tools/Gizmo.h"
#include <QString>

namespace brisance {

/// What one drag of the mouse does to the scene.
struct Drag {
    QString label; ///< Of its undo entry.
    /// Changes the scene, which is as it was when the drag began, for the cursor's place. Returns what it did
    /// in a few words, or nothing if the cursor means nothing there. Throws InputError.
    std::function<std::optional<QString>(Scene&, const Pixel& cursor, bool snapping)> apply;
};

/// How things stood when the button went down.
struct DragStart {
    OrbitCamera camera;
    Pixel cursor;
    std::vector<Item> items; ///< Snapping goes by the last.
    double time = 0;
    Vec3 pivot;
    double gridStep = 1;
};

Drag dragByHandle(const DragStart& grab, const Handle& handle);
/// Moves the items over the ground, held by a point of a shape.
Drag dragFreely(const DragStart& grab, const Vec3& point);

} // namespace brisance
