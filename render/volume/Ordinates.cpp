#include "render/volume/Ordinates.h"

#include "core/gas/Simd.h"

#include <tbb/parallel_for.h>

#include <utility>

namespace brisance {
namespace {

/// Lebedev's 26-point rule, for steps along one, two and three axes.
constexpr std::array kLebedevWeights{1 / 21.0F, 4 / 105.0F, 9 / 280.0F};
constexpr std::array kStepLengths{1.0F, std::numbers::sqrt2_v<float>, std::numbers::sqrt3_v<float>};
/// Scattering stops once an order adds less than this share, or after this many.
constexpr double kNegligibleOrder = 2e-3;
constexpr int kMostOrders = 200;
/// The two lattices take turns, as in multigrid, until the coarse one adds less than this share.
constexpr double kSmallCorrection = 0.15;
constexpr int kMostCycles = 4;
constexpr std::size_t kCellsPerTask = 1024;

template <class Work>
void forEachCellRun(std::size_t begin, std::size_t end, const Work& work) {
    tbb::parallel_for(tbb::blocked_range(begin, end, kCellsPerTask), [&](const auto& run) {
        const FlushDenormals flush;
        for (std::size_t i = run.begin(); i < run.end(); ++i)
            work(i);
    });
}

/// What a cell sends on along a unit of optical depth: `mean` times 1 + tilt · direction.
struct CellSource {
    Radiance mean;
    Eigen::Array4f tilt;
};

/// The lines of one ordinate through a lattice. A line is named by where it would cross the first plane.
/// Level ones are named within their own plane.
struct OrdinateLines {
    OrdinateLines() = default;
    OrdinateLines(const Vec3i& size, int ordinate) {
        const auto [dx, dy, dz] = ordinateStep(ordinate);
        if (dz != 0) {
            const int width = size.x() + std::abs(dx) * size.z();
            count = width * (size.y() + std::abs(dy) * size.z());
            strides = {1, width, -dz * (dx + dy * width)};
            start = size.z() * (int(dx * dz > 0) + width * int(dy * dz > 0));
        } else {
            count = size.x() + size.y();
            strides = {std::abs(dy), dy == 0 ? 1 : -dx * dy, 0};
            start = dx * dy > 0 ? size.y() : 0;
        }
    }

    EIGEN_ALWAYS_INLINE int through(const SmokeLattice::Cell& cell) const {
        return start + cell.at[0] * strides[0] + cell.at[1] * strides[1] + cell.at[2] * strides[2];
    }

    int count = 0;
    std::array<int, 3> strides{};
    int start = 0;
};

/// The radiance now on each line of some ordinates.
template <int First, int Count>
class Beams {
public:
    void reset(const Vec3i& size, const Surroundings& surroundings) {
        for (int i = 0; i < Count; ++i) {
            _lines[i] = OrdinateLines(size, First + i);
            _radiance[i].assign(_lines[i].count, surroundings[First + i]);
        }
    }

    /// Puts out the beams that come to the cell along the ordinates whose bits are set.
    void stop(const SmokeLattice::Cell& cell, std::uint32_t ordinates) {
        for (int i = 0; i < Count; ++i)
            if ((ordinates >> (First + i) & 1) != 0)
                _radiance[i][_lines[i].through(cell)].setZero();
    }

