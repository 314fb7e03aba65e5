#include "core/fire/SmokeEdge.h"

#include "core/gas/Burning.h"
#include "core/gas/Simd.h"
#include "core/stage/Fireball.h"
#include "core/support/Random.h"
#include "core/volume/NoiseTile.h"

#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

/// Gas of which this share has burnt, or came from a charge, counts as half smoke.
constexpr float kHalfSmoky = 0.06F;
/// Exposure is judged within about this share of the fireball.
constexpr float kEdgeShare = 0.04F;
/// The wavelengths of the kicks, over the fireball. One that is under kShortestWave voxels is left out.
constexpr float kEdgeOctave = 0.45F;
constexpr float kShortestWave = 3.5F;
/// The kick of an octave, over the speed, in the time that the gas takes to cross its wavelength.
constexpr float kEdgeKick = 0.6F;
/// The kicks change this many times in a fireball's period, which is about once in two steps of slow flow.
constexpr double kBeatsInPeriod = 40;
/// Faster gas than this, over √(g × the fireball), is kicked no harder. It is the blast's, and needs no help.
constexpr float kMostFroude = 1.3F;
/// Wholly exposed fire cools this many times faster than the even rate, and sheltered fire this share of it.
constexpr float kExposedRate = 5.0F;
constexpr float kShelteredRate = 0.4F;
/// See Burning.cpp.
constexpr float kOpaqueTemperature = 2000;

Lanes smokiness(const GasGrid& gas, int brick, int row) {
    const GasRow& held = gas.brick(brick)->rows[row];
    const FireBrick* fire = gas.fire(brick);
    const Lanes burnt = burntGasIn(held, fire != nullptr ? &fire->rows[row] : nullptr);
    return burnt / (burnt + kHalfSmoky * Lanes::MapAligned(held.field[kDensity]));
}

CellRange smokyCells(const GasGrid& gas) {
    constexpr float leastSmokiness = 0.05F;
    const std::vector<int> active = gas.activeBricks();
    std::vector<CellRange> ranges(active.size());
    tbb::parallel_for(std::size_t(0), active.size(), [&](std::size_t b) {
        const FlushDenormals flush;
        for (int row = 0; row < kBrickRows; ++row) {
            const Lanes smoky = smokiness(gas, active[b], row);
            for (int lane = 0; lane < kLanes && smoky.maxCoeff() > leastSmokiness; ++lane)
                if (smoky[lane] > leastSmokiness)
                    ranges[b].extend(gas.layout().firstCell(active[b]) +
                                     BrickLayout::offsetOf(row * kLanes + lane));
        }
    });
    CellRange all;
    for (const CellRange& range : ranges)
        all.extend(range);
    return all;
}

/// Calls visit(brick) for each active one that holds any of the cells, from several threads.
template <class Visit>
void forEachActiveIn(const GasGrid& gas, const CellRange& cells, const Visit& visit) {
    std::vector<int> bricks;
    gas.layout().forEachBrickIn(cells.min(), cells.max(), [&](int index) {
        if (gas.brick(index) != nullptr)
            bricks.push_back(index);
    });
    tbb::parallel_for_each(bricks, [&](int index) {
        const FlushDenormals flush;
        visit(index);
    });
}

/// The share of the space around each of the cells that is smoke, in the first of its four numbers.
Field3<Float4> coverWithin(const GasGrid& gas, const CellRange& cells, float sigma) {
    Field3<Float4> cover({Vec3::Zero(), 1, (cells.sizes() + Vec3i::Ones()).cwiseMax(2)}, Float4::Zero());
    forEachActiveIn(gas, cells, [&](int brick) {
        std::array<Lanes, kBrickRows> smoky;
        for (int row = 0; row < kBrickRows; ++row)
            smoky[row] = smokiness(gas, brick, row);
        gas.layout().forEachVoxel(brick, cells, [&](const Vec3i& cell, int i) {
            cover[cell - cells.min()][0] = smoky[i / kLanes][i % kLanes];
        });
    });
    blur(cover, sigma);
    return cover;
}

