#pragma once // Internal: see app/api.

#include "core/gas/Brick.h"

#include <vector>

namespace brisance {

/// The still air: isothermal, and in hydrostatic balance.
///
/// The schemes take pressure gradients and weight as departures from these numbers, which makes them
/// well-balanced. Still air stays still to the last bit, which pruning needs, and single precision still
/// resolves the buoyancy.
class Atmosphere {
public:
    struct Level {
        float density = 0;
        float pressure = 0;
        float energy = 0;
    };
    /// Levels are kept this far beyond the bricks.
    static constexpr int kMargin = 4;

    Atmosphere() = default;
    Atmosphere(const Air& air, const BrickLayout& layout);
    /// The air's wind, less any part of it that a hard side would stop.
    static Vec3 windWithin(const Air& air, const Boundaries& boundaries);

    const Air& air() const { return _air; }
    const Level& at(int z) const { return _centres[z + kMargin]; }
    /// At the face between z − 1 and z.
    const Level& below(int z) const { return _faces[z + kMargin]; }
    Conserved conserved(int z) const;
    GasRow row(int z) const;
    /// The same air, with its levels counted from that one.
    Atmosphere from(int z) const;
    double soundSpeed() const { return GasState::atRest(_air.pressure, _air.temperature).soundSpeed(); }

private:
    Air _air;
    std::vector<Level> _centres;
    std::vector<Level> _faces;
};

} // namespace brisance
