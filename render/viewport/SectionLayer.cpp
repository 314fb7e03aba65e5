#include "render/viewport/SectionLayer.h"

#include <vtkFloatArray.h>
#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkTexture.h>

#include <cstring>

namespace brisance {
namespace {

Box flattened(Box box, const SectionPlane& plane) {
    box.min()[plane.axis] = box.max()[plane.axis] =
        std::clamp(plane.position, box.min()[plane.axis], box.max()[plane.axis]);
    return box;
}

} // namespace

SectionLayer::SectionLayer(vtkRenderer& renderer)
    : _picture(addActor(renderer, {1, 1, 1}, false)), _outline(addActor(renderer, {0.35, 0.55, 0.80}, false)),
      _texture(vtkSmartPointer<vtkTexture>::New()) {
    _texture->InterpolateOn();
    _texture->RepeatOff();
    _texture->EdgeClampOn();
    _picture->SetTexture(_texture);
}

void SectionLayer::set(const Section& section, const SectionImage& image) {
    const vtkNew<vtkImageData> pixels;
    pixels->SetDimensions(image.width, image.height, 1);
    pixels->AllocateScalars(VTK_UNSIGNED_CHAR, 3);
    std::memcpy(pixels->GetScalarPointer(), image.pixels.data(), image.pixels.size() * sizeof(Rgb));
    _texture->SetInputData(pixels);

    const SectionPlane& plane = section.plane;
    const Box box = flattened(section.grid.bounds(), plane);
    const vtkNew<vtkFloatArray> places;
    places->SetNumberOfComponents(2);
    std::vector<Vec3f> corners;
    for (const auto& [u, v] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}}) {
        places->InsertNextTuple2(u, v);
        corners.emplace_back(
            (box.corner(Box::CornerType(u << plane.across() | v << plane.up())) - box.min()).cast<float>());
    }
    const auto quad = makeCells(corners, 4);
    quad->GetPointData()->SetTCoords(places);
    setOutline(plane, box);
    show(*_picture, quad, box.min());
}

void SectionLayer::setOutline(const SectionPlane& plane, const Box& domain) {
    show(*_outline, makeCells(boxEdges(flattened(domain, plane).translated(-domain.min())), 2), domain.min());
    show(*_picture, nullptr);
}

void SectionLayer::hide() {
    show(*_outline, nullptr);
    show(*_picture, nullptr);
}

} // namespace brisance
