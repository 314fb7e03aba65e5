#include "render/export/VdbExport.h"

#include "core/particles/debris/PuffVolume.h"
#include "core/refine/detail/Smoke.h"
#include "core/support/Error.h"
#include "render/export/Normalising.h"
#include <openvdb/io/Archive.h>
#include <openvdb/openvdb.h>
#include <unordered_map>

namespace brisance {

namespace {

// Below these a voxel is left out of its grid: it could not be seen, and would make the grid dense.
constexpr float kMinFlame = 1e-4F;         // MW/m³
constexpr float kMinTemperatureChange = 1; // K
constexpr float kMinSpeed = 0.05F;         // m/s
constexpr float kMinOverpressure = 1e-4F;  // atm
constexpr float kMinCompression = 1e-4F;   // of still air's density

constexpr float kMaxHalfFloat = 65504;
/// OpenVDB keeps voxels in leaves this wide.
constexpr int kLeafWidth = 8;
static_assert(kLeafWidth == BrickSet::kSide);

constexpr const char* kDustGrid = "dust";

/// Of the dust, an unrefined volume has only what clods shed. The rest is in the points.
bool hasDustGrid(const Scene& scene, bool refined, const ExportSettings& settings) {
    const bool throwsClods =
        std::ranges::any_of(scene.charges, [](const Charge& charge) { return charge.clods > 0; });
    const bool raisesDust = scene.dust.rate > 0 || std::ranges::any_of(scene.objects, &Object::comesApart);
    return settings.grids.contains(VolumeGrid::Density) && !settings.normalised &&
           (throwsClods || (refined && raisesDust));
}

/// Writes to our own stream, which can be checked afterwards: io::File does not report a full disk.
class StreamArchive : public openvdb::io::Archive {
public:
    void writeTo(std::ostream& out, const openvdb::GridCPtrVec& grids,
                 const openvdb::MetaMap& metadata) const {
        Archive::write(out, grids, true, metadata);
    }
};

/// A leaf's worth of voxels, along our own axes, and where their values lie in the arrays that they come
/// from.
struct LeafBlock {
    Vec3i first;
    Vec3i size;
    std::array<std::array<int, kLeafWidth>, 3> offsets{}; ///< One from each axis add up to a voxel's place.
};

float magnitude(float value) {
    return std::abs(value);
}
float magnitude(const openvdb::Vec3s& v) {
    return std::max({std::abs(v.x()), std::abs(v.y()), std::abs(v.z())});
}

/// A grid that is built a leaf at a time, several times faster than a voxel at a time.
template <class Grid>
class GridBuilder {
public:
    using Value = typename Grid::ValueType;

    GridBuilder(VolumeGrid which, const Value& background, const VoxelGrid& voxels,
                const ExportSettings& settings, const char* otherName = nullptr)
        : _settings(settings), _grid(settings.grids.contains(which) ? Grid::create(background) : nullptr),
          _largest(magnitude(background)) {
        if (!_grid)
            return;
        _grid->setName(otherName != nullptr ? otherName : kGridNames[std::size_t(which)]);
        _grid->setCreator(settings.preset.creator);
        if constexpr (std::is_same_v<Value, float>)
            _grid->setGridClass(openvdb::GRID_FOG_VOLUME);
        else
            _grid->setVectorType(openvdb::VEC_CONTRAVARIANT_RELATIVE);
        // OpenVDB's whole indices name voxel centres, as our grid space does. With Y up, our row y has the
        // index −1 − y, which keeps a block within one leaf.
        const Vec3 origin = settings.preset.oriented(voxels.centre({0, settings.preset.yUp ? -1 : 0, 0}));
        _grid->setTransform(openvdb::math::Transform::createLinearTransform(voxels.voxel));
        _grid->transform().postTranslate({origin.x(), origin.y(), origin.z()});
    }

    bool isWanted() const { return _grid != nullptr; }

