#pragma once // Internal: see app/api.

#include "core/volume/Blur.h"
#include "core/volume/BrickSet.h"

namespace brisance {

/// Four independent fields of band-limited noise that repeat, each with a mean of 0 and a deviation of 1.
/// They are filtered white noise, so no axis or lattice shows in them.
class NoiseTile {
public:
    static constexpr int kSide = 64;
    /// The strongest, in the tile's cells.
    static constexpr float kWavelength = 9;

    /// The tile, scaled and shifted.
    struct Octave {
        float frequency;
        float strength;
        Vec3f offset;
    };

    static const NoiseTile& shared();

    /// The cells from there along X; at least a brick's side of them may be read.
    const Float4* row(int x, int y, int z) const {
        return &_cells[((z & (kSide - 1)) * kSide + (y & (kSide - 1))) * kRowLength + (x & (kSide - 1))];
    }
    /// Trilinear.
    Float4 at(const Vec3f& point) const;
    Float4 sumAt(std::span<const Octave> octaves, const Vec3f& point) const;

private:
    static constexpr int kRowLength = kSide + BrickSet::kSide;

    NoiseTile();

    std::vector<Float4> _cells;
};

} // namespace brisance
