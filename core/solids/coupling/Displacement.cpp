#include "core/solids/coupling/Displacement.h"

#include <algorithm>
#include <unordered_map>

namespace brisance {
namespace {

/// A voxel is given at least this share of its voxelised volume. See CutCell::owed.
constexpr double kLeastFill = CutCell::kLeastFill;
/// An excess is removed at least this fast, in m/s, or that of a wall that has stopped would stay for ever.
constexpr double kLeastPistonSpeed = 0.5;

/// Lets partners share evenly when none has changed its volume.
constexpr double kLeastPartnerWeight = 1e-3;

/// Which neighbours take the larger share of a voxel's gas, or give it.
enum class Prefer { Growing, Shrinking };

/// The gas of one voxel while it is shared out.
struct Parcel {
    Vec3i cell;
    Conserved gas;
    double volume = 0; ///< What it truly fills.
    double target = 0; ///< What the new voxelisation gives it.
    double pistonSpeed = 0;
    bool leaves = false; ///< Its old gas merges into its neighbours.
    bool enters = false; ///< It takes new gas from them.
    double claimed = 0;  ///< By voxels that split off from it.

    void takeIn(const Conserved& more, double moreVolume) {
        if (moreVolume > 0)
            gas += moreVolume / (volume + moreVolume) * (more - gas);
        volume += moreVolume;
    }
};

/// The parcels that one gives to or takes from, by their place in the list, with shares that sum to 1.
using Partners = std::vector<std::pair<int, double>>;

class Displacement {
public:
    Displacement(GasGrid& gas, Walls& walls, const Walls::Replaced& before, const WallMoves& moves)
        : _gas(gas), _walls(walls), _layout(gas.layout()), _before(before), _moves(moves) {}

    std::set<int> run() {
        for (const auto& [index, old] : _before)
            findChanges(index, old.get(), _walls.brick(index));
        merge();
        split();
        for (const Parcel& parcel : _parcels) {
            store(parcel);
            if (parcel.enters && _moves.onUncovered)
                _moves.onUncovered(parcel.cell);
        }
        return std::move(_unsettled);
    }

private:
    const WallBrick* oldBrick(int index) const {
        const auto found = _before.find(index);
        return found != _before.end() ? found->second.get() : _walls.brick(index);
    }

    bool wasOpen(const Vec3i& cell, int side) const {
        const auto closed = [&](const Vec3i& at, int toward) {
            const CellAddress address = _layout.address(at);
            const WallBrick* old = oldBrick(address.brick);
            const CutCell* cut = old != nullptr ? old->cut(address.cell) : nullptr;
            return (old != nullptr && old->isSolid(address.cell)) ||
                   (cut != nullptr && cut->isClosed(toward));
        };
        const Vec3i neighbour = cell + stepAcross(side);
        return _layout.contains(neighbour) && !closed(cell, side) && !closed(neighbour, side ^ 1);
    }

    /// Makes a parcel of each voxel whose walls have changed, in the order of the voxels. The others keep
    /// their volume as it was.
    void findChanges(int index, const WallBrick* old, WallBrick* now) {
        std::bitset<kBrickCells> changed;
        for (const WallBrick* walls : {old, static_cast<const WallBrick*>(now)})
            if (walls != nullptr)
                changed ^= walls->solid();
        for (const WallBrick* walls : {old, static_cast<const WallBrick*>(now)})
            if (walls != nullptr)
                for (const CutCell& cut : walls->cuts())
                    changed.set(cut.cell);
        const Vec3i first = _layout.firstCell(index);
        forEachSetBit(changed, [&](int c) {
            const CutCell* was = old != nullptr ? old->cut(c) : nullptr;
            const CutCell* is = now != nullptr ? now->cut(c) : nullptr;
            if (isUnchanged(was, is))
                now->addCut(c) = *was;
            else
                parcelAt(first + BrickLayout::offsetOf(c));
        });
    }

