#pragma once

#include "core/scene/Physics.h"

namespace brisance {

/// The objects as the solver takes them. A part with settings of its own leaves its object, and follows all
/// of them as an object named OBJECT/PART. Doing it again changes nothing.
struct SplitObjects {
    explicit SplitObjects(const std::vector<Object>& authored);

    std::vector<Object> objects;
    std::vector<int> owners; ///< For each, the authored object that it is or came from.
};

} // namespace brisance
