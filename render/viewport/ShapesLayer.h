#pragma once

#include "render/Arrangement.h"
#include "render/OrbitCamera.h"
#include "render/viewport/PolyData.h"
#include <map>

namespace brisance {

/// Charges, objects and markers. A mesh is sent to the graphics card once, however many shapes use it and
/// however they move, and is let go as soon as none does.
class ShapesLayer {
public:
    explicit ShapesLayer(vtkRenderer& renderer) : _renderer(renderer) {}

    void set(const std::vector<ShownShape>& shapes);
    /// The point that the renderer's camera is measured from.
    void setOrigin(const Vec3& origin);
    /// Puts ghosts and glass last, the farthest first.
    void arrangeFor(const OrbitCamera& camera);

private:
    struct Mesh {
        std::shared_ptr<const Model> owner;
        vtkSmartPointer<vtkPolyDataMapper> mapper;
    };

    vtkRenderer& _renderer;
    std::map<const Surface*, Mesh> _meshes;
    std::vector<vtkSmartPointer<vtkActor>> _actors;
    std::vector<Transform> _placements; ///< Of the actors, in the world.
    Vec3 _origin{0, 0, 0};
    std::vector<std::pair<Vec3, vtkActor*>> _seeThrough; ///< With their middles.
};

} // namespace brisance
