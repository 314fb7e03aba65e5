#include "core/shot/Morph.h"

#include "core/shot/Registration.h"
#include "core/shot/Sharpening.h"

namespace brisance {
namespace {

/// Travel is found in cells of two voxels, or of four or eight if there would be more cells than this.
constexpr double kMostSketchCells = 1e6;
/// A blast's radius goes as its age to about this power, between Sedov's 0.4 and sound's 1.
constexpr double kYoungBlastExponent = 0.55;
/// A fireball nears its full size by a factor of e in the time that this speed takes to cross its radius,
/// m/s.
constexpr double kSwellingSpeed = 500;

/// Lobes, and the corners of a charge, reach this many times its mean radius.
constexpr double kBlastReach = 2;
/// A blast that has grown by less than this factor is followed as any other gas is.
constexpr double kLeastSwelling = 3;

VoxelGrid latticeAround(const ChannelVolume& a, const ChannelVolume& b) {
    // Room for what swings out between the two.
    const Vec3i margin = Vec3i::Constant(BrickSet::kSide);
    const CellRange both = a.cells().merged(b.cells());
    const CellRange cells = CellRange(both.min() - margin, both.max() + margin).intersection(a.limits);
    const Vec3i first = BrickSet::kSide * BrickSet::brickOf(cells.min());
    const Vec3i size = cells.max() - first + Vec3i::Ones();
    int width = 2;
    while (width < BrickSet::kSide && size.cast<double>().prod() > kMostSketchCells * width * width * width)
        width *= 2;
    return {a.voxel * first.cast<double>(), width * a.voxel,
            ((size + Vec3i::Constant(width - 1)) / width).cwiseMax(2)};
}

Sketch sketchOf(const MorphEnd& end, const MorphKind& kind, const VoxelGrid& lattice, double seconds) {
    const ChannelVolume& volume = end.volume;
    Sketch sketch{{lattice, 0}, {lattice, Float4::Zero()}};
    const int width = int(std::lround(lattice.voxel / volume.voxel));
    const Vec3i first = (lattice.origin / volume.voxel).array().round().cast<int>();
    const float perVoxel = 1 / float(width * width * width);
    tbb::parallel_for(0, volume.set.size(), [&](int b) {
        const Vec3i corner = (BrickSet::kSide * volume.set[b] - first) / width;
        forEachIndex(Vec3i::Zero(), Vec3i::Constant(BrickSet::kSide / width - 1), [&](const Vec3i& block) {
            if (!lattice.contains(corner + block))
                return;
            Float4 sum = Float4::Zero();
            Vec3f velocity = Vec3f::Zero();
            forEachIndex(width * block, width * block + Vec3i::Constant(width - 1), [&](const Vec3i& voxel) {
                sum += volume.bricks[b][BrickSet::placeOf(voxel)];
                if (!end.velocities.empty())
                    velocity += end.velocities[b][VolumeBrick::blockOf(voxel)];
            });
            const MorphKind::Cue cue = kind.cueOf(perVoxel * sum, perVoxel * velocity);
            sketch.feature[corner + block] = cue.feature;
            sketch.travel[corner + block] << float(seconds) * cue.velocity.array(), cue.weight;
        });
    });
    return sketch;
}

/// The same volume, with a ball of the kind's charge at each blast. It only serves as an earlier end.
ChannelVolume withCharges(const ChannelVolume& volume, const std::vector<Detonation>& blasts,
                          const MorphKind& kind) {
    std::vector<Vec3i> places = volume.set.all();
    const auto cellsOf = [&](const Detonation& blast) {
        const Vec3i middle = (blast.centre / volume.voxel).array().floor().cast<int>();
        const Vec3i reach = Vec3i::Constant(int(blast.radius / volume.voxel) + 2);
        return volume.limits.intersection({middle - reach, middle + reach});
    };
    for (const Detonation& blast : blasts)
        forEachIndex(BrickSet::brickOf(cellsOf(blast).min()), BrickSet::brickOf(cellsOf(blast).max()),
                     [&](const Vec3i& brick) {
                         if (volume.set.find(brick) == BrickSet::kAbsent &&
                             std::find(places.begin() + volume.set.size(), places.end(), brick) ==
                                 places.end())
                             places.push_back(brick);
                     });
    ChannelVolume charged{volume.voxel, volume.limits, BrickSet(places), volume.bricks};
    ChannelVolume::Values empty;
    empty.fill(Float4::Zero());
    charged.bricks.resize(places.size(), empty);
    for (const Detonation& blast : blasts) {
        forEachIndex(cellsOf(blast).min(), cellsOf(blast).max(), [&](const Vec3i& cell) {
            const double distance =
                (cell.cast<double>() + Vec3::Constant(0.5) - blast.centre / volume.voxel).norm();
            const auto cover =
                float(std::clamp(std::max(1.0, blast.radius / volume.voxel) + 0.5 - distance, 0.0, 1.0));
            Float4& value =
                charged.bricks[charged.set.find(BrickSet::brickOf(cell))][BrickSet::placeOf(cell)];
            value += cover * (kind.inCharge - value);
        });
    }
    return charged;
}

/// How far a young blast has come, by some time between two frames.
struct Swelling {
    float share;  ///< Of its way.
    float weight; ///< Of the later frame.
};

/// It is fastest at first. Its densities
/// fall as a power of its radius, so their logarithms are blended by that of the radius.
Swelling swellingOf(double firstRadius, double lastRadius, double share, double seconds) {
    const double growth = lastRadius / firstRadius;
    const double byPower =
        std::pow(std::lerp(1.0, std::pow(growth, 1 / kYoungBlastExponent), share), kYoungBlastExponent);
    const double folds = seconds * kSwellingSpeed / lastRadius;
    const double grown =
        std::max(byPower, std::lerp(1.0, growth, std::expm1(-share * folds) / std::expm1(-folds)));
    return {float((grown - 1) / (growth - 1)), float(std::log(grown) / std::log(growth))};
}

/// A young blast's gas has outrun its own velocity, and has nothing to be matched with. It is taken to have
/// swollen evenly from its charge. Returns the first and last radius of the one that has grown most, if any
/// has.
std::optional<std::pair<double, double>> swellFromCharges(Sketch& earlier, Sketch& later,
                                                          const std::vector<Detonation>& blasts) {
    const VoxelGrid& grid = later.travel.grid();
    const auto forEachCell = [&](const auto& visit) {
        forEachIndex(Vec3i::Zero(), grid.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
            const auto nearest = std::ranges::min_element(blasts, {}, [&](const Detonation& blast) {
                return (grid.centre(cell) - blast.centre).squaredNorm();
            });
            visit(cell, std::size_t(nearest - blasts.begin()), Vec3(grid.centre(cell) - nearest->centre));
        });
    };
    // For each blast and end, its cells' squared distances and their number.
    std::vector<Eigen::Array22d> moments(blasts.size(), Eigen::Array22d::Zero());
    forEachCell([&](const Vec3i& cell, std::size_t blast, const Vec3& arm) {
        const bool wasThere = std::abs(earlier.feature[cell]) > 1;
        const bool isCharge = wasThere && arm.norm() < kBlastReach * blasts[blast].radius + grid.voxel;
        const Eigen::Array2d moment(arm.squaredNorm(), 1);
        moments[blast].col(0) += isCharge ? moment : Eigen::Array2d::Zero();
        if (isCharge || (!wasThere && std::abs(later.feature[cell]) > 1))
            moments[blast].col(1) += moment;
    });
    std::vector<std::pair<double, double>> radii;
    radii.reserve(blasts.size());
    for (const Eigen::Array22d& moment : moments) {
        // Of even balls with those moments.
        const Eigen::Array2d both = (moment.row(0) / moment.row(1).max(1) / 0.6).sqrt().max(grid.voxel / 2);
        radii.emplace_back(both[0], both[1]);
    }
    const auto growthOf = [](const std::pair<double, double>& pair) { return pair.second / pair.first; };
    forEachCell([&](const Vec3i& cell, std::size_t blast, const Vec3& arm) {
        if (arm.norm() > kBlastReach * radii[blast].second || growthOf(radii[blast]) < kLeastSwelling)
            return;
        later.travel[cell].head<3>() = ((1 - 1 / growthOf(radii[blast])) * arm).cast<float>();
        earlier.travel[cell].setZero();
    });
    const auto most = std::ranges::max(radii, {}, growthOf);
    return growthOf(most) < kLeastSwelling ? std::nullopt : std::optional(most);
}

/// Those that go off in the interval, or as it begins, with their centres from `origin`.
std::vector<Detonation> youngBlasts(const Interval& interval, const Vec3& origin) {
    std::vector<Detonation> blasts;
    for (const Detonation& blast : interval.later.contents().particles.detonations)
        if (blast.time >= interval.start() - 1e-6 * (interval.end() - interval.start()))
            blasts.push_back({blast.centre - origin, blast.radius, blast.time});
    return blasts;
}

} // namespace

