#pragma once // Internal: see app/api.

#include "core/solids/elements/Elastic.h"

namespace brisance {

struct NewCracks {
    int splits = 0;
    double area = 0;
    /// The nodes at which they met the object's surface.
    std::vector<int> mouths;
};

/// Splits the nodes whose separation tensor has passed their toughness, and crushes the elements that are
/// strained beyond Elastic::kMostStrain. Mass and momentum are kept: a split node's copies share its
/// velocity.
///
/// A crack parts the elements on the two sides of its plane, and then slides the nodes that it has reached
/// onto that plane. That gives the clean edges that cutting the elements would, with no slivers and no new
/// elements.
NewCracks crack(Elastic& solid);

} // namespace brisance
