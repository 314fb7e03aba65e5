#pragma once // Internal: see app/api.

#include "core/solids/breaking/BreakingMethod.h"

namespace brisance {

/// The way in which the object breaks; null if it does not come apart.
const MethodDefinition* breakingMethodFor(const Object& object);

} // namespace brisance
