#pragma once // Internal: see app/api.

#include "render/camera/OrbitCamera.h"
#include "render/viewport/PolyData.h"
#include "render/viewport/Splats.h"
#include <optional>

namespace brisance {

/// Fire, smoke and dust as Gaussian splats, drawn from the back.
class SplatLayer {
public:
    explicit SplatLayer(vtkRenderer& renderer);

    void set(std::vector<Splat> splats, const Vec3& anchor = Vec3::Zero());
    /// `hurried` draws only some, for software OpenGL's sake while the camera moves.
    void arrangeFor(const OrbitCamera& camera, bool hurried);

private:
    vtkRenderer& _renderer;
    vtkSmartPointer<vtkActor> _actor;
    std::vector<Splat> _splats;
    Vec3 _anchor{0, 0, 0};
    std::optional<std::pair<Vec3, bool>> _arrangedFor;
};

} // namespace brisance
