#include "core/refine/Nudging.h"

#include "core/gas/Simd.h"
#include "core/support/Random.h"
#include "core/volume/Barriers.h"
#include "core/volume/NoiseTile.h"

namespace brisance {
namespace {

/// Billows smaller than about this share of the fireball, or this many of the bake's voxels, are the fine
/// solve's own. Each is the deviation of a blur.
constexpr float kGuidedShare = 0.06F;
constexpr float kGuidedVoxels = 1.5F;
/// Smoke is scaled, which keeps its edges. Where it would take more than this, new smoke is added as well.
constexpr float kMostSmokeGain = 3.0F;
/// Dust is lifted all the time, so it is added sooner.
constexpr float kMostDustGain = 1.4F;
/// New smoke is read this many of the bake's voxels from its place, by noise, so that it starts lumpy.
constexpr float kSeedWarp = 0.6F;
constexpr float kMostSeedWarp = 1.5F;
/// Each octave of that noise over the one before.
constexpr float kSeedRoughness = 0.6F;
/// The edge of new smoke gains this many times the halo's density, and its heat varies by this share.
constexpr float kSeedEdge = 2.0F;
constexpr float kSeedMottling = 0.12F;

/// What is done to the voxels near a block.
struct Corrections {
    Field3<Float4> gain; ///< See Carried.
    /// For smoke and dust, the share of the bake's that is added. For heat and flame, what sheltered gas
    /// gains.
    Field3<Float4> added;
    Field3<Float4> eddies; ///< Their mean, which is taken away; and last, the shelter.
};

/// The bricks of the gas, and those where the bake has more than a halo.
void includeGuide(FineGas& gas, const Guide& guide) {
    std::vector<Vec3i> bricks = gas.set.all();
    for (const Vec3i& brick : guide.denseBricks())
        if (gas.set.find(brick) == BrickSet::kAbsent)
            bricks.push_back(brick);
    FineBrick clear;
    clear.eddies.fill(Float4::Zero());
    clear.carried.fill(Float4::Zero());
    gas.bricks.resize(bricks.size(), clear);
    gas.set = BrickSet(std::move(bricks));
}

Corrections findCorrections(const FineGas& gas, const Guide& guide, float share, float sigma,
                            float aroundSigma) {
    const VoxelGrid grid = blockGrid(gas.set.bounds().merged(guide.bricks));
    const Box guided = guide.carried.grid().bounds();
    const Box limits(guide.limits.min().cast<double>(), (guide.limits.max() + Vec3i::Ones()).cast<double>());
    Field3<Float4> target(grid, Float4::Zero());
    target.forEach([&](const Vec3i& block, Float4& value) {
        const Vec3 centre = grid.centre(block);
        if (guided.contains(centre) && limits.contains(centre))
            value = guide.carried.at(centre.cast<float>());
    });
    Field3<Float4> own =
        blockMeans(gas, grid, [](const FineBrick& brick, int i) { return brick.carried[i]; });
    Field3<Float4> eddies = blockMeans(gas, grid, [&](const FineBrick& brick, int i) -> Float4 {
        return brick.eddies[i] + Float4(0, 0, 0, coverOf(brick.carried[i], guide.typicalDensity));
    });
    // Heat goes to gas that has smoke around it, so that the fire is within.
    Field3<Float4> around = eddies;
    blur(around, aroundSigma);
    around.forEach([&](const Vec3i& block, Float4& value) {
        value[3] = square(value[3]);
        eddies[block][3] *= value[3];
    });
    blur(target, sigma);
    blur(own, sigma);
    blur(eddies, sigma);

    // Amounts that are too small to matter, which keep the ratios steady where there is next to nothing.
    const float faint = 0.003F * guide.typicalDensity + 1e-9F;
    const Float4 negligible(faint, 1, 0.002F, faint);
    const Float4 mostGain(kMostSmokeGain, 1, 1, kMostDustGain);
    constexpr float leastShelter = 0.03F;
    eddies.forEach([&](const Vec3i& block, Float4& mean) {
        const Float4 wanted = target[block];
        const Float4 ratio = (wanted + negligible) / (own[block] + negligible);
        const Float4 missing = (1 - mostGain / ratio).max(0);
        const Float4 warming = share * (wanted - own[block]).max(0) / (mean[3] + leastShelter);
        // These two fields' memory now holds the gain and what is added.
        own[block] = 1 + share * (ratio.min(mostGain) - 1);
        target[block] = {missing[kFineSmoke], warming[kFineHeat], warming[kFineFlame], missing[kFineDust]};
        mean *= share;
        mean[3] = around[block][3];
    });
    return {std::move(own), std::move(target), std::move(eddies)};
}

/// The bake's smoke and dust as they are added: without their halo, and lumpy.
class Seeds {
public:
    Seeds(const Guide& guide, const FineWalls& walls, const Refine& settings)
        : _guide(guide), _walls(walls), _factor(float(settings.factor)),
          _offset((NoiseTile::kSide * Random(settings.seed, 0).inUnitCube()).cast<float>()) {}

