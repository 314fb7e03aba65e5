#include "render/viewport/DebrisLayer.h"

#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

namespace brisance {

DebrisLayer::DebrisLayer(vtkRenderer& renderer)
    : _sparks(addActor(renderer, {1, 1, 1}, false)), _clods(addActor(renderer, {1, 1, 1}, true)) {
    _sparks->GetMapper()->SetColorModeToDirectScalars();
}

void DebrisLayer::set(const DebrisPicture& debris) {
    const vtkNew<vtkUnsignedCharArray> colours;
    colours->SetNumberOfComponents(3);
    for (std::size_t end = 0; end < debris.streakEnds.size(); ++end)
        colours->InsertNextTypedTuple(debris.streakColours[end / 2].data());
    const auto streaks = makeCells(debris.streakEnds, 2);
    streaks->GetPointData()->SetScalars(colours);
    show(*_sparks, streaks, debris.origin);
    _clods->GetProperty()->SetColor(debris.clodColour.x(), debris.clodColour.y(), debris.clodColour.z());
    show(*_clods, makeTriangles(debris.clodCorners, debris.clodFaces), debris.origin);
}

} // namespace brisance
