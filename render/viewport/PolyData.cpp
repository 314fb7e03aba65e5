#include "render/viewport/PolyData.h"

#include <vtkCellArray.h>
#include <vtkMatrix4x4.h>
#include <vtkPoints.h>

namespace brisance {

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

vtkSmartPointer<vtkActor> addActor(vtkRenderer& renderer, const Vec3& colour, bool lit) {
    auto actor = vtkSmartPointer<vtkActor>::New();
    actor->SetMapper(vtkSmartPointer<vtkPolyDataMapper>::New());
    actor->GetProperty()->SetColor(colour.x(), colour.y(), colour.z());
    actor->GetProperty()->SetLighting(lit);
    actor->GetProperty()->SetAmbient(lit ? 0.22 : 0);
    actor->GetProperty()->SetDiffuse(lit ? 0.85 : 1);
    actor->VisibilityOff();
    renderer.AddActor(actor);
    return actor;
}

void show(vtkActor& actor, vtkPolyData* data) {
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
    for (int corner = 0; corner < 8 && !box.isEmpty(); ++corner)
        for (const int bit : {1, 2, 4})
            if ((corner & bit) == 0)
                for (const int end : {corner, corner | bit})
                    ends.emplace_back(box.corner(Box::CornerType(end)).cast<float>());
    return ends;
}

} // namespace brisance
