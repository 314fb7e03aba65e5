#include "render/viewport/DomainLayer.h"

#include "render/camera/RenderOrigin.h"

namespace brisance {

DomainLayer::DomainLayer(vtkRenderer& renderer)
    : _floor(addActor(renderer, {0.20, 0.21, 0.23}, false)),
      _grid(addActor(renderer, {0.29, 0.30, 0.33}, false)),
      _outline(addActor(renderer, {0.40, 0.44, 0.52}, false)),
      _axes{addActor(renderer, {0.52, 0.28, 0.30}, false), addActor(renderer, {0.34, 0.47, 0.25}, false)} {
    _floor->GetProperty()->BackfaceCullingOn();
}

double DomainLayer::gridStep(const Domain& domain) {
    return decadeOf((domain.max - domain.min).head<2>().maxCoeff() / 6);
}

void DomainLayer::setPixelRatio(double ratio) {
    for (const auto& lines : {_grid, _outline, _axes[0], _axes[1]})
        lines->GetProperty()->SetLineWidth(float(ratio));
}

void DomainLayer::set(const Domain& domain) {
    const Box box = VoxelGrid::of(domain).bounds();
    const Vec3 anchor = renderOrigin(domain);
    show(*_outline, makeCells(boxEdges(box.translated(-anchor)), 2), anchor);

    // Just below the floor, so that what stands on it covers it.
    const double gap = 5e-4 * box.sizes().maxCoeff();
    const double step = gridStep(domain);
    std::vector<Vec3f> lines;
    for (int axis = 0; axis < 2; ++axis) {
        std::vector<Vec3f> throughOrigin;
        for (auto line = std::int64_t(std::ceil(box.min()[axis] / step));
             double(line) * step <= box.max()[axis]; ++line) {
            for (Vec3 end : {box.min(), box.max()}) {
                end[axis] = double(line) * step;
                end.z() = box.min().z() - gap;
                (line == 0 ? throughOrigin : lines).emplace_back((end - anchor).cast<float>());
            }
        }
        show(*_axes[1 - axis], makeCells(throughOrigin, 2), anchor);
    }
    show(*_grid, makeCells(lines, 2), anchor);

    std::vector<Vec3f> floor;
    if (domain.hasGround())
        for (const int corner : {0, 1, 3, 2})
            floor.emplace_back(
                (box.corner(Box::CornerType(corner)) - anchor - 3 * gap * Vec3::UnitZ()).cast<float>());
    show(*_floor, makeCells(floor, 4), anchor);
}

} // namespace brisance
