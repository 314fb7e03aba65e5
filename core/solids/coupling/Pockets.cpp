#include "core/solids/coupling/Pockets.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

/// As a share of the air's pressure. That is far more than a body's motion can trap, and far less than a
/// charge leaves.
constexpr double kMostSlackOverpressure = 0.1;

/// Flood fills from the voxels that border one body, within a box one voxel wider than they are.
class PocketSearch {
public:
    PocketSearch(const Walls& walls, const Boundaries& sides, int body)
        : _walls(walls), _layout(walls.layout()), _sides(sides), _body(body) {
        for (const auto& [brick, part] : walls.footprint(body))
            for (const WallHit& hit : part.hits)
                _box.extend(_seeds.emplace_back(_layout.firstCell(brick) + BrickLayout::offsetOf(hit.cell)));
        if (!_box.isEmpty()) {
            _box = {_box.min() - Vec3i::Ones(), _box.max() + Vec3i::Ones()};
            _marks.resize((_box.sizes() + Vec3i::Ones()).prod(), Mark::Unseen);
        }
    }

    std::vector<Pocket> run() {
        std::vector<Pocket> found;
        for (const Vec3i& seed : _seeds) {
            if (markOf(seed) != Mark::Unseen || _walls.isSolid(seed))
                continue;
            Pocket pocket{{seed}, _body};
            markOf(seed) = Mark::Sealed;
            if (fill(pocket))
                found.push_back(std::move(pocket));
            else
                for (const Vec3i& cell : pocket.cells)
                    markOf(cell) = Mark::Open;
        }
        return found;
    }

private:
    enum class Mark : std::uint8_t { Unseen, Sealed, Open };

    Mark& markOf(const Vec3i& cell) {
        const Vec3i at = cell - _box.min();
        return _marks[(at.z() * (_box.sizes().y() + 1) + at.y()) * (_box.sizes().x() + 1) + at.x()];
    }

    /// Returns false as soon as it finds a way out.
    bool fill(Pocket& pocket) {
        for (std::size_t next = 0; next < pocket.cells.size(); ++next) {
            const Vec3i cell = pocket.cells[next];
            const CutCell* cut = _walls.cut(cell);
            for (int side = 0; side < 6; ++side) {
                const Vec3i beyond = cell + stepAcross(side);
                if (cut != nullptr && cut->isClosed(side)) {
                    pocket.owner = cut->owner[side] == _body ? pocket.owner : Pocket::kSeveral;
                } else if (!_layout.contains(beyond)) {
                    if (_sides[side] == Boundary::Free)
                        return false;
                    pocket.owner = Pocket::kSeveral;
                } else if (!_box.contains(beyond)) {
                    if (_walls.isOpen(cell, side))
                        return false;
                } else if (markOf(beyond) != Mark::Sealed && _walls.isOpen(cell, side)) {
                    if (markOf(beyond) == Mark::Open)
                        return false;
                    markOf(pocket.cells.emplace_back(beyond)) = Mark::Sealed;
                }
            }
        }
        return true;
    }

    const Walls& _walls;
    const BrickLayout& _layout;
    const Boundaries& _sides;
    int _body;
    std::vector<Vec3i> _seeds;
    CellRange _box;
    std::vector<Mark> _marks;
};

} // namespace

bool isSlack(const GasGrid& gas, std::span<const Vec3i> cells) {
    double excess = 0;
    for (const Vec3i& cell : cells)
        excess += GasState::of(gas.at(cell)).pressure / gas.atmosphere().at(cell.z()).pressure - 1;
    return excess < kMostSlackOverpressure * double(cells.size());
}

void Pockets::find(const Walls& walls, const Boundaries& sides, const std::vector<int>& bodies) {
    std::vector<std::vector<Pocket>> found(bodies.size());
    tbb::parallel_for(std::size_t(0), bodies.size(),
                      [&](std::size_t i) { found[i] = PocketSearch(walls, sides, bodies[i]).run(); });
    _pockets.clear();
    _numbers.clear();
    for (std::vector<Pocket>& some : found) {
        for (Pocket& pocket : some) {
            // One between two bodies is found from both.
            if (at(walls.layout().address(pocket.cells.front())) != nullptr)
                continue;
            for (const Vec3i& cell : pocket.cells) {
                const CellAddress address = walls.layout().address(cell);
                _numbers[address.brick][address.cell] = int(_pockets.size()) + 1;
            }
            _pockets.push_back(std::move(pocket));
        }
    }
}

void Pockets::gauge(const GasGrid& gas) {
    for (Pocket& pocket : _pockets)
        pocket.isSlack = isSlack(gas, pocket.cells);
}

} // namespace brisance
