#include "render/viewport/ShapesLayer.h"

namespace brisance {

namespace {

/// With no normals, VTK shades each triangle flat, which needs no work here and suits any winding.
vtkSmartPointer<vtkPolyDataMapper> makeMapper(const Surface& surface) {
    std::vector<Vec3f> points(surface.mesh.vertices.size());
    std::ranges::transform(surface.mesh.vertices, points.begin(),
                           [](const Vec3& vertex) -> Vec3f { return vertex.cast<float>(); });
    auto mapper = vtkSmartPointer<vtkPolyDataMapper>::New();
    mapper->SetInputData(makeTriangles(points, surface.visible()));
    return mapper;
}

} // namespace

void ShapesLayer::set(const std::vector<ShownShape>& shapes) {
    while (_actors.size() < shapes.size())
        _actors.push_back(addActor(_renderer, {1, 1, 1}, true));
    for (; _actors.size() > shapes.size(); _actors.pop_back())
        _renderer.RemoveActor(_actors.back());

    std::map<const Surface*, Mesh> inUse;
    _seeThrough.clear();
    _placements.clear();
    for (std::size_t i = 0; i < shapes.size(); ++i) {
        const ShownShape& shape = shapes[i];
        inUse.insert(_meshes.extract(&shape.surface()));
        Mesh& mesh = inUse[&shape.surface()];
        if (!mesh.owner)
            mesh = {shape.model, makeMapper(shape.surface())};
        vtkActor& actor = *_actors[i];
        vtkProperty& look = *actor.GetProperty();
        actor.SetMapper(mesh.mapper);
        actor.SetVisibility(static_cast<vtkTypeBool>(!shape.surface().mesh.triangles.empty()));
        actor.ForceOpaqueOff();
        look.SetColor(shape.colour.x(), shape.colour.y(), shape.colour.z());
        // Glass as clear as a render's could not be found to be clicked.
        look.SetOpacity(shape.ghost ? 0.3 : std::max(0.25, shape.opacity));
        look.SetBackfaceCulling(static_cast<vtkTypeBool>(shape.ghost));
        _placements.push_back(shape.worldFromShape);
        if (look.GetOpacity() < 1)
            _seeThrough.emplace_back(shape.bounds().center(), &actor);
    }
    _meshes = std::move(inUse);
    setOrigin(_origin);
}

void ShapesLayer::setOrigin(const Vec3& origin) {
    _origin = origin;
    for (std::size_t i = 0; i < _actors.size(); ++i)
        place(*_actors[i], Eigen::Translation3d(-origin) * _placements[i]);
}

void ShapesLayer::arrangeFor(const OrbitCamera& camera) {
    std::ranges::sort(_seeThrough, std::greater(),
                      [ahead = camera.forward()](const auto& entry) { return entry.first.dot(ahead); });
    for (const auto& [middle, actor] : _seeThrough)
        blendLast(_renderer, *actor);
}

} // namespace brisance
