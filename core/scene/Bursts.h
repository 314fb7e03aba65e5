#pragma once // Internal: see app/api.

#include "core/scene/Physics.h"

#include <optional>

// Charges that are aimed, repeated or carried.
namespace brisance {

/// Where the charge sends what a ball would send along the unit vector `way`. Both are in its own axes.
Vec3 aimed(const Charge& charge, const Vec3& way);

/// The bursts of the charge's line or cluster that follow its own, each as a single charge. `seed` is the
/// scene's.
std::vector<Charge> repeatsOf(const Charge& charge, int seed);
/// The charges as single ones, and then all their repeats.
std::vector<Charge> withRepeats(const std::vector<Charge>& charges, int seed);
/// For each of those, the place of the charge that it is, or that it repeats.
std::vector<std::size_t> sourcesOfBursts(const std::vector<Charge>& charges);

/// Whether a delay is over by that time, but for rounding.
inline bool hasCome(double delay, double time) {
    return delay * (1 - 1e-12) <= time;
}
/// The least delay of those that are enabled; infinite if none is.
double firstDelay(const std::vector<Charge>& charges);
/// A seed that none of them has.
int unusedSeed(const std::vector<Charge>& charges);

/// How many trails, sparks and clods they throw, with their repeats.
double debrisCount(const std::vector<Charge>& charges);

/// The place among the objects of the one that carries it.
std::optional<int> parentOf(const Charge& charge, const std::vector<Object>& objects);
std::optional<int> parentOf(const Force& force, const std::vector<Object>& objects);
std::optional<int> objectNamed(const std::string& name, const std::vector<Object>& objects);

} // namespace brisance
