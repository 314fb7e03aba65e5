#include "render/viewport/ShockLayer.h"

#include <vtkFloatArray.h>
#include <vtkPointData.h>
#include <vtkShaderProperty.h>

namespace brisance {

ShockLayer::ShockLayer(vtkRenderer& renderer) : _actor(addActor(renderer, {1, 1, 1}, true)) {
    _actor->GetShaderProperty()->AddFragmentShaderReplacement(
        "//VTK::Coincident::Impl", true,
        "float rim = 1.0 - abs(dot(normalVCVSOutput, normalize(vertexVC.xyz)));\n"
        "gl_FragData[0] = vec4(0.62, 0.80, 1.0, 0.04 + 0.5 * rim * rim);\n",
        false);
}

void ShockLayer::set(const ShockSurface& shocks) {
    if (shocks.triangles.empty())
        return show(*_actor, nullptr);
    const auto data = makeTriangles(shocks.points, shocks.triangles);
    const vtkNew<vtkFloatArray> normals;
    normals->SetNumberOfComponents(3);
    for (const Vec3f& normal : shocks.normals)
        normals->InsertNextTypedTuple(normal.data());
    data->GetPointData()->SetNormals(normals);
    show(*_actor, data, shocks.origin);
}

} // namespace brisance
