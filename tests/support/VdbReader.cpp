#include "tests/support/VdbReader.h"

#include <openvdb/openvdb.h>

namespace brisance {
namespace {

Vec3 toVec3(float value) {
    return {value, 0, 0};
}

template <class Number>
Vec3 toVec3(const openvdb::math::Vec3<Number>& value) {
    return {value.x(), value.y(), value.z()};
}

template <class Grid>
void addVoxels(const openvdb::GridBase::Ptr& base, VdbGrid& read) {
    if (const auto grid = openvdb::gridPtrCast<Grid>(base))
        for (auto voxel = grid->cbeginValueOn(); voxel; ++voxel)
            read.voxels.push_back({toVec3(grid->indexToWorld(voxel.getCoord())), toVec3(*voxel)});
}

} // namespace

double VdbGrid::integral() const {
    double sum = 0;
    for (const Voxel& voxel : voxels)
        sum += voxel.value.x();
    return sum * std::pow(voxelSize, 3);
}

Vec3 VdbGrid::centroid() const {
    Vec3 sum = Vec3::Zero();
    for (const Voxel& voxel : voxels)
        sum += voxel.value.x() * voxel.position;
    return sum * std::pow(voxelSize, 3) / integral();
}

double VdbGrid::largest() const {
    double most = 0;
    for (const Voxel& voxel : voxels)
        most = std::max(most, voxel.value.x());
    return most;
}

std::map<std::string, VdbGrid> readVdb(const Path& file) {
    openvdb::initialize();
    openvdb::io::File archive(file.string());
    archive.open();
    std::map<std::string, VdbGrid> grids;
    for (auto name = archive.beginName(); name != archive.endName(); ++name) {
        const openvdb::GridBase::Ptr grid = archive.readGrid(*name);
        VdbGrid& read = grids[*name] = {{},
                                        grid->voxelSize().x(),
                                        grid->getGridClass() == openvdb::GRID_FOG_VOLUME,
                                        grid->getCreator(),
                                        grid->saveFloatAsHalf()};
        addVoxels<openvdb::FloatGrid>(grid, read);
        addVoxels<openvdb::Vec3SGrid>(grid, read);
    }
    return grids;
}

std::function<void(std::size_t, const Path&)> vdbRewriter(const std::vector<Path>& files) {
    openvdb::initialize();
    std::vector<openvdb::GridPtrVecPtr> grids;
    for (const Path& file : files) {
        openvdb::io::File archive(file.string());
        archive.open(false);
        grids.push_back(archive.getGrids());
    }
    return [grids](std::size_t index, const Path& file) {
        openvdb::io::File(file.string()).write(*grids[index]);
    };
}

} // namespace brisance
