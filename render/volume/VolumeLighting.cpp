#include "render/volume/VolumeLighting.h"

#include "core/geometry/Field3.h"
#include "render/volume/SunSweep.h"

#include <numeric>

namespace brisance {
namespace {

constexpr int kCellWidth = VolumeLighting::kCellWidth;
constexpr int kCellsAlongBrick = VolumeLighting::kCellsAlongBrick;
/// A cell with less optical depth than this is clear air.
constexpr float kClearDepth = 2e-5F;
/// What hides the sky is taken to give back this much of its light.
constexpr float kReturnedByObjects = 0.3F;

/// The places in a brick of a cell's voxels, from its first.
constexpr std::array kCellVoxels{0, 1, 8, 9, 64, 65, 72, 73};

float cellDepth(const OpticalBrick& brick, int first) {
    float sum = 0;
    for (const int voxel : kCellVoxels)
        sum += brick.depth[first + voxel];
    return sum / square(kCellWidth);
}

/// Calls visit(cell, brick, the place there of its first voxel, depth) for a plane's smoky cells, in order.
template <class Visit>
void forEachSmokyCell(const OpticalVolume& volume, int z, Visit visit) {
    const Vec3i size = volume.extent() / kCellWidth;
    for (int y = 0; y < size.y(); ++y) {
        for (int x = 0; x < size.x(); x += kCellsAlongBrick) {
            const Vec3i voxel = volume.firstVoxel() + kCellWidth * Vec3i(x, y, z);
            const int brick = volume.set.find(BrickSet::brickOf(voxel));
            for (int i = 0; brick != BrickSet::kAbsent && i < kCellsAlongBrick; ++i) {
                const int first = BrickSet::placeOf(voxel) + kCellWidth * i;
                if (const float depth = cellDepth(volume.bricks[brick], first); depth > kClearDepth)
                    visit(std::array{x + i, y, z}, brick, first, depth);
            }
        }
    }
}

class LightingSolver {
public:
    LightingSolver(const OpticalVolume& volume, const VolumeLook& look, const VolumeLights& lights)
        : _volume(volume), _look(look), _lights(lights) {}

    VolumeLighting solve(RenderQuality quality) {
        _result.sun = sunTransmittance(_volume, _lights.toSun);
        gatherCells();
        if (_lights.barriers.mayTouch(VoxelGrid{_volume.corner(), _volume.voxel, _volume.extent()}.bounds()))
            setBarriers(_result.lattice, _lights.barriers, middlesOfSmoke());
        const SmokeLattice& lattice = _result.lattice;
        LightField& diffuse = _result.diffuse = skyLight();
        for (const VolumeLights::OtherFire& other : _lights.otherFires)
            addOtherFire(other, diffuse);
        const bool burns = std::ranges::any_of(_emission, [](const Radiance& e) { return e[3] > 0; });
        const LightField fire = burns ? lightFromWithin(lattice, _emission) : LightField();

        LightField direct(diffuse.size());
        const Radiance sun = withLuminance(_lights.sunlight) / float(4 * kPi);
        const Eigen::Array4f travel(-_lights.toSun.x(), -_lights.toSun.y(), -_lights.toSun.z(), 0);
        forEachCell([&](std::size_t i) {
            if (burns)
                diffuse[i] += fire[i];
            direct[i] = {diffuse[i].mean + _sunShare[i] * sun,
                         diffuse[i].flux + _sunShare[i] * sun[3] * travel};
        });
        const LightField scattered = scatteredLight(lattice, direct, quality == RenderQuality::Final ? 1 : 0);
        _result.firelight.resize(fire.size());
        forEachCell([&](std::size_t i) {
            diffuse[i] += scattered[i];
            if (!burns)
                return;
            // The fire is taken to have the same share of the scattered light as of the direct.
            const Radiance firelight =
                fire[i].mean + scattered[i].mean * fire[i].mean / (direct[i].mean + 1e-12F);
            _emission[i] += lattice.cells[i].albedo * firelight;
            _result.firelight[i] = firelight[3];
        });
        if (burns)
            findEscapes();
        return std::move(_result);
    }

private:
    template <class Work>
    void forEachCell(const Work& work) const {
        tbb::parallel_for(tbb::blocked_range<std::size_t>(0, _emission.size(), 4096), [&](const auto& run) {
            for (std::size_t i = run.begin(); i < run.end(); ++i)
                work(i);
        });
    }

    Vec3f centreOf(const std::array<int, 3>& cell) const {
        return (_volume.corner() +
                kCellWidth * _volume.voxel * Vec3(cell[0] + 0.5, cell[1] + 0.5, cell[2] + 0.5))
            .cast<float>();
    }

