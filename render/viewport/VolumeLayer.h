#pragma once // Internal: see app/api.

#include "render/viewport/LitVolume.h"
#include "render/viewport/PolyData.h"
#include <vtkGPUVolumeRayCastMapper.h>
#include <vtkVolume.h>

namespace brisance {

/// Smoke and fire as a volume, by ray casting.
class VolumeLayer {
public:
    explicit VolumeLayer(vtkRenderer& renderer);

    void set(const LitVolume& volume, const Vec3& anchor = Vec3::Zero());
    /// Takes longer strides while the camera moves.
    void setHurried(bool hurried);

private:
    vtkSmartPointer<vtkVolume> _volume;
    vtkSmartPointer<vtkGPUVolumeRayCastMapper> _mapper;
    double _voxel = 1;
};

} // namespace brisance
