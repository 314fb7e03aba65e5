#include "core/simulation/Irregularity.h"

#include "core/gas/Pruning.h"
#include "core/support/Noise.h"
#include "core/support/Random.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

/// Of the eddies at an irregularity of 1, over the speed of sound.
constexpr double kStirringMach = 0.02;

/// Noise of two sizes, turned and moved by the seed so that neither lines up with the grid.
class SeededNoise {
public:
    SeededNoise(const Turbulence& turbulence, std::size_t seed, const Vec3& centre, double size) {
        Random random(turbulence.seed, seed);
        const Vec3 offset = 100 * random.inUnitCube();
        _noiseFromWorld = Eigen::Translation3d(offset) * rotationFromEuler(360 * random.inUnitCube()) *
                          Eigen::Scaling(1 / size) * Eigen::Translation3d(-centre);
    }
    Vec3 at(const Vec3& point) const {
        const Vec3f place = (_noiseFromWorld * point).cast<float>();
        return (vectorValueNoise(place) + 0.4F * vectorValueNoise(2.3F * place.reverse())).cast<double>();
    }

private:
    Transform _noiseFromWorld;
};

} // namespace

std::vector<Eigen::Array2d> unevenness(const std::vector<PartialVolume>& parts, const Detonation& charge,
                                       const Turbulence& turbulence, std::size_t seed) {
    std::vector<Eigen::Array2d> factors(parts.size(), Eigen::Array2d::Ones());
    if (turbulence.irregularity == 0)
        return factors;
    const SeededNoise noise(turbulence, seed, charge.centre, 0.55 * charge.radius);
    Eigen::Array2d total = Eigen::Array2d::Zero();
    double volume = 0;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        factors[i] = (turbulence.irregularity * Eigen::Array2d(0.8, 0.4) *
                      noise.at(parts[i].centroid).head<2>().array())
                         .exp();
        total += parts[i].fraction * factors[i];
        volume += parts[i].fraction;
    }
    for (Eigen::Array2d& factor : factors)
        factor *= volume / total;
    return factors;
}

void stirAir(GasGrid& gas, const Solids& solids, const Detonation& charge, double pressure,
             const Turbulence& turbulence, std::size_t seed) {
    if (turbulence.irregularity == 0)
        return;
    const VoxelGrid& grid = gas.layout();
    const double swollen = charge.radius * std::pow(std::max(1.0, pressure / gas.atmosphere().air().pressure),
                                                    1 / (3.0 * kGamma));
    const double reach = std::min(2.2 * swollen, grid.bounds().sizes().maxCoeff());
    const double size = std::max(0.25 * reach, 3 * grid.voxel);
    const SeededNoise noise(turbulence, seed, charge.centre, size);
    const double strength = turbulence.irregularity * kStirringMach * gas.atmosphere().soundSpeed() * size;
    const auto potential = [&](const Vec3& point) -> Vec3 {
        return strength *
               square(std::max(0.0, 1 - square((point - charge.centre).squaredNorm() / square(reach)))) *
               noise.at(point);
    };

    const Vec3i first = grid.cellAt(charge.centre - Vec3::Constant(reach));
    const Vec3i last = grid.cellAt(charge.centre + Vec3::Constant(reach));
    gas.activate(first - Vec3i::Constant(kReach), last + Vec3i::Constant(kReach));
    tbb::parallel_for(first.z(), last.z() + 1, [&](int z) {
        forEachIndex({first.x(), first.y(), z}, {last.x(), last.y(), z}, [&](const Vec3i& cell) {
            const Vec3 point = grid.centre(cell);
            if ((point - charge.centre).norm() > reach || solids.walls().isSolid(cell) ||
                solids.blocks(charge.centre, point))
                return;
            // A curl, so that it squeezes nothing and makes no sound.
            GasState air = GasState::of(gas.at(cell));
            for (int axis = 0; axis < 3; ++axis) {
                const Vec3 step = grid.voxel * Vec3::Unit(axis);
                air.velocity += Vec3::Unit(axis).cross(potential(point + step) - potential(point - step)) /
                                (2 * grid.voxel);
            }
            gas.set(cell, air.conserved());
        });
    });
}

} // namespace brisance
