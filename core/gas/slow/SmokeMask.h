#pragma once // Internal: see app/api.

#include "core/gas/slow/Lattice.h"

namespace brisance {

/// A bit for each place of a lattice that may hold products, fuel, smoke or spent air. Most of the air has
/// none, and the kernels skip those fields there.
class SmokeMask {
public:
    explicit SmokeMask(const Lattice& lattice)
        : _stride(lattice.stride), _rows(lattice.size() / kLanes + 1) {}

    /// Of the row of sixteen places that holds that one, its first in the lowest bit.
    std::uint16_t& rowAt(Lattice::Index i) { return _rows[i / kLanes]; }
    const std::uint16_t* rows() const { return _rows.data(); }

    /// Adds each place's 26 neighbours, which is as far as a pass of transport carries anything.
    void dilate();

private:
    std::array<Lattice::Index, 3> _stride;
    std::vector<std::uint16_t> _rows;
    std::vector<std::uint16_t> _scratch;
};

} // namespace brisance
