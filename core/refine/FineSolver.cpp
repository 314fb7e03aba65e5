#include "core/refine/FineSolver.h"

#include "core/gas/Simd.h"
#include "core/refine/BrickMarks.h"
#include "core/refine/Nudging.h"
#include "core/stage/Fireball.h"
#include "core/support/Random.h"
#include "core/volume/NoiseTile.h"

namespace brisance {
namespace {

// Rates are for one turnover: the time that gas of the typical speed takes to cross the fireball. So a large,
// slow fireball looks like a small, quick one, and the shock phase like what follows.

/// Gas of the typical speed goes this many fine voxels in a step.
constexpr float kTypicalCourant = 3.5F;
/// Frames that are far apart in the shock phase would otherwise ask for hundreds of steps.
constexpr int kMostStepsForFactor = 4;
/// The kick of an octave, over the speed, in the time that the gas takes to cross its wavelength.
constexpr float kKickStrength = 0.5F;
constexpr float kFineKickStrength = 0.4F;
/// The largest octave's wavelength over the fireball's size.
constexpr float kLargestOctave = 0.25F;
/// Eddies may be this much faster than the typical speed.
constexpr float kMostEddySpeed = 1.5F;
constexpr float kEddyDamping = 1.0F;
constexpr float kExposedCooling = 20.0F;
constexpr float kSootYield = 1.0F;
/// Of the heat that burning releases, the share that is not lost again to mixing and radiation.
constexpr float kRetainedHeat = 0.5F;
/// How fast the bake's smoke, heat and flow are restored.
constexpr float kGuidance = 15.0F;
/// Smoke thinner than this share of the typical density fades, at this rate, so that no haze builds up.
constexpr float kThinShare = 0.04F;
constexpr float kFading = 10.0F;
/// Smoke whose typical density falls below this share from one frame to the next has burst.
constexpr float kBurstThinning = 0.7F;
/// A fireball that has come to rest still turns over by its buoyancy, at about this Froude number.
constexpr double kLeastFroude = 0.05;

/// Where there is no smoke at one of the frames, the other guides alone.
const Guide& orElse(const Guide& wanted, const Guide& other) {
    return wanted.empty() ? other : wanted; // NOLINT(bugprone-return-const-ref-from-parameter)
}

} // namespace

/// One step's view of the bake, and of the fine gas's means.
class FineSolver::Step {
public:
    Step(const FineSolver& solver, const Guide& before, const Guide& after, int frame, int step)
        : _gas(solver._gas), _before(orElse(before, after)), _after(orElse(after, before)),
          _bricks(before.bricks.merged(after.bricks)) {
        const Scene& scene = solver._stage.scene;
        const int steps = solver.stepsBetween(before, after);
        const auto dt = float((after.time - before.time) / steps);
        _part = (float(step) + 0.5F) / float(steps);
        _speed = std::lerp(_before.typicalSpeed, _after.typicalSpeed, _part) + 1e-6F;
        _density = std::pow(_before.typicalDensity, 1 - _part) * std::pow(_after.typicalDensity, _part);
        const float scale = solver.scaleOf(before, after);
        const auto voxelsPerSpeed = float(dt / solver._voxel);
        const float turnovers = _speed * voxelsPerSpeed / scale;
        _wind = before.wind + _part * (after.wind - before.wind);

        Random random(scene.refine.seed, std::uint64_t(frame) << 16 | std::uint64_t(step));
        constants = {
            .voxelsPerSpeed = voxelsPerSpeed,
            .limits = before.limits.merged(after.limits),
            .noiseOffset = (NoiseTile::kSide * random.inUnitCube()).cast<int>(),
            .mostEddySpeed = kMostEddySpeed * _speed,
            .eddiesKept = std::exp(-kEddyDamping * turnovers),
            .buoyancy = float(scene.air.gravity) * dt,
            .airTemperature = float(scene.air.temperature),
            .cooling = float(scene.refine.soot) * kExposedCooling * turnovers,
            .sootYield = kSootYield,
            .heating = float(kRetainedHeat * 1e6 * (kGamma - 1) / (kGamma * scene.air.pressure)) * dt,
            .mostHeat = kHeatHeadroom * std::max(_before.mostHeat, _after.mostHeat),
            .thinSmoke = kThinShare * _density,
            .fading = 1 - std::exp(-kFading * turnovers),
        };
        chooseOctaves(scale, float(scene.refine.disturbance), random);
        _nodesAlongSide = scene.refine.factor < kBlockSide ? 5 : 3;

        _around = blockMeans(_gas, blockGrid(_gas.set.bounds().merged(_bricks)),
                             [&](const FineBrick& brick, int i) -> Float4 {
                                 return brick.carried[i] * Float4(0, 1, 1, 0) +
                                        Float4(coverOf(brick.carried[i], _density), 0, 0, 0);
                             });
        _unblurred = _around;
        blur(_around, shelterSigma(scale));
    }

