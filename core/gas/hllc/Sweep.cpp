#include "core/gas/hllc/Sweep.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/gas/hllc/Sweep.cpp"
#include <hwy/foreach_target.h>

#include "core/gas/hllc/FirePencils-inl.h"
#include "core/gas/hllc/Scouting-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {
namespace {

template <class Row>
HWY_INLINE void loadTransposed(const Row* rows, int field, int lane, V (&vectors)[kWidth]) {
#pragma GCC unroll 16
    for (int i = 0; i < kWidth; ++i)
        vectors[i] = load(rows[i].field[field] + lane);
    deinterleave(vectors);
}

template <class Row>
HWY_INLINE void storeSquare(const V (&vectors)[kWidth], Row* rows, int field, int lane) {
#pragma GCC unroll 16
    for (int i = 0; i < kWidth; ++i)
        store(vectors[i], rows[i].field[field] + lane);
}

/// Swaps X and Y of one plane of a brick, in place.
template <class Row>
void transposePlane(Row* rows) {
    for (int field = 0; field < int(std::size(rows->field)); ++field) {
        for (int a = 0; a < kLanes; a += kWidth) {
            V upper[kWidth];
            V lower[kWidth];
            loadTransposed(rows + a, field, a, upper);
            storeSquare(upper, rows + a, field, a);
            for (int b = a + kWidth; b < kLanes; b += kWidth) {
                loadTransposed(rows + a, field, b, upper);
                loadTransposed(rows + b, field, a, lower);
                storeSquare(upper, rows + b, field, a);
                storeSquare(lower, rows + a, field, b);
            }
        }
    }
}

/// Lists as many of the slice's rows as fit, and returns how many.
int listRows(const GasGrid& gas, Slice slice, std::vector<const GasRow*>& rows) {
    if (slice.run == nullptr)
        return 0;
    const int axis = slice.run->axis;
    const int bricks = std::min(slice.run->brickCount, int(rows.size()) / kBrickSize[axis]);
    const GasRow** listed = rows.data();
    for (int b = 0; b < bricks; ++b) {
        const Brick& brick = *gas.brick(gas.layout().indexOf(slice.run->firstBrick + b * Vec3i::Unit(axis)));
        for (int i = 0; i < kBrickSize[axis]; ++i)
            *listed++ = &brick.rows[slice.rowInBrick(i)];
    }
    return bricks * kBrickSize[axis];
}

template <int Axis, bool Stratified>
float advanceLanes(const PencilLine& line, int lanes, bool hasWalls) {
    float fastest = 0;
    for (int lane = 0; lane < lanes; lane += kWidth)
        fastest = std::max(fastest, hasWalls ? Pencils<Axis, Stratified, true>(line, lane).advance()
                                             : Pencils<Axis, Stratified, false>(line, lane).advance());
    return fastest;
}

/// One slice's sweep. Rows are counted along the run.
template <int Axis>
class SliceSweep {
public:
    SliceSweep(GasGrid& gas, Slice slice, const SweepSettings& settings, SweepBuffers& buffers)
        : _gas(gas), _slice(slice), _settings(settings), _buffers(buffers),
          _origin(slice.run->firstBrick.cwiseProduct(BrickLayout::brickSize()) +
                  slice.offset * Vec3i::Unit(Axis == 2 ? 1 : 2)),
          _end(std::min(slice.run->brickCount * kSize, gas.layout().cells[Axis] - _origin[Axis])) {}