    bool isWalled(const Vec3i& brick) const {
        const Vec3i reach = Vec3i::Constant(int(4 * _factor));
        return _walls.anyIn(
            {BrickSet::kSide * brick - reach, BrickSet::kSide * (brick + Vec3i::Ones()) + reach});
    }

    Float4 at(const Vec3f& point, bool walled) const {
        // Most of the voxels that ask are far from any.
        if (_guide.carried.at(point).maxCoeff() == 0)
            return Float4::Zero();
        Float4 lumps = Float4::Zero();
        float weight = 1;
        for (float wavelength = kLargestLump * _factor; wavelength > kSmallestLump; wavelength /= 2) {
            lumps += weight *
                     NoiseTile::shared().at(point * (NoiseTile::kWavelength / wavelength) + _offset / weight);
            weight *= kSeedRoughness;
        }
        // Noise's rare peaks would otherwise fetch specks of smoke from far off.
        const Vec3f warp = kSeedWarp * lumps.head<3>().matrix();
        const Vec3f from = point + _factor * warp / std::sqrt(1 + warp.squaredNorm() / square(kMostSeedWarp));
        Float4 seed = _guide.carried.at(from);
        if (walled && seed.maxCoeff() > 0)
            seed = onThisSide(point, _walls.stopShort(point, from));
        const float density = seed[kFineSmoke] + seed[kFineDust];
        const float halo = _guide.haloDensity();
        // The halo's smoke is gathered inside a crisp edge.
        const float inside = std::clamp(4 * (density - halo) / (halo + 1e-20F), 0.0F, 1.0F);
        const float thicker = inside * (1 + kSeedEdge * halo / (density + 1e-20F));
        const float hotter = inside * std::clamp(1 + kSeedMottling * lumps[3], 0.5F, 1.15F);
        return seed * Float4(thicker, hotter, hotter, thicker);
    }

private:
    /// In the bake's voxels.
    static constexpr float kLargestLump = 5;
    /// In fine voxels.
    static constexpr float kSmallestLump = 3.5F;

    bool isBesideWall(const Vec3f& centre) const {
        for (int side = 0; side < 6; ++side)
            if (const Vec3f end =
                    centre + float(Barriers::kStrayReach) * _factor * stepAcross(side).cast<float>();
                _walls.stopShort(centre, end) != end)
                return true;
        return false;
    }

    /// Trilinear among the bake's voxels that can be seen from the point.
    Float4 onThisSide(const Vec3f& voxelCentre, const Vec3f& point) const {
        if (_walls.isSolid(voxelCentre.array().floor().cast<int>()))
            return Float4::Zero();
        const VoxelGrid& grid = _guide.carried.grid();
        const Vec3 at = grid.gridFromWorld(point.cast<double>());
        const Vec3i low = at.array().floor().cast<int>();
        Float4 sum = Float4::Zero();
        float total = 1e-6F;
        forEachIndex(low, low + Vec3i::Ones(), [&](const Vec3i& cell) {
            const Vec3f centre = grid.centre(cell).cast<float>();
            if (!grid.contains(cell) || _walls.stopShort(point, centre) != centre || isBesideWall(centre))
                return;
            const auto weight = float((1 - (at - cell.cast<double>()).array().abs()).prod());
            sum += weight * _guide.carried[cell];
            total += weight;
        });
        return sum / total;
    }

