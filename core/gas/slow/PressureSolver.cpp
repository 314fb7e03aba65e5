#include "core/gas/slow/PressureSolver.h"

#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/gas/slow/PressureSolver.cpp"
#include <hwy/foreach_target.h>

#include "core/gas/Lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {
namespace {

using Level = PressureSolver::Level;
using Index = Lattice::Index;

/// Two Jacobi sweeps with these weights are the Chebyshev polynomial that best damps the high frequencies,
/// which a coarser level cannot represent.
constexpr std::array kJacobiWeights{0.57F, 1.68F};

/// A level's equations, a vector of voxels at a time.
class Stencil {
public:
    explicit Stencil(const Level& level)
        : _d(level.compliance), _k(level.conductance), _stride(level.lattice.stride) {}

    HWY_INLINE V ifSolved(Index i, V value) const { return hn::IfThenElseZero(load(_d + i) > zero(), value); }
    HWY_INLINE V diagonal(Index i) const {
        V sum = load(_d + i);
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis)
            sum = sum + (load(_k[axis] + i) + load(_k[axis] + i + _stride[axis]));
        return sum;
    }
    HWY_INLINE V product(const float* x, Index i) const {
        const V own = load(x + i);
        V sum = load(_d + i) * own;
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            const Index step = _stride[axis];
            sum = sum + (load(_k[axis] + i) * (own - load(x + i - step)) +
                         load(_k[axis] + i + step) * (own - load(x + i + step)));
        }
        return sum;
    }

private:
    const float* _d;
    std::array<float*, 3> _k;
    std::array<Index, 3> _stride;
};

/// Adds up, in a fixed order, what visit(i) returns for each vector of voxels.
template <class Visit>
double sumOver(const Lattice& lattice, const Visit& visit) {
    std::vector<double> sums(lattice.cells.z());
    lattice.forEachPlane([&](int z, Index first, Index end) HWY_ATTR {
        const Visit own = visit; // A copy that no store can alias.
        V sum = zero();
        for (Index i = first; i < end; i += kWidth)
            sum = sum + own(i);
        sums[z] = hn::GetLane(hn::SumOfLanes(Tag(), sum));
    });
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

/// One weighted Jacobi sweep. Returns the dot product of the result and the source.
double jacobiSweep(const Level& level, const float* from, float* to, float weight) {
    return sumOver(level.lattice, [=, equations = Stencil(level), b = level.source](Index i) HWY_ATTR {
        const V source = load(b + i);
        const V x = equations.ifSolved(
            i, load(from + i) + all(weight) * (source - equations.product(from, i)) / equations.diagonal(i));
        store(x, to + i);
        return x * source;
    });
}

/// The first sweep, from zero.
HWY_INLINE V firstSweep(const Stencil& equations, Index i, V source) {
    return equations.ifSolved(i, all(kJacobiWeights[0]) * source / equations.diagonal(i));
}

/// Restriction: each coarse voxel takes the sum of value(i) over its eight fine ones.
template <class Value>
void restrictSum(const Lattice& fine, const Lattice& coarse, float* sums, const Value& value) {
    coarse.forEachPlane([&](int z, Index, Index) HWY_ATTR {
        const Value own = value;
        std::vector<float> row(fine.stride[1]);
        for (int y = 0; y < coarse.cells.y(); ++y) {
            const Index first = fine.at(0, 2 * y, 2 * z);
            for (int x = 0; x < fine.cells.x(); x += kWidth) {
                const Index i = first + x;
                store((own(i) + own(i + fine.stride[1])) +
                          (own(i + fine.stride[2]) + own(i + fine.stride[1] + fine.stride[2])),
                      &row[x]);
            }
            float* to = sums + coarse.at(0, y, z);
            for (Index x = 0, count = coarse.cells.x(); x < count; ++x)
                to[x] = row[2 * x] + row[2 * x + 1];
        }
    });
}

/// Piecewise-constant prolongation of the coarse level's correction.
void prolongateAndAdd(const Level& coarse, const Level& fine) {
    const Stencil equations(fine);
    fine.lattice.forEachPlane([&](int z, Index, Index) HWY_ATTR {
        std::vector<float> row(fine.lattice.stride[1]);
        for (int y = 0; y < fine.lattice.cells.y(); ++y) {
            const float* from = coarse.solution + coarse.lattice.at(0, y / 2, z / 2);
            for (Index x = 0, count = y % 2 == 0 ? coarse.lattice.cells.x() : 0; x < count; ++x)
                row[2 * x] = row[2 * x + 1] = from[x];
            const Index first = fine.lattice.at(0, y, z);
            for (int x = 0; x < fine.lattice.cells.x(); x += kWidth)
                store(equations.ifSolved(first + x, load(fine.solution + first + x) + load(&row[x])),
                      fine.solution + first + x);
        }
    });
}

/// A coarse face conducts as its fine ones do together, over twice the distance. At a side of the domain the
/// distance is to the finest level's ghost, which stays where it is.
void coarsen(const Level& fine, const Level& coarse, int depth) {
    restrictSum(fine.lattice, coarse.lattice, coarse.compliance,
                [d = fine.compliance](Index i) HWY_ATTR { return load(d + i); });
    const float atSide = (std::ldexp(1.0F, depth) + 1) / (std::ldexp(2.0F, depth) + 1);
    const Vec3i cells = coarse.lattice.cells;
    coarse.lattice.forEachPlane(
        [&](int z, Index, Index) HWY_ATTR {
            std::vector<float> row(fine.lattice.stride[1]);
            for (int axis = 0; axis < 3; ++axis) {
                const Index u = fine.lattice.stride[(axis + 1) % 3];
                const Index v = fine.lattice.stride[(axis + 2) % 3];
                const Vec3i last = cells - Vec3i::Ones() + Vec3i::Unit(axis);
                for (int y = 0; z <= last.z() && y <= last.y(); ++y) {
                    const float* from = fine.conductance[axis] +
                                        fine.lattice.at(Vec3i(0, 2 * y, 2 * z).cwiseMin(fine.lattice.cells));
                    for (int x = 0; x <= fine.lattice.cells.x(); x += kWidth)
                        store(load(from + x) + load(from + x + u) + load(from + x + v) +
                                  load(from + x + u + v),
                              &row[x]);
                    const int along = Vec3i(1, y, z)[axis];
                    const float weight = axis > 0 && (along == 0 || along == cells[axis]) ? atSide : 0.5F;
                    float* to = coarse.conductance[axis] + coarse.lattice.at(0, y, z);
                    for (Index x = 0; x < cells.x(); ++x)
                        to[x] = weight * row[2 * x];
                    if (axis == 0) {
                        to[0] = atSide * row[0];
                        to[cells.x()] = atSide * row[fine.lattice.cells.x()];
                    }
                }
            }
        },
        1);
}

/// Two Jacobi sweeps before the coarse correction and two after, in reverse order, so that it is symmetric.
/// The level's scratch field must hold the first sweep's result. Returns the dot product of the solution and
/// the source.
double vCycle(const std::deque<Level>& levels, std::size_t depth) {
    const Level& level = levels[depth];
    jacobiSweep(level, level.scratch, level.solution, kJacobiWeights[1]);
    if (depth + 1 < levels.size()) {
        const Level& coarse = levels[depth + 1];
        restrictSum(level.lattice, coarse.lattice, coarse.source,
                    [equations = Stencil(level), b = level.source, x = level.solution](Index i)
                        HWY_ATTR { return equations.ifSolved(i, load(b + i) - equations.product(x, i)); });
        sumOver(coarse.lattice,
                [equations = Stencil(coarse), b = coarse.source, x = coarse.scratch](Index i) HWY_ATTR {
                    store(firstSweep(equations, i, load(b + i)), x + i);
                    return zero();
                });
        vCycle(levels, depth + 1);
        prolongateAndAdd(coarse, level);
    }
    jacobiSweep(level, level.solution, level.scratch, kJacobiWeights[1]);
    return jacobiSweep(level, level.scratch, level.solution, kJacobiWeights[0]);
}

} // namespace

