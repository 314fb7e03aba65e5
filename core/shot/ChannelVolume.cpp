#include "core/shot/ChannelVolume.h"

namespace brisance {
namespace {

constexpr int kBrickSide = BrickSet::kSide;
/// Lanczos's filter reads this many voxels to each side of a point. The solver's smoke has much detail of two
/// or three voxels, and with a cubic the error of a frame in between was a tenth greater.
constexpr int kFilterReach = 3;
constexpr int kFilterTaps = 2 * kFilterReach;
/// Its weights are tabled for this many steps across a voxel.
constexpr int kFilterPhases = 256;

const auto kFilterWeights = [] {
    std::array<Eigen::Array<float, kFilterTaps, 1>, kFilterPhases + 1> table;
    const auto sinc = [](double x) { return x == 0 ? 1 : std::sin(kPi * x) / (kPi * x); };
    for (int phase = 0; phase <= kFilterPhases; ++phase) {
        for (int tap = 0; tap < kFilterTaps; ++tap) {
            const double x = tap - kFilterReach + 1 - double(phase) / kFilterPhases;
            table[phase][tap] = float(sinc(x) * sinc(x / kFilterReach));
        }
        table[phase] /= table[phase].sum();
    }
    return table;
}();

/// It is kept within the values of the nearest eight voxels, so that no edge rings. `at` is in the window's
/// voxels.
EIGEN_ALWAYS_INLINE Float4 sharpSample(const Field3<Float4>& window, const Vec3f& at) {
    const Vec3i& cells = window.grid().cells;
    Vec3i first;
    std::array<const float*, 3> weights;
    for (int axis = 0; axis < 3; ++axis) {
        const float inside = std::clamp(at[axis], float(kFilterReach - 1), float(cells[axis] - kFilterReach));
        const int below = std::min(int(inside), cells[axis] - kFilterReach - 1);
        first[axis] = below - kFilterReach + 1;
        weights[axis] =
            kFilterWeights[(std::size_t(2 * (inside - float(below)) * kFilterPhases) + 1) / 2].data();
    }
    const std::ptrdiff_t row = cells.x();
    const std::ptrdiff_t plane = row * cells.y();
    const Float4* corner = &window[first];
    const Float4* inner = corner + (kFilterReach - 1) * (1 + row + plane);
    Float4 least = inner[0].min(inner[1]);
    Float4 most = inner[0].max(inner[1]);
    for (const std::ptrdiff_t offset : {row, plane, row + plane}) {
        least = least.min(inner[offset].min(inner[offset + 1]));
        most = most.max(inner[offset].max(inner[offset + 1]));
    }
    if ((most - least).maxCoeff() == 0)
        return least;
    Float4 sum = Float4::Zero();
    for (int z = 0; z < kFilterTaps; ++z) {
        Float4 inPlane = Float4::Zero();
#pragma GCC unroll 8
        for (int y = 0; y < kFilterTaps; ++y) {
            const Float4* line = corner + z * plane + y * row;
            Float4 inRow = Float4::Zero();
#pragma GCC unroll 8
            for (int x = 0; x < kFilterTaps; ++x)
                inRow += weights[0][x] * line[x];
            inPlane += weights[1][y] * inRow;
        }
        sum += weights[2][z] * inPlane;
    }
    return sum.max(least).min(most);
}

/// The voxels that samples within a box of metres read.
CellRange cellsRead(const Eigen::AlignedBox3f& box, const ChannelVolume& volume) {
    const auto cellBelow = [&](const Vec3f& point) -> Vec3i {
        const Vec3i cell = (point.array() / float(volume.voxel) - 0.5F).floor().cast<int>();
        return cell.cwiseMax(volume.limits.min()).cwiseMin(volume.limits.max());
    };
    return {cellBelow(box.min()) - Vec3i::Constant(kFilterReach - 1),
            cellBelow(box.max()) + Vec3i::Constant(kFilterReach)};
}

/// One brick of the result.
class CarriedBrick {
public:
    CarriedBrick(const Vec3i& brick, double voxel, const Field3<Float4>& travel) : _voxel(float(voxel)) {
        for (int i = 0; i < BrickSet::kVoxels; ++i) {
            _places[i] = _voxel * ((kBrickSide * brick + BrickSet::offsetOf(i)).cast<float>().array() + 0.5F);
            _travels[i] = travel.at(_places[i]).head<3>();
        }
    }

