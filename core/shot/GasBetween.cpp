#include "core/shot/GasBetween.h"

#include <bitset>
#include <tbb/parallel_invoke.h>

namespace brisance {
namespace {

// Matter is two densities, the heat above the air's, and the flame.
/// A density above this, in kg/m³, is carried and blended as its logarithm. A charge's falls as a power of
/// time.
constexpr float kDenseKnee = 1;
/// Each of these counts as a step of about 1 in the feature: kg/m³, and K.
constexpr float kThinSmoke = 0.02F;
constexpr float kFlameHeat = 400;
const Float4 kFaintMatter(1e-4F, 1e-4F, 0.5F, 1e-3F);

// Waves are the velocity, and the logarithm of the pressure over the still air's.
/// A wave this weak is about a step of 1 in the feature.
constexpr float kWeakWave = 0.02F;
const Float4 kFaintWaves(1e-3F, 1e-3F, 1e-3F, 1e-6F);
/// Gas is taken for a sound wave if its pressure and its speed are within this factor of one's.
constexpr float kSoundLikeness = 5;

float packedDensity(float density) {
    return density > kDenseKnee ? kDenseKnee * (1 + std::log(density / kDenseKnee)) : density;
}

float unpackedDensity(float packed) {
    return packed > kDenseKnee ? kDenseKnee * std::exp(packed / kDenseKnee - 1) : std::max(0.0F, packed);
}

/// The temperature's ratio in an adiabatic change whose pressure ratio has that logarithm.
float adiabaticHeating(float logPressure) {
    return logPressure == 0 ? 1 : std::exp((kGamma - 1) / kGamma * logPressure);
}

MorphKind matterKind() {
    const auto cueOf = [](const Float4& mean, const Vec3f& velocity) -> MorphKind::Cue {
        const float feature =
            std::log1p((mean[0] + mean[1]) / kThinSmoke) + std::log1p(std::abs(mean[2]) / kFlameHeat);
        return {feature, velocity, feature};
    };
    // Clear air has little say in the heat, or fire that only one frame has would fade in as dark smoke.
    const auto sayOf = [](const Float4& held) -> Float4 {
        const float smoke = held[0] + held[1];
        return {1, 1, (smoke + kFaintMatter[0]) / (smoke + kThinSmoke), 1};
    };
    // A charge's gas, at some tens of atmospheres.
    return {cueOf, kFaintMatter, {packedDensity(30), 0, 800, 0}, sayOf};
}

MorphKind waveKind(float soundSpeed, const Vec3f& wind) {
    const auto cueOf = [=](const Float4& mean, const Vec3f& velocity) -> MorphKind::Cue {
        const Vec3f flow = velocity - wind;
        const float compression = mean[3] / kGamma;
        const float mach = flow.norm() / soundSpeed;
        MorphKind::Cue cue{std::asinh(mean[3] / kWeakWave), velocity, std::hypot(compression, mach)};
        // A wave runs the way that it pushes, or against the way that it pulls, at the speed that Rankine and
        // Hugoniot give.
        if (kSoundLikeness * std::abs(compression) > mach && kSoundLikeness * mach > std::abs(compression))
            cue.velocity = wind + std::copysign(soundSpeed, compression) *
                                      std::sqrt(1 + (kGamma + 1) / (2 * kGamma) * std::expm1(mean[3])) *
                                      flow.normalized();
        return cue;
    };
    return {cueOf, kFaintWaves, {0, 0, 0, 4}};
}

using BlockVelocities = std::array<Vec3f, VolumeBrick::kVelocities>;

void dropFaintBricks(MorphEnd& end, std::vector<Vec3i> places, const Float4& faint) {
    const std::vector<std::size_t> kept = end.volume.keepSeen(std::move(places), faint);
    for (std::size_t b = 0; b < kept.size(); ++b)
        end.velocities[b] = end.velocities[kept[b]];
}

/// A frame of the bake, on the voxels of a layout that holds it.
struct GasEnd {
    static constexpr int kParts = kBrickCells / BrickSet::kVoxels;

    GasEnd(const Frame& frame, const BrickLayout& common)
        : shift(((frame.layout().origin - common.origin) / common.voxel).array().round().cast<int>()),
          matter{{common.voxel, common.allCells()}}, waves(matter) {
        const BrickLayout& layout = frame.layout();
        const std::size_t count = kParts * frame.storedBricks().size();
        std::vector<Vec3i> places(count);
        solids.resize(count);
        for (MorphEnd* end : {&matter, &waves}) {
            end->volume.bricks.resize(count);
            end->velocities.resize(count);
        }
        tbb::parallel_for(std::size_t(0), frame.storedBricks().size(), [&](std::size_t b) {
            FrameBrick brick;
            frame.read(frame.storedBricks()[b], brick);
            for (int part = 0; part < kParts; ++part) {
                const Vec3i first = layout.firstCell(frame.storedBricks()[b]) +
                                    BrickSet::kSide * Vec3i(part % 2, part / 2, 0);
                places[kParts * b + part] = BrickSet::brickOf(first + shift);
                read(frame, brick, first, kParts * b + part);
            }
        });
        all = BrickSet(places);
        dropFaintBricks(matter, places, kFaintMatter);
        dropFaintBricks(waves, places, kFaintWaves);
    }