    float run(const Walls& walls, Slice next) {
        listSlice(walls);
        if (_settings.stillThreshold > 0)
            trimStillEnds();
        if (_begin >= _end)
            return 0;
        const WallRow** const listed = wallRows();
        listed[_begin - 2] = listed[_begin - 1] = listed[_end] = listed[_end + 1] = nullptr;
        const bool hasWalls = std::any_of(listed + _begin, listed + _end, std::identity());
        const bool hasFire = _gas.burns() && listFire();
        PencilLine line{
            &_gas,
            &_buffers.rows[_begin],
            _buffers.ahead.data(),
            listRows(_gas, next, _buffers.ahead),
            listed + _begin,
            _end - _begin,
            _origin[Axis] + _begin,
            _origin.z(),
            _settings.dtOverVoxel,
            false,
            _settings.mostSubsteps,
            {{_gas.boundaryVelocity(2 * Axis, _origin), _gas.boundaryVelocity(2 * Axis + 1, _origin)}},
            {hasFire ? _buffers.passages.data() : nullptr}};
        transposeAlongX(hasFire);
        const float fastest = advanceInSubsteps(line, hasWalls);
        transposeAlongX(hasFire);
        return fastest;
    }

private:
    static constexpr int kSize = kBrickSize[Axis];
    /// The rows that a disturbance can reach in a sweep.
    static constexpr int kMargin = 2;

    int brickIndex(int b) const {
        return _gas.layout().indexOf(_slice.run->firstBrick + b * Vec3i::Unit(Axis));
    }
    const WallRow** wallRows() const { return _buffers.walls.data() + 2; }

    void listSlice(const Walls& walls) {
        const std::size_t capacity = std::size_t(_slice.run->brickCount) * kSize + 4;
        if (_buffers.rows.size() < capacity) {
            _buffers.rows.resize(capacity);
            _buffers.ahead.resize(capacity);
            _buffers.walls.resize(capacity);
            _buffers.fire.resize(capacity);
            _buffers.passages.resize(capacity);
        }
        for (int b = 0; b < _slice.run->brickCount; ++b) {
            GasRow* const rows = _gas.brick(brickIndex(b))->rows;
            const WallBrick* brickWalls = walls.brick(brickIndex(b));
            GasRow** const listed = &_buffers.rows[b * kSize];
            const WallRow** const listedWalls = wallRows() + b * kSize;
            for (int i = 0; i < kSize; ++i) {
                listed[i] = &rows[_slice.rowInBrick(i)];
                listedWalls[i] =
                    brickWalls != nullptr ? brickWalls->row(Axis, _slice.rowInBrick(i)) : nullptr;
            }
        }
    }

    /// Pruning, a row at a time: still air stays still, and the ghosts of a line stand for it.
    void trimStillEnds() {
        const Stillness stillness(_gas.atmosphere(), _settings.stillThreshold);
        const int count = _end;
        const auto isStirred = [&](int high) {
            return _origin[Axis] + high * count == high * _gas.layout().cells[Axis] &&
                   stillness.stirs(_gas.boundaryVelocity(2 * Axis + high, _origin));
        };
        const auto placesIn = [&](int b) HWY_ATTR {
            return stillness.disturbedPlaces<Axis>(_buffers.rows[b * kSize],
                                                   _settings.wallsAreFixed ? nullptr : wallRows() + b * kSize,
                                                   _origin.z() + (Axis == 2 ? b * kSize : 0));
        };
        constexpr int none = -1;
        int first = isStirred(0) ? 0 : none;
        int last = isStirred(1) ? count - 1 : none;
        for (int b = 0; first == none && b < _slice.run->brickCount; ++b)
            if (const unsigned places = placesIn(b); places != 0)
                first = b * kSize + std::countr_zero(places);
        for (int b = _slice.run->brickCount - 1; first != none && last == none && b >= 0; --b)
            if (const unsigned places = placesIn(b); places != 0)
                last = b * kSize + int(std::bit_width(places)) - 1;
        if (first == none && last == none) {
            _end = 0;
            return;
        }
        _begin = std::max(0, (first == none ? last : first) - kMargin);
        _end = std::min(count, std::max(first, last) + kMargin + 1);
    }

    /// Lists the rows of fire. Returns false if there is nothing in them to carry.
    bool listFire() {
        V most = zero();
        for (int b = _begin / kSize; b * kSize < _end; ++b) {
            FireRow* const rows = _gas.fire(brickIndex(b))->rows;
            for (int i = 0; i < kSize; ++i) {
                FireRow& row = rows[_slice.rowInBrick(i)];
                _buffers.fire[b * kSize + i] = &row;
                for (int lane = 0; lane < kLanes; lane += kWidth)
                    most = hn::Max(most, load(row.field[kFuel] + lane) + load(row.field[kSpentAir] + lane));
            }
        }
        return any(most > zero());
    }

