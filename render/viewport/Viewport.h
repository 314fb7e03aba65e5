#pragma once

#include "render/Arrangement.h"
#include "render/ColourScale.h"
#include "render/OrbitCamera.h"
#include "render/Splats.h"

namespace brisance {

/// Draws the scene with VTK into an OpenGL context that its host owns. It knows nothing of Qt or of editing.
/// That context must be current for initialise, draw, release and setShapes.
class Viewport {
public:
    struct Pick {
        Item item;
        Vec3 point;
    };
    struct Gizmo {
        static constexpr double kPixels = 90; ///< An arrow's length.
        Vec3 origin;
        int hotAxis = -1;
    };

    Viewport();
    Viewport(const Viewport&) = delete;
    Viewport& operator=(const Viewport&) = delete;
    ~Viewport();

    /// Needs OpenGL 3.2, core profile.
    void initialise();
    void release();
    /// Into the framebuffer that is bound, of that size in device pixels. `hurried` thins the splats.
    void draw(const OrbitCamera& camera, int width, int height, bool hurried);

    /// Returns the metres between the floor's grid lines.
    double setDomain(const Domain& domain);
    void setShapes(const std::vector<ShownShape>& shapes, std::optional<Item> selected, bool hideObjects);
    /// See closedFaces.
    void setVoxels(const std::vector<Vec3f>& faces);
    void setSection(const Section& section, const SectionImage& image);
    void setSectionOutline(const SectionPlane& plane, const Box& domain);
    void hideSection();
    void setSplats(std::vector<Splat> splats);
    void setGizmo(const std::optional<Gizmo>& gizmo);

    /// The nearest shape on the ray.
    std::optional<Pick> pick(const Ray& ray);

private:
    struct Parts;
    std::unique_ptr<Parts> _parts;
};

} // namespace brisance