    /// Averages the voxels, each by its depth. Objects' shadows join the sun's transmittance here.
    void gatherCells() {
        SmokeLattice& lattice = _result.lattice;
        lattice.size = _volume.extent() / kCellWidth;
        lattice.anisotropy = _look.anisotropy;
        std::vector<std::size_t>& starts = lattice.planeStarts;
        starts.assign(lattice.size.z() + 1, 0);
        tbb::parallel_for(0, lattice.size.z(),
                          [&](int z) { forEachSmokyCell(_volume, z, [&](auto&&...) { ++starts[z + 1]; }); });
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        lattice.cells.resize(starts.back());
        _emission.resize(starts.back());
        _sunShare.resize(starts.back());
        tbb::parallel_for(0, lattice.size.z(), [&](int z) {
            std::size_t i = starts[z];
            forEachSmokyCell(_volume, z, [&](const std::array<int, 3>& cell, int b, int first, float depth) {
                const OpticalBrick& brick = _volume.bricks[b];
                const float sunlit = _lights.visibility(centreOf(cell), _lights.toSun);
                Radiance emission = Radiance::Zero();
                float sun = 0;
                float dust = 0;
                for (const int voxel : kCellVoxels) {
                    const int at = first + voxel;
                    _result.sun[b][at] *= sunlit;
                    emission +=
                        brick.depth[at] * _look.emissionAt(OpticalVolume::kKelvinPerHeat * brick.heat[at] /
                                                           (brick.depth[at] + 1e-20F));
                    sun += brick.depth[at] * _result.sun[b][at];
                    dust += brick.dust[at];
                }
                const float perDepth = 1 / (square(kCellWidth) * depth);
                lattice.cells[i] = {_look.smokeAlbedo +
                                        dust * perDepth * (_look.dustAlbedo - _look.smokeAlbedo),
                                    cell, depth};
                _emission[i] = _look.fireLight * perDepth * emission;
                _sunShare[i++] = perDepth * sun;
            });
        });
    }

    /// A cell's centre may lie in a solid that its smoke is beside.
    HugeVector<Vec3f> middlesOfSmoke() const {
        const VoxelGrid grid{_volume.origin, _volume.voxel};
        HugeVector<Vec3f> middles(_emission.size());
        forEachCell([&](std::size_t i) {
            const Vec3i first = _volume.firstVoxel() + kCellWidth * Vec3i(_result.lattice.cells[i].at.data());
            const float* depths = &_volume.bricks[brickOf(i)].depth[BrickSet::placeOf(first)];
            Vec3 moment = Vec3::Zero();
            double total = 0;
            for (const int voxel : kCellVoxels) {
                moment += double(depths[voxel]) * BrickSet::offsetOf(voxel).cast<double>();
                total += depths[voxel];
            }
            middles[i] = grid.worldFromGrid(first.cast<double>() + moment / total).cast<float>();
        });
        return middles;
    }

    int brickOf(std::size_t cell) const {
        return _volume.set.find(_volume.set.bounds().min() +
                                Vec3i(_result.lattice.cells[cell].at.data()) / kCellsAlongBrick);
    }

    LightField skyLight() const {
        Surroundings surroundings;
        for (int i = 0; i < kOrdinateCount; ++i)
            surroundings[i] = withLuminance(_lights.ambient(-directionOf(i)));
        LightField light = lightFromOutside(_result.lattice, surroundings);
        if (!_lights.blocked && !_lights.throughOthers)
            return light;
        const Field3<float> open = openSky();
        forEachCell([&](std::size_t i) {
            const float share = open.at(centreOf(_result.lattice.cells[i].at));
            light[i] = {share * light[i].mean, share * light[i].flux};
        });
        return light;
    }

    static Vec3f directionOf(int ordinate) {
        return Vec3i(ordinateStep(ordinate).data()).cast<float>().normalized();
    }

    /// A field with a value at the middle of each brick, and of those around them.
    template <class T, class ValueAt>
    Field3<T> atBricks(const T& elsewhere, const ValueAt& valueAt) const {
        const double side = BrickSet::kSide * _volume.voxel;
        const Vec3i before = _volume.set.bounds().min() - Vec3i::Ones();
        Field3<T> field({_volume.corner() - Vec3::Constant(side), side,
                         _volume.extent() / BrickSet::kSide + Vec3i::Constant(2)},
                        elsewhere);
        Field3<std::uint8_t> needed(field.grid(), 0);
        for (const Vec3i& brick : _volume.set.all())
            forEachIndex(brick - before - Vec3i::Ones(), brick - before + Vec3i::Ones(),
                         [&](const Vec3i& near) { needed[near] = 1; });
        field.forEach([&](const Vec3i& cell, T& value) {
            if (needed[cell] != 0)
                value = valueAt(field.grid().centre(cell).template cast<float>());
        });
        return field;
    }