    /// valueAt(place, value) sets a voxel's value, and returns whether to keep it.
    template <class ValueAt>
    void add(const LeafBlock& block, const ValueAt& valueAt) {
        if (!_grid)
            return;
        if (!_leaf)
            _leaf = std::make_unique<Leaf>(openvdb::Coord(), _grid->background());
        const bool yUp = _settings.preset.yUp;
        const int strideZ = yUp ? kLeafWidth : 1;
        Value* const values = _leaf->buffer().data();
        float largest = _largest;
        for (int x = 0; x < block.size.x(); ++x) {
            std::uint64_t kept = 0;
            for (int y = 0; y < block.size.y(); ++y) {
                const int column = block.offsets[0][x] + block.offsets[1][y];
                for (int z = 0, bit = yUp ? kLeafWidth - 1 - y : kLeafWidth * y; z < block.size.z();
                     ++z, bit += strideZ) {
                    if (Value value; valueAt(column + block.offsets[2][z], value)) {
                        values[x * kLeafWidth * kLeafWidth + bit] = value;
                        kept |= std::uint64_t(1) << bit;
                        largest = std::max(largest, magnitude(value));
                    }
                }
            }
            _leaf->getValueMask().template getWord<std::uint64_t>(x) = kept;
        }
        _largest = largest;
        if (_leaf->isEmpty())
            return;
        const Vec3i origin =
            _settings.preset.oriented(Vec3i(block.first + Vec3i(0, yUp ? kLeafWidth : 0, 0)));
        _leaf->setOrigin({origin.x(), origin.y(), origin.z()});
        _grid->tree().addLeaf(_leaf.release());
    }

    /// A grid that half floats would turn to infinity keeps full ones.
    void appendTo(openvdb::GridCPtrVec& grids) const {
        if (!_grid)
            return;
        _grid->setSaveFloatAsHalf(_settings.halfFloats && _largest <= kMaxHalfFloat);
        grids.push_back(_grid);
    }

private:
    using Leaf = typename Grid::TreeType::LeafNodeType;

    const ExportSettings& _settings;
    typename Grid::Ptr _grid;    ///< Null if it is not wanted.
    std::unique_ptr<Leaf> _leaf; ///< Empty, and kept for the next block.
    float _largest;
};

class Volumes {
public:
    Volumes(const Frame& frame, const Scene& scene, const ExportSettings& settings, const Barriers& barriers)
        : _frame(frame), _settings(settings), _barriers(barriers.measuredFrom(Vec3::Zero())),
          _smokeUpres(smokeUpresFactor(scene)), _gasUpres(settings.preset.gridsShareVoxels ? _smokeUpres : 1),
          _velocityScale(float(settings.velocityScale(ShotTiming(scene), frame.contents().index))),
          _shift(shiftOf(frame.layout(), scene.domain)),
          _hasDust(hasDustGrid(scene, frame.isRefined(), settings)) {
        if (settings.normalised)
            _normalising.emplace(scene);
        // A refined frame has its trails in it already.
        if (const DebrisFrame& debris = frame.contents().debris;
            !frame.isRefined() && !debris.puffs.empty()) {
            const VoxelGrid voxels = refined(_smokeUpres);
            _trails.emplace(debris, voxels.origin, voxels.voxel, scene.domain.floor(), _barriers);
            _trailIsAdded.resize(_trails->bricks().size());
        }
        if (frame.isRefined())
            addRefined(*frame.refined());
        else if (_smokeUpres > 1 && (_density.isWanted() || _temperature.isWanted() || _flame.isWanted()))
            addDetail(Smoke(frame, scene, Vec3::Zero(), _barriers));
        const auto brick = std::make_unique<FrameBrick>();
        for (const int index : frame.storedBricks()) {
            frame.read(index, *brick);
            addBrick(index, *brick);
        }
        for (int index = 0; index < int(_trailIsAdded.size()); ++index)
            if (!_trailIsAdded[index])
                addBakedSmoke(wholeLeaf(kLeafWidth * _trails->bricks()[index]),
                              [&](int) { return clearAir(); });
    }

    openvdb::GridCPtrVec grids() const {
        openvdb::GridCPtrVec grids;
        for (const auto* scalar : {&_density, &_temperature, &_flame})
            scalar->appendTo(grids);
        _velocity.appendTo(grids);
        for (const auto* scalar : {&_overpressure, &_airDensity})
            scalar->appendTo(grids);
        if (_hasDust)
            _dust.appendTo(grids);
        return grids;
    }

private:
    VoxelGrid refined(int times) const {
        const VoxelGrid& grid = _frame.layout();
        return {grid.origin - grid.voxel * _shift.cast<double>(), grid.voxel / times, grid.cells * times};
    }

    /// A growing domain moves its box by whole leaves. All frames count their voxels from the authored
    /// corner.
    static Vec3i shiftOf(const VoxelGrid& grid, const Domain& domain) {
        return kLeafWidth *
               ((grid.origin - domain.min) / (kLeafWidth * grid.voxel)).array().round().cast<int>();
    }

