#include "core/volume/Barriers.h"

#include "core/geometry/RayMesh.h"
#include "core/volume/SurfaceVoxels.h"

namespace brisance {
namespace {

// In the bake's voxels.
/// A line is drawn out by this much at each end, so that a point on a surface is on neither side of it.
constexpr double kOverreach = 1e-3;
constexpr double kBarrierSkin = 0.02;
/// A gap this narrow between a wall and a hard side is closed, as it is to the solver. A body at rest leaves
/// one. The number is odd, so that no modelled face lies just there.
constexpr double kSideInset = 0.073;
/// The lattice that marks where surfaces are has cells this wide, or wider if it would have more than that
/// many along a side.
constexpr double kMarkWidth = 0.5;
constexpr double kMostMarksAlong = 1024;

/// In the voxels of the grid that is thinned: the depth over which shareKept rises.
constexpr double kTaper = 0.7;

/// Toward a cube's corners, which find any flat wall, and toward its faces, which find an edge between those.
const std::array<Vec3, 14> kCubeRays{{{1, 1, 1},
                                      {-1, -1, -1},
                                      {1, -1, 1},
                                      {-1, 1, -1},
                                      {1, 1, -1},
                                      {-1, -1, 1},
                                      {1, -1, -1},
                                      {-1, 1, 1},
                                      {1, 0, 0},
                                      {-1, 0, 0},
                                      {0, 1, 0},
                                      {0, -1, 0},
                                      {0, 0, 1},
                                      {0, 0, -1}}};

} // namespace

/// Answers whether a box may hold a surface, in a few operations.
class Barriers::Occupancy {
public:
    Occupancy() = default;
    /// Beyond `region`, anything may be anywhere in the mesh's bounds.
    Occupancy(const TriangleMesh& mesh, const Box& region, double leastCell)
        : _bounds(mesh.bounds()), _region(region),
          _perMetre(1 / std::max(leastCell, region.sizes().maxCoeff() / kMostMarksAlong)) {
        SurfaceVoxels marks;
        const Transform cellFromWorld = Eigen::Scaling(_perMetre) * Eigen::Translation3d(-region.min());
        const CellRange all(Vec3i::Zero(), BrickSet::brickOf(cellAt(region.max())));
        markMesh(marks, mesh, cellFromWorld, cellFromWorld, all);
        std::vector<Vec3i> bricks;
        for (const auto& [key, marked] : marks) {
            bricks.push_back(marked.brick);
            Planes& planes = _planes.emplace_back();
            for (int z = 0; z < kSide; ++z)
                planes[z] = (marked.mask << (kSide - 1 - z) * kPlane >> (kSide - 1) * kPlane).to_ullong();
        }
        _bricks = BrickSet(std::move(bricks));
    }

    bool mayTouch(const Box& box) const {
        const Box part = box.intersection(_bounds);
        if (part.isEmpty() || !_region.contains(part))
            return !part.isEmpty();
        const CellRange cells(cellAt(part.min()), cellAt(part.max()));
        const Vec3i first = BrickSet::brickOf(cells.min());
        const Vec3i last = BrickSet::brickOf(cells.max());
        for (int z = first.z(); z <= last.z(); ++z)
            for (int y = first.y(); y <= last.y(); ++y)
                for (int x = first.x(); x <= last.x(); ++x)
                    if (const int brick = _bricks.find(x, y, z);
                        brick != BrickSet::kAbsent &&
                        anyIn(_planes[brick], cells.translated(-kSide * Vec3i(x, y, z))))
                        return true;
        return false;
    }

private:
    static constexpr int kSide = BrickSet::kSide;
    static constexpr int kPlane = kSide * kSide;
    using Planes = std::array<std::uint64_t, kSide>;

    Vec3i cellAt(const Vec3& point) const { return (_perMetre * (point - _region.min())).cast<int>(); }

