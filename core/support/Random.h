#pragma once // Internal: see app/api.

#include "core/support/Math.h"

namespace brisance {

/// A counter-based generator (SplitMix64, after Steele, Lea and Flood 2014): the same numbers for the same
/// keys, whatever ran before.
class Random {
public:
    Random(std::uint64_t stream, std::uint64_t index) : _state(mixed(mixed(stream) + index)) {}

    /// From 0 up to 1.
    double uniform() { return double(mixed(_state += kGoldenGamma) >> 11) * 0x1p-53; }
    double exponential() { return -std::log1p(-uniform()); }
    /// By the Box–Muller transform.
    double normal() {
        const double radius = std::sqrt(2 * exponential());
        return radius * std::cos(2 * kPi * uniform());
    }
    Vec3 inUnitCube() { return Vec3{uniform(), uniform(), uniform()}; }

private:
    /// The state's increment: 2⁶⁴ over the golden ratio.
    static constexpr std::uint64_t kGoldenGamma = 0x9E3779B97F4A7C15;

    static std::uint64_t mixed(std::uint64_t x) {
        x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
        x = (x ^ x >> 27) * 0x94D049BB133111EB;
        return x ^ x >> 31;
    }
    std::uint64_t _state;
};

} // namespace brisance