    /// Carries each beam across the cell by the step characteristic, which conserves energy.
    void cross(const SmokeLattice::Cell& cell, const CellSource& source, Moments& sum) {
        const Eigen::Array4f depth =
            cell.depth * Eigen::Array4f(kStepLengths[0], kStepLengths[1], kStepLengths[2], 0);
        // e^τ = 1 + τ q, to the fourth order.
        const Eigen::Array4f q = 1 + depth * (1 / 2.0F + depth * (1 / 6.0F + depth * (1 / 24.0F)));
        const Eigen::Array4f leaving = (1 + depth * q).inverse();
        const Eigen::Array4f within = q * leaving;
        Moments own = sum;
        [&]<int... I>(std::integer_sequence<int, I...>) {
            (crossOne<I>(cell, source, leaving, within, own), ...);
        }(std::make_integer_sequence<int, Count>());
        sum = own;
    }

private:
    template <int I>
    EIGEN_ALWAYS_INLINE void crossOne(const SmokeLattice::Cell& cell, const CellSource& source,
                                      const Eigen::Array4f& leaving, const Eigen::Array4f& within,
                                      Moments& sum) {
        constexpr std::array step = ordinateStep(First + I);
        constexpr int kind = square(step[0]) + square(step[1]) + square(step[2]) - 1;
        constexpr float unit = 1 / kStepLengths[kind];
        float lean = 0;
        if constexpr (step[0] != 0)
            lean = step[0] * source.tilt[0];
        if constexpr (step[1] != 0)
            lean += step[1] * source.tilt[1];
        if constexpr (step[2] != 0)
            lean += step[2] * source.tilt[2];
        Radiance& beam = _radiance[I][_lines[I].through(cell)];
        const Radiance sent = (1 + unit * lean) * source.mean;
        const Radiance excess = beam - sent;
        const Radiance mean = kLebedevWeights[kind] * (sent + within[kind] * excess);
        beam = sent + leaving[kind] * excess;
        sum.mean += mean;
        sum.flux += mean[3] * Eigen::Array4f(unit * step[0], unit * step[1], unit * step[2], 0);
    }