    static bool anyIn(const Planes& planes, const CellRange& cells) {
        const Vec3i low = cells.min().cwiseMax(0);
        const Vec3i high = cells.max().cwiseMin(kSide - 1);
        const auto bits = [](int first, int last) {
            return ~std::uint64_t(0) << first & ~std::uint64_t(0) >> (kPlane - 1 - last);
        };
        constexpr std::uint64_t everyRow = 0x0101010101010101;
        const std::uint64_t wanted =
            everyRow * bits(low.x(), high.x()) & bits(kSide * low.y(), kSide * high.y() + kSide - 1);
        std::uint64_t found = 0;
        for (int z = low.z(); z <= high.z(); ++z)
            found |= planes[z];
        return (found & wanted) != 0;
    }

    Box _bounds;
    Box _region;
    double _perMetre = 1;
    BrickSet _bricks;
    std::vector<Planes> _planes;
};

/// In the world.
struct Barriers::Set {
    struct Member {
        Box bounds;
        Movement movement;
    };
    struct Crossing {
        Vec3 point;
        Vec3 normal;
        const Member* member;
        bool isSheet;
    };

    Vec3 within(const Vec3& point) const { return point.cwiseMax(sides.min()).cwiseMin(sides.max()); }

    bool mayTouch(const Vec3& low, const Vec3& high) const {
        return occupancy.mayTouch({low - Vec3::Constant(overreach), high + Vec3::Constant(overreach)});
    }

    /// The line's ends, drawn out. Nothing if it is surely clear.
    std::optional<std::pair<Vec3, Vec3>> lineNearWalls(const Vec3& from, const Vec3& to) const {
        if (!mayTouch(from.cwiseMin(to), from.cwiseMax(to)))
            return {};
        const Vec3 more = overreach * (to - from).normalized();
        return std::pair<Vec3, Vec3>(from - more, to + more);
    }

    /// `from` and `to` are taken as they are.
    std::optional<Crossing> crossing(const Vec3& from, const Vec3& to) const {
        const auto hit = rays.firstHit(from, to);
        if (!hit)
            return {};
        return Crossing{from + hit->along * (to - from), hit->normal, &members[owners[hit->triangle]],
                        hit->triangle >= closedCount};
    }

    std::optional<Crossing> firstCrossing(const Vec3& from, const Vec3& to) const {
        const auto line = lineNearWalls(from, to);
        return line ? crossing(line->first, line->second) : std::nullopt;
    }

    /// roomAround, along one line. Lengths are the longest of their three parts.
    double roomToward(const Vec3& from, const Vec3& to, double margin) const {
        constexpr double endless = std::numeric_limits<double>::infinity();
        const auto distanceTo = [&](const Vec3& point) { return (point - from).lpNorm<Eigen::Infinity>(); };
        const Vec3 way = (to - from).normalized();
        const auto entry = firstCrossing(from, to);
        if (!entry)
            return endless;
        const double near = distanceTo(entry->point);
        if (entry->isSheet || entry->normal.dot(way) > 0)
            return near;
        const Vec3 end = within(to + margin / way.lpNorm<Eigen::Infinity>() * way);
        const auto exit = crossing(entry->point + overreach * way, end);
        // A solid that is thinner than the overreach has no far side to be found.
        if (!exit)
            return rays.encloses(end, closedCount) ? endless : near;
        return exit->isSheet || exit->normal.dot(way) < 0 ? near
                                                          : std::max(near, distanceTo(exit->point) - margin);
    }

