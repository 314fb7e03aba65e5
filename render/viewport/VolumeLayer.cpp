#include "render/viewport/VolumeLayer.h"

#include "core/support/Text.h"

#include <cstring>
#include <vtkImageData.h>
#include <vtkPiecewiseFunction.h>
#include <vtkShaderProperty.h>
#include <vtkVolumeProperty.h>

namespace brisance {

namespace {

/// Between samples along a ray, in voxels.
constexpr double kRestingStep = 0.8;
constexpr double kHurriedStep = 2.5;

/// Adds up linear light along each ray, and then applies the tone curve. What lies behind is blended in
/// afterwards, and is taken to be as dark as the viewport's floor.
void compositeInLight(vtkShaderProperty& shader) {
    const auto replace = [&](const std::string& tag, const std::string& code) {
        shader.AddFragmentShaderReplacement("//VTK::" + tag, true, code, false);
    };
    const auto constant = [](const std::string& name, double value) {
        return "const float " + name + " = float(" + formatNumber(value) + ");\n";
    };
    replace("Shading::Dec",
            "//VTK::Shading::Dec\n" + toneCurveShader() + constant("dimmest", LitVolume::kDimmest) +
                constant("stops", LitVolume::kStops) + constant("deepest", LitVolume::kDeepest));
    replace("Shading::Init", "float stride = length(g_dirStep * vec3(textureSize(in_volume[0], 0)));\n");
    replace(
        "Shading::Impl",
        "vec4 codes = texture(in_volume[0], g_dataPos);\n"
        "float stopped = 1.0 - exp(-stride * deepest * codes.a * codes.a * codes.a);\n"
        "g_fragColor += (1.0 - g_fragColor.a) * stopped * vec4(dimmest * exp2(stops * codes.rgb), 1.0);\n");
    replace("Shading::Exit", "const vec3 behind = vec3(0.04);\n"
                             "float clear = 1.0 - g_fragColor.a;\n"
                             "g_fragColor.rgb = displayFromLight(g_fragColor.rgb + clear * behind) - clear * "
                             "displayFromLight(behind);\n");
}

} // namespace

VolumeLayer::VolumeLayer(vtkRenderer& renderer)
    : _volume(vtkSmartPointer<vtkVolume>::New()), _mapper(vtkSmartPointer<vtkGPUVolumeRayCastMapper>::New()) {
    const vtkNew<vtkPiecewiseFunction> opacity;
    for (int code = 0; code <= 255; code += 3)
        opacity->AddPoint(code, 1 - std::exp(-LitVolume::depthOf(code)));
    vtkVolumeProperty& look = *_volume->GetProperty();
    look.IndependentComponentsOff();
    look.SetScalarOpacity(opacity);
    look.SetInterpolationTypeToLinear();
    _mapper->AutoAdjustSampleDistancesOff();
    _mapper->UseJitteringOn();
    compositeInLight(*_volume->GetShaderProperty());
    _volume->SetMapper(_mapper);
    _volume->VisibilityOff();
    renderer.AddVolume(_volume);
}

void VolumeLayer::set(const LitVolume& volume, const Vec3& anchor) {
    _volume->SetPosition(anchor.x(), anchor.y(), anchor.z());
    _volume->SetVisibility(static_cast<vtkTypeBool>(!volume.voxels.empty()));
    if (volume.voxels.empty())
        return;
    _voxel = volume.grid.voxel;
    const vtkNew<vtkImageData> image;
    image->SetDimensions(volume.grid.cells.data());
    image->SetOrigin(volume.grid.centre(Vec3i::Zero()).data());
    image->SetSpacing(_voxel, _voxel, _voxel);
    image->AllocateScalars(VTK_UNSIGNED_CHAR, 4);
    std::memcpy(image->GetScalarPointer(), volume.voxels.data(), 4 * volume.voxels.size());
    _mapper->SetInputData(image);
    for (int component = 0; component < 4; ++component)
        _volume->GetProperty()->SetScalarOpacityUnitDistance(component, _voxel);
}

void VolumeLayer::setHurried(bool hurried) {
    _mapper->SetSampleDistance(float((hurried ? kHurriedStep : kRestingStep) * _voxel));
}

} // namespace brisance
