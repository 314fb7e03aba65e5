#include "render/viewport/VolumeLayer.h"

#include <cstring>
#include <vtkImageData.h>
#include <vtkPiecewiseFunction.h>
#include <vtkVolumeProperty.h>

namespace brisance {

namespace {

/// Between samples along a ray, in voxels.
constexpr double kRestingStep = 0.8;
constexpr double kHurriedStep = 2.5;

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
