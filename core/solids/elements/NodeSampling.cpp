#include "core/solids/elements/NodeSampling.h"

#include "core/geometry/Field3.h"
#include "core/geometry/Voxeliser.h"
#include <map>
#include <unordered_map>

namespace brisance {

namespace {

/// Faces that meet at more than about 35° make a crease.
constexpr double kCreaseCosine = 0.82;
/// A crease has a corner where the unit vectors along it sum to more than this, which is also a turn of 35°.
constexpr double kCornerTurn = 0.6;
/// Enough darts to leave few gaps: for each spacing of a crease, and each square spacing of a face.
constexpr double kCreaseDarts = 8;
constexpr double kFaceDarts = 12;
/// A node nearer the surface than this many spacings would make flat elements.
constexpr double kLeastInnerDepth = 0.55;

struct Dart {
    Vec3 position;
    Vec3 normal; ///< Zero within the solid.
};

/// Poisson-disk sampling by dart throwing (Cook 1986). A dart is kept unless an earlier one lies within
/// `reach` spacings and has a normal within `leastCosine` of its own.
class DartBoard {
public:
    explicit DartBoard(double spacing) : _spacing(spacing) {}

    void offer(const Dart& dart, double reach, double leastCosine) {
        const Vec3i bin = (dart.position / _spacing).array().floor().cast<int>();
        const auto isCrowdedBy = [&](const Dart& other) {
            const double distance = (other.position - dart.position).squaredNorm();
            return distance < square(reach * _spacing) &&
                   (other.normal.dot(dart.normal) > leastCosine || distance < square(1e-4 * _spacing));
        };
        for (int i = 0; i < 27; ++i) {
            const int near = (i + 13) % 27; // Its own bin first, which settles most.
            const auto found =
                _bins.find(spatialHashKey(bin + Vec3i(near % 3 - 1, near / 3 % 3 - 1, near / 9 - 1)));
            if (found != _bins.end() && std::ranges::any_of(found->second, isCrowdedBy))
                return;
        }
        _bins[spatialHashKey(bin)].push_back(dart);
        points.push_back(dart.position);
    }

    std::vector<Vec3> points;

private:
    double _spacing;
    std::unordered_map<std::int64_t, std::vector<Dart>> _bins;
};

/// Not std::shuffle, whose order differs between libraries.
void shuffleDarts(std::vector<Dart>& darts, Random& random) {
    for (std::size_t i = darts.size(); i > 1; --i)
        std::swap(darts[i - 1], darts[std::size_t(random.uniform() * double(i))]);
}

struct Crease {
    std::array<std::uint32_t, 2> ends;
    Vec3 normal;
};

std::vector<Crease> creasesOf(const Surface& solid) {
    std::map<std::array<std::uint32_t, 2>, Vec3> normals;
    std::vector<Crease> creases;
    for (const Triangle& t : solid.closed()) {
        const Vec3 normal = solid.mesh.areaVector(t).normalized();
        for (int i = 0; i < 3; ++i) {
            const std::array ends{std::min(t[i], t[(i + 1) % 3]), std::max(t[i], t[(i + 1) % 3])};
            const auto [other, isNew] = normals.try_emplace(ends, normal);
            if (!isNew && other->second.dot(normal) < kCreaseCosine)
                creases.push_back({ends, (other->second + normal).normalized()});
        }
    }
    return creases;
}

/// Where creases end, meet or turn sharply.
std::vector<Dart> cornerDarts(const std::vector<Vec3>& at, const std::vector<Crease>& creases) {
    struct Meeting {
        int count = 0;
        Vec3 directions = Vec3::Zero();
        Vec3 normal = Vec3::Zero();
    };
    std::map<std::uint32_t, Meeting> meetings;
    for (const auto& [ends, normal] : creases) {
        for (const int end : {0, 1}) {
            Meeting& meeting = meetings[ends[end]];
            meeting = {meeting.count + 1,
                       meeting.directions + (at[ends[1 - end]] - at[ends[end]]).normalized(),
                       meeting.normal + normal};
        }
    }
    std::vector<Dart> darts;
    for (const auto& [vertex, meeting] : meetings)
        if (meeting.count != 2 || meeting.directions.norm() > kCornerTurn)
            darts.push_back({at[vertex], meeting.normal.normalized()});
    return darts;
}

std::vector<Dart> faceDarts(const Surface& solid, double spacing, Random& random) {
    const std::vector<Vec3>& at = solid.mesh.vertices;
    std::vector<Dart> darts;
    for (const Triangle& t : solid.closed()) {
        const Vec3 area = solid.mesh.areaVector(t);
        for (int count = int(kFaceDarts * area.norm() / square(spacing) + random.uniform()); count > 0;
             --count) {
            const double out = std::sqrt(random.uniform());
            const double across = random.uniform();
            darts.push_back(
                {at[t[0]] + out * (at[t[1]] - at[t[0]] + across * (at[t[2]] - at[t[1]])), area.normalized()});
        }
    }
    return darts;
}

std::vector<Dart> innerDarts(const Surface& solid, const RayMesh& rays, double spacing, Random& random) {
    const VoxelGrid grid = gridOver(solid.mesh.bounds(solid.closed()), spacing / 2);
    std::vector<Dart> darts;
    for (const PartialVolume& part : voxelise(solid, grid)) {
        const Vec3 point = grid.centre(part.cell) + grid.voxel * (random.inUnitCube() - Vec3::Constant(0.5));
        bool deep = part.fraction > 0.99;
        for (int axis = 0; axis < 3 && deep; ++axis)
            deep = !rays.blocks(point - kLeastInnerDepth * spacing * Vec3::Unit(axis),
                                point + kLeastInnerDepth * spacing * Vec3::Unit(axis));
        if (deep)
            darts.push_back({point, Vec3::Zero()});
    }
    return darts;
}

} // namespace

std::vector<Vec3> sampleNodes(const Surface& solid, const RayMesh& rays, double spacing, Random& random) {
    const std::vector<Vec3>& at = solid.mesh.vertices;
    const std::vector<Crease> creases = creasesOf(solid);
    DartBoard board(spacing);
    const auto offerAll = [&](std::vector<Dart> darts, double reach, double leastCosine) {
        shuffleDarts(darts, random);
        for (const Dart& dart : darts)
            if (solid.shells.size() == 1 || dart.normal.isZero() ||
                !rays.encloses(dart.position + 1e-3 * spacing * dart.normal, solid.closedCount()))
                board.offer(dart, reach, leastCosine);
    };
    std::vector<Dart> alongCreases;
    for (const auto& [ends, normal] : creases) {
        const Vec3 along = at[ends[1]] - at[ends[0]];
        for (int count = int(kCreaseDarts * along.norm() / spacing + random.uniform()); count > 0; --count)
            alongCreases.push_back({at[ends[0]] + random.uniform() * along, normal});
    }
    // Corners and creases may lie closer than the rest, so that small features survive.
    offerAll(cornerDarts(at, creases), 0.5, 0.5);
    offerAll(std::move(alongCreases), 0.85, 0.5);
    offerAll(faceDarts(solid, spacing, random), 1, 0.1);
    offerAll(innerDarts(solid, rays, spacing, random), 1, -1);
    return std::move(board.points);
}

} // namespace brisance
