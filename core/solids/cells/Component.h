#pragma once // Internal: see app/api.

#include "core/import/ModelLibrary.h"

namespace brisance::cells {

/// One solid of a model with its cavities, or the sheets of one part.
struct Component {
    TriangleMesh mesh;
    std::vector<std::uint32_t> sources; ///< As Shard has them. Empty for a primitive.
    std::uint32_t part = 0;
    Material material = Material::Concrete;
    bool isSheet = false;
    double area = 0;
    double volume = 0; ///< A sheet's is its area times its thickness.

    double thickness() const { return (isSheet ? 1 : 2) * volume / area; }
};

/// A solid that encloses one of `charges` is taken for a hollow skin, if it is a mesh's.
std::vector<Component> componentsOf(const Object& object, const Model& model, std::span<const Vec3> charges);

} // namespace brisance::cells
