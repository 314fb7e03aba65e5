#pragma once

#include "render/viewport/PolyData.h"
#include "render/viewport/Viewport.h"

namespace brisance {

/// The three arrows that move the selection. They keep their size on the screen.
class GizmoLayer {
public:
    explicit GizmoLayer(vtkRenderer& overlay);
    void set(const std::optional<Viewport::Gizmo>& gizmo, const OrbitCamera& camera);

private:
    std::array<vtkSmartPointer<vtkActor>, 3> _arrows;
};

} // namespace brisance
