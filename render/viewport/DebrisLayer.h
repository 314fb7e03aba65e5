#pragma once // Internal: see app/api.

#include "render/viewport/DebrisPicture.h"
#include "render/viewport/PolyData.h"

namespace brisance {

/// Sparks as lines, and clods as they are rendered.
class DebrisLayer {
public:
    explicit DebrisLayer(vtkRenderer& renderer);

    void set(const DebrisPicture& debris);

private:
    vtkSmartPointer<vtkActor> _sparks;
    vtkSmartPointer<vtkActor> _clods;
};

} // namespace brisance