    /// The bricks that smoke may be in when the step ends, with room around it for the eddies.
    BrickSet nextBricks() const {
        // A block that holds less smoke than this is let go.
        constexpr float leastCover = 0.01F;
        constexpr float margin = 7;
        BrickMarks wanted(_bricks);
        const VoxelGrid& grid = _unblurred.grid();
        const Vec3i firstBlock = (grid.origin / kBlockSide).cast<int>();
        tbb::parallel_for(0, _gas.set.size(), [&](int index) {
            Eigen::AlignedBox3f smoky;
            forEachIndex(Vec3i::Zero(), Vec3i::Ones(), [&](const Vec3i& corner) {
                const Vec3i block = 2 * _gas.set[index] + corner - firstBlock;
                const Vec3f centre = grid.centre(block).cast<float>();
                if (_unblurred[block][kFineSmoke] > leastCover)
                    smoky.extend(centre + constants.voxelsPerSpeed * velocityAt(centre));
            });
            if (!smoky.isEmpty())
                wanted.markVoxels({Vec3i((smoky.min().array() - margin).floor().cast<int>()),
                                   Vec3i((smoky.max().array() + margin).floor().cast<int>())});
        });
        return BrickSet(wanted.marked());
    }

    BrickNodes nodesOf(const Vec3i& brick) const {
        BrickNodes nodes;
        nodes.alongSide = _nodesAlongSide;
        const int spacing = BrickSet::kSide / (_nodesAlongSide - 1);
        int i = 0;
        forEachIndex(Vec3i::Zero(), Vec3i::Constant(_nodesAlongSide - 1), [&](const Vec3i& node) {
            const Vec3f point = (BrickSet::kSide * brick + spacing * node).cast<float>();
            const Vec3f velocity =
                velocityAt(point - 0.5F * limited(constants.voxelsPerSpeed * velocityAt(point)));
            const Vec3f shift = -limited(constants.voxelsPerSpeed * velocity);
            const Float4 around = _around.at(point + shift);
            // Slow smoke is stirred too, or it would stay as smooth as the bake's.
            const float speed = std::min(0.7F * (velocity - _wind).norm() + 0.3F * _speed, 2 * _speed);
            const Float4 kick = NoiseTile::shared().sumAt(_octaves, point);
            for (int axis = 0; axis < 3; ++axis) {
                nodes.values[BrickNodes::kShift + axis][i] = shift[axis];
                nodes.values[BrickNodes::kKick + axis][i] = speed * kick[axis];
            }
            nodes.values[BrickNodes::kFineKick][i] = speed * _fineKick;
            nodes.values[BrickNodes::kCover][i] = around[kFineSmoke];
            nodes.values[BrickNodes::kMeanHeat][i] = around[kFineHeat];
            nodes.values[BrickNodes::kMeanFlame][i++] = around[kFineFlame];
        });
        return nodes;
    }

    const CellRange& bricks() const { return _bricks; }

    StepConstants constants{};

private:
    /// The bake's, in the middle of the step.
    Vec3f velocityAt(const Vec3f& point) const {
        const Float4 earlier = _before.velocity.at(point);
        return (earlier + _part * (_after.velocity.at(point) - earlier)).head<3>();
    }

    /// A jet far faster than the rest would need a window on half the gas. The nudging makes up what it
    /// loses.
    static Vec3f limited(const Vec3f& shift) {
        constexpr float mostShift = 24;
        return shift.cwiseMax(-mostShift).cwiseMin(mostShift);
    }

    /// The kicks are new at each step, so they add up as a random walk and go as the root of its length.
    void chooseOctaves(float scale, float disturbance, Random& random) {
        const auto strengthOf = [&](float wavelength) {
            return disturbance * std::sqrt(std::min(1.0F, _speed * constants.voxelsPerSpeed / wavelength));
        };
        _fineKick = kFineKickStrength * strengthOf(NoiseTile::kWavelength);
        // The nodes cannot hold a shorter wave.
        constexpr float shortest = 14;
        for (float wavelength = kLargestOctave * scale; wavelength >= shortest; wavelength /= 2)
            _octaves.push_back({NoiseTile::kWavelength / wavelength, kKickStrength * strengthOf(wavelength),
                                (NoiseTile::kSide * random.inUnitCube()).cast<float>()});
    }

