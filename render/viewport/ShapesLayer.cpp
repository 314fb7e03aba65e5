#include "render/viewport/ShapesLayer.h"

#include <vtkCellArray.h>
#include <vtkPoints.h>

namespace brisance {
namespace {

/// With no normals, VTK shades each triangle flat, which needs no work here and suits any winding.
vtkSmartPointer<vtkPolyDataMapper> makeMapper(const Surface& surface) {
    const vtkNew<vtkPoints> points;
    points->SetNumberOfPoints(vtkIdType(surface.mesh.vertices.size()));
    for (vtkIdType i = 0; i < points->GetNumberOfPoints(); ++i)
        points->SetPoint(i, surface.mesh.vertices[i].data());
    const vtkNew<vtkCellArray> triangles;
    for (const Triangle& t : surface.visible())
        triangles->InsertNextCell({t[0], t[1], t[2]});
    const vtkNew<vtkPolyData> data;
    data->SetPoints(points);
    data->SetPolys(triangles);
    auto mapper = vtkSmartPointer<vtkPolyDataMapper>::New();
    mapper->SetInputData(data);
    return mapper;
}

} // namespace

ShapesLayer::ShapesLayer(vtkRenderer& renderer)
    : _renderer(renderer), _selection(addActor(renderer, {1.0, 0.78, 0.25}, false)) {}

void ShapesLayer::set(const std::vector<ShownShape>& shapes, std::optional<Item> selected, bool hideObjects) {
    _shapes = shapes;
    while (_actors.size() < shapes.size())
        _actors.push_back(addActor(_renderer, {1, 1, 1}, true));
    for (; _actors.size() > shapes.size(); _actors.pop_back())
        _renderer.RemoveActor(_actors.back());

    std::map<const Surface*, Mesh> inUse;
    std::vector<Vec3f> outline;
    for (std::size_t i = 0; i < shapes.size(); ++i) {
        const ShownShape& shape = shapes[i];
        inUse.insert(_meshes.extract(&shape.surface()));
        Mesh& mesh = inUse[&shape.surface()];
        if (!mesh.owner)
            mesh = {shape.model, makeMapper(shape.surface()), {}};
        vtkActor& actor = *_actors[i];
        actor.SetMapper(mesh.mapper);
        actor.SetVisibility(static_cast<vtkTypeBool>(!hideObjects || shape.item.group != GroupId::Objects));
        actor.GetProperty()->SetColor(shape.colour.x(), shape.colour.y(), shape.colour.z());
        // Blended in the opaque pass: VTK 9.1's translucent one draws nothing into a multisampled buffer.
        actor.ForceOpaqueOn();
        actor.GetProperty()->SetOpacity(shape.ghost ? 0.3 : 1);
        actor.GetProperty()->SetBackfaceCulling(static_cast<vtkTypeBool>(shape.ghost));
        place(actor, shape.worldFromShape);
        if (shape.item == selected && shape.part <= 0)
            for (const Vec3f& end : boxEdges(shape.model->bounds))
                outline.emplace_back((shape.worldFromShape * end.cast<double>()).cast<float>());
    }
    _meshes = std::move(inUse);
    show(*_selection, makeCells(outline, 2));
}

std::optional<Viewport::Pick> ShapesLayer::pick(const Ray& ray) {
    std::optional<Viewport::Pick> nearest;
    for (const ShownShape& shape : _shapes) {
        const Box bounds = shape.bounds();
        // The marker of the camera that is being looked through.
        if (shape.item.group == GroupId::Cameras &&
            bounds.exteriorDistance(ray.origin()) < 1e-3 * bounds.diagonal().norm())
            continue;
        if (shape.part < 0 && ray.distance(bounds.center()) > bounds.diagonal().norm() / 2)
            continue;
        const Surface& surface = shape.surface();
        std::optional<RayMesh>& rays = _meshes.at(&surface).rays;
        if (!rays)
            rays.emplace(surface.mesh.vertices, surface.visible());
        const double reach = nearest
                                 ? (nearest->point - ray.origin()).norm()
                                 : 10 * ((bounds.center() - ray.origin()).norm() + bounds.diagonal().norm());
        const Transform shapeFromWorld = shape.worldFromShape.inverse();
        if (const auto hit =
                rays->firstHit(shapeFromWorld * ray.origin(), shapeFromWorld * ray.pointAt(reach)))
            nearest = {shape.item, ray.pointAt(hit->along * reach)};
    }
    return nearest;
}

} // namespace brisance
