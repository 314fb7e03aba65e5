#include "core/gas/walls/WallBrick.h"

#include <algorithm>

namespace brisance {
namespace {

/// A length this near one voxel is taken as whole. It is above the deciding point's offset.
constexpr float kWholeVoxelSlack = 1e-3F;

} // namespace

WallBrick::WallBrick(const std::vector<Source>& sources) {
    for (const Source& source : sources)
        _solid |= source.footprint->inside;

    std::vector<std::array<const WallHit*, 6>> nearest;
    for (const Source& source : sources) {
        for (const WallHit& hit : source.footprint->hits) {
            if (_solid[hit.cell])
                continue;
            CutCell& cell = addCut(hit.cell);
            nearest.resize(_cuts.size());
            const WallHit*& best = nearest[_cutAt[hit.cell] - 1][hit.side];
            if (best == nullptr || hit.distance < best->distance) {
                best = &hit;
                cell.owner[hit.side] = source.owner;
                cell.planes[hit.side] = hit.plane;
            }
        }
    }

    // A slanted wall is met along several axes. Weighting each by its facing counts its offset just once, and
    // makes the volume of a voxel that closes equal what its neighbours gain.
    for (std::size_t i = 0; i < _cuts.size(); ++i) {
        CutCell& cell = _cuts[i];
        for (int side = 0; side < 6; ++side)
            if (const WallHit* hit = nearest[i][side])
                cell.length[side / 2] += hit->facing * (hit->distance - 0.5F);
        // Snapping takes out the nudge of the deciding point, so walls on voxel faces give whole voxels.
        for (float& length : cell.length)
            length = std::abs(length - 1) < kWholeVoxelSlack ? 1 : std::max(length, 0.5F);
        cell.volume = cell.voxelisedVolume();
    }
}

CutCell& WallBrick::addCut(int cell) {
    if (_cutAt[cell] == 0) {
        _cuts.emplace_back().cell = cell;
        _cutAt[cell] = std::uint16_t(_cuts.size());
    }
    return _cuts[_cutAt[cell] - 1];
}

WallRow& WallBrick::addRow(int axis, int index) {
    std::uint16_t& slot = _rowAt[axis][index];
    if (slot == 0) {
        WallRow& plain = _rows.emplace_back();
        for (float* ones : {plain.volume, plain.section, plain.aperture[0], plain.aperture[1]})
            std::fill_n(ones, kLanes, 1.0F);
        slot = std::uint16_t(_rows.size());
    }
    return _rows[slot - 1];
}

void WallBrick::clearRows() {
    _rows.clear();
    _rowAt = {};
}

} // namespace brisance
