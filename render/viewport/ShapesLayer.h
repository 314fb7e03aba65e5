#pragma once

#include "core/geometry/RayMesh.h"
#include "render/viewport/PolyData.h"
#include "render/viewport/Viewport.h"

namespace brisance {

/// Charges, objects and probes, with a box around the selection. A mesh is sent to the graphics card once,
/// however many shapes use it and however they move.
class ShapesLayer {
public:
    explicit ShapesLayer(vtkRenderer& renderer);

    void set(const std::vector<ShownShape>& shapes, std::optional<Item> selected, bool hideObjects);
    std::optional<Viewport::Pick> pick(const Ray& ray);

private:
    struct Mesh {
        std::shared_ptr<const Model> owner;
        vtkSmartPointer<vtkPolyDataMapper> mapper;
        std::optional<RayMesh> rays;
    };

    vtkRenderer& _renderer;
    std::vector<ShownShape> _shapes;
    std::map<const Surface*, Mesh> _meshes;
    std::vector<vtkSmartPointer<vtkActor>> _actors;
    vtkSmartPointer<vtkActor> _selection;
};

} // namespace brisance