    void read(const Frame& frame, const FrameBrick& brick, const Vec3i& first, std::size_t index) {
        const auto airTemperature = float(frame.atmosphere().air().temperature);
        const int corner = frame.layout().address(first).cell;
        BlockVelocities& velocities = matter.velocities[index];
        velocities.fill(Vec3f::Zero());
        for (int place = 0; place < BrickSet::kVoxels; ++place) {
            const Vec3i at = BrickSet::offsetOf(place);
            const int i = corner + at.x() + kLanes * (at.y() + kLanes * at.z());
            Float4& carriedMatter = matter.volume.bricks[index][place] = Float4::Zero();
            Float4& wave = waves.volume.bricks[index][place] = Float4::Zero();
            solids[index][place] = brick.isSolid(i);
            if (brick.isSolid(i))
                continue;
            const float logPressure =
                std::log(brick.pressure[i] / frame.atmosphere().at(first.z() + at.z()).pressure);
            wave = {brick.velocity[0][i], brick.velocity[1][i], brick.velocity[2][i], logPressure};
            // The heat that a wave brings goes with the wave.
            carriedMatter = {
                packedDensity(brick.productShare[i] * brick.density[i]), packedDensity(brick.smoke[i]),
                brick.temperature(i) / adiabaticHeating(logPressure) - airTemperature, brick.flame[i]};
            velocities[VolumeBrick::blockOf(at)] += wave.head<3>().matrix() / 8;
        }
        waves.velocities[index] = velocities;
    }

    bool isSolid(const Vec3i& cell) const {
        const int index = all.find(BrickSet::brickOf(cell));
        return index != BrickSet::kAbsent && solids[index][BrickSet::placeOf(cell)];
    }