    void transposeAlongX(bool hasFire) const {
        for (int first = _begin / kSize * kSize; Axis == 0 && first < _end; first += kSize) {
            transposePlane(_buffers.rows[first]);
            if (hasFire)
                transposePlane(_buffers.fire[first]);
        }
    }

    /// A sweep's pencils share nothing, so each slice may take as many substeps as its own gas needs, and
    /// all is still conserved.
    float advanceInSubsteps(PencilLine& line, bool hasWalls) const {
        constexpr int laneAxis = Axis == 0 ? 1 : 0;
        const int lanes = std::min(kLanes, _gas.layout().cells[laneAxis] - _origin[laneAxis]);
        const int substeps = _settings.mostSubsteps > 1 ? substepsFor<Axis>(line) : 1;
        line.dtOverVoxel /= float(substeps);
        float fastest = 0;
        for (int substep = 0; substep < substeps; ++substep) {
            if (substep > 0 && hasWalls && !_settings.wallsAreFixed)
                moveWalls(line.dtOverVoxel);
            line.isLastSweep = _settings.lastAxis == Axis && substep == substeps - 1;
            fastest = Axis == 2 && _gas.atmosphere().air().gravity > 0
                          ? advanceLanes<Axis, Axis == 2>(line, lanes, hasWalls)
                          : advanceLanes<Axis, false>(line, lanes, hasWalls);
            for (int lane = 0; line.massFluxes != nullptr && lane < lanes; lane += kWidth)
                for (int field = 0; field < kFireFieldCount; ++field)
                    advectAlongPencils(line, &_buffers.fire[_begin], field, lane);
            line.aheadCount = 0;
        }
        return fastest;
    }

    /// Gives the cut voxels the volumes that a substep has left them.
    void moveWalls(float lambda) const {
        _buffers.movedWalls.resize(_buffers.walls.size());
        for (int i = _begin; i < _end; ++i) {
            const WallRow*& listed = wallRows()[i];
            if (listed == nullptr)
                continue;
            WallRow& moved = _buffers.movedWalls[i] = *listed;
            for (int lane = 0; lane < kLanes; ++lane)
                moved.volume[lane] +=
                    lambda * moved.section[lane] * (moved.speed[1][lane] - moved.speed[0][lane]);
            listed = &moved;
        }
    }

    GasGrid& _gas;
    const Slice _slice;
    const SweepSettings& _settings;
    SweepBuffers& _buffers;
    const Vec3i _origin; ///< The first lane of the run's first row.
    int _begin = 0;      ///< Of the rows to be advanced.
    int _end;
};

template <int Axis>
float sweepAlong(GasGrid& gas, const Walls& walls, Slice slice, Slice next, const SweepSettings& settings,
                 SweepBuffers& buffers) {
    return SliceSweep<Axis>(gas, slice, settings, buffers).run(walls, next);
}

} // namespace

float sweepSliceOnTarget(GasGrid& gas, const Walls& walls, Slice slice, Slice next,
                         const SweepSettings& settings, SweepBuffers& buffers) {
    const auto sweep = slice.run->axis == 0   ? sweepAlong<0>
                       : slice.run->axis == 1 ? sweepAlong<1>
                                              : sweepAlong<2>;
    return sweep(gas, walls, slice, next, settings, buffers);
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brisance {

HWY_EXPORT(sweepSliceOnTarget);

float sweepSlice(GasGrid& gas, const Walls& walls, Slice slice, Slice next, const SweepSettings& settings,
                 SweepBuffers& buffers) {
    return HWY_DYNAMIC_DISPATCH(sweepSliceOnTarget)(gas, walls, slice, next, settings, buffers);
}

} // namespace brisance
#endif