/// Preconditioned conjugate gradients, with z = M⁻¹r from a V-cycle and ρ = r·z.
/// Returns the iterations taken, and whether they met the tolerance.
std::pair<int, bool> solveOnTarget(const std::deque<Level>& levels, float* solution, float* direction,
                                   float tolerance, int mostIterations) {
    for (std::size_t depth = 0; depth + 1 < levels.size(); ++depth)
        coarsen(levels[depth], levels[depth + 1], int(depth));
    const Level& top = levels.front();
    const Stencil equations(top);
    float* const residual = top.source;
    // The scratch field holds each of these in turn.
    float* const firstIterate = top.scratch;
    float* const matrixTimesDirection = top.scratch;
    const auto startCycle = [=](Index i, V r) HWY_ATTR {
        store(firstSweep(equations, i, r), firstIterate + i);
        // Counts the voxels that are out. One that is not a number spoils the count, which ends the solve.
        return hn::IfThenElseZero(hn::Abs(r) > all(tolerance), all(1)) + zero() * r;
    };
    double unsolved = sumOver(top.lattice, [=](Index i) HWY_ATTR {
        store(zero(), solution + i);
        return startCycle(i, load(residual + i));
    });

    int iteration = 0;
    for (double lastRho = 0; unsolved > 0 && iteration < mostIterations; ++iteration) {
        const double rho = vCycle(levels, 0);
        const auto beta = float(iteration > 0 ? rho / lastRho : 0);
        lastRho = rho;
        sumOver(top.lattice, [=, z = top.solution](Index i) HWY_ATTR {
            store(beta == 0 ? load(z + i) : load(z + i) + all(beta) * load(direction + i), direction + i);
            return zero();
        });
        const auto alpha = float(rho / sumOver(top.lattice, [=](Index i) HWY_ATTR {
                                     const V change = equations.ifSolved(i, equations.product(direction, i));
                                     store(change, matrixTimesDirection + i);
                                     return change * load(direction + i);
                                 }));
        unsolved = sumOver(top.lattice, [=](Index i) HWY_ATTR {
            const V r = load(residual + i) - all(alpha) * load(matrixTimesDirection + i);
            store(load(solution + i) + all(alpha) * load(direction + i), solution + i);
            store(r, residual + i);
            return startCycle(i, r);
        });
    }
    return {iteration, unsolved == 0};
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brisance {

HWY_EXPORT(solveOnTarget);

PressureSolver::Level::Level(const Vec3i& cells)
    : lattice(cells), pool(lattice, 7), compliance(pool.take()),
      conductance{pool.take(), pool.take(), pool.take()}, source(pool.take()), solution(pool.take()),
      scratch(pool.take()) {}

PressureSolver::PressureSolver(const Vec3i& cells, int mostIterations)
    : _pool(Lattice(cells), 2), _solution(_pool.take()), _direction(_pool.take()),
      _mostIterations(mostIterations) {
    _levels.emplace_back(cells);
    while (_levels.back().lattice.cells.maxCoeff() > 1)
        _levels.emplace_back(Vec3i((_levels.back().lattice.cells + Vec3i::Ones()) / 2));
}

int PressureSolver::solve(float tolerance) {
    const auto [iterations, converged] =
        HWY_DYNAMIC_DISPATCH(solveOnTarget)(_levels, _solution, _direction, tolerance, _mostIterations);
    _converged = converged;
    return iterations;
}

} // namespace brisance
#endif
