#pragma once // Internal: see app/api.

#include "core/support/Released.h"
#include "render/camera/OrbitCamera.h"
#include "render/contents/Arrangement.h"
#include "render/contents/ColourScale.h"
#include "render/viewport/AirPicture.h"

class QImage;

namespace brisance {

/// Draws the scene with VTK into an OpenGL context that its host owns. It knows nothing of Qt or of editing.
/// That context must be current for initialise, draw, release and setShapes.
class Viewport {
public:
    Viewport();
    Viewport(const Viewport&) = delete;
    Viewport& operator=(const Viewport&) = delete;
    ~Viewport();

    /// Whether VTK can reach OpenGL through the context that is current. Debian's can only through GLX.
    static bool canUseCurrentContext();
    /// Needs OpenGL 3.2, core profile.
    void initialise();
    void release();
    /// Into the framebuffer that is bound, of that size in device pixels. `hurried` draws the air coarsely.
    void draw(const OrbitCamera& camera, int width, int height, bool hurried);

    /// Returns the metres between the floor's grid lines.
    double setDomain(const Domain& domain);
    void setShapes(const std::vector<ShownShape>& shapes, const std::vector<ShownShape>& outlined);
    /// See closedFaces.
    void setVoxels(const std::vector<Vec3f>& faces);
    void setSection(const Section& section, const SectionImage& image);
    void setSectionOutline(const SectionPlane& plane, const Box& domain);
    void hideSection();
    /// It fills the view, behind all else. A null one gives the plain backdrop.
    void setPlate(const QImage& plate);
    void setAir(const AirPicture& air);
    /// They lie about `spacing` apart.
    BRISANCE_RELEASED void setStains(std::span<const Stain> stains, double spacing);

private:
    struct Parts;
    std::unique_ptr<Parts> _parts;
};

} // namespace brisance
