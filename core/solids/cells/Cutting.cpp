#include "core/solids/cells/Cutting.h"

#include "core/geometry/MassProperties.h"
#include "core/solids/cells/Clipping.h"
#include "core/stage/MaterialTable.h"
#include "core/support/Random.h"

#include <tbb/parallel_for.h>

#include <map>

namespace brisance::cells {
namespace {

/// A cell with less than this share of the mean volume joins a neighbour.
constexpr double kSliverShare = 0.03;
/// A cut's facets are raised or sunk by up to this many times the material's roughness, in their own radii.
constexpr double kRelief = 2.5;
/// Gives equal vertices one number.
class MeshMaker {
public:
    explicit MeshMaker(TriangleMesh& mesh) : _mesh(mesh) {}

    void add(const Vec3& a, const Vec3& b, const Vec3& c) {
        _mesh.triangles.push_back({number(a), number(b), number(c)});
    }
    void add(const Polygon& polygon) {
        for (std::size_t i = 2; i < polygon.size(); ++i)
            add(polygon[0], polygon[i - 1], polygon[i]);
    }

private:
    std::uint32_t number(const Vec3& point) {
        const auto [entry, isNew] =
            _numbers.try_emplace({point.x(), point.y(), point.z()}, std::uint32_t(_mesh.vertices.size()));
        if (isNew)
            _mesh.vertices.push_back(point);
        return entry->second;
    }

    TriangleMesh& _mesh;
    std::map<std::array<double, 3>, std::uint32_t> _numbers;
};

class Cutter {
public:
    Cutter(const Component& component, const Partition& partition, const Clipped& clipped)
        : _component(component), _partition(partition), _bounds(component.mesh.bounds()),
          _scraps(clipped.scraps), _sections(clipped.sections) {}

    Assembly run(std::uint64_t seed) const {
        Assembly made;
        const std::vector<int> cellOf = numberCells(made.cells);
        std::vector<std::vector<int>> regionsOf(made.cells.size());
        for (int region = 0; region < int(cellOf.size()); ++region)
            if (cellOf[region] >= 0)
                regionsOf[cellOf[region]].push_back(region);
        std::map<std::pair<int, int>, std::vector<int>> between;
        for (int i = 0; i < int(_sections.size()); ++i) {
            const int first = cellOf[_partition.joints[i].first];
            const int second = cellOf[_partition.joints[i].second];
            if (_sections[i].area > 0 && first != second && std::min(first, second) >= 0)
                between[std::minmax(first, second)].push_back(i);
        }
        for (const auto& [pair, joints] : between) {
            made.cells[pair.first].bonds.push_back(int(made.bonds.size()));
            made.cells[pair.second].bonds.push_back(int(made.bonds.size()));
            made.bonds.push_back(bondOf(pair, joints, cellOf, Random(seed, made.bonds.size())));
        }
        tbb::parallel_for(0, int(made.cells.size()), [&](int i) {
            addSkin(made.cells[i], regionsOf[i]);
            weigh(made.cells[i], i, made.bonds);
        });
        return made;
    }

private:
    std::vector<double> roughVolumes() const {
        std::vector<double> volumes(_partition.cellCount);
        const auto coneOn = [&](const Polygon& polygon) {
            return areaVectorOf(polygon).dot(polygon[0] - _bounds.center()) / 3;
        };
        for (std::size_t i = 0; i < _scraps.size(); ++i)
            for (const Scrap& scrap : _scraps[i])
                volumes[_partition.regions[i].cell] +=
                    _component.isSheet ? areaVectorOf(scrap.polygon).norm() * _component.thickness()
                                       : coneOn(scrap.polygon);
        for (std::size_t i = 0; i < _sections.size(); ++i) {
            for (const Polygon& face : _sections[i].faces) {
                volumes[_partition.regions[_partition.joints[i].first].cell] += coneOn(face);
                volumes[_partition.regions[_partition.joints[i].second].cell] -= coneOn(face);
            }
        }
        return volumes;
    }

    /// Makes a cell for each that holds anything, but for slivers. Returns each region's, or -1.
    std::vector<int> numberCells(std::vector<Cell>& made) const {
        std::vector<bool> isUsed(_partition.cellCount);
        for (std::size_t i = 0; i < _scraps.size(); ++i)
            if (!_scraps[i].empty())
                isUsed[_partition.regions[i].cell] = true;
        const auto cellsAt = [&](std::size_t joint) {
            return std::array{_partition.regions[_partition.joints[joint].first].cell,
                              _partition.regions[_partition.joints[joint].second].cell};
        };
        for (std::size_t i = 0; i < _sections.size(); ++i)
            for (const int cell : cellsAt(i))
                isUsed[cell] = isUsed[cell] || _sections[i].area > 0;

        const std::vector<double> volumes = roughVolumes();
        const double least =
            kSliverShare * _component.volume / double(std::count(isUsed.begin(), isUsed.end(), true));
        std::vector<std::pair<double, int>> hosts(isUsed.size(), {0, -1});
        for (std::size_t i = 0; i < _sections.size(); ++i)
            for (const int side : {0, 1})
                if (const int own = cellsAt(i)[side], other = cellsAt(i)[1 - side];
                    _sections[i].area > 0 && volumes[own] < least && volumes[other] >= least)
                    hosts[own] = std::max(hosts[own], {_sections[i].area, other});
        std::vector<int> numbers(isUsed.size(), -1);
        for (std::size_t cell = 0; cell < isUsed.size(); ++cell) {
            if (isUsed[cell] && hosts[cell].second < 0) {
                numbers[cell] = int(made.size());
                made.emplace_back();
            }
        }
        std::vector<int> cellOf;
        cellOf.reserve(_partition.regions.size());
        for (const Partition::Region& region : _partition.regions)
            cellOf.push_back(
                numbers[hosts[region.cell].second < 0 ? region.cell : hosts[region.cell].second]);
        return cellOf;
    }

