#include "core/export/VdbExport.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <openvdb/io/Archive.h>
#include <openvdb/openvdb.h>

namespace brisance {
namespace {

// Below these, a voxel is left out of its grid.
constexpr float kLeastDensity = 1e-4F;      // kg/m³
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
    Volumes(const Frame& frame, const ExportPreset& preset)
        : _frame(frame), _preset(preset), _stillTemperature(float(frame.atmosphere().air().temperature)),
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

    openvdb::GridCPtrVec finish() const {
        // OpenVDB's whole indices name voxel centres, as our grid space does.
        const VoxelGrid& layout = _frame.layout();
        const Vec3 origin = _preset.yUp ? layout.centre({0, -1, 0}) : layout.centre({0, 0, 0});
        const auto transform = openvdb::math::Transform::createLinearTransform(layout.voxel);
        transform->postTranslate(oriented<openvdb::Vec3d>(origin.x(), origin.y(), origin.z()));
        _velocity.grid->setVectorType(openvdb::VEC_CONTRAVARIANT_RELATIVE);
        const openvdb::GridPtrVec grids{_density.grid, _temperature.grid, _flame.grid, _velocity.grid,
                                        _overpressure.grid};
        for (const auto& grid : grids) {
            grid->setTransform(transform);
            grid->setCreator(_preset.creator);
        }
        return {grids.begin(), grids.end()};
    }

private:
    template <class Vector, class Number>
    Vector oriented(Number x, Number y, Number z) const {
        return _preset.yUp ? Vector(x, z, -y) : Vector(x, y, z);
    }

    void addVoxel(const Vec3i& cell, int i) {
        const FrameBrick& values = *_values;
        if (values.isSolid(i))
            return;
        // The offset keeps a flipped block of eight within one leaf.
        const auto at = oriented<openvdb::Coord>(cell.x(), cell.y() + (_preset.yUp ? 1 : 0), cell.z());
        const float smoke = values.productShare[i] * values.density[i];
        const float temperature = values.pressure[i] / (kGasConstant * values.density[i]);
        const auto velocity =
            oriented<openvdb::Vec3s>(values.velocity[0][i], values.velocity[1][i], values.velocity[2][i]);
        const float overpressure =
            (values.pressure[i] - _frame.atmosphere().at(cell.z()).pressure) / float(kAtmosphere);
        if (smoke >= kLeastDensity)
            _density.set(at, smoke);
        if (smoke >= kLeastDensity || std::abs(temperature - _stillTemperature) >= kLeastWarmth)
            _temperature.set(at, temperature * float(_preset.temperatureScale));
        if (velocity.lengthSqr() >= square(kLeastSpeed))
            _velocity.set(at, velocity);
        if (std::abs(overpressure) >= kLeastOverpressure)
            _overpressure.set(at, overpressure);
    }

    const Frame& _frame;
    const ExportPreset& _preset;
    float _stillTemperature;
    std::unique_ptr<FrameBrick> _values = std::make_unique<FrameBrick>();
    GridFiller<openvdb::FloatGrid> _density{"density", 0};
    GridFiller<openvdb::FloatGrid> _temperature;
    GridFiller<openvdb::FloatGrid> _flame{"flame", 0}; ///< Where fuel burns: empty for a charge without any.
    GridFiller<openvdb::Vec3SGrid> _velocity{"vel", openvdb::Vec3s(0)};
    GridFiller<openvdb::FloatGrid> _overpressure{"overpressure", 0};
};

} // namespace

void writeVdb(const Frame& frame, const ExportPreset& preset, const Path& file) {
    openvdb::initialize();
    Volumes volumes(frame, preset);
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
