#include "render/raytracer/FireLights.h"

#include "core/support/Random.h"

#include <numeric>

namespace brisance {
namespace {

/// A lamp with less than this share of the strongest's light is dropped.
constexpr float kFaintestLamp = 2e-3F;
/// Shadow rays aim within a cube this many of the lamp's radii wide, which softens the shadows.
constexpr float kLampSpread = 0.7F;

/// Calls visit(cell, intensity) for the light that each voxel sends out of the cloud toward that side.
template <class Visit>
void forEachEscaping(const Field3<Medium>& medium, const CellRange& glowing, int side, Visit visit) {
    const VoxelGrid& grid = medium.grid();
    const int axis = side / 2;
    const auto voxel = float(grid.voxel);
    CellRange starts = glowing;
    starts.min()[axis] = starts.max()[axis] = side % 2 == 1 ? grid.cells[axis] - 1 : 0;
    // Every other line each way is plenty for a sum.
    forEachIndex(starts.min(), starts.max(), [&](Vec3i cell) {
        if (cell[(axis + 1) % 3] % 2 == 1 || cell[(axis + 2) % 3] % 2 == 1)
            return;
        for (float transmittance = 1; transmittance > 1e-4F && grid.contains(cell);
             cell -= stepAcross(side)) {
            const Medium& value = medium[cell];
            const float depth = value[kExtinction] * voxel;
            const float passed = depth > 0 ? std::exp(-depth) : 1;
            if (value[kEmission] > 0)
                visit(cell, Colour(4 * transmittance * (depth > 1e-3F ? (1 - passed) / depth : 1) *
                                   float(grid.cellVolume()) * value.segment<3>(kEmission)));
            transmittance *= passed;
        }
    });
}

} // namespace

FireLights::FireLights(const Field3<Medium>& medium) {
    const VoxelGrid& grid = medium.grid();
    CellRange glowing;
    forEachIndex(Vec3i::Zero(), (grid.cells - Vec3i::Ones()) / 2, [&](const Vec3i& half) {
        if (medium[2 * half][kEmission] * float(grid.voxel) > 1e-4F)
            glowing.extend(2 * half);
    });
    if (glowing.isEmpty())
        return;

    struct Bin {
        Vec3 colour = Vec3::Zero();
        Vec3 position = Vec3::Zero(); ///< This and the squares are weighted by luminance.
        double squares = 0;
        double weight = 0;
    };
    std::vector<std::array<Bin, 6>> bins(std::size_t(kBins) * kBins * kBins);
    tbb::parallel_for(0, 6, [&](int side) {
        forEachEscaping(medium, glowing, side, [&](const Vec3i& cell, const Colour& intensity) {
            const Vec3i place = ((cell - glowing.min()) * kBins)
                                    .cwiseQuotient(glowing.sizes() + Vec3i::Ones())
                                    .cwiseMax(0)
                                    .cwiseMin(kBins - 1);
            Bin& bin = bins[(place.z() * kBins + place.y()) * kBins + place.x()][side];
            const double weight = luminance(intensity);
            bin.colour += intensity.matrix().cast<double>();
            bin.position += weight * cell.cast<double>();
            bin.squares += weight * cell.squaredNorm();
            bin.weight += weight;
        });
    });
    for (const auto& sides : bins) {
        Lamp lamp;
        Bin sum;
        for (int side = 0; side < 6; ++side) {
            const Bin& bin = sides[side];
            sum = {sum.colour + bin.colour, sum.position + bin.position, sum.squares + bin.squares,
                   sum.weight + bin.weight};
            lamp.intensity[side] = float(bin.weight);
        }
        if (sum.weight <= 0)
            continue;
        const Vec3 centre = sum.position / sum.weight;
        lamp.position = grid.worldFromGrid(centre).cast<float>();
        lamp.radiusSquared =
            float((sum.squares / sum.weight - centre.squaredNorm() + 1) * square(grid.voxel));
        lamp.colour = (sum.colour / sum.weight).cast<float>();
        _lamps.push_back(lamp);
    }
    const auto strength = [](const Lamp& lamp) {
        return std::accumulate(lamp.intensity.begin(), lamp.intensity.end(), 0.0F);
    };
    const float faint = _lamps.empty() ? 0 : kFaintestLamp * strength(std::ranges::max(_lamps, {}, strength));
    std::erase_if(_lamps, [&](const Lamp& lamp) { return strength(lamp) < faint; });
}

Colour FireLights::irradiance(const Vec3f& point, const std::optional<Vec3f>& normal,
                              const Surfaces& surfaces, float random, int shadowRays) const {
    std::array<float, std::size_t(kBins) * kBins * kBins> cumulative;
    float total = 0;
    Colour light = Colour::Zero();
    for (std::size_t i = 0; i < _lamps.size(); ++i) {
        const Lamp& lamp = _lamps[i];
        const Vec3f away = point - lamp.position;
        const float perSquare = 1 / (away.squaredNorm() + lamp.radiusSquared);
        float intensity = 0;
        for (int axis = 0; axis < 3; ++axis)
            intensity += (square(away[axis]) + lamp.radiusSquared / 3) *
                         lamp.intensity[2 * axis + (away[axis] > 0 ? 1 : 0)];
        // A lamp has some size, so it still lights a surface that only grazes its centre.
        const float height = normal ? -normal->dot(away) : 0;
        const float facing = normal
                                 ? 0.5F * (height + std::sqrt(square(height) + 0.1F * lamp.radiusSquared)) *
                                       std::sqrt(perSquare)
                                 : 1;
        const float arriving = intensity * square(perSquare) * facing;
        light += arriving * lamp.colour;
        cumulative[i] = total += arriving;
    }
    if (total < 1e-4F)
        return Colour::Zero();

    int clear = 0;
    Random jitter(std::uint64_t(random * 1e7F), 0);
    for (int ray = 0; ray < shadowRays; ++ray) {
        const auto chosen = std::lower_bound(cumulative.begin(), cumulative.begin() + std::ssize(_lamps) - 1,
                                             total * (float(ray) + random) / float(shadowRays));
        const Lamp& lamp = _lamps[chosen - cumulative.begin()];
        const Vec3f toLamp = lamp.position +
                             kLampSpread * std::sqrt(lamp.radiusSquared) *
                                 (jitter.inUnitCube() - Vec3::Constant(0.5)).cast<float>() -
                             point;
        clear += surfaces.occluded(point, toLamp.normalized(), toLamp.norm()) ? 0 : 1;
    }
    return light * float(clear) / float(shadowRays);
}

} // namespace brisance