    /// A whole leaf, whose values lie X fastest and each serve `repeats` voxels along every axis.
    static LeafBlock wholeLeaf(const Vec3i& first, int repeats = 1) {
        LeafBlock block{first, Vec3i::Constant(kLeafWidth)};
        for (int axis = 0, stride = 1; axis < 3; ++axis, stride *= kLeafWidth / repeats)
            for (int i = 0; i < kLeafWidth; ++i)
                block.offsets[axis][i] = i / repeats * stride;
        return block;
    }

    openvdb::Vec3s exported(const openvdb::Vec3s& velocity) const {
        return (_settings.preset.yUp ? yUpFromZUp(velocity) : velocity) * _velocityScale;
    }

    /// Its bricks are leaves already.
    void addRefined(const SparseVolume& volume) {
        std::unordered_map<std::int64_t, Vec3i> parents;
        for (int index = 0; index < volume.set.size(); ++index) {
            const VolumeBrick& brick = volume.bricks[index];
            const LeafBlock block = wholeLeaf(kLeafWidth * volume.set[index]);
            addSmokeAndDust(block, brick);
            const Vec3i parent = BrickSet::brickOf(block.first / 2);
            if (!_settings.preset.gridsShareVoxels)
                parents.try_emplace(spatialHashKey(parent), parent);
            else
                _velocity.add(wholeLeaf(block.first, 2), [&](int i, openvdb::Vec3s& value) {
                    value = exported({brick.velocity[0][i], brick.velocity[1][i], brick.velocity[2][i]});
                    return true;
                });
        }
        // Velocity has half the resolution, so eight bricks fill one of its leaves.
        for (const auto& entry : parents) {
            _velocity.add(wholeLeaf(kLeafWidth * entry.second), [&](int i, openvdb::Vec3s& value) {
                const Vec3i voxel = 2 * (kLeafWidth * entry.second + BrickSet::offsetOf(i));
                const int index = volume.set.find(BrickSet::brickOf(voxel));
                if (index != BrickSet::kAbsent)
                    value = exported(
                        openvdb::Vec3s(volume.bricks[index].velocityAt(BrickSet::placeOf(voxel)).data()));
                return index != BrickSet::kAbsent;
            });
        }
    }

    VoxelGrid velocityVoxels() const {
        VoxelGrid voxels = refined(_frame.isRefined() ? _smokeUpres : _gasUpres);
        voxels.voxel *= _frame.isRefined() && !_settings.preset.gridsShareVoxels ? 2 : 1;
        return voxels;
    }

    void addBrick(int index, const FrameBrick& brick) {
        const Vec3i first = _frame.layout().firstCell(index);
        const Vec3i size = _gasUpres * _frame.layout().extent(index);
        constexpr std::array strides{1, kLanes, kLanes * kLanes};
        forEachIndex(Vec3i::Zero(), (size - Vec3i::Ones()) / kLeafWidth, [&](const Vec3i& leaf) {
            LeafBlock block{_gasUpres * (first + _shift) + kLeafWidth * leaf,
                            (size - kLeafWidth * leaf).cwiseMin(kLeafWidth)};
            for (int axis = 0; axis < 3; ++axis)
                for (int i = 0; i < kLeafWidth; ++i)
                    block.offsets[axis][i] = (kLeafWidth * leaf[axis] + i) / _gasUpres * strides[axis];
            addGas(block, brick, &_frame.atmosphere().at(first.z()));
            if (_smokeUpres == 1)
                addBakedSmoke(block, [&](int i) {
                    return brick.isSolid(i)
                               ? clearAir()
                               : Smoke::Sample{brick.visible(i), brick.temperature(i), brick.flame[i]};
                });
        });
    }

    /// `still` has a level for each plane of the brick.
    void addGas(const LeafBlock& block, const FrameBrick& brick, const Atmosphere::Level* still) {
        constexpr unsigned plane = kLanes * kLanes;
        if (!_frame.isRefined())
            _velocity.add(block, [&](int i, openvdb::Vec3s& value) {
                const openvdb::Vec3s velocity(brick.velocity[0][i], brick.velocity[1][i],
                                              brick.velocity[2][i]);
                value = exported(velocity);
                return velocity.lengthSqr() >= square(kMinSpeed) && !brick.isSolid(i);
            });
        _overpressure.add(block, [&](int i, float& value) {
            value = (brick.pressure[i] - still[i / plane].pressure) * float(1 / kAtmosphere);
            return std::abs(value) >= kMinOverpressure && !brick.isSolid(i);
        });
        // A grid has one background, so the still air's thinning with height is divided out.
        _airDensity.add(block, [&](int i, float& value) {
            const float compression = brick.density[i] / still[i / plane].density;
            value = _stillDensity * compression;
            return std::abs(compression - 1) >= kMinCompression && !brick.isSolid(i);
        });
    }

