#pragma once // Internal: see app/api.

#include "core/gas/GasGrid.h"
#include "core/gas/walls/Walls.h"

#include <unordered_map>

namespace brisance {

/// Whether the gas of those voxels holds no charge's pressure. The voxels measure the volume beside a moving
/// wall roughly, and differently at each pose. Slack gas is not compressed by that error, since the work
/// would come from nowhere, and be all that moved it.
bool isSlack(const GasGrid& gas, std::span<const Vec3i> cells);

/// Gas that the voxels seal off within a moving body's own bounds: in a cabin, a wheel arch or a seam, or
/// between the body and the ground. A tenth of its volume lost to their error would be enough to throw a car.
struct Pocket {
    static constexpr int kSeveral = -1;

    std::vector<Vec3i> cells;
    /// The body whose walls alone enclose it, or kSeveral. It cannot push that body anywhere.
    int owner = kSeveral;
    /// If so, its walls do no work on it at all, and it keeps the pressure that it has.
    bool isSlack = true;
};

class Pockets {
public:
    /// Finds those of the bodies, in place of all that were known. The cost follows the bodies' voxels.
    void find(const Walls& walls, const Boundaries& sides, const std::vector<int>& bodies);
    /// Decides which of them are slack.
    void gauge(const GasGrid& gas);

    /// Null for a voxel that is in none.
    const Pocket* at(const CellAddress& address) const {
        const auto brick = _numbers.find(address.brick);
        return brick == _numbers.end() || brick->second[address.cell] == 0
                   ? nullptr
                   : &_pockets[brick->second[address.cell] - 1];
    }

private:
    std::vector<Pocket> _pockets;
    /// By brick, each voxel's pocket, counted from 1.
    std::unordered_map<int, std::array<int, kBrickCells>> _numbers;
};

} // namespace brisance