    ChannelVolume::Values from(const CarriedEnd& end) const {
        ChannelVolume::Values values;
        values.fill(Float4::Zero());
        Eigen::AlignedBox3f sources;
        for (int i = 0; i < BrickSet::kVoxels; ++i)
            sources.extend(_places[i] - end.share * _travels[i]);
        const Eigen::AlignedBox3f swept = sources.merged({_places.front(), _places.back()});
        const Vec3 reach = Vec3::Constant(kFilterReach * _voxel);
        const auto nearWalls = [&](const Eigen::AlignedBox3f& box) {
            return end.barriers.mayTouch(
                Box(box.min().cast<double>() - reach, box.max().cast<double>() + reach));
        };
        const bool isWalled = nearWalls(swept);
        const Field3<Float4> window = end.volume.window(cellsRead(isWalled ? swept : sources, end.volume));
        if (window.empty())
            return values;
        const Vec3f firstCentre = window.grid().centre(Vec3i::Zero()).cast<float>();
        for (int i = 0; i < BrickSet::kVoxels; ++i) {
            const Vec3f source = _places[i] - end.share * _travels[i];
            Float4& value = values[i] = sharpSample(window, (source - firstCentre) / _voxel);
            if (isWalled && !value.isZero(0) && nearWalls(Eigen::AlignedBox3f(source).extend(_places[i])))
                value = besideWalls(end, window, _places[i], source, value);
        }
        return values;
    }

private:
    /// Only what is on the place's own side. That is `sharp` if no wall is in the way.
    static Float4 besideWalls(const CarriedEnd& end, const Field3<Float4>& window, const Vec3f& place,
                              const Vec3f& source, const Float4& sharp) {
        const Barriers& walls = end.barriers;
        const Vec3 reached =
            walls.stopShort(walls.carriedBack(place.cast<double>(), end.seconds), source.cast<double>());
        const Float4 seen = walls.sample(window, reached.cast<float>()).value_or(Float4::Zero());
        return seen.isApprox(window.at(source), 1e-4F) ? sharp : seen;
    }

