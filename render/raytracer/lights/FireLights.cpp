#include "render/raytracer/lights/FireLights.h"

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

FireLights::FireLights(const Field3<Medium>& medium, Barriers barriers) : _barriers(std::move(barriers)) {
    const VoxelGrid& grid = medium.grid();
    CellRange glowing;
    forEachIndex(Vec3i::Zero(), (grid.cells - Vec3i::Ones()) / 2, [&](const Vec3i& half) {
        if (medium[2 * half][kEmission] * float(grid.voxel) > 1e-4F)
            glowing.extend(2 * half);
    });
    if (glowing.isEmpty())
        return;

    Bins bins(std::size_t(kBins) * kBins * kBins);
    tbb::parallel_for(0, 6, [&](int side) {
        forEachEscaping(medium, glowing, side, [&](const Vec3i& cell, const Colour& intensity) {
            const Vec3i place = ((cell - glowing.min()) * kBins)
                                    .cwiseQuotient(glowing.sizes() + Vec3i::Ones())
                                    .cwiseMax(0)
                                    .cwiseMin(kBins - 1);
            bins[(place.z() * kBins + place.y()) * kBins + place.x()][side].add(cell.cast<double>(),
                                                                                intensity);
        });
    });
    makeLamps(bins, grid);
}

FireLights::FireLights(const std::vector<Escape>& escapes, float spacing, Barriers barriers)
    : _barriers(std::move(barriers)) {
    const auto strength = [](const Escape& escape) {
        return luminance(std::accumulate(escape.intensity.begin(), escape.intensity.end(), Colour(0, 0, 0),
                                         [](const Colour& a, const Colour& b) -> Colour { return a + b; }));
    };
    const float strongest = escapes.empty() ? 0 : strength(std::ranges::max(escapes, {}, strength));
    if (strongest <= 0)
        return;
    Eigen::AlignedBox3f bright;
    for (const Escape& escape : escapes)
        if (strength(escape) >= kFaintestLamp * strongest)
            bright.extend(escape.position);
    // A lamp is never smaller than one of this grid's voxels.
    const VoxelGrid grid{bright.min().cast<double>(), spacing / 2};
    Bins bins(std::size_t(kBins) * kBins * kBins);
    for (const Escape& escape : escapes) {
        const Vec3i place =
            (kBins * (escape.position - bright.min()).array() / (bright.sizes().array() + spacing))
                .max(0)
                .min(kBins - 1)
                .cast<int>();
        for (int side = 0; side < 6; ++side)
            bins[(place.z() * kBins + place.y()) * kBins + place.x()][side].add(
                grid.gridFromWorld(escape.position.cast<double>()), escape.intensity[side]);
    }
    makeLamps(bins, grid);
}

void FireLights::Bin::add(const Vec3& place, const Colour& intensity) {
    const double own = luminance(intensity);
    add({intensity.matrix().cast<double>(), own * place, own * place.squaredNorm(), own, place, own});
}

void FireLights::Bin::add(const Bin& other) {
    colour += other.colour;
    position += other.position;
    squares += other.squares;
    weight += other.weight;
    if (other.most > most)
        std::tie(brightest, most) = std::tie(other.brightest, other.most);
}