    RayMesh rays;
    RayMesh panes;
    std::size_t closedCount = 0;
    std::vector<std::uint32_t> owners; ///< For each triangle, its member.
    std::vector<Member> members;
    std::vector<std::size_t> moving; ///< Of the members.
    Occupancy occupancy;
    Box sides;
    double overreach = 0; ///< m
    double skin = 0;
};

Barriers::Barriers(const std::vector<Piece>& pieces, const VoxelGrid& grid, const Boundaries& sides) {
    const auto set = std::make_shared<Set>();
    TriangleMesh all;
    TriangleMesh panes;
    std::vector<std::pair<Triangle, std::uint32_t>> sheets;
    for (const Piece& piece : pieces) {
        TriangleMesh mesh = *piece.mesh;
        mesh.transform(piece.worldFromMesh);
        const auto first = std::uint32_t(all.vertices.size());
        const auto owner = std::uint32_t(set->members.size());
        std::ranges::copy(mesh.vertices, std::back_inserter(all.vertices));
        for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
            const Triangle& own = mesh.triangles[i];
            const Triangle t{first + own[0], first + own[1], first + own[2]};
            if (i >= piece.closedCount) {
                sheets.emplace_back(t, owner);
                continue;
            }
            all.triangles.push_back(t);
            set->owners.push_back(owner);
        }
        if (!piece.movement.velocity.isZero() || !piece.movement.spin.isZero())
            set->moving.push_back(owner);
        set->members.push_back({mesh.bounds(), piece.movement});
        TriangleMesh glass = piece.panes;
        glass.transform(piece.worldFromMesh);
        panes.append(glass);
    }
    set->closedCount = all.triangles.size();
    for (const auto& [t, owner] : sheets) {
        all.triangles.push_back(t);
        set->owners.push_back(owner);
    }
    if (all.triangles.empty())
        return;

    set->rays = RayMesh(all.vertices, all.triangles);
    set->panes = RayMesh(panes.vertices, panes.triangles);
    set->overreach = kOverreach * grid.voxel;
    set->skin = kBarrierSkin * grid.voxel;
    // Smoke may leave the box, by its trails or as it grows.
    const Box box = grid.bounds();
    set->occupancy = Occupancy(all, Box(box.min() - box.sizes() / 2, box.max() + box.sizes() / 2),
                               kMarkWidth * grid.voxel);
    constexpr double endless = std::numeric_limits<double>::max();
    const double inset = kSideInset * grid.voxel;
    for (int axis = 0; axis < 3; ++axis) {
        set->sides.min()[axis] = sides[2 * axis] == Boundary::Hard ? box.min()[axis] + inset : -endless;
        set->sides.max()[axis] = sides[2 * axis + 1] == Boundary::Hard ? box.max()[axis] - inset : endless;
    }
    _set = set;
}

Barriers Barriers::measuredFrom(const Vec3& origin) const {
    Barriers moved = *this;
    moved._origin = origin;
    return moved;
}

bool Barriers::mayTouch(const Box& box) const {
    return !empty() && _set->mayTouch(_set->within(_origin + box.min()), _set->within(_origin + box.max()));
}

std::optional<std::array<Barriers::Corner, 8>> Barriers::cornersSeen(const VoxelGrid& grid,
                                                                     const Vec3f& point) const {
    const Vec3 eye = point.cast<double>();
    const Vec3 at = grid.gridFromWorld(eye).cwiseMax(0).cwiseMin(grid.allCells().max().cast<double>());
    const Vec3i low = at.cast<int>().cwiseMin(grid.cells - Vec3i::Constant(2));
    if (!mayTouch(Box(grid.centre(low), grid.centre(low + Vec3i::Ones())).extend(eye)))
        return std::nullopt;
    std::array<Corner, 8> corners;
    Corner* next = corners.data();
    forEachIndex(low, low + Vec3i::Ones(), [&](const Vec3i& cell) {
        const auto weight = float((1 - (at - cell.cast<double>()).array().abs()).prod());
        *next++ = {cell, weight <= 0 || separates(eye, grid.centre(cell)) ? 0 : weight};
    });
    return corners;
}

bool Barriers::separates(const Vec3& from, const Vec3& to) const {
    if (empty())
        return false;
    const auto line = _set->lineNearWalls(_set->within(_origin + from), _set->within(_origin + to));
    return line && _set->rays.blocks(line->first, line->second);
}

