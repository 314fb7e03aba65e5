#include "core/scene/Physics.h"

namespace brisance {

Vec3 Domain::cellCounts() const {
    return ((max - min).array() / voxelSize() - 1e-4).ceil().max(1.0);
}

Shape filledShape(const Charge& charge) {
    Shape shape = charge.shape;
    if (shape.interior == Interior::Automatic)
        shape.interior = Interior::Solid;
    return shape;
}

bool PhysicalScene::hasFuel() const {
    return std::ranges::any_of(charges, [](const Charge& c) { return c.enabled && c.hasFuel(); });
}

} // namespace brisance