    bool wasSwept(const CutCell& was, const Vec3i& first) const {
        const Vec3 point = decidingPoint(_layout, first + BrickLayout::offsetOf(was.cell));
        for (auto owner = was.owner.begin(); owner != was.owner.end(); ++owner)
            if (*owner != CutCell::kOpen && std::find(was.owner.begin(), owner, *owner) == owner &&
                _moves.sweptOver(*owner, point))
                return true;
        return false;
    }

    int parcelAt(const Vec3i& cell) {
        const CellAddress address = _layout.address(cell);
        const auto [entry, isNew] = _parcelOf.try_emplace(
            std::int64_t(address.brick) * kBrickCells + address.cell, int(_parcels.size()));
        if (!isNew)
            return entry->second;

        const WallBrick* old = oldBrick(address.brick);
        const CutCell* was = oldCut(cell);
        const CutCell* is = _walls.cut(cell);
        const bool wasSolid = old != nullptr && old->isSolid(address.cell);
        const bool isSolid = _walls.isSolid(cell);
        const bool swept = !isSolid && was != nullptr && wasSwept(*was, _layout.firstCell(address.brick));
        Parcel parcel{cell, _gas.at(cell)};
        parcel.volume = wasSolid ? 0 : was != nullptr ? std::max(0.0F, was->volume - was->owed) : 1;
        parcel.target = isSolid ? 0 : is != nullptr ? is->voxelisedVolume() : 1;
        parcel.leaves = !wasSolid && (isSolid || swept);
        parcel.enters = !isSolid && (wasSolid || swept);
        for (const CutCell* cut : {was, is})
            for (int side = 0; side < 6 && cut != nullptr; ++side)
                if (cut->isClosed(side))
                    parcel.pistonSpeed =
                        std::max(parcel.pistonSpeed, _moves.speed(cut->owner[side], _layout.centre(cell)));
        if (parcel.pistonSpeed == 0 && was != nullptr)
            parcel.pistonSpeed = was->pace;
        _parcels.push_back(parcel);
        return entry->second;
    }

    /// Finds partners for each parcel that has the flag, among linked neighbours that have not. The paper
    /// takes the one neighbour along the wall's velocity; weighing all by how much room they have gained or
    /// lost is the same for a piston, and right for a slanted wall too. One with no such neighbour, deep in a
    /// closing gap, borrows the partners of the next one out.
    template <class Linked>
    std::map<int, Partners> findPartners(bool Parcel::*flag, Prefer prefer, Linked linked) {
        const auto weightOf = [&](const Parcel& partner) {
            const double growth = partner.target - partner.volume;
            return std::max(0.0, prefer == Prefer::Growing ? growth : -growth) + kLeastPartnerWeight;
        };
        std::vector<int> waiting;
        for (int i = 0; i < int(_parcels.size()); ++i)
            if (_parcels[i].*flag)
                waiting.push_back(i);
        std::map<int, Partners> partners;
        for (bool direct = true, progress = true; progress; direct = false) {
            std::map<int, Partners> found;
            for (const int i : waiting) {
                Partners mine;
                for (int side = 0; side < 6; ++side) {
                    if (!linked(_parcels[i].cell, side))
                        continue;
                    const int j = parcelAt(_parcels[i].cell + stepAcross(side));
                    if (direct && !(_parcels[j].*flag))
                        mine.emplace_back(j, weightOf(_parcels[j]));
                    else if (mine.empty() && partners.contains(j))
                        mine = partners[j];
                }
                double total = 0;
                for (const auto& [j, weight] : mine)
                    total += weight;
                for (auto& [j, weight] : mine)
                    weight /= total;
                if (!mine.empty())
                    found[i] = std::move(mine);
            }
            progress = !found.empty();
            partners.merge(found);
            std::erase_if(waiting, [&](int i) { return partners.contains(i); });
        }
        return partners;
    }

