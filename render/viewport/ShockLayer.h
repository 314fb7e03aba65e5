#pragma once // Internal: see app/api.

#include "render/contents/ShockSurface.h"
#include "render/viewport/PolyData.h"

namespace brisance {

/// The shock fronts as a bubble: clear where they face the eye, and bright at their rim.
class ShockLayer {
public:
    explicit ShockLayer(vtkRenderer& renderer);

    void set(const ShockSurface& shocks);
    vtkActor& actor() { return *_actor; }

private:
    vtkSmartPointer<vtkActor> _actor;
};

} // namespace brisance