ChannelVolume morphed(const MorphEnd& earlier, const MorphEnd& later, const MorphKind& kind,
                      const Interval& interval, const Vec3& origin, const EndWalls& walls) {
    if (earlier.volume.set.empty() && later.volume.set.empty())
        return earlier.volume;
    const VoxelGrid lattice = latticeAround(earlier.volume, later.volume);
    const double length = interval.end() - interval.start();
    Sketch before = sketchOf(earlier, kind, lattice, length);
    std::vector<Detonation> blasts = youngBlasts(interval, origin);

    // Up to a new blast, the earlier frame goes on alone. The blend starts from there.
    std::optional<ChannelVolume> drifted;
    const double start = interval.hasNewBlast() ? interval.nextBlast() : interval.start();
    if (interval.hasNewBlast()) {
        const double seconds = std::min(interval.time, start) - interval.start();
        const auto share = float(seconds / length);
        const std::array alone{CarriedEnd{earlier.volume, walls.earlier, share, seconds, 1}};
        drifted = carried(alone, travelAhead(before, share), kind.faint);
        if (interval.time < start)
            return std::move(*drifted);
        std::vector<Detonation> charges = blasts;
        std::erase_if(charges, [&](const Detonation& blast) {
            return blast.time < start || blast.time > interval.time;
        });
        MorphEnd charged{withCharges(*drifted, charges, kind)};
        before = {sketchOf(charged, kind, lattice, 0).feature, {lattice, Float4::Zero()}};
        drifted = std::move(charged.volume);
    }

    Sketch after = sketchOf(later, kind, lattice, interval.end() - start);
    fitTravel(before, after, 1);
    fitTravel(after, before, -1);
    auto share = float((interval.time - start) / (interval.end() - start));
    float weight = share;
    // Older smoke keeps its even pace.
    if (const auto radii = blasts.empty() ? std::nullopt : swellFromCharges(before, after, blasts);
        radii && blasts.size() == interval.later.contents().particles.detonations.size()) {
        const Swelling swelling = swellingOf(radii->first, radii->second, share, interval.end() - start);
        std::tie(share, weight) = std::tie(swelling.share, swelling.weight);
    }
    const std::array ends{
        CarriedEnd{drifted ? *drifted : earlier.volume, walls.earlier, share,
                   interval.time - interval.start(), 1 - weight},
        CarriedEnd{later.volume, walls.later, share - 1, interval.time - interval.end(), weight}};
    ChannelVolume blend = carried(ends, travelBetween(before, after, share), kind.faint, kind.sayOf);
    if (blasts.empty())
        restoreSharpness(blend, earlier.volume, later.volume, share);
    return blend;
}

} // namespace brisance