    /// The paper's equation (14). Gas in a sealed pocket that closes altogether has nowhere to go, and is
    /// lost.
    void merge() {
        for (const auto& [i, partners] :
             findPartners(&Parcel::leaves, Prefer::Growing,
                          [&](const Vec3i& cell, int side) { return wasOpen(cell, side); }))
            for (const auto& [j, share] : partners)
                _parcels[j].takeIn(_parcels[i].gas, share * _parcels[i].volume);
        for (Parcel& parcel : _parcels) {
            if (parcel.leaves || parcel.enters) {
                parcel.gas = _gas.atmosphere().conserved(parcel.cell.z());
                parcel.volume = 0;
            }
        }
    }

    /// The paper's equations (12) and (13): old and new voxels share the gas as their new volumes stand.
    /// A sealed pocket that opens from nothing holds still air.
    void split() {
        const auto sources =
            findPartners(&Parcel::enters, Prefer::Shrinking,
                         [&](const Vec3i& cell, int side) { return _walls.isOpen(cell, side); });
        for (const auto& [i, partners] : sources)
            for (const auto& [j, share] : partners)
                _parcels[j].claimed += share * _parcels[i].target;
        const auto fill = [](const Parcel& source) {
            return source.volume / (source.target + source.claimed);
        };
        for (const auto& [i, partners] : sources)
            for (const auto& [j, share] : partners)
                _parcels[i].takeIn(_parcels[j].gas, share * _parcels[i].target * fill(_parcels[j]));
        for (int i = 0; i < int(_parcels.size()); ++i) {
            Parcel& parcel = _parcels[i];
            if (parcel.claimed > 0)
                parcel.volume = parcel.target * fill(parcel);
            else if (parcel.enters && !sources.contains(i))
                parcel.volume = parcel.target;
        }
    }

    void store(const Parcel& parcel) {
        const CutCell* known = _walls.cut(parcel.cell);
        if (parcel.target == 0)
            return _gas.set(parcel.cell, parcel.gas);
        if (known == nullptr && std::abs(parcel.volume - 1) < 1e-3)
            return _gas.set(parcel.cell,
                            parcel.volume == 1 ? parcel.gas : compressed(parcel.gas, parcel.volume));
        _gas.set(parcel.cell, parcel.gas);
        // A voxel whose own walls have not changed keeps the volume that it was relaxing toward.
        const bool asBefore = !parcel.enters && isUnchanged(oldCut(parcel.cell), known);
        const double expected = asBefore ? known->volume - known->excess : parcel.target;
        CutCell& cut = _walls.addCut(parcel.cell);
        cut.volume = float(std::max(parcel.volume, kLeastFill * expected));
        cut.owed = float(std::max(0.0, kLeastFill * expected - parcel.volume));
        cut.excess = cut.volume - float(expected);
        cut.pace = float(std::max(parcel.pistonSpeed, kLeastPistonSpeed));
        _unsettled.insert(_layout.address(parcel.cell).brick);
    }

    const CutCell* oldCut(const Vec3i& cell) const {
        const CellAddress address = _layout.address(cell);
        const WallBrick* old = oldBrick(address.brick);
        return old != nullptr ? old->cut(address.cell) : nullptr;
    }

    /// Whether the voxel has the same walls as before, none of them voxelised anew.
    bool isUnchanged(const CutCell* was, const CutCell* is) const {
        return was != nullptr && is != nullptr && was->owner == is->owner &&
               std::ranges::none_of(is->owner, _moves.hasMoved);
    }

    GasGrid& _gas;
    Walls& _walls;
    const BrickLayout& _layout;
    const Walls::Replaced& _before;
    const WallMoves& _moves;
    std::vector<Parcel> _parcels;
    std::unordered_map<std::int64_t, int> _parcelOf;
    std::set<int> _unsettled;
};

} // namespace

std::set<int> displaceGas(GasGrid& gas, Walls& walls, const Walls::Replaced& before, const WallMoves& moves) {
    return Displacement(gas, walls, before, moves).run();
}

Conserved compressed(const Conserved& gas, double ratio) {
    const double kinetic = kineticEnergy(gas);
    Conserved result = ratio * gas;
    result[kEnergy] = ratio * kinetic + std::pow(ratio, double(kGamma)) * (gas[kEnergy] - kinetic);
    return result;
}

} // namespace brisance
