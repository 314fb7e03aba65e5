#pragma once // Internal: see app/api.

#include "core/geometry/Field3.h"
#include "core/import/ModelLibrary.h"
#include "core/volume/Blur.h"

namespace brisance {

/// How deep each point lies in a closed shape, on a coarse lattice that is stretched to fit it.
class DepthField {
public:
    explicit DepthField(const Model& model);

    /// The way inward, and last the depth over that of the deepest point. It is negative outside.
    Float4 at(const Vec3f& inShape) const { return _lattice.at((inShape - _corner).cwiseProduct(_perCell)); }
    /// In the shape's units.
    float deepest() const { return _deepest; }
    const Box& bounds() const { return _bounds; }

private:
    Box _bounds;
    Vec3f _corner;
    Vec3f _perCell;
    float _deepest = 0;
    Field3<Float4> _lattice;
};

} // namespace brisance
