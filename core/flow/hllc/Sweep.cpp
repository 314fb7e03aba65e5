#include "core/flow/hllc/Sweep.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/flow/hllc/Sweep.cpp"
#include <hwy/foreach_target.h>

#include "core/flow/hllc/FirePencils-inl.h"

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

/// Lists the slice's rows of fire. Returns false if there is nothing in them to carry.
bool listFire(GasGrid& gas, Slice slice, SweepBuffers& buffers) {
    const int axis = slice.run->axis;
    V most = zero();
    buffers.fire.clear();
    for (int b = 0; b < slice.run->brickCount; ++b) {
        FireBrick& brick = *gas.fire(gas.layout().indexOf(slice.run->firstBrick + b * Vec3i::Unit(axis)));
        for (int i = 0; i < kBrickSize[axis]; ++i) {
            FireRow& row = brick.rows[slice.rowInBrick(i)];
            buffers.fire.push_back(&row);
            for (int lane = 0; lane < kLanes; lane += kWidth)
                most = hn::Max(most, load(row.field[kFuel] + lane) + load(row.field[kSpentAir] + lane));
        }
    }
    buffers.massFluxes.resize(std::max(buffers.massFluxes.size(), buffers.fire.size() + 1));
    return any(most > zero());
}

void carryFire(const PencilLine& line, int axis, int lanes, const std::vector<FireRow*>& rows) {
    for (std::size_t first = 0; axis == 0 && first < rows.size(); first += kLanes)
        transposePlane(rows[first]);
    for (int lane = 0; lane < lanes; lane += kWidth)
        for (int field = 0; field < kFireFieldCount; ++field)
            advectAlongPencils(line, rows.data(), field, lane);
    for (std::size_t first = 0; axis == 0 && first < rows.size(); first += kLanes)
        transposePlane(rows[first]);
}

template <int Axis, bool Stratified>
float advanceLanes(const PencilLine& line, int lanes, bool hasWalls) {
    float fastest = 0;
    for (int lane = 0; lane < lanes; lane += kWidth)
        fastest = std::max(fastest, hasWalls ? Pencils<Axis, Stratified, true>(line, lane).advance()
                                             : Pencils<Axis, Stratified, false>(line, lane).advance());
    return fastest;
}

template <int Axis>
float sweepAlong(GasGrid& gas, const Walls& walls, Slice slice, Slice next, const SweepSettings& settings,
                 SweepBuffers& buffers) {
    constexpr int size = kBrickSize[Axis];
    const Run& run = *slice.run;
    const BrickLayout& layout = gas.layout();
    const Vec3i origin = run.firstBrick.cwiseProduct(BrickLayout::brickSize());
    const int count = std::min(run.brickCount * size, layout.cells[Axis] - origin[Axis]);
    const int firstRow = slice.rowInBrick(0);
    const auto brickIndex = [&](int b) { return layout.indexOf(run.firstBrick + b * Vec3i::Unit(Axis)); };

    const std::size_t capacity = std::size_t(run.brickCount) * size + 4;
    if (buffers.rows.size() < capacity) {
        buffers.rows.resize(capacity);
        buffers.ahead.resize(capacity);
        buffers.walls.resize(capacity);
    }
    const WallRow** wallRows = buffers.walls.data() + 2;
    bool hasWalls = false;
    for (int b = 0; b < run.brickCount; ++b) {
        GasRow* rows = gas.brick(brickIndex(b))->rows + firstRow;
        const WallBrick* brickWalls = walls.brick(brickIndex(b));
        if constexpr (Axis == 0)
            transposePlane(rows);
        constexpr int stride = Axis == 2 ? kLanes : 1;
        for (int i = 0; i < size; ++i) {
            buffers.rows[b * size + i] = &rows[std::ptrdiff_t(i) * stride];
            wallRows[b * size + i] =
                brickWalls != nullptr ? brickWalls->row(Axis, firstRow + i * stride) : nullptr;
            hasWalls = hasWalls || wallRows[b * size + i] != nullptr;
        }
    }
    wallRows[count] = wallRows[count + 1] = nullptr;

    const Vec3i firstLane = origin + slice.offset * Vec3i::Unit(Axis == 2 ? 1 : 2);
    const PencilLine line{
        &gas,
        buffers.rows.data(),
        buffers.ahead.data(),
        listRows(gas, next, buffers.ahead),
        wallRows,
        count,
        origin[Axis],
        origin.z() + slice.offset,
        settings.dtOverVoxel,
        settings.lastAxis == Axis,
        {gas.boundaryVelocity(2 * Axis, firstLane), gas.boundaryVelocity(2 * Axis + 1, firstLane)},
        gas.burns() && listFire(gas, slice, buffers) ? buffers.massFluxes.data() : nullptr};
    constexpr int laneAxis = Axis == 0 ? 1 : 0;
    const int lanes = std::min(kLanes, layout.cells[laneAxis] - origin[laneAxis]);
    const float fastest = Axis == 2 && gas.atmosphere().air().gravity > 0
                              ? advanceLanes<Axis, Axis == 2>(line, lanes, hasWalls)
                              : advanceLanes<Axis, false>(line, lanes, hasWalls);
    if (line.massFluxes != nullptr)
        carryFire(line, Axis, lanes, buffers.fire);
    for (int b = run.brickCount - 1; Axis == 0 && b >= 0; --b)
        transposePlane(buffers.rows[b * size]);
    return fastest;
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