    Vec3i shift; ///< A growing domain moves its box by whole bricks.
    MorphEnd matter;
    MorphEnd waves;
    BrickSet all;
    std::vector<std::bitset<BrickSet::kVoxels>> solids; ///< In that set's order.
};

Float4 valueIn(const ChannelVolume& volume, const Vec3i& cell) {
    const int index = volume.set.find(BrickSet::brickOf(cell));
    return index == BrickSet::kAbsent ? Float4::Zero() : volume.bricks[index][BrickSet::placeOf(cell)];
}

EndWalls measuredFrom(const EndWalls& walls, const Vec3& origin) {
    return {walls.earlier.measuredFrom(origin), walls.later.measuredFrom(origin)};
}

MorphEnd refinedEnd(const SparseVolume& refined, const CellRange& limits) {
    MorphEnd end{{refined.voxel, limits, refined.set}};
    end.volume.bricks.resize(refined.bricks.size());
    end.velocities.resize(refined.bricks.size());
    tbb::parallel_for(0, refined.set.size(), [&](int b) {
        const VolumeBrick& brick = refined.bricks[b];
        for (int i = 0; i < BrickSet::kVoxels; ++i)
            end.volume.bricks[b][i] = {packedDensity(brick.smoke[i]), packedDensity(brick.dust[i]),
                                       brick.temperature[i] - refined.airTemperature, brick.flame[i]};
        for (int i = 0; i < VolumeBrick::kVelocities; ++i)
            end.velocities[b][i] = {brick.velocity[0][i], brick.velocity[1][i], brick.velocity[2][i]};
    });
    return end;
}

/// The ends' own at that brick, blended. One that lacks it has no say, and if both do, their neighbours have.
BlockVelocities velocitiesBetween(const MorphEnd& earlier, const MorphEnd& later, const Vec3i& brick,
                                  float share) {
    BlockVelocities sum;
    sum.fill(Vec3f::Zero());
    float total = 0;
    for (int reach = 0; reach <= 1 && total == 0; ++reach) {
        forEachIndex(brick - Vec3i::Constant(reach), brick + Vec3i::Constant(reach), [&](const Vec3i& near) {
            for (const auto& [end, weight] : {std::pair(&earlier, 1 - share), {&later, share}}) {
                const int index = end->volume.set.find(near);
                for (int i = 0; index != BrickSet::kAbsent && i < VolumeBrick::kVelocities; ++i)
                    sum[i] += weight * end->velocities[index][i];
                total += index != BrickSet::kAbsent ? weight : 0;
            }
        });
    }
    for (Vec3f& velocity : sum)
        velocity /= std::max(total, std::numeric_limits<float>::min());
    return sum;
}

} // namespace

GasBetween gasBetween(const Interval& interval, const EndWalls& worldWalls, const Vec3& wind) {
    const BrickLayout& own = interval.earlier.layout();
    const Box box = own.bounds().merged(interval.later.layout().bounds());
    const BrickLayout layout({box.min(), own.voxel, (box.sizes() / own.voxel).array().round().cast<int>()});
    const EndWalls walls = measuredFrom(worldWalls, layout.origin);
    const GasEnd earlier(interval.earlier, layout);
    const GasEnd later(interval.later, layout);
    const Atmosphere air(interval.earlier.atmosphere().air(), layout);
    ChannelVolume matter;
    ChannelVolume waves;
    tbb::parallel_invoke(
        [&] { matter = morphed(earlier.matter, later.matter, matterKind(), interval, layout.origin, walls); },
        [&] {
            waves = morphed(earlier.waves, later.waves, waveKind(float(air.soundSpeed()), wind.cast<float>()),
                            interval, layout.origin, walls);
        });

    GasBetween gas{layout, {}, {}};
    for (const BrickSet* set : std::array<const BrickSet*, 3>{&matter.set, &waves.set, &earlier.all})
        for (const Vec3i& brick : set->all())
            if (layout.contains(BrickSet::kSide * brick))
                gas.bricks.push_back(layout.address(BrickSet::kSide * brick).brick);
    std::ranges::sort(gas.bricks);
    gas.bricks.erase(std::ranges::unique(gas.bricks).begin(), gas.bricks.end());
    gas.values.resize(gas.bricks.size());
    const auto isSolid = [&](const Vec3i& cell) {
        const bool was = earlier.isSolid(cell);
        if (was == later.isSolid(cell) || walls.earlier.empty())
            return was;
        return walls.earlier.encloses(
            walls.earlier.carriedBack(layout.centre(cell) - layout.origin, interval.time - interval.start()));
    };
    tbb::parallel_for(std::size_t(0), gas.bricks.size(), [&](std::size_t b) {
        FrameBrick& brick = gas.values[b];
        const Vec3i first = layout.firstCell(gas.bricks[b]);
        for (int i = 0; i < kBrickCells; ++i) {
            const Vec3i cell = first + BrickLayout::offsetOf(i);
            const bool solid = isSolid(cell);
            const bool isGas = !solid && layout.contains(cell);
            const Float4 held = isGas ? valueIn(matter, cell) : Float4::Zero();
            const Float4 wave = isGas ? valueIn(waves, cell) : Float4::Zero();
            const float temperature = (float(air.air().temperature) + held[2]) * adiabaticHeating(wave[3]);
            brick.pressure[i] = air.at(cell.z()).pressure * std::exp(wave[3]);
            brick.density[i] = brick.pressure[i] / (kGasConstant * temperature);
            for (int axis = 0; axis < 3; ++axis)
                brick.velocity[axis][i] = wave[axis];
            brick.productShare[i] = solid ? -1 : std::min(1.0F, unpackedDensity(held[0]) / brick.density[i]);
            brick.smoke[i] = unpackedDensity(held[1]);
            brick.flame[i] = held[3];
        }
    });
    return gas;
}

SparseVolume refinedBetween(const Interval& interval, const EndWalls& walls, const Boundaries& boundaries) {
    SparseVolume result;
    std::array<MorphEnd, 2> ends;
    for (const Frame* frame : {&interval.earlier, &interval.later}) {
        const std::shared_ptr<const SparseVolume> refined = frame->refined();
        result = {refined->origin, refined->voxel, refined->airTemperature, {}, {}};
        // Trails may leave by a free side.
        constexpr int far = 1 << 28;
        CellRange limits(Vec3i::Constant(-far), Vec3i::Constant(far));
        const Box box = frame->layout().bounds();
        for (int side = 0; side < 6; ++side)
            if (const int axis = side / 2; boundaries[side] == Boundary::Hard)
                (side % 2 == 0 ? limits.min() : limits.max())[axis] =
                    int(std::lround(((side % 2 == 0 ? box.min() : box.max())[axis] - result.origin[axis]) /
                                    result.voxel)) -
                    side % 2;
        ends[frame == &interval.later ? 1 : 0] = refinedEnd(*refined, limits);
    }
    ChannelVolume matter =
        morphed(ends[0], ends[1], matterKind(), interval, result.origin, measuredFrom(walls, result.origin));
    for (MorphEnd& end : ends)
        end.volume.bricks = {};

    result.set = std::move(matter.set);
    result.bricks.resize(matter.bricks.size());
    const bool isAlone = interval.hasNewBlast() && interval.time < interval.nextBlast();
    tbb::parallel_for(0, result.set.size(), [&](int b) {
        VolumeBrick& brick = result.bricks[b];
        for (int i = 0; i < BrickSet::kVoxels; ++i) {
            const Float4& held = matter.bricks[b][i];
            brick.smoke[i] = unpackedDensity(held[0]);
            brick.dust[i] = unpackedDensity(held[1]);
            brick.temperature[i] = result.airTemperature + held[2];
            brick.flame[i] = held[3];
        }
        const BlockVelocities velocities =
            velocitiesBetween(ends[0], ends[1], result.set[b], isAlone ? 0 : float(interval.share()));
        for (int axis = 0; axis < 3; ++axis)
            for (int i = 0; i < VolumeBrick::kVelocities; ++i)
                brick.velocity[axis][i] = velocities[i][axis];
    });
    return result;
}

} // namespace brisance