    const FineGas& _gas;
    const Guide& _before;
    const Guide& _after;
    CellRange _bricks;
    float _part = 0;    ///< Of the way from one frame to the next.
    float _speed = 0;   ///< Typical, m/s.
    float _density = 0; ///< Typical, kg/m³.
    Vec3f _wind;
    std::vector<NoiseTile::Octave> _octaves;
    float _fineKick = 0;
    int _nodesAlongSide = 3;
    /// Block means of what is carried, with the cover in the smoke's place.
    Field3<Float4> _unblurred;
    Field3<Float4> _around;
};

FineSolver::FineSolver(const Stage& stage)
    : _stage(stage), _voxel(stage.grid.voxel / stage.scene.refine.factor), _walls(stage) {}

/// The smoke of many charges, or a sheet of dust, is no one large ball.
float FineSolver::scaleOf(const Guide& before, const Guide& after) const {
    const float measured = (orElse(before, after).diameter + orElse(after, before).diameter) / 2;
    constexpr float leastVoxels = 8;
    return std::max(std::min(measured, float(largestFireball(_stage, after.time) / _voxel)),
                    leastVoxels * float(_stage.scene.refine.factor));
}

CellRange FineSolver::hardLimits() const {
    constexpr int far = 1 << 24;
    CellRange limits(Vec3i::Constant(-far), Vec3i::Constant(far));
    const Vec3i last = BrickSet::brickOf(_stage.scene.refine.factor * _stage.grid.cells - Vec3i::Ones());
    for (int axis = 0; axis < 3; ++axis) {
        if (_stage.scene.domain.boundaries[2 * axis] == Boundary::Hard)
            limits.min()[axis] = 0;
        if (_stage.scene.domain.boundaries[2 * axis + 1] == Boundary::Hard)
            limits.max()[axis] = last[axis];
    }
    return limits;
}

int FineSolver::stepsBetween(const Guide& before, const Guide& after) const {
    if (before.empty() || after.time <= before.time)
        return 0;
    const double voxels =
        (before.typicalSpeed + orElse(after, before).typicalSpeed) / 2 * (after.time - before.time) / _voxel;
    return stepsToCross(voxels, _stage.scene.refine.factor);
}

int FineSolver::stepsToCross(double voxels, int factor) {
    return int(std::clamp(std::ceil(voxels / kTypicalCourant), 1.0, double(kMostStepsForFactor * factor)));
}

void FineSolver::step(const Guide& before, const Guide& after, int frame, int step) {
    if (_gas.set.empty())
        return;
    const Step plan(*this, before, after, frame, step);
    BrickSet next = plan.nextBricks();
    const double dt = (after.time - before.time) / stepsBetween(before, after);
    _walls.place(before, after, before.time + step * dt, before.time + (step + 1) * dt, plan.bricks());
    resizeDiscarding(_stepped, next.size());
    _projection.prepare(next, hardLimits());
    tbb::parallel_for(tbb::blocked_range<int>(0, next.size(), 16), [&](const tbb::blocked_range<int>& some) {
        const FlushDenormals flush;
        for (int i = some.begin(); i < some.end(); ++i)
            stepBrick(_gas, _walls, next[i], plan.nodesOf(next[i]), plan.constants, _stepped[i],
                      _projection.divergence(i));
    });
    _projection.project(_stepped, _gas.bricks);
    _gas.set = std::move(next);
}

void FineSolver::arrive(const Guide& before, const Guide& after) {
    const float scale = scaleOf(before, after);
    const double size = scale * _voxel;
    const double speed = std::max<double>((before.typicalSpeed + after.typicalSpeed) / 2,
                                          kLeastFroude * std::sqrt(_stage.scene.air.gravity * size));
    // A blast changes its gas faster than it moves it.
    const double swelling =
        std::abs(std::log((after.typicalDensity + 1e-9) / (before.typicalDensity + 1e-9))) +
        std::abs(std::log((after.mostHeat + 1) / (before.mostHeat + 1)));
    const double share = 1 - std::exp(-kGuidance * (speed * (after.time - before.time) / size + swelling));
    if (!after.empty())
        _walls.place(before, after, after.time, after.time, before.bricks.merged(after.bricks));
    // Advection keeps densities as they are. After a burst the old smoke would hold all the mass, and seem to
    // need no more around it.
    if (const float thinning = after.typicalDensity / before.typicalDensity; thinning < kBurstThinning)
        tbb::parallel_for(0, _gas.set.size(), [&](int index) {
            for (Float4& carried : _gas.bricks[index].carried)
                carried[kFineSmoke] *= thinning / kBurstThinning;
        });
    nudgeToward(_gas, after, _walls, float(share), scale, _stage.scene.refine);
}

} // namespace brisance
