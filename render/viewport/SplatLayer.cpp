#include "render/viewport/SplatLayer.h"

#include <vtkFloatArray.h>
#include <vtkPointData.h>
#include <vtkPointGaussianMapper.h>
#include <vtkPoints.h>
#include <vtkUnsignedCharArray.h>

namespace brisance {
namespace {

constexpr std::size_t kHurriedSplats = 5000;

} // namespace

SplatLayer::SplatLayer(vtkRenderer& renderer)
    : _renderer(renderer), _actor(addActor(renderer, {1, 1, 1}, false)) {
    const vtkNew<vtkPointGaussianMapper> mapper;
    mapper->EmissiveOff();
    mapper->SetScaleArray("sigma");
    mapper->SetColorModeToDirectScalars();
    // Offsets are in sigmas. The bell is cut off early and lowered to meet zero, since most pixels lie in its
    // skirt.
    mapper->SetTriangleScale(Splat::kReach);
    mapper->SetSplatShaderCode(
        "//VTK::Color::Impl\n"
        "float bell = exp(-0.5 * dot(offsetVCVSOutput.xy, offsetVCVSOutput.xy)) - 0.09;\n"
        "if (bell <= 0.0) discard;\n"
        "opacity = 1.0 - pow(1.0 - opacity, 1.4 * bell);\n");
    _actor->SetMapper(mapper);
}

void SplatLayer::set(std::vector<Splat> splats, const Vec3& anchor) {
    _anchor = anchor;
    _splats = std::move(splats);
    _arrangedFor.reset();
}

void SplatLayer::arrangeFor(const OrbitCamera& camera, bool hurried) {
    blendLast(_renderer, *_actor);
    const std::pair wanted(camera.forward(), hurried);
    if (std::exchange(_arrangedFor, wanted) == wanted)
        return;
    std::vector<Splat> shown = _splats;
    if (hurried)
        thinSplats(shown, kHurriedSplats);
    std::ranges::sort(shown, std::greater(), [ahead = Vec3f(wanted.first.cast<float>())](const Splat& splat) {
        return splat.position.dot(ahead);
    });

    const vtkNew<vtkPoints> points;
    const vtkNew<vtkFloatArray> sigmas;
    const vtkNew<vtkUnsignedCharArray> colours;
    sigmas->SetName("sigma");
    colours->SetNumberOfComponents(4);
    for (const Splat& splat : shown) {
        points->InsertNextPoint(splat.position.data());
        sigmas->InsertNextValue(splat.sigma);
        colours->InsertNextTuple4(splat.colour[0], splat.colour[1], splat.colour[2],
                                  std::clamp(255 * (1 - std::exp(-splat.depth)) + 0.5, 1.0, 254.0));
    }
    const vtkNew<vtkPolyData> data;
    data->SetPoints(points);
    data->GetPointData()->AddArray(sigmas);
    data->GetPointData()->SetScalars(colours);
    show(*_actor, data, _anchor);
}

} // namespace brisance
