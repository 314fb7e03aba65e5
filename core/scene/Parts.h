#pragma once

#include "core/scene/Physics.h"

namespace brisance {

/// Whether it comes apart as cells, and not as finite elements. Left to itself a primitive keeps the paper's
/// elements, unless another of `all` is thrown or driven, since only cells feel a blow.
bool usesCells(const Object& object, const std::vector<Object>& all);

/// The objects as the solver takes them. A part with settings of its own leaves its object, and follows all
/// of them as an object named OBJECT/PART. But cells have their own materials, so a part of an object that
/// uses them stays if it changes no more. Doing it again changes nothing.
struct SplitObjects {
    explicit SplitObjects(const std::vector<Object>& authored);

    std::vector<Object> objects;
    std::vector<int> owners; ///< For each, the authored object that it is or came from.
};

/// Whether its cells' cracks do.
inline bool shedsGrit(Material material) {
    return material == Material::Concrete || material == Material::Brick || material == Material::Ceramic;
}

} // namespace brisance
