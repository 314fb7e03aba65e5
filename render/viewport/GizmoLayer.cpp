#include "render/viewport/GizmoLayer.h"

#include <vtkArrowSource.h>

namespace brisance {

GizmoLayer::GizmoLayer(vtkRenderer& overlay) {
    const vtkNew<vtkArrowSource> arrow;
    arrow->SetTipLength(0.22);
    arrow->SetTipRadius(0.07);
    arrow->SetShaftRadius(0.016);
    arrow->SetTipResolution(16);
    arrow->Update();
    for (auto& actor : _arrows) {
        actor = addActor(overlay, {1, 1, 1}, false);
        show(*actor, arrow->GetOutput());
    }
}

void GizmoLayer::set(const std::optional<Viewport::Gizmo>& gizmo, const OrbitCamera& camera) {
    constexpr std::array<std::array<double, 3>, 3> colours{
        {{0.95, 0.28, 0.33}, {0.50, 0.82, 0.20}, {0.25, 0.56, 1.0}}};
    for (int axis = 0; axis < 3; ++axis) {
        vtkActor& actor = *_arrows[axis];
        actor.SetVisibility(static_cast<vtkTypeBool>(gizmo.has_value()));
        if (!gizmo)
            continue;
        const Vec3 colour = gizmo->hotAxis == axis ? Vec3(1, 0.95, 0.6) : Vec3(colours[axis].data());
        actor.GetProperty()->SetColor(colour.x(), colour.y(), colour.z());
        Eigen::Matrix3d turn;
        turn << Vec3::Unit(axis), Vec3::Unit((axis + 1) % 3), Vec3::Unit((axis + 2) % 3);
        place(actor, Eigen::Translation3d(gizmo->origin) *
                         Transform(Eigen::Matrix3d(Viewport::Gizmo::kPixels *
                                                   camera.pixelSize(gizmo->origin) * turn)));
    }
}

} // namespace brisance