    void addDetail(const Smoke& smoke) {
        if (smoke.cells().isEmpty())
            return;
        const VoxelGrid fine{_frame.layout().origin, _frame.layout().voxel / _smokeUpres};
        const Vec3i last = _smokeUpres * (smoke.cells().max() + Vec3i::Ones()) - Vec3i::Ones();
        std::vector<Smoke::Sample> samples;
        forEachIndex(
            _smokeUpres * smoke.cells().min() / kLeafWidth, last / kLeafWidth, [&](const Vec3i& leaf) {
                const Vec3i first = kLeafWidth * leaf;
                samples.assign(BrickSet::kVoxels, clearAir());
                smoke.forEachSample(
                    BrickSet::kVoxels,
                    [&](int i) -> std::optional<Vec3f> {
                        const Vec3i part = first + BrickSet::offsetOf(i);
                        const Vec3i cell = part / _smokeUpres;
                        if (!smoke.cells().contains(cell) || !smoke.mayBeIn(cell))
                            return {};
                        return fine.centre(part).cast<float>();
                    },
                    [&](int i, const Smoke::Sample& sample) { samples[i] = sample; });
                addBakedSmoke(wholeLeaf(first + _smokeUpres * _shift), [&](int i) { return samples[i]; });
            });
    }

    /// Mixes in any trails that pass through it.
    template <class SampleAt>
    void addBakedSmoke(const LeafBlock& block, const SampleAt& sampleAt) {
        const Vec3i at = BrickSet::brickOf(block.first);
        const int trail = _trails ? _trails->bricks().find(at) : BrickSet::kAbsent;
        if (trail == BrickSet::kAbsent && !_normalising && !isWalled(block))
            return addSmoke(block, sampleAt);
        VolumeBrick brick;
        clearBrick(brick, _stillTemperature);
        forEachIndex(Vec3i::Zero(), block.size - Vec3i::Ones(), [&](const Vec3i& voxel) {
            const Smoke::Sample gas = sampleAt(block.offsets[0][voxel.x()] + block.offsets[1][voxel.y()] +
                                               block.offsets[2][voxel.z()]);
            const int i = BrickSet::placeOf(voxel);
            std::tie(brick.smoke[i], brick.temperature[i], brick.flame[i]) =
                std::tie(gas.density, gas.temperature, gas.flame);
        });
        if (trail != BrickSet::kAbsent) {
            _trails->addTo(brick, at, _stillTemperature);
            _trailIsAdded[trail] = true;
        }
        addSmokeAndDust(wholeLeaf(block.first), brick);
    }

    bool isWalled(const LeafBlock& leaf) const {
        return _barriers.mayThin(refined(_smokeUpres), BrickSet::brickOf(leaf.first), Barriers::kTrilinear);
    }

    VolumeBrick sealed(const LeafBlock& leaf, VolumeBrick brick) const {
        _barriers.thinBrick(
            refined(_smokeUpres), BrickSet::brickOf(leaf.first), Barriers::kTrilinear,
            [&](int i) {
                return brick.smoke[i] + brick.flame[i] + brick.dust[i] > 0 ||
                       brick.temperature[i] >= _stillTemperature + kMinTemperatureChange;
            },
            [&](int i, float share) {
                for (VolumeBrick::Values* field : {&brick.smoke, &brick.flame, &brick.dust})
                    (*field)[i] *= share;
                if (share == 0)
                    brick.temperature[i] = _stillTemperature;
            });
        return brick;
    }

    void addSmokeAndDust(const LeafBlock& leaf, const VolumeBrick& brick) {
        if (isWalled(leaf))
            addSealed(leaf, sealed(leaf, brick));
        else
            addSealed(leaf, brick);
    }

    void addSealed(const LeafBlock& leaf, const VolumeBrick& brick) {
        addSmoke(leaf, [&](int i) {
            const Smoke::Sample gas{brick.smoke[i], brick.temperature[i], brick.flame[i]};
            return _normalising ? (*_normalising)(gas, brick.dust[i]) : gas;
        });
        if (_hasDust)
            _dust.add(leaf,
                      [&](int i, float& value) { return (value = brick.dust[i]) >= Smoke::kLeastDensity; });
    }

