#pragma once // Internal: see app/api.

#include "render/contents/Arrangement.h"
#include "render/viewport/PolyData.h"

namespace brisance {

/// A line around the selection's silhouette, seen through whatever stands before it.
class OutlineLayer {
public:
    /// The renderer must draw over the scene, with a depth buffer of its own.
    explicit OutlineLayer(vtkRenderer& overlay);

    void set(const std::vector<ShownShape>& selected);
    void setPixelRatio(double ratio);

private:
    vtkRenderer& _renderer;
    vtkSmartPointer<vtkActor> _mask;
    vtkSmartPointer<vtkActor> _edges;
    vtkSmartPointer<vtkActor> _boxes;
};

} // namespace brisance
