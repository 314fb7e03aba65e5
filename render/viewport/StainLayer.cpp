#include "render/viewport/StainLayer.h"

#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

namespace brisance {

StainLayer::StainLayer(vtkRenderer& renderer) : _actor(addActor(renderer, {1, 1, 1}, false)) {
    _actor->GetMapper()->SetColorModeToDirectScalars();
}

void StainLayer::set(const StainPicture& picture) {
    const vtkNew<vtkUnsignedCharArray> colours;
    colours->SetNumberOfComponents(4);
    for (const auto& colour : picture.colours)
        colours->InsertNextTypedTuple(colour.data());
    const auto data = makeTriangles(picture.points, picture.triangles);
    data->GetPointData()->SetScalars(colours);
    show(*_actor, data, picture.anchor);
}

} // namespace brisance