    float _voxel;
    std::array<Vec3f, BrickSet::kVoxels> _places;
    std::array<Vec3f, BrickSet::kVoxels> _travels;
};

/// Whether any end has a brick near where this one comes from, going by its corners, edges and middle.
bool mayReceive(const Vec3i& brick, std::span<const CarriedEnd> ends, const Field3<Float4>& travel) {
    const auto side = float(kBrickSide * ends.front().volume.voxel);
    std::vector<Eigen::AlignedBox3f> sources(ends.size());
    forEachIndex(2 * brick, 2 * brick + Vec3i::Constant(2), [&](const Vec3i& half) {
        const Vec3f place = side / 2 * half.cast<float>();
        const Vec3f moved = travel.at(place).head<3>();
        for (std::size_t i = 0; i < ends.size(); ++i)
            sources[i].extend(place - ends[i].share * moved);
    });
    bool any = false;
    for (std::size_t i = 0; i < ends.size() && !any; ++i) {
        const ChannelVolume& volume = ends[i].volume;
        const CellRange cells = cellsRead(sources[i], volume).intersection(volume.cells());
        if (!cells.isEmpty())
            forEachIndex(BrickSet::brickOf(cells.min()), BrickSet::brickOf(cells.max()),
                         [&](const Vec3i& near) { any = any || volume.set.find(near) != BrickSet::kAbsent; });
    }
    return any;
}

} // namespace

CellRange ChannelVolume::cells() const {
    if (set.empty())
        return {};
    return {kBrickSide * set.bounds().min(),
            kBrickSide * set.bounds().max() + Vec3i::Constant(kBrickSide - 1)};
}

std::vector<std::size_t> ChannelVolume::keepSeen(std::vector<Vec3i> places, const Float4& faint) {
    std::vector<std::size_t> kept;
    for (std::size_t b = 0; b < places.size(); ++b) {
        if (std::ranges::none_of(bricks[b],
                                 [&](const Float4& value) { return (value.abs() >= faint).any(); }))
            continue;
        places[kept.size()] = places[b];
        bricks[kept.size()] = bricks[b];
        kept.push_back(b);
    }
    places.resize(kept.size());
    bricks.resize(kept.size());
    set = BrickSet(std::move(places));
    return kept;
}

Field3<Float4> ChannelVolume::window(const CellRange& range) const {
    const CellRange within = range.intersection(limits);
    const CellRange held = within.intersection(cells());
    Field3<Float4> dense;
    if (held.isEmpty())
        return dense;
    forEachIndex(BrickSet::brickOf(held.min()), BrickSet::brickOf(held.max()), [&](const Vec3i& brick) {
        const int index = set.find(brick);
        if (index == BrickSet::kAbsent)
            return;
        if (dense.empty())
            dense = {{voxel * range.min().cast<double>(), voxel, range.sizes() + Vec3i::Ones()},
                     Float4::Zero()};
        const Vec3i first = held.min().cwiseMax(kBrickSide * brick);
        const Vec3i last = held.max().cwiseMin(kBrickSide * brick + Vec3i::Constant(kBrickSide - 1));
        forEachIndex(first, {first.x(), last.y(), last.z()}, [&](const Vec3i& row) {
            std::copy_n(&bricks[index][BrickSet::placeOf(row)], last.x() - first.x() + 1,
                        &dense[row - range.min()]);
        });
    });
    if (!dense.empty() && !limits.contains(range))
        forEachIndex(range.min(), range.max(), [&](const Vec3i& cell) {
            dense[cell - range.min()] =
                dense[cell.cwiseMax(within.min()).cwiseMin(within.max()) - range.min()];
        });
    return dense;
}

ChannelVolume carried(std::span<const CarriedEnd> ends, const Field3<Float4>& travel, const Float4& faint,
                      Float4 (*sayOf)(const Float4&)) {
    ChannelVolume result{ends.front().volume.voxel, ends.front().volume.limits};
    const Box box = travel.grid().bounds();
    const CellRange cells =
        result.limits.intersection({(box.min() / result.voxel).array().round().cast<int>(),
                                    (box.max() / result.voxel).array().round().cast<int>() - 1});
    if (travel.empty() || cells.isEmpty())
        return result;
    const Vec3i first = BrickSet::brickOf(cells.min());
    Field3<std::uint8_t> receives({Vec3::Zero(), 1, BrickSet::brickOf(cells.max()) - first + Vec3i::Ones()},
                                  0);
    receives.forEach(
        [&](const Vec3i& at, std::uint8_t& may) { may = mayReceive(first + at, ends, travel) ? 1 : 0; });
    std::vector<Vec3i> places;
    forEachIndex(Vec3i::Zero(), receives.grid().cells - Vec3i::Ones(), [&](const Vec3i& at) {
        if (receives[at] != 0)
            places.emplace_back(first + at);
    });

    result.bricks.resize(places.size());
    tbb::parallel_for(std::size_t(0), places.size(), [&](std::size_t b) {
        ChannelVolume::Values& sums = result.bricks[b];
        sums.fill(Float4::Zero());
        const CarriedBrick brick(places[b], result.voxel, travel);
        ChannelVolume::Values weights = sums;
        for (const CarriedEnd& end : ends) {
            const ChannelVolume::Values values = brick.from(end);
            for (int i = 0; i < BrickSet::kVoxels; ++i) {
                const Float4 weight = end.weight * (sayOf != nullptr ? sayOf(values[i]) : Float4::Ones());
                sums[i] += weight * values[i];
                weights[i] += weight;
            }
        }
        for (int i = 0; i < BrickSet::kVoxels; ++i)
            sums[i] /= weights[i];
    });
    result.keepSeen(std::move(places), faint);
    return result;
}

} // namespace brisance
