#pragma once // Internal: see app/api.

#include "render/camera/OrbitCamera.h"
#include "render/contents/Arrangement.h"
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
        /// What has one material.
        struct Piece {
            vtkSmartPointer<vtkPolyDataMapper> mapper;
            const SurfaceMaterial* material;
        };

        std::shared_ptr<const Model> owner;
        std::shared_ptr<const Appearance> appearance;
        std::vector<Piece> pieces;
    };
    using Textures = std::map<const SurfaceMaterial*, vtkSmartPointer<vtkTexture>>;

    static Mesh makeMesh(const ShownShape& shape);
    vtkTexture* textureOf(const SurfaceMaterial& material, Textures& inUse);

    vtkRenderer& _renderer;
    std::map<const void*, Mesh> _meshes; ///< By their Appearance, or else their Surface.
    Textures _textures;
    std::vector<vtkSmartPointer<vtkActor>> _actors;
    std::vector<Transform> _placements; ///< Of the actors, in the world.
    Vec3 _origin{0, 0, 0};
    std::vector<std::pair<Vec3, vtkActor*>> _seeThrough; ///< With their middles.
};

} // namespace brisance
