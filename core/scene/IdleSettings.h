#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"

// Values that a scene has been given, and that do nothing in it. The parameter table alone says which.
namespace brisance {

struct IdleSetting {
    Item item;
    const Parameter* parameter;
    std::string cause; ///< A sentence.
};

/// Whether the inspector shows it, and does not grey it.
bool hasEffect(const Scene& scene, Item item, const Parameter& parameter);

/// Those of enabled items that are not at their defaults. A value that is in reserve counts only if `saved`,
/// the same scene before --set, has another.
std::vector<IdleSetting> idleSettings(const Scene& scene, const Scene& saved);

/// Puts those of the item back to their defaults, and empties the lists that it has no use for.
void clearIdleSettings(Scene& scene, Item owner);

} // namespace brisance
