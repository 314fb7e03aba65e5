#include "render/viewport/Viewport.h"

#include "render/camera/RenderOrigin.h"
#include "render/viewport/DebrisLayer.h"
#include "render/viewport/DomainLayer.h"
#include "render/viewport/OutlineLayer.h"
#include "render/viewport/SectionLayer.h"
#include "render/viewport/ShapesLayer.h"
#include "render/viewport/ShockLayer.h"
#include "render/viewport/SplatLayer.h"
#include "render/viewport/StainLayer.h"
#include "render/viewport/VolumeLayer.h"

#include <QImage>
#include <vtkCallbackCommand.h>
#include <vtkCamera.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkLightKit.h>
#include <vtkMatrix4x4.h>
#include <vtkOpenGLState.h>
#include <vtkTexture.h>
#include <vtk_glew.h>

namespace brisance {

struct Viewport::Parts {
    vtkNew<vtkGenericOpenGLRenderWindow> window;
    vtkNew<vtkRenderer> scene;
    vtkNew<vtkRenderer> overlay; ///< Drawn over the scene, whatever the depth.
    vtkNew<vtkLightKit> lights;
    DomainLayer domain{*scene};
    ShapesLayer shapes{*scene};
    DebrisLayer debris{*scene};
    SectionLayer section{*scene};
    vtkSmartPointer<vtkActor> voxels = addActor(*scene, {0.36, 0.62, 0.86}, true);
    SplatLayer splats{*scene};
    StainLayer stains{*scene};
    ShockLayer shocks{*scene};
    VolumeLayer volume{*scene};
    OutlineLayer outline{*overlay};
    double extent = 1; ///< Of the domain.
    /// The graphics card works in floats, so the camera and every layer are moved back by this.
    Vec3 origin{0, 0, 0};
    vtkNew<vtkMatrix4x4> drawnFromWorld;
};

Viewport::Viewport() : _parts(std::make_unique<Parts>()) {
    Parts& p = *_parts;
    p.scene->GradientBackgroundOn();
    p.scene->SetBackground(0.105, 0.11, 0.125);
    p.scene->SetBackground2(0.17, 0.185, 0.22);
    p.scene->SetBackgroundAlpha(1);
    p.lights->SetKeyLightAzimuth(25);
    p.lights->SetKeyToFillRatio(2.5);
    p.lights->SetKeyLightWarmth(0.53);
    p.lights->AddLightsToRenderer(p.scene);
    p.voxels->GetProperty()->EdgeVisibilityOn();
    p.voxels->GetProperty()->SetEdgeColor(0.10, 0.18, 0.28);
    p.overlay->SetLayer(1);
    p.overlay->SetActiveCamera(p.scene->GetActiveCamera());
    for (vtkRenderer* renderer : {p.scene.Get(), p.overlay.Get()}) {
        vtkPropCollection& props = *renderer->GetViewProps();
        for (props.InitTraversal(); auto* prop = vtkProp3D::SafeDownCast(props.GetNextProp());)
            prop->SetUserMatrix(p.drawnFromWorld);
    }
    p.window->SetNumberOfLayers(2);
    p.window->AddRenderer(p.scene);
    p.window->AddRenderer(p.overlay);
    p.window->SetFrameBlitModeToNoBlit();
    p.window->SetReadyForRendering(false);
    p.window->SetSupportsOpenGL(1);
    p.window->SetIsDirect(1);
    p.window->SetIsCurrent(true);
}

Viewport::~Viewport() = default;

bool Viewport::canUseCurrentContext() {
    return glewInit() == GLEW_OK;
}

void Viewport::initialise() {
    vtkGenericOpenGLRenderWindow& window = *_parts->window;
    window.SetReadyForRendering(true);
    window.SetMultiSamples(4);
    window.OpenGLInitContext();
    window.OpenGLInitState();
}

void Viewport::release() {
    _parts->window->Finalize();
    _parts->window->SetReadyForRendering(false);
}

void Viewport::draw(const OrbitCamera& camera, int width, int height, bool hurried) {
    Parts& p = *_parts;
    vtkCamera& lens = *p.scene->GetActiveCamera();
    lens.SetPosition(Vec3(camera.eye() - p.origin).data());
    lens.SetFocalPoint(Vec3(camera.target - p.origin).data());
    lens.SetViewUp(camera.up().data());
    lens.SetViewAngle(camera.fieldOfView);
    lens.SetClippingRange(std::max(0.02 * camera.distance, camera.distance - 10 * p.extent),
                          2 * camera.distance + 10 * p.extent);
    p.domain.setPixelRatio(width / camera.size.x());
    p.outline.setPixelRatio(width / camera.size.x());
    p.volume.setHurried(hurried);
    blendLast(*p.scene, p.stains.actor());
    p.shapes.arrangeFor(camera);
    blendLast(*p.scene, p.shocks.actor());
    p.splats.arrangeFor(camera, hurried);

    // The host changes OpenGL's state behind VTK's back, and expects it back as it was.
    vtkOpenGLState& state = *p.window->GetState();
    state.Reset();
    state.Push();
    state.PushFramebufferBindings();
    state.vtkglDepthFunc(GL_LEQUAL);
    p.window->SetSize(width, height);
    p.window->Render();
    state.PopFramebufferBindings();
    p.window->BlitDisplayFramebuffer(0, 0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                                     GL_NEAREST);
    state.Pop();
}

double Viewport::setDomain(const Domain& domain) {
    _parts->origin = renderOrigin(domain);
    for (int axis = 0; axis < 3; ++axis)
        _parts->drawnFromWorld->SetElement(axis, 3, -_parts->origin[axis]);
    _parts->shapes.setOrigin(_parts->origin);
    _parts->domain.set(domain);
    _parts->extent = (domain.max - domain.min).norm();
    return DomainLayer::gridStep(domain);
}

void Viewport::setShapes(const std::vector<ShownShape>& shapes, const std::vector<ShownShape>& outlined) {
    _parts->shapes.set(shapes);
    _parts->outline.set(outlined);
}

void Viewport::setVoxels(const std::vector<Vec3f>& faces) {
    show(*_parts->voxels, makeCells(faces, 4), _parts->origin);
}

void Viewport::setSection(const Section& section, const SectionImage& image) {
    _parts->section.set(section, image);
}

void Viewport::setSectionOutline(const SectionPlane& plane, const Box& domain) {
    _parts->section.setOutline(plane, domain);
}

void Viewport::hideSection() {
    _parts->section.hide();
}

void Viewport::setPlate(const QImage& plate) {
    vtkRenderer& scene = *_parts->scene;
    scene.SetGradientBackground(plate.isNull());
    scene.SetTexturedBackground(!plate.isNull());
    scene.SetBackgroundTexture(plate.isNull() ? nullptr : makeTexture(plate));
}

void Viewport::setAir(const AirPicture& air) {
    _parts->splats.set(air.splats, air.origin);
    _parts->volume.set(air.volume, air.origin);
    _parts->shocks.set(air.shocks);
    _parts->debris.set(air.debris);
    _parts->stains.set(air.stains);
}

void Viewport::setStains(std::span<const Stain> stains, double spacing) {
    _parts->stains.set(pictureStains(stains, spacing));
}

} // namespace brisance