    const Guide& _guide;
    const FineWalls& _walls;
    float _factor;
    Vec3f _offset;
};

/// A field at each voxel of a brick, trilinear. The grid must cover the brick.
void expand(const Field3<Float4>& field, const Vec3i& brick, FineBrick::Records& voxels) {
    constexpr int side = BrickSet::kSide;
    const VoxelGrid& grid = field.grid();
    const Vec3i before = 2 * brick - (grid.origin / kBlockSide).cast<int>() - Vec3i::Ones();
    const auto along = [](const Float4* blocks, int stride, int i) -> Float4 {
        const Float4* low = blocks + stride * ((i + kBlockSide / 2) / kBlockSide);
        return *low + (float((i + kBlockSide / 2) % kBlockSide) + 0.5F) / kBlockSide * (low[stride] - *low);
    };
    Float4 rows[4][4][side];
    for (int z = 0; z < 4; ++z) {
        for (int y = 0; y < 4; ++y) {
            Float4 blocks[4];
            for (int x = 0; x < 4; ++x)
                blocks[x] = field[(before + Vec3i(x, y, z)).cwiseMax(0).cwiseMin(grid.cells - Vec3i::Ones())];
            for (int x = 0; x < side; ++x)
                rows[z][y][x] = along(blocks, 1, x);
        }
    }
    Float4 planes[4][side * side];
    for (int z = 0; z < 4; ++z)
        for (int y = 0; y < side; ++y)
            for (int x = 0; x < side; ++x)
                planes[z][y * side + x] = along(&rows[z][0][0] + x, side, y);
    for (int z = 0; z < side; ++z)
        for (int i = 0; i < side * side; ++i)
            voxels[z * side * side + i] = along(&planes[0][0] + i, side * side, z);
}

void correct(FineBrick& brick, const Vec3i& at, const Corrections& corrections, const Seeds& seeds,
             const Guide& guide) {
    FineBrick::Records gains;
    FineBrick::Records added;
    FineBrick::Records means;
    expand(corrections.gain, at, gains);
    expand(corrections.added, at, added);
    expand(corrections.eddies, at, means);
    const bool walled = seeds.isWalled(at);
    const float none = std::numeric_limits<float>::max();
    const Float4 most(none, kHeatHeadroom * guide.mostHeat, none, none);
    // Less than this share of the bake's smoke is not worth a look at it.
    constexpr float leastSeed = 0.02F;
    for (int i = 0; i < BrickSet::kVoxels; ++i) {
        Float4& carried = brick.carried[i];
        const float sheltered = means[i][3] * coverOf(carried, guide.typicalDensity);
        carried = (carried * gains[i] + sheltered * Float4(0, 1, 1, 0) * added[i]).min(most);
        brick.eddies[i] -= Float4(1, 1, 1, 0) * means[i];
        if (added[i][kFineSmoke] + added[i][kFineDust] < leastSeed)
            continue;
        const Vec3i voxel = BrickSet::kSide * at + BrickSet::offsetOf(i);
        if (!guide.limits.contains(voxel))
            continue;
        const Float4 seed = seeds.at(voxel.cast<float>() + Vec3f::Constant(0.5F), walled);
        const float smoke = added[i][kFineSmoke] * seed[kFineSmoke];
        const float fresh = smoke / (smoke + carried[kFineSmoke] + 1e-20F);
        carried +=
            Float4(smoke, fresh * (seed[kFineHeat] - carried[kFineHeat]),
                   fresh * (seed[kFineFlame] - carried[kFineFlame]), added[i][kFineDust] * seed[kFineDust]);
    }
}

void matchAmounts(FineGas& gas, const std::vector<Float4>& amounts, const Guide& guide) {
    Eigen::Array4d total = Eigen::Array4d::Constant(1e-30);
    for (const Float4& amount : amounts)
        total += amount.cast<double>();
    // More than this would thicken a remnant into something that the bake does not have.
    constexpr double mostScale = 2;
    Float4 scale = (guide.amounts / total).min(mostScale).cast<float>();
    scale[kFineHeat] = scale[kFineFlame] = 1;
    tbb::parallel_for(0, gas.set.size(), [&](int index) {
        for (Float4& carried : gas.bricks[index].carried)
            carried *= scale;
    });
}

} // namespace

void nudgeToward(FineGas& gas, const Guide& guide, const FineWalls& walls, float share, float scale,
                 const Refine& settings) {
    if (guide.empty()) {
        gas = {};
        return;
    }
    includeGuide(gas, guide);
    if (gas.set.empty())
        return;
    const float sigma = std::max(kGuidedShare * scale, kGuidedVoxels * float(settings.factor)) / kBlockSide;
    const Corrections corrections = findCorrections(gas, guide, share, sigma, shelterSigma(scale));
    const Seeds seeds(guide, walls, settings);
    std::vector<Float4> amounts(gas.set.size(), Float4::Zero());
    tbb::parallel_for(0, gas.set.size(), [&](int index) {
        const FlushDenormals flush;
        correct(gas.bricks[index], gas.set[index], corrections, seeds, guide);
        Float4 amount = Float4::Zero();
        for (const Float4& carried : gas.bricks[index].carried)
            amount += carried;
        amounts[index] = amount;
    });
    matchAmounts(gas, amounts, guide);
}

} // namespace brisance