void FireLights::makeLamps(const Bins& bins, const VoxelGrid& grid) {
    for (const auto& sides : bins) {
        Lamp lamp;
        Bin sum;
        for (int side = 0; side < 6; ++side) {
            sum.add(sides[side]);
            lamp.intensity[side] = float(sides[side].weight);
        }
        if (sum.weight <= 0)
            continue;
        const Vec3 centre = sum.position / sum.weight;
        lamp.position =
            _barriers.stopShort(grid.worldFromGrid(sum.brightest), grid.worldFromGrid(centre)).cast<float>();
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

    groupLamps();
}

FireLights FireLights::placed(const Eigen::Affine3f& placement) const {
    FireLights moved;
    const float area = std::cbrt(square(placement.linear().determinant()));
    const Eigen::Matrix3f turn = placement.linear().colwise().normalized();
    for (const Lamp& lamp : _lamps) {
        Lamp& there = moved._lamps.emplace_back(
            Lamp{placement * lamp.position, area * lamp.radiusSquared, lamp.colour});
        // A side's intensity counts by the square of the cosine, as in `irradiance`.
        for (int to = 0; to < 6; ++to)
            for (int from = 0; from < 6; ++from)
                there.intensity[to] +=
                    area * lamp.intensity[from] *
                    square(std::max(0.0F, (to % 2 == from % 2 ? 1.0F : -1.0F) * turn(to / 2, from / 2)));
    }
    moved.groupLamps();
    return moved;
}

FireLights::Whole FireLights::whole() const {
    Whole sum;
    for (const Lamp& lamp : _lamps) {
        const float own = std::accumulate(lamp.intensity.begin(), lamp.intensity.end(), 0.0F);
        sum.intensity += own;
        sum.centre += own / sum.intensity * (lamp.position - sum.centre);
    }
    return sum;
}

void FireLights::groupLamps() {
    _groups.resize((_lamps.size() + 3) / 4);
    for (int i = 0; i < 4 * int(_groups.size()); ++i) {
        const Lamp lamp = i < int(_lamps.size()) ? _lamps[i] : Lamp{.radiusSquared = 1};
        LampGroup& group = _groups[i / 4];
        group.radiusSquared[i % 4] = lamp.radiusSquared;
        for (int axis = 0; axis < 3; ++axis) {
            group.position[axis][i % 4] = lamp.position[axis];
            group.colour[axis][i % 4] = lamp.colour[axis];
        }
        for (int side = 0; side < 6; ++side)
            group.intensity[side][i % 4] = lamp.intensity[side];
    }
}

Colour FireLights::irradiance(const Vec3f& point, const std::optional<Vec3f>& normal,
                              const Surfaces& surfaces, float random, int shadowRays, float time) const {
    using Four = Eigen::Array4f;
    std::array<float, std::size_t(kBins) * kBins * kBins> cumulative;
    std::array<Four, 3> sums{Four::Zero(), Four::Zero(), Four::Zero()};
    for (std::size_t i = 0; i < _groups.size(); ++i) {
        const LampGroup& group = _groups[i];
        Four squared = Four::Zero();
        Four intensity = Four::Zero();
        Four height = Four::Zero();
        for (int axis = 0; axis < 3; ++axis) {
            const Four away = point[axis] - group.position[axis];
            const Four beyond = (1e30F * away).max(0).min(1);
            const Four toward =
                group.intensity[2 * axis] * (1 - beyond) + group.intensity[2 * axis + 1] * beyond;
            squared += away.square();
            intensity += (away.square() + group.radiusSquared * (1 / 3.0F)) * toward;
            if (normal)
                height -= (*normal)[axis] * away;
        }
        const Four perSquare = (squared + group.radiusSquared).inverse();
        Four arriving = intensity * perSquare.square();
        // A lamp has some size, so it still lights a surface that only grazes its centre.
        if (normal)
            arriving *=
                0.5F * (height + (height.square() + 0.1F * group.radiusSquared).sqrt()) * perSquare.sqrt();
        for (int channel = 0; channel < 3; ++channel)
            sums[channel] += arriving * group.colour[channel];
        Four::Map(&cumulative[4 * i]) = arriving;
    }
    Colour light(sums[0].sum(), sums[1].sum(), sums[2].sum());
    if (luminance(light) < 1e-4F)
        return Colour::Zero();
    if (!surfaces.castShadows() && _barriers.empty())
        return light;

    std::partial_sum(cumulative.begin(), cumulative.begin() + std::ssize(_lamps), cumulative.begin());
    const float total = cumulative[_lamps.size() - 1];
    int clear = 0;
    Random jitter(std::uint64_t(random * 1e7F), 0);
    for (int ray = 0; ray < shadowRays; ++ray) {
        const auto chosen = std::lower_bound(cumulative.begin(), cumulative.begin() + std::ssize(_lamps) - 1,
                                             total * (float(ray) + random) / float(shadowRays));
        const Lamp& lamp = _lamps[chosen - cumulative.begin()];
        const Vec3f spread = kLampSpread * std::sqrt(lamp.radiusSquared) *
                             (jitter.inUnitCube() - Vec3::Constant(0.5)).cast<float>();
        const Vec3 aim = _barriers.withinSides(
            _barriers.stopShort(lamp.position.cast<double>(), (lamp.position + spread).cast<double>()));
        const Vec3f toLamp = aim.cast<float>() - point;
        const bool hidden = surfaces.castShadows()
                                ? surfaces.occluded(point, toLamp.normalized(), toLamp.norm(), time)
                                : _barriers.hides(point.cast<double>(), aim);
        clear += hidden ? 0 : 1;
    }
    return light * float(clear) / float(shadowRays);
}

} // namespace brisance