    /// The share of the sky's light that objects and other volumes leave.
    Field3<float> openSky() const {
        constexpr int upward = 9;
        return atBricks(1.0F, [&](const Vec3f& point) {
            float share = 1;
            for (int i = kOrdinateCount - upward; i < kOrdinateCount; ++i)
                share -= (1 - kReturnedByObjects) / upward * (1 - _lights.visibility(point, directionOf(i)));
            return share;
        });
    }

    /// It is taken to come from one direction, and goes into the smoke as the sun's light does.
    void addOtherFire(const VolumeLights::OtherFire& fire, LightField& light) const {
        const HugeVector<OpticalBrick::Values> reaching = sunTransmittance(_volume, fire.toward);
        const Field3<Radiance> arriving =
            atBricks<Radiance>(Radiance::Zero(), [&](const Vec3f& point) -> Radiance {
                return withLuminance(fire.irradiance(point)) / float(4 * kPi);
            });
        const Eigen::Array4f travel(-fire.toward.x(), -fire.toward.y(), -fire.toward.z(), 0);
        forEachCell([&](std::size_t i) {
            const std::array<int, 3>& cell = _result.lattice.cells[i].at;
            const int first = BrickSet::placeOf(kCellWidth * Vec3i(cell.data()));
            float share = 0;
            for (const int voxel : kCellVoxels)
                share += reaching[brickOf(i)][first + voxel] / kCellVoxels.size();
            const Radiance mean = share * arriving.at(centreOf(cell));
            light[i] += {mean, mean[3] * travel};
        });
    }

    /// Along the axes, from the outside in.
    void findEscapes() {
        const SmokeLattice& lattice = _result.lattice;
        const auto area = float(square(kCellWidth * _volume.voxel));
        std::vector<Escape>& escapes = _result.escapes;
        for (const Vec3i& brick : _volume.set.all()) {
            const Vec3 middle = BrickSet::kSide * (brick.cast<double>() + Vec3::Constant(0.5));
            Escape& escape = escapes.emplace_back();
            escape.position = (_volume.origin + _volume.voxel * middle).cast<float>();
            escape.intensity.fill(Colour::Zero());
        }
        tbb::parallel_for(0, 6, [&](int side) {
            const int u = (side / 2 + 1) % 3;
            const int v = (side / 2 + 2) % 3;
            Eigen::ArrayXXf lines = Eigen::ArrayXXf::Ones(lattice.size[u], lattice.size[v]);
            for (std::size_t n = 0; n < lattice.cells.size(); ++n) {
                const std::size_t i = side % 2 == 1 ? lattice.cells.size() - 1 - n : n;
                const SmokeLattice::Cell& cell = lattice.cells[i];
                float& transmittance = lines(cell.at[u], cell.at[v]);
                if (transmittance < 1e-4F)
                    continue;
                const float stopped = -transmittance * std::expm1(-cell.depth);
                transmittance -= stopped;
                escapes[brickOf(i)].intensity[side] += area * stopped * _emission[i].head<3>();
            }
        });
        keepEscapesWithTheirFire();
    }

    void keepEscapesWithTheirFire() {
        const SmokeLattice& lattice = _result.lattice;
        std::vector<std::pair<float, std::size_t>> brightest(_result.escapes.size());
        for (std::size_t i = 0; i < lattice.middles.size(); ++i) {
            auto& own = brightest[brickOf(i)];
            own = std::max(own, {lattice.cells[i].depth * _emission[i][3], i});
        }
        for (std::size_t b = 0; b < brightest.size(); ++b)
            if (Vec3f& position = _result.escapes[b].position; brightest[b].first > 0)
                position = _lights.barriers
                               .stopShort(lattice.middles[brightest[b].second].cast<double>(),
                                          position.cast<double>())
                               .cast<float>();
    }

    const OpticalVolume& _volume;
    const VolumeLook& _look;
    const VolumeLights& _lights;
    VolumeLighting _result;
    HugeVector<Radiance> _emission; ///< Once the light is solved, with the fire's scattered light added.
    HugeVector<float> _sunShare;
};

} // namespace

VolumeLighting lightingOf(const OpticalVolume& volume, const VolumeLook& look, const VolumeLights& lights,
                          RenderQuality quality) {
    return LightingSolver(volume, look, lights).solve(quality);
}

} // namespace brisance
