#include "render/viewport/PolyData.h"

#include <QImage>
#include <cstring>
#include <vtkCellArray.h>
#include <vtkFloatArray.h>
#include <vtkImageData.h>
#include <vtkMatrix4x4.h>
#include <vtkObjectFactory.h>
#include <vtkOpenGLActor.h>
#include <vtkOpenGLRenderer.h>
#include <vtkOpenGLState.h>
#include <vtkPoints.h>
#include <vtkTypeInt32Array.h>

namespace brisance {
namespace {

/// Writes no depth while it is blended, so that it hides nothing that is drawn later.
class LayerActor : public vtkOpenGLActor {
public:
    static LayerActor* New() { VTK_STANDARD_NEW_BODY(LayerActor); }

    void Render(vtkRenderer* renderer, vtkMapper* mapper) override {
        vtkOpenGLState& state = *static_cast<vtkOpenGLRenderer*>(renderer)->GetState();
        state.vtkglDepthMask(GetForceOpaque() ? 0 : 1);
        mapper->Render(renderer, this);
        state.vtkglDepthMask(1);
    }
};

} // namespace

vtkSmartPointer<vtkPolyData> makeCells(std::span<const Vec3f> points, int cornersPerCell) {
    const vtkNew<vtkPoints> positions;
    positions->SetNumberOfPoints(vtkIdType(points.size()));
    const vtkNew<vtkCellArray> cells;
    for (vtkIdType i = 0; i < vtkIdType(points.size()); ++i) {
        positions->SetPoint(i, points[i].data());
        if (i % cornersPerCell == 0)
            cells->InsertNextCell(cornersPerCell);
        cells->InsertCellPoint(i);
    }
    auto data = vtkSmartPointer<vtkPolyData>::New();
    data->SetPoints(positions);
    if (cornersPerCell == 2)
        data->SetLines(cells);
    else
        data->SetPolys(cells);
    return data;
}

vtkSmartPointer<vtkPolyData> makeTriangles(std::span<const Vec3f> points,
                                           std::span<const Triangle> triangles) {
    auto data = vtkSmartPointer<vtkPolyData>::New();
    if (triangles.empty())
        return data;
    const vtkNew<vtkPoints> positions;
    positions->SetDataTypeToFloat();
    positions->SetNumberOfPoints(vtkIdType(points.size()));
    std::memcpy(positions->GetVoidPointer(0), points.front().data(), points.size_bytes());
    const vtkNew<vtkTypeInt32Array> corners;
    corners->SetNumberOfValues(3 * vtkIdType(triangles.size()));
    std::memcpy(corners->GetPointer(0), triangles.data(), triangles.size_bytes());
    const vtkNew<vtkCellArray> cells;
    cells->SetData(3, corners);
    data->SetPoints(positions);
    data->SetPolys(cells);
    return data;
}

vtkSmartPointer<vtkTexture> makeTexture(const QImage& image) {
    const QImage bytes = image.convertedTo(QImage::Format_RGB888);
    const vtkNew<vtkImageData> data;
    data->SetDimensions(bytes.width(), bytes.height(), 1);
    data->AllocateScalars(VTK_UNSIGNED_CHAR, 3);
    for (int y = 0; y < bytes.height(); ++y)
        std::memcpy(data->GetScalarPointer(0, bytes.height() - 1 - y, 0), bytes.constScanLine(y),
                    3 * std::size_t(bytes.width()));
    auto texture = vtkSmartPointer<vtkTexture>::New();
    texture->SetInputData(data);
    texture->InterpolateOn();
    texture->MipmapOn();
    return texture;
}

vtkSmartPointer<vtkActor> addActor(vtkRenderer& renderer, const Vec3& colour, bool lit) {
    vtkSmartPointer<vtkActor> actor = vtkSmartPointer<LayerActor>::New();
    actor->SetMapper(vtkSmartPointer<vtkPolyDataMapper>::New());
    actor->GetProperty()->SetColor(colour.x(), colour.y(), colour.z());
    actor->GetProperty()->SetLighting(lit);
    actor->GetProperty()->SetAmbient(lit ? 0.22 : 0);
    actor->GetProperty()->SetDiffuse(lit ? 0.85 : 1);
    actor->VisibilityOff();
    renderer.AddActor(actor);
    return actor;
}

void blendLast(vtkRenderer& renderer, vtkActor& actor) {
    actor.ForceOpaqueOn();
    renderer.GetViewProps()->RemoveItem(&actor);
    renderer.GetViewProps()->AddItem(&actor);
}

void show(vtkActor& actor, vtkPolyData* data, const Vec3& anchor) {
    actor.SetPosition(anchor.x(), anchor.y(), anchor.z());
    if (data != nullptr)
        vtkPolyDataMapper::SafeDownCast(actor.GetMapper())->SetInputData(data);
    actor.SetVisibility(static_cast<vtkTypeBool>(data != nullptr && data->GetNumberOfPoints() > 0));
}

void place(vtkActor& actor, const Transform& worldFromActor) {
    const vtkNew<vtkMatrix4x4> matrix;
    Eigen::Matrix<double, 4, 4, Eigen::RowMajor>::Map(matrix->GetData()) = worldFromActor.matrix();
    actor.SetUserMatrix(matrix);
}

std::vector<Vec3f> boxEdges(const Box& box) {
    std::vector<Vec3f> ends;
    forEachEdge(box, [&](const Vec3& from, const Vec3& to) {
        ends.insert(ends.end(), {from.cast<float>(), to.cast<float>()});
    });
    return ends;
}

} // namespace brisance