    std::array<OrdinateLines, Count> _lines;
    std::array<std::vector<Radiance>, Count> _radiance;
};

Surroundings darkness() {
    Surroundings dark;
    dark.fill(Radiance::Zero());
    return dark;
}

/// One flight of the light. No two cells of a plane share a slanting line, and no two planes a level one, so
/// the sums have the same order for any number of threads.
LightField transport(const SmokeLattice& lattice, const HugeVector<CellSource>& sources,
                     const Surroundings& surroundings) {
    LightField light(lattice.cells.size());
    const CellSource dark{Radiance::Zero(), Eigen::Array4f::Zero()};
    // The light from outside has no sources, and is shaded by its caller.
    const bool walled = !sources.empty() && !lattice.hidden.empty();
    const auto cross = [&](auto& beams, std::size_t i) {
        if (walled && lattice.hidden[i] != 0)
            beams.stop(lattice.cells[i], lattice.hidden[i]);
        beams.cross(lattice.cells[i], sources.empty() ? dark : sources[i], light[i]);
    };
    const std::vector<std::size_t>& starts = lattice.planeStarts;
    tbb::parallel_for(0, lattice.size.z(), [&](int z) {
        const FlushDenormals flush;
        Beams<13, 4> forward;
        Beams<9, 4> backward;
        forward.reset(lattice.size, surroundings);
        backward.reset(lattice.size, surroundings);
        for (std::size_t i = starts[z]; i < starts[z + 1]; ++i) {
            light[i] = Moments::none();
            cross(forward, i);
        }
        for (std::size_t i = starts[z + 1]; i-- > starts[z];)
            cross(backward, i);
    });
    const auto sweep = [&](auto beams, bool upward) {
        beams.reset(lattice.size, surroundings);
        for (int plane = 0; plane < lattice.size.z(); ++plane) {
            const int z = upward ? plane : lattice.size.z() - 1 - plane;
            forEachCellRun(starts[z], starts[z + 1], [&](std::size_t i) { cross(beams, i); });
        }
    };
    sweep(Beams<17, 9>(), true);
    sweep(Beams<0, 9>(), false);
    return light;
}

LightField scatteredOnce(const SmokeLattice& lattice, const LightField& light) {
    HugeVector<CellSource> sources(light.size());
    forEachCellRun(0, light.size(), [&](std::size_t i) {
        // A correction may be negative, and then leans the other way.
        const float sign = light[i].mean[3] < 0 ? -1 : 1;
        sources[i] = {lattice.cells[i].albedo * light[i].mean,
                      tiltOf({sign * light[i].mean, sign * light[i].flux}, lattice.anisotropy)};
    });
    return transport(lattice, sources, darkness());
}

void addLight(LightField& sum, const LightField& more) {
    forEachCellRun(0, sum.size(), [&](std::size_t i) { sum[i] += more[i]; });
}

/// The power that the cells stop, in arbitrary units.
double stoppedPower(const SmokeLattice& lattice, const LightField& light) {
    double sum = 0;
    for (std::size_t i = 0; i < light.size(); ++i)
        sum += lattice.cells[i].depth * std::abs(light[i].mean[3]);
    return sum;
}

/// A lattice half as fine, with the light of another restricted to it.
struct CoarseLevel {
    SmokeLattice lattice;
    LightField light;
    HugeVector<std::uint32_t> parents; ///< Of the fine cells.
};

CoarseLevel restricted(const SmokeLattice& fine, const LightField& light) {
    CoarseLevel coarse{{(fine.size + Vec3i::Ones()) / 2, {}, {0}, fine.anisotropy}, {}, {}};
    SmokeLattice& lattice = coarse.lattice;
    coarse.parents.resize(fine.cells.size());
    constexpr int absent = -1;
    Eigen::ArrayXXi plane(lattice.size.x(), lattice.size.y());
    for (int z = 0; z < lattice.size.z(); ++z) {
        const std::size_t begin = fine.planeStarts[2 * z];
        const std::size_t end = fine.planeStarts[std::min(2 * z + 2, fine.size.z())];
        const auto parentOf = [&](std::size_t i) -> int& {
            return plane(fine.cells[i].at[0] / 2, fine.cells[i].at[1] / 2);
        };
        plane.setConstant(absent);
        for (std::size_t i = begin; i < end; ++i)
            parentOf(i) = 0;
        forEachIndex({0, 0, z}, {lattice.size.x() - 1, lattice.size.y() - 1, z}, [&](const Vec3i& at) {
            if (plane(at.x(), at.y()) == absent)
                return;
            plane(at.x(), at.y()) = int(lattice.cells.size());
            lattice.cells.insert(lattice.cells.end(), 1, {Radiance::Zero(), {at.x(), at.y(), z}, 0});
            coarse.light.insert(coarse.light.end(), 1, Moments::none());
        });
        for (std::size_t i = begin; i < end; ++i) {
            const std::uint32_t parent = coarse.parents[i] = parentOf(i);
            const float depth = fine.cells[i].depth;
            lattice.cells[parent].depth += depth;
            lattice.cells[parent].albedo += depth * fine.cells[i].albedo;
            coarse.light[parent] += {depth * light[i].mean, depth * light[i].flux};
        }
        lattice.planeStarts.push_back(lattice.cells.size());
    }
    if (!fine.middles.empty()) {
        HugeVector<Vec3f> middles(lattice.cells.size(), Vec3f::Zero());
        for (std::size_t i = 0; i < fine.cells.size(); ++i)
            middles[coarse.parents[i]] +=
                fine.cells[i].depth / lattice.cells[coarse.parents[i]].depth * fine.middles[i];
        setBarriers(lattice, fine.barriers, std::move(middles));
    }
    forEachCellRun(0, lattice.cells.size(), [&](std::size_t i) {
        SmokeLattice::Cell& cell = lattice.cells[i];
        cell.albedo /= cell.depth;
        coarse.light[i] = {coarse.light[i].mean / cell.depth, coarse.light[i].flux / cell.depth};
        cell.depth /= 4; // The mean of eight, across twice the width.
    });
    return coarse;
}

/// The sum of all orders of scattering. `scale` is the power against which one is negligible.
LightField allOrders(const SmokeLattice& lattice, LightField order, double scale) {
    LightField sum(order.size(), Moments::none());
    for (int count = 0; count < kMostOrders; ++count) {
        const double before = stoppedPower(lattice, order);
        order = scatteredOnce(lattice, order);
        addLight(sum, order);
        const double power = stoppedPower(lattice, order);
        // The orders still to come form about a geometric series.
        if (power * power <= kNegligibleOrder * scale * (before - power))
            break;
        scale += power;
    }
    return sum;
}

} // namespace

void setBarriers(SmokeLattice& lattice, const Barriers& barriers, HugeVector<Vec3f> middles) {
    // The later half of the ordinates meet the cells in their order, and the rest go back along the same
    // lines.
    constexpr int half = kOrdinateCount / 2;
    constexpr auto none = std::numeric_limits<std::size_t>::max();
    std::array<std::vector<std::pair<std::size_t, std::size_t>>, half> parted;
    tbb::parallel_for(0, half, [&](int k) {
        const OrdinateLines lines(lattice.size, half + k);
        std::vector<std::size_t> latest(lines.count, none);
        for (int z = 0; z < lattice.size.z(); ++z) {
            if (ordinateStep(half + k)[2] == 0)
                std::ranges::fill(latest, none);
            for (std::size_t i = lattice.planeStarts[z]; i < lattice.planeStarts[z + 1]; ++i) {
                const std::size_t before = std::exchange(latest[lines.through(lattice.cells[i])], i);
                if (before != none &&
                    barriers.hides(middles[before].cast<double>(), middles[i].cast<double>()))
                    parted[k].emplace_back(before, i);
            }
        }
    });
    lattice.hidden.assign(lattice.cells.size(), 0);
    for (int k = 0; k < half; ++k) {
        for (const auto& [before, after] : parted[k]) {
            lattice.hidden[after] |= 1U << (half + k);
            lattice.hidden[before] |= 1U << (half - 1 - k);
        }
    }
    lattice.barriers = barriers;
    lattice.middles = std::move(middles);
}

LightField lightFromOutside(const SmokeLattice& lattice, const Surroundings& surroundings) {
    return transport(lattice, {}, surroundings);
}

LightField lightFromWithin(const SmokeLattice& lattice, const HugeVector<Radiance>& emission) {
    HugeVector<CellSource> sources(emission.size());
    forEachCellRun(0, emission.size(), [&](std::size_t i) {
        sources[i] = {emission[i], Eigen::Array4f::Zero()};
    });
    return transport(lattice, sources, darkness());
}

LightField scatteredLight(const SmokeLattice& lattice, const LightField& direct, int fineOrders) {
    LightField sum(direct.size(), Moments::none());
    LightField order = direct;
    for (int count = 0; count < fineOrders; ++count) {
        order = scatteredOnce(lattice, order);
        addLight(sum, order);
    }
    // A coarse cell's depth stands for four times the cross-section.
    const double scale = (stoppedPower(lattice, direct) + stoppedPower(lattice, sum)) / 4;
    for (int cycle = 0; cycle < (fineOrders > 0 ? kMostCycles : 1); ++cycle) {
        CoarseLevel coarse = restricted(lattice, order);
        const LightField rest = allOrders(coarse.lattice, std::move(coarse.light), scale);
        // One more flight on the fine lattice gives all the later orders again, without the coarse one's
        // blocks.
        forEachCellRun(0, order.size(), [&](std::size_t i) { order[i] += rest[coarse.parents[i]]; });
        order = scatteredOnce(lattice, order);
        addLight(sum, order);
        if (stoppedPower(coarse.lattice, rest) < kSmallCorrection * scale)
            break;
        // What the coarse lattice missed is still to be scattered. It may be negative.
        forEachCellRun(0, order.size(), [&](std::size_t i) {
            const Moments& counted = rest[coarse.parents[i]];
            order[i] += {-counted.mean, -counted.flux};
        });
    }
    return sum;
}

} // namespace brisance
