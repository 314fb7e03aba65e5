#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"
#include "render/viewport/PolyData.h"

namespace brisance {

/// The domain's box, and its floor with a grid for scale.
class DomainLayer {
public:
    explicit DomainLayer(vtkRenderer& renderer);
    void set(const Domain& domain);
    void setPixelRatio(double ratio);

    /// Metres between the grid's lines.
    static double gridStep(const Domain& domain);

private:
    vtkSmartPointer<vtkActor> _floor;
    vtkSmartPointer<vtkActor> _grid;
    vtkSmartPointer<vtkActor> _outline;
    std::array<vtkSmartPointer<vtkActor>, 2> _axes;
};

} // namespace brisance
