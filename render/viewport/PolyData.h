#pragma once // Internal: see app/api.

#include "core/geometry/TriangleMesh.h"
#include "core/support/Math.h"

#include <vtkActor.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkSmartPointer.h>

#include <span>
#include <vtkTexture.h>

class QImage;

// What the layers share. Only the viewport's own sources include this, so VTK stays out of the rest.
namespace brisance {

/// Lines (2 corners a cell) or polygons (3 or more), each from the next points of the list.
vtkSmartPointer<vtkPolyData> makeCells(std::span<const Vec3f> points, int cornersPerCell);
vtkSmartPointer<vtkPolyData> makeTriangles(std::span<const Vec3f> points,
                                           std::span<const Triangle> triangles);

vtkSmartPointer<vtkTexture> makeTexture(const QImage& image);

/// An actor in the renderer, with a mapper of its own and nothing to show yet.
vtkSmartPointer<vtkActor> addActor(vtkRenderer& renderer, const Vec3& colour, bool lit);
/// Makes it see-through and the last so far to be drawn. VTK 9.1's translucent pass draws nothing into a
/// multisampled buffer, so this blends it in the opaque one, where it leaves the depth as it was.
void blendLast(vtkRenderer& renderer, vtkActor& actor);
/// The data's points are measured from `anchor`.
void show(vtkActor& actor, vtkPolyData* data, const Vec3& anchor = Vec3::Zero());
void place(vtkActor& actor, const Transform& worldFromActor);

/// The ends of a box's twelve edges.
std::vector<Vec3f> boxEdges(const Box& box);

} // namespace brisance