bool Barriers::hides(const Vec3& from, const Vec3& to) const {
    if (empty())
        return false;
    const Vec3 start = _set->within(_origin + from);
    const Vec3 end = _set->within(_origin + to);
    // Far from the origin, rounding could meet one pane again and again.
    constexpr int mostPanes = 16;
    const Vec3 way = (end - start).normalized();
    // Welding may have moved a surface a little from its panes.
    const auto isGlass = [&](const Vec3& point) {
        return _set->panes.blocks(point - _set->skin * way, point + _set->skin * way);
    };
    auto met = _set->firstCrossing(start, end);
    for (int panes = 0; met && isGlass(met->point); ++panes) {
        const Vec3 past = met->point + _set->overreach * way;
        if (panes == mostPanes || (end - past).dot(way) <= 0)
            return false;
        met = _set->crossing(past, end);
    }
    return met.has_value();
}

bool Barriers::encloses(const Vec3& point) const {
    return !empty() && _set->rays.encloses(_set->within(_origin + point), _set->closedCount);
}

Vec3 Barriers::stopShort(const Vec3& from, const Vec3& to) const {
    if (empty())
        return to;
    const Vec3 start = _set->within(_origin + from);
    const Vec3 end = _set->within(_origin + to);
    const auto met = _set->firstCrossing(start, end);
    if (!met)
        return to;
    const Vec3 way = (end - start).normalized();
    const double free = (met->point - start).dot(way) - _set->skin / (std::abs(met->normal.dot(way)) + 1e-9);
    return start + std::max(0.0, free) * way - _origin;
}

Vec3 Barriers::withinSides(const Vec3& point) const {
    return empty() ? point : Vec3(_set->within(_origin + point) - _origin);
}

double Barriers::skin() const {
    return empty() ? 0 : _set->skin;
}

Vec3 Barriers::carriedBack(const Vec3& point, double seconds) const {
    if (empty())
        return point;
    const Vec3 later = _origin + point;
    for (const std::size_t index : _set->moving) {
        const Set::Member& member = _set->members[index];
        const auto& [pivot, velocity, spin] = member.movement;
        const Vec3 arm = later - seconds * velocity - pivot;
        const double turn = seconds * spin.norm();
        if (member.bounds.squaredExteriorDistance(later) >
            2 * (square(seconds) * velocity.squaredNorm() + square(turn) * arm.squaredNorm()))
            continue;
        const Vec3 now = pivot + (turn != 0 ? Vec3(Eigen::AngleAxisd(-turn, spin.normalized()) * arm) : arm);
        if (const auto met = _set->firstCrossing(_set->within(later), _set->within(now));
            met && met->member == &member)
            return now - _origin;
    }
    return point;
}

double Barriers::roomAround(const Vec3& point, double most, double margin) const {
    if (!mayTouch(point, most))
        return most;
    const Vec3 from = _set->within(_origin + point);
    double room = most;
    for (const Vec3& ray : kCubeRays)
        room = std::min(room, _set->roomToward(from, _set->within(from + room * ray), margin));
    return room;
}

float Barriers::shareKept(const Vec3& centre, double voxel, Filter filter) const {
    const double most = (filter.reach + kTaper) * voxel;
    const double room = roomAround(centre, most, filter.margin * voxel);
    return room >= most ? 1 : float(std::max(0.0, room / voxel - filter.reach) / kTaper);
}

bool Barriers::mayThin(const VoxelGrid& grid, const Vec3i& brick, Filter filter) const {
    constexpr double half = (BrickSet::kSide - 1) / 2.0;
    return mayTouch(grid.worldFromGrid(BrickSet::kSide * brick.cast<double>() + Vec3::Constant(half)),
                    (half + filter.reach + kTaper) * grid.voxel);
}

} // namespace brisance
