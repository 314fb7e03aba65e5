#pragma once // Internal: see app/api.

#include "render/contents/ColourScale.h"
#include "render/viewport/PolyData.h"

class vtkTexture;

namespace brisance {

/// The cross-section, as a textured plane.
class SectionLayer {
public:
    explicit SectionLayer(vtkRenderer& renderer);

    void set(const Section& section, const SectionImage& image);
    /// Only the plane's outline, before there is anything to show on it.
    void setOutline(const SectionPlane& plane, const Box& domain);
    void hide();

private:
    vtkSmartPointer<vtkActor> _picture;
    vtkSmartPointer<vtkActor> _outline;
    vtkSmartPointer<vtkTexture> _texture;
};

} // namespace brisance