/// The kicks of a span of time, for gas that moves at 1 m/s. They are drawn anew at fixed beats, and so add
/// up as a random walk that is the same however time is cut into steps, and wherever a growing box stands.
class Kicks {
public:
    Kicks(const PhysicalScene& scene, const VoxelGrid& grid, double fireball, TimeSpan span) {
        const double beat = fireballPeriod(fireball) / kBeatsInPeriod;
        const double end = span.start + span.length;
        const Vec3 firstCell = (grid.origin - scene.domain.min) / grid.voxel;
        for (auto count = std::int64_t(span.start / beat); double(count) * beat < end; ++count) {
            const double overlap =
                std::min(end, double(count + 1) * beat) - std::max(span.start, double(count) * beat);
            Random random(scene.turbulence.seed, std::uint64_t(count) << 8);
            double wave = kEdgeOctave * fireball;
            for (bool isFirst = true; isFirst || wave >= kShortestWave * grid.voxel;
                 isFirst = false, wave /= 2) {
                const double frequency = NoiseTile::kWavelength * grid.voxel / wave;
                _octaves.push_back(
                    {float(frequency),
                     float(scene.turbulence.disturbance * kEdgeKick * overlap / std::sqrt(wave * beat)),
                     (NoiseTile::kSide * random.inUnitCube() + frequency * firstCell).cast<float>()});
            }
        }
    }

    Vec3f at(const Vec3i& cell) const {
        return NoiseTile::shared().sumAt(_octaves, cell.cast<float>()).head<3>();
    }

private:
    std::vector<NoiseTile::Octave> _octaves;
};

} // namespace

Burning shelteredBurning(const Burning& burning) {
    Burning sheltered = burning;
    sheltered.cooling *= 1 - burning.exposure * (1 - kShelteredRate);
    return sheltered;
}

void workSmokeEdge(GasGrid& gas, const Walls& walls, const PhysicalScene& scene, double fireball,
                   TimeSpan span) {
    const auto cooling = float(scene.burning.cooling * scene.burning.exposure * kExposedRate * span.length);
    if ((scene.turbulence.disturbance == 0 && cooling == 0) || fireball == 0)
        return;
    const CellRange smoky = smokyCells(gas);
    if (smoky.isEmpty())
        return;
    const BrickLayout& layout = gas.layout();
    const float sigma = std::clamp(float(kEdgeShare * fireball / layout.voxel), 0.6F, 8.0F);
    const Vec3i margin = Vec3i::Constant(int(std::ceil(2 * sigma)));
    const CellRange cells = layout.allCells().intersection({smoky.min() - margin, smoky.max() + margin});
    const Field3<Float4> covers = coverWithin(gas, cells, sigma);
    const Kicks kicks(scene, layout, fireball, span);
    const auto mostSpeed =
        float(kMostFroude * std::sqrt(std::max(scene.air.gravity, kStandardGravity) * fireball));
    const Vec3f wind = gas.wind().cast<float>();
    const auto airTemperature = float(scene.air.temperature);

    forEachActiveIn(gas, cells, [&](int brick) {
        const WallBrick* solids = walls.brick(brick);
        std::array<Lanes, kBrickRows> ownSmoke;
        for (int row = 0; row < kBrickRows; ++row)
            ownSmoke[row] = smokiness(gas, brick, row);
        layout.forEachVoxel(brick, cells, [&](const Vec3i& cell, int i) {
            const float cover = covers[cell - cells.min()][0];
            if (cover < 0.02F || (solids != nullptr && (solids->isSolid(i) || solids->cut(i) != nullptr)))
                return;
            const auto field = [&](int which) -> float& {
                return gas.brick(brick)->rows[i / kLanes].field[which][i % kLanes];
            };
            const float density = field(kDensity);
            Vec3f velocity = Vec3f(field(kMomentumX), field(kMomentumY), field(kMomentumZ)) / density;
            float heat = field(kEnergy) - 0.5F * density * velocity.squaredNorm();

            // A flat edge has a cover of a half. The loss is as in radiate(), in Burning.cpp.
            const float exposed = std::clamp((0.9F - cover) / 0.5F, 0.0F, 1.0F);
            const float temperature = heat / (density * kSpecificHeat);
            const float hot = std::min(1.0F, temperature / kOpaqueTemperature);
            const float loss = cooling * exposed * ownSmoke[i / kLanes][i % kLanes] * hot * hot;
            heat -= kGamma * loss / (1 + 4 * loss) * kSpecificHeat * density *
                    std::max(0.0F, temperature - airTemperature);

            // The kicks peak where a third of the space around is smoke.
            const float speed = std::min((velocity - wind).norm(), mostSpeed);
            velocity += 6.75F * cover * square(1 - cover) * speed * std::sqrt(speed) * kicks.at(cell);
            for (int axis = 0; axis < 3; ++axis)
                field(kMomentumX + axis) = density * velocity[axis];
            field(kEnergy) = heat + 0.5F * density * velocity.squaredNorm();
        });
    });
}

} // namespace brisance
