#pragma once // Internal: see app/api.

#include "core/support/Released.h"
#include "render/viewport/PolyData.h"
#include "render/viewport/StainPicture.h"

namespace brisance {

/// Soot and scorch, as soft patches just off the surfaces.
class StainLayer {
public:
    explicit StainLayer(vtkRenderer& renderer);

    BRISANCE_RELEASED void set(std::span<const Stain> stains, double spacing) {
        set(pictureStains(stains, spacing));
    }
    void set(const StainPicture& picture);
    vtkActor& actor() { return *_actor; }

private:
    vtkSmartPointer<vtkActor> _actor;
};

} // namespace brisance