    template <class SampleAt>
    void addSmoke(const LeafBlock& block, const SampleAt& sampleAt) {
        _density.add(block, [&](int i, float& value) {
            value = sampleAt(i).density;
            return value >= Smoke::kLeastDensity;
        });
        _temperature.add(block, [&, scale = float(1 / kelvinPerUnit(_settings))](int i, float& value) {
            const Smoke::Sample smoke = sampleAt(i);
            value = smoke.temperature * scale;
            return smoke.density >= Smoke::kLeastDensity ||
                   std::abs(smoke.temperature - _stillTemperature) >= kMinTemperatureChange;
        });
        _flame.add(block, [&](int i, float& value) {
            value = sampleAt(i).flame;
            return value >= kMinFlame;
        });
    }

    Smoke::Sample clearAir() const { return {0, _stillTemperature, 0}; }

    using Scalars = GridBuilder<openvdb::FloatGrid>;

    const Frame& _frame;
    const ExportSettings& _settings;
    Barriers _barriers;
    int _smokeUpres;
    int _gasUpres;
    float _velocityScale;
    Vec3i _shift;
    bool _hasDust;
    std::optional<Normalising> _normalising;
    std::optional<PuffVolume> _trails;
    std::vector<bool> _trailIsAdded; ///< For each of their bricks.
    float _stillTemperature = float(_frame.atmosphere().air().temperature);
    float _stillDensity = float(_frame.atmosphere().air().pressure) / (kGasConstant * _stillTemperature);
    Scalars _density{VolumeGrid::Density, 0, refined(_smokeUpres), _settings};
    Scalars _temperature{VolumeGrid::Temperature, float(_stillTemperature / kelvinPerUnit(_settings)),
                         refined(_smokeUpres), _settings};
    Scalars _flame{VolumeGrid::Flame, 0, refined(_smokeUpres), _settings};
    GridBuilder<openvdb::Vec3SGrid> _velocity{VolumeGrid::Velocity, openvdb::Vec3s(0), velocityVoxels(),
                                              _settings};
    Scalars _dust{VolumeGrid::Density, 0, refined(_smokeUpres), _settings, kDustGrid};
    Scalars _overpressure{VolumeGrid::Overpressure, 0, refined(_gasUpres), _settings};
    Scalars _airDensity{VolumeGrid::AirDensity, _stillDensity, refined(_gasUpres), _settings};
};

} // namespace

std::vector<std::string> gridNamesOf(const Scene& scene, const ExportSettings& settings) {
    std::vector<std::string> names;
    names.reserve(settings.grids.size() + 1);
    for (const VolumeGrid grid : settings.grids)
        names.emplace_back(kGridNames[std::size_t(grid)]);
    if (hasDustGrid(scene, scene.refine.factor > 1, settings))
        names.emplace_back(kDustGrid);
    return names;
}

double kelvinPerUnit(const ExportSettings& settings) {
    return settings.normalised ? Normalising::kKelvinPerUnit : 1 / settings.preset.temperatureScale;
}

Box volumeBoundsOf(const Frame& frame, const Scene& scene) {
    SparseVolume trails{frame.layout().origin, frame.layout().voxel / smokeUpresFactor(scene), 0, {}, {}};
    if (const DebrisFrame& debris = frame.contents().debris; !debris.puffs.empty())
        trails.set = PuffVolume(debris, trails.origin, trails.voxel, scene.domain.floor()).bricks();
    return frame.layout().bounds().merged(trails.bounds());
}

void writeVdb(std::ostream& out, const Frame& frame, const Scene& scene, const ExportSettings& settings,
              const Barriers& barriers) {
    openvdb::initialize();
    openvdb::MetaMap metadata;
    metadata.insertMeta("creator", openvdb::StringMetadata(settings.preset.creator));
    metadata.insertMeta("simulated_time", openvdb::DoubleMetadata(frame.contents().time));
    metadata.insertMeta("playback_speed",
                        openvdb::DoubleMetadata(playbackSpeed(ShotTiming(scene), frame.contents().index)));
    try {
        StreamArchive().writeTo(out, Volumes(frame, scene, settings, barriers).grids(), metadata);
    } catch (const openvdb::Exception& error) {
        // A failed stream is reported by its owner, with the file's name and the cause.
        if (out)
            throw Error(std::string("OpenVDB cannot write a volume: ") + error.what());
    }
}

FormatDefinition vdbFormat() {
    const auto writeVolume = [](std::ostream& out, FrameToExport& source) {
        writeVdb(out, source.frame, source.scene, source.settings, source.barriers);
    };
    return {.label = "Volumes (OpenVDB)", .frameFiles = {{volumeFile, writeVolume}}};
}

} // namespace brisance
