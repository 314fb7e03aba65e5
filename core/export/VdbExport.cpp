#include "core/export/VdbExport.h"

#include "core/detail/Smoke.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <openvdb/io/Archive.h>
#include <openvdb/openvdb.h>

namespace brisance {
namespace {

// Below these, a voxel is left out of its grid.
constexpr float kLeastFlame = 1e-4F;        // MW/m³
constexpr float kLeastWarmth = 1;           // K
constexpr float kLeastSpeed = 0.05F;        // m/s
constexpr float kLeastOverpressure = 1e-4F; // atm

/// Writes to our own stream, which can be checked afterwards: io::File does not report a full disk.
class StreamArchive : public openvdb::io::Archive {
public:
    void writeTo(std::ostream& out, const openvdb::GridCPtrVec& grids,
                 const openvdb::MetaMap& metadata) const {
        Archive::write(out, grids, true, metadata);
    }
};

/// A grid filled a voxel at a time. A brick's voxels fall in four leaves, so the last leaf is kept at hand.
template <class Grid>
class GridFiller {
public:
    GridFiller(const std::string& name, const typename Grid::ValueType& background)
        : grid(Grid::create(background)) {
        grid->setName(name);
        grid->setGridClass(std::is_same_v<Grid, openvdb::FloatGrid> ? openvdb::GRID_FOG_VOLUME
                                                                    : openvdb::GRID_UNKNOWN);
    }

    void set(const openvdb::Coord& at, const typename Grid::ValueType& value) {
        if (_leaf == nullptr || _leaf->origin() != (at & ~7))
            _leaf = grid->tree().touchLeaf(at);
        _leaf->setValueOn(at, value);
    }

    typename Grid::Ptr grid;

private:
    typename Grid::TreeType::LeafNodeType* _leaf = nullptr;
};

class Volumes {
public:
    Volumes(const Frame& frame, const ExportPreset& preset, int fineness)
        : _frame(frame), _preset(preset), _fineness(fineness),
          _stillTemperature(float(frame.atmosphere().air().temperature)),
          _temperature("temperature", _stillTemperature * float(preset.temperatureScale)) {}

    void addBrick(int index) {
        _frame.read(index, *_values);
        const Vec3i first = _frame.layout().firstCell(index);
        const Vec3i last = _frame.layout().extent(index) - Vec3i::Ones();
        for (int y = 0; y <= last.y(); y += 8)
            for (int x = 0; x <= last.x(); x += 8)
                forEachIndex({x, y, 0}, last.cwiseMin(Vec3i(x + 7, y + 7, 7)), [&](const Vec3i& offset) {
                    addVoxel(first + offset, (offset.z() * kLanes + offset.y()) * kLanes + offset.x());
                });
    }

    void addDetail(const Smoke& smoke) {
        const VoxelGrid fine = refined(_fineness);
        forEachIndex(smoke.cells().min(), smoke.cells().max(), [&](const Vec3i& cell) {
            if (smoke.mayBeIn(cell))
                forEachIndex(_fineness * cell, _fineness * cell + Vec3i::Constant(_fineness - 1),
                             [&](const Vec3i& part) {
                                 addSmoke(indexOf(part), smoke.at(fine.centre(part).cast<float>()));
                             });
        });
    }

    openvdb::GridCPtrVec finish() const {
        _velocity.grid->setVectorType(openvdb::VEC_CONTRAVARIANT_RELATIVE);
        const openvdb::GridPtrVec grids{_density.grid, _temperature.grid, _flame.grid, _velocity.grid,
                                        _overpressure.grid};
        for (std::size_t i = 0; i < grids.size(); ++i) {
            // OpenVDB's whole indices name voxel centres, as our grid space does.
            const VoxelGrid layout = refined(i < 3 ? _fineness : 1);
            const Vec3 origin = layout.centre({0, _preset.yUp ? -1 : 0, 0});
            const auto transform = openvdb::math::Transform::createLinearTransform(layout.voxel);
            transform->postTranslate(oriented<openvdb::Vec3d>(origin.x(), origin.y(), origin.z()));
            grids[i]->setTransform(transform);
            grids[i]->setCreator(_preset.creator);
        }
        return {grids.begin(), grids.end()};
    }

private:
    template <class Vector, class Number>
    Vector oriented(Number x, Number y, Number z) const {
        return _preset.yUp ? Vector(x, z, -y) : Vector(x, y, z);
    }

