#include "render/viewport/OutlineLayer.h"

#include <vtkShaderProperty.h>

namespace brisance {

namespace {

/// Beyond this many, a shape gets a box instead: drawing it twice more would slow the view.
constexpr std::size_t kMostOutlinedTriangles = 100'000;
const Vec3 kOutlineColour(1.0, 0.72, 0.2);

void drawAtDepth(vtkActor& actor, const std::string& depth) {
    actor.GetShaderProperty()->AddFragmentShaderReplacement("//VTK::Depth::Impl", true,
                                                            "gl_FragDepth = " + depth + ";\n", false);
}

} // namespace

// Every edge is drawn thick, behind a clear mask of the shape itself. Only what sticks out shows.
OutlineLayer::OutlineLayer(vtkRenderer& overlay)
    : _renderer(overlay), _mask(addActor(overlay, kOutlineColour, false)),
      _edges(addActor(overlay, kOutlineColour, false)), _boxes(addActor(overlay, kOutlineColour, false)) {
    drawAtDepth(*_mask, "0.25");
    _mask->GetShaderProperty()->AddFragmentShaderReplacement("//VTK::Coincident::Impl", true,
                                                             "gl_FragData[0].a = 0.0;\n", false);
    drawAtDepth(*_edges, "0.5");
    _edges->GetProperty()->SetRepresentationToWireframe();
    _renderer.DrawOff();
}

void OutlineLayer::set(const std::vector<ShownShape>& selected) {
    std::vector<Vec3f> points;
    std::vector<Triangle> triangles;
    std::vector<Vec3f> boxes;
    const Vec3 anchor = selected.empty() ? Vec3::Zero() : Vec3(selected.front().bounds().center());
    for (const ShownShape& shape : selected) {
        const Surface& surface = shape.surface();
        if (triangles.size() + surface.mesh.triangles.size() > kMostOutlinedTriangles) {
            for (const Vec3f& end : boxEdges(shape.model->bounds))
                boxes.emplace_back((shape.worldFromShape * end.cast<double>() - anchor).cast<float>());
            continue;
        }
        const auto first = std::uint32_t(points.size());
        for (const Triangle& t : surface.visible())
            triangles.push_back({first + t[0], first + t[1], first + t[2]});
        for (const Vec3& vertex : surface.mesh.vertices)
            points.emplace_back((shape.worldFromShape * vertex - anchor).cast<float>());
    }
    const auto mesh = makeTriangles(points, triangles);
    show(*_mask, mesh, anchor);
    show(*_edges, mesh, anchor);
    show(*_boxes, makeCells(boxes, 2), anchor);
    _renderer.SetDraw(static_cast<vtkTypeBool>(!selected.empty()));
}

void OutlineLayer::setPixelRatio(double ratio) {
    _edges->GetProperty()->SetLineWidth(float(4 * ratio));
    _boxes->GetProperty()->SetLineWidth(float(2 * ratio));
}

} // namespace brisance
