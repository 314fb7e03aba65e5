#pragma once // Internal: see app/api.

#include "core/scene/Physics.h"

#include <optional>

// Charges that are aimed, repeated or carried.
namespace brisance {

/// Where the charge sends what a ball would send along the unit vector `way`. Both are in its own axes.
Vec3 aimed(const Charge& charge, const Vec3& way);

/// The bursts of the charge's line or cluster that follow its own, each as a single charge. `index` is its
/// place in the scene.
std::vector<Charge> repeatsOf(const Charge& charge, int seed, std::size_t index);
/// The charges as single ones, and then all their repeats.
std::vector<Charge> withRepeats(const std::vector<Charge>& charges, int seed);

/// How many trails, sparks and clods they throw, with their repeats.
double debrisCount(const std::vector<Charge>& charges);

/// The place among the objects of the one that carries it.
std::optional<int> parentOf(const Charge& charge, const std::vector<Object>& objects);

} // namespace brisance