    VoxelGrid refined(int times) const {
        const VoxelGrid& grid = _frame.layout();
        return {grid.origin, grid.voxel / times, grid.cells * times};
    }

    /// The offset keeps a flipped block of eight within one leaf.
    openvdb::Coord indexOf(const Vec3i& cell) const {
        return oriented<openvdb::Coord>(cell.x(), cell.y() + (_preset.yUp ? 1 : 0), cell.z());
    }

    void addSmoke(const openvdb::Coord& at, const Smoke::Sample& smoke) {
        if (smoke.density >= Smoke::kLeastDensity)
            _density.set(at, smoke.density);
        if (smoke.density >= Smoke::kLeastDensity ||
            std::abs(smoke.temperature - _stillTemperature) >= kLeastWarmth)
            _temperature.set(at, smoke.temperature * float(_preset.temperatureScale));
        if (smoke.flame >= kLeastFlame)
            _flame.set(at, smoke.flame);
    }

    void addVoxel(const Vec3i& cell, int i) {
        const FrameBrick& values = *_values;
        if (values.isSolid(i))
            return;
        const openvdb::Coord at = indexOf(cell);
        if (_fineness == 1)
            addSmoke(at, {values.visible(i), values.temperature(i), values.flame[i]});
        const auto velocity =
            oriented<openvdb::Vec3s>(values.velocity[0][i], values.velocity[1][i], values.velocity[2][i]);
        const float overpressure =
            (values.pressure[i] - _frame.atmosphere().at(cell.z()).pressure) / float(kAtmosphere);
        if (velocity.lengthSqr() >= square(kLeastSpeed))
            _velocity.set(at, velocity);
        if (std::abs(overpressure) >= kLeastOverpressure)
            _overpressure.set(at, overpressure);
    }

    const Frame& _frame;
    const ExportPreset& _preset;
    int _fineness;
    float _stillTemperature;
    std::unique_ptr<FrameBrick> _values = std::make_unique<FrameBrick>();
    GridFiller<openvdb::FloatGrid> _density{"density", 0};
    GridFiller<openvdb::FloatGrid> _temperature;
    GridFiller<openvdb::FloatGrid> _flame{"flame", 0}; ///< Where fuel burns: empty for a charge without any.
    GridFiller<openvdb::Vec3SGrid> _velocity{"vel", openvdb::Vec3s(0)};
    GridFiller<openvdb::FloatGrid> _overpressure{"overpressure", 0};
};

} // namespace

void writeVdb(const Frame& frame, const Scene& scene, const ExportPreset& preset, const Path& file) {
    openvdb::initialize();
    const bool detailed = scene.turbulence.detail > 0;
    Volumes volumes(frame, preset, detailed ? scene.turbulence.resolution : 1);
    if (detailed)
        volumes.addDetail(Smoke(frame, scene));
    for (const int index : frame.storedBricks())
        volumes.addBrick(index);
    openvdb::MetaMap metadata;
    metadata.insertMeta("creator", openvdb::StringMetadata(preset.creator));
    metadata.insertMeta("simulated_time", openvdb::DoubleMetadata(frame.contents().time));
    try {
        replaceFile(file,
                    [&](std::ostream& out) { StreamArchive().writeTo(out, volumes.finish(), metadata); });
    } catch (const openvdb::Exception& error) {
        throw Error("Cannot write " + inQuotes(file.string()) + ": " + error.what());
    }
}

} // namespace brisance
