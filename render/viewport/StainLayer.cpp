#include "render/viewport/StainLayer.h"

#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

namespace brisance {

StainLayer::StainLayer(vtkRenderer& renderer) : _actor(addActor(renderer, {1, 1, 1}, false)) {
    _actor->GetMapper()->SetColorModeToDirectScalars();
}

void StainLayer::set(std::span<const Stain> stains, double spacing) {
    const Vec3f soot(10, 10, 11);
    const Vec3f scorch(46, 28, 16);
    std::vector<Vec3f> points;
    std::vector<Triangle> triangles;
    const vtkNew<vtkUnsignedCharArray> colours;
    colours->SetNumberOfComponents(4);
    const Vec3f anchor = stains.empty() ? Vec3f::Zero() : stains.front().position;
    for (const Stain& stain : stains) {
        const float cover = 1 - (1 - 0.88F * stain.soot) * (1 - 0.66F * stain.scorch);
        if (cover < 0.02F)
            continue;
        // A cone of opacity, which overlaps its neighbours'.
        const Vec3f colour = (stain.soot * soot + stain.scorch * scorch) / (stain.soot + stain.scorch);
        const Vec3f middle = stain.position - anchor + float(0.05 * spacing) * stain.normal;
        const Vec3f u = float(1.8 * spacing) * stain.normal.unitOrthogonal();
        const Vec3f v = 0.866F * stain.normal.cross(u);
        const auto first = std::uint32_t(points.size());
        points.insert(points.end(), {middle, middle + u, middle + u / 2 + v, middle - u / 2 + v, middle - u,
                                     middle - u / 2 - v, middle + u / 2 - v});
        colours->InsertNextTuple4(colour.x(), colour.y(), colour.z(), 255 * (1 - std::pow(1 - cover, 0.4F)));
        for (std::uint32_t corner = 1; corner <= 6; ++corner) {
            colours->InsertNextTuple4(colour.x(), colour.y(), colour.z(), 0);
            triangles.push_back({first, first + corner, first + corner % 6 + 1});
        }
    }
    const auto data = makeTriangles(points, triangles);
    data->GetPointData()->SetScalars(colours);
    show(*_actor, data, anchor.cast<double>());
}

} // namespace brisance