    Bond bondOf(const std::pair<int, int>& pair, const std::vector<int>& joints,
                const std::vector<int>& cellOf, Random random) const {
        Bond bond{pair.first, pair.second, Vec3::Zero(), Vec3::Zero()};
        // Mortar and glass part cleanly.
        const bool isSmooth =
            _component.material == Material::Brick || _component.material == Material::Glass;
        const double relief = isSmooth ? 0 : kRelief * materialRow(_component.material).fracture.roughness;
        MeshMaker maker(bond.face);
        Box bounds;
        for (const int i : joints) {
            const Section& section = _sections[i];
            const bool isReversed = cellOf[_partition.joints[i].first] != pair.first;
            const Vec3 normal = (isReversed ? -1 : 1) * areaVectorOf(_partition.joints[i].face).normalized();
            bond.area += section.area;
            bond.point += section.moment;
            bond.normal += section.area * normal;
            bounds.extend(section.bounds);
            for (Polygon face : section.faces) {
                if (isReversed)
                    std::ranges::reverse(face);
                addFacets(maker, face, relief * (2 * random.uniform() - 1) * normal);
            }
        }
        bond.point /= bond.area;
        bond.normal.normalize();
        bond.width = _component.isSheet ? _component.thickness() : bond.area / bounds.diagonal().norm();
        return bond;
    }

    /// As a low pyramid, whose height is `lift` times the face's inradius.
    static void addFacets(MeshMaker& maker, const Polygon& face, const Vec3& lift) {
        if (lift.isZero())
            return maker.add(face);
        double perimeter = 0;
        for (std::size_t i = 0; i < face.size(); ++i)
            perimeter += (face[(i + 1) % face.size()] - face[i]).norm();
        const Vec3 apex = middleOf(face) + 2 * areaVectorOf(face).norm() / perimeter * lift;
        for (std::size_t i = 0; i < face.size(); ++i)
            maker.add(face[i], face[(i + 1) % face.size()], apex);
    }

    void addSkin(Cell& cell, const std::vector<int>& regions) const {
        std::tie(cell.part, cell.material, cell.isSheet) =
            std::tie(_component.part, _component.material, _component.isSheet);
        MeshMaker maker(cell.skin);
        for (const int region : regions) {
            for (const Scrap& scrap : _scraps[region]) {
                maker.add(scrap.polygon);
                if (!_component.sources.empty())
                    cell.sources.resize(cell.skin.triangles.size(), _component.sources[scrap.triangle]);
            }
        }
    }

    /// Leaves all its vertices as its hull.
    void weigh(Cell& cell, int number, const std::vector<Bond>& bonds) const {
        Surface whole{cell.skin, {}, {}};
        for (const int i : cell.bonds) {
            TriangleMesh face = bonds[i].face;
            for (Triangle& t : face.triangles)
                std::swap(t[1], t[bonds[i].first == number ? 1 : 2]);
            whole.mesh.append(face);
        }
        const std::size_t count = whole.mesh.triangles.size();
        const Box bounds = whole.mesh.bounds();
        const double area = whole.mesh.area(whole.mesh.triangles);
        MassProperties unit;
        if (!cell.isSheet) {
            whole.shells = {{0, count, count}};
            unit = massPropertiesOf(whole);
        }
        // Where a mesh passes through itself, a cell may not close. It is then weighed as a thin skin.
        if (!(unit.volume > 0) || !bounds.contains(unit.centre) || unit.inertia.diagonal().minCoeff() <= 0) {
            constexpr double thinSkin = 0.01;
            unit = massPropertiesOf(whole, (cell.isSheet ? 1 : thinSkin) * _component.thickness());
        }
        // Nothing is quite a point or a line.
        cell.volume = std::max(unit.volume, kOnPlane * _component.volume);
        cell.centre = unit.volume > 0 ? unit.centre : bounds.center();
        cell.thickness =
            cell.isSheet ? _component.thickness()
                         : std::min(std::cbrt(cell.volume),
                                    3 * cell.volume / (area + square(kOnPlane * _bounds.diagonal().norm())));
        cell.inertia = unit.inertia + 1e-3 * cell.volume *
                                          (bounds.diagonal().squaredNorm() + square(cell.thickness)) *
                                          Eigen::Matrix3d::Identity();
        cell.hull = std::move(whole.mesh.vertices);
    }

    const Component& _component;
    const Partition& _partition;
    Box _bounds;
    const std::vector<std::vector<Scrap>>& _scraps;
    const std::vector<Section>& _sections;
};

} // namespace

Assembly cut(const Component& component, const Partition& partition, std::uint64_t seed) {
    return Cutter(component, partition, clipToRegions(component, partition)).run(seed);
}

} // namespace brisance::cells
