#include "core/geometry/MeshRepair.h"

#include "core/geometry/MeshTopology.h"
#include "core/support/Text.h"

#include <algorithm>

namespace brisance {
namespace {

/// A surface whose holes are larger than this share of its area is a sheet. A box with no lid has 0.2.
constexpr double kMostHoleAreaShare = 0.35;
/// Metres. A hole whose upright sides are this tall is a doorway: lower than any door, taller than most
/// windows.
constexpr double kDoorHeight = 1.5;
/// An edge within 11° of the vertical may be a door's jamb.
constexpr double kUprightCosine = 0.98;
/// Volume over area^1.5, below which a closed surface is flat but for rounding. A cube has 0.068.
constexpr double kLeastCompactness = 1e-7;
/// About how many of a part's vertices are tested to tell whether it is within another.
constexpr std::size_t kEnclosureSamples = 12;
/// The winding number is 1 inside, 0 outside and a half on the surface, where a part only touches.
constexpr double kInsideWinding = 0.9;
/// Only this many of the largest parts may be cavities, since the search is quadratic.
constexpr std::size_t kMostCavityCandidates = 4096;
/// A cavity under this share of its container's volume changes nothing that matters.
constexpr double kLeastCavityShare = 1e-3;
/// A part that fills more than this share of its container is the inner face of a wall, whichever way it
/// faces.
constexpr double kInnerWallShare = 0.5;

struct Solid {
    Triangles triangles;
    std::size_t modelledCount = 0;
    double volume = 0; ///< Negative if it was modelled facing inward.
    Box bounds;
    bool cavity = false;
};

/// The generalised winding number (Jacobson, Kavan and Sorkine-Hornung 2013): the sum of the triangles' solid
/// angles, each by Van Oosterom and Strackee's formula (1983), over 4π.
double windingNumber(const TriangleMesh& mesh, const Triangles& triangles, const Vec3& point) {
    double sum = 0;
    for (const Triangle& t : triangles) {
        const Vec3 a = (mesh.vertices[t[0]] - point).normalized();
        const Vec3 b = (mesh.vertices[t[1]] - point).normalized();
        const Vec3 c = (mesh.vertices[t[2]] - point).normalized();
        sum += std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a));
    }
    return sum / (2 * kPi);
}

class Repair {
public:
    Repair(const TriangleMesh& modelled, Interior interior, const PartNamer& nameAt)
        : _mesh(welded(modelled)), _interior(interior), _nameAt(nameAt) {}

    Surface run() {
        if (_interior == Interior::Hollow) {
            _sheets = _mesh.triangles;
        } else {
            capOrLeaveOpen(takeClosedGroups(takeClosedPatches(_mesh.triangles)));
            findCavities();
        }
        return assemble();
    }

private:
    /// Keeps the triangles as a solid if they enclose any volume.
    bool addSolid(const Triangles& triangles, std::size_t modelledCount) {
        const double volume = _mesh.signedVolume(triangles);
        if (std::abs(volume) <= kLeastCompactness * std::pow(_mesh.area(triangles), 1.5))
            return false;
        _solids.push_back({triangles, modelledCount, volume, _mesh.bounds(triangles)});
        return true;
    }

    /// Keeps each closed manifold patch as a solid, whichever way its normals face. Returns the other
    /// triangles.
    Triangles takeClosedPatches(const Triangles& triangles) {
        Triangles rest;
        for (const Patch& patch : findPatches(triangles))
            if (!findHoles(patch.triangles).empty() || !addSolid(patch.triangles, patch.triangles.size()))
                rest.insert(rest.end(), patch.modelled.begin(), patch.modelled.end());
        return rest;
    }

    /// The same for closed non-manifold components, such as a wall of bricks that share faces. Returns the
    /// other triangles.
    Triangles takeClosedGroups(const Triangles& triangles) {
        Triangles rest;
        for (const Triangles& group : findGroups(triangles))
            if (!findHoles(group).empty() || !addSolid(group, group.size()))
                rest.insert(rest.end(), group.begin(), group.end());
        return rest;
    }

    void capOrLeaveOpen(Triangles triangles) {
        dropBackFaces(triangles);
        for (const Patch& patch : findPatches(triangles)) {
            const auto holes = findHoles(patch.triangles);
            Triangles closed = patch.triangles;
            for (const auto& hole : holes)
                addCap(closed, hole);
            const double capArea = _mesh.area(std::span(closed).subspan(patch.triangles.size()));
            const bool mostlyClosed = capArea < kMostHoleAreaShare * _mesh.area(patch.triangles);
            const bool room =
                mostlyClosed && std::ranges::any_of(holes, [&](auto& hole) { return isDoorway(hole); });
            const bool fill = _interior == Interior::Solid || (mostlyClosed && !room);
            if (fill && addSolid(closed, patch.triangles.size())) {
                _filledHoles += holes.size();
                _filled.push_back(cornerOf(patch.triangles));
            } else {
                if (room)
                    _rooms.push_back(cornerOf(patch.triangles));
                _sheets.insert(_sheets.end(), patch.triangles.begin(), patch.triangles.end());
            }
        }
    }

    void addCap(Triangles& triangles, const std::vector<Edge>& hole) {
        Vec3 centre = Vec3::Zero();
        for (const Edge& edge : hole)
            centre += _mesh.vertices[edge[0]] / double(hole.size());
        for (const Edge& edge : hole)
            triangles.push_back({edge[1], edge[0], static_cast<std::uint32_t>(_mesh.vertices.size())});
        _mesh.vertices.push_back(centre);
    }

    /// A hole with two upright jambs, tall enough to walk between.
    bool isDoorway(const std::vector<Edge>& hole) const {
        double rise = 0;
        double fall = 0;
        for (const Edge& edge : hole) {
            const Vec3 along = _mesh.vertices[edge[1]] - _mesh.vertices[edge[0]];
            if (std::abs(along.z()) > kUprightCosine * along.norm())
                (along.z() > 0 ? rise : fall) += std::abs(along.z());
        }
        return std::min(rise, fall) >= kDoorHeight;
    }

    bool encloses(const Solid& outer, const Solid& inner) const {
        if (&outer == &inner || !outer.bounds.contains(inner.bounds) ||
            std::abs(inner.volume) >= std::abs(outer.volume))
            return false;
        const std::size_t stride = inner.triangles.size() / kEnclosureSamples + 1;
        for (std::size_t i = 0; i < inner.triangles.size(); i += stride)
            if (std::abs(windingNumber(_mesh, outer.triangles, _mesh.vertices[inner.triangles[i][i % 3]])) <
                kInsideWinding)
                return false;
        return true;
    }

    /// A part within another is a cavity if it faces the other way, or is so large that the two can only be
    /// the faces of a wall.
    void findCavities() {
        std::ranges::stable_sort(_solids, std::greater(),
                                 [](const Solid& solid) { return std::abs(solid.volume); });
        const std::size_t searched = std::min(_solids.size(), kMostCavityCandidates);
        for (std::size_t i = 0; i < searched; ++i) {
            Solid& inner = _solids[i];
            for (std::size_t j = i; j-- > 0;) {
                const Solid& outer = _solids[j];
                const double share = inner.volume / outer.volume;
                if (std::abs(share) < kLeastCavityShare)
                    break;
                if (!encloses(outer, inner))
                    continue;
                inner.cavity = !outer.cavity && (share < 0 || share > kInnerWallShare);
                if (!inner.cavity && !outer.cavity)
                    _nested.push_back(cornerOf(inner.triangles));
                break;
            }
        }
    }

    Surface assemble() {
        Surface surface;
        Triangles triangles;
        for (const Solid& solid : _solids) {
            const std::size_t begin = triangles.size();
            const bool flip = (solid.volume < 0) != solid.cavity;
            for (const Triangle& t : solid.triangles)
                triangles.push_back(flip ? Triangle{t[0], t[2], t[1]} : t);
            surface.shells.push_back({begin, begin + solid.modelledCount, triangles.size()});
        }
        dropBackFaces(_sheets);
        triangles.insert(triangles.end(), _sheets.begin(), _sheets.end());
        surface.mesh = {std::move(_mesh.vertices), std::move(triangles)};
        if (_interior == Interior::Automatic)
            surface.warnings = ambiguityWarnings();
        return surface;
    }

    Vec3 cornerOf(const Triangles& triangles) const { return _mesh.vertices[triangles.front().front()]; }

    /// How a warning about the parts at those places starts.
    std::string subjectOf(const std::vector<Vec3>& places) const {
        // Each is a search of the whole mesh, and more would not be read.
        constexpr std::size_t mostLookedUp = 12;
        constexpr std::size_t mostNamed = 3;
        std::vector<std::string> names;
        for (std::size_t i = 0; _nameAt && i < std::min(places.size(), mostLookedUp); ++i)
            if (const std::string name = inQuotes(_nameAt(places[i])); std::ranges::count(names, name) == 0)
                names.push_back(name);
        if (names.empty())
            return "Its inside is ambiguous: ";
        const bool hasMore = names.size() > mostNamed || places.size() > mostLookedUp;
        names.resize(std::min(names.size(), mostNamed));
        return "The inside of " + joined(names, ", ") + (hasMore ? " and others" : "") + " is ambiguous: ";
    }

    std::vector<std::string> ambiguityWarnings() const {
        std::vector<std::string> notes;
        if (_filledHoles > 0)
            notes.push_back(subjectOf(_filled) + std::to_string(_filledHoles) +
                            (_filledHoles == 1 ? " hole was" : " holes were") +
                            " closed and it is taken as solid. Set Interior to hollow to let the air in.");
        if (!_rooms.empty())
            notes.push_back(subjectOf(_rooms) + "it has a doorway, so it is taken as a hollow room. "
                                                "Set Interior to solid to fill it.");
        if (!_nested.empty())
            notes.push_back(subjectOf(_nested) + "a part lies within another and is taken as solid. "
                                                 "Flip that part's normals to make it a cavity.");
        return notes;
    }

    TriangleMesh _mesh;
    Interior _interior;
    const PartNamer& _nameAt;
    std::vector<Solid> _solids;
    Triangles _sheets;
    std::size_t _filledHoles = 0;
    // A vertex of each patch that a warning is about.
    std::vector<Vec3> _filled;
    std::vector<Vec3> _rooms;
    std::vector<Vec3> _nested;
};

} // namespace

Surface repairMesh(const TriangleMesh& modelled, Interior interior) {
    return repairMesh(modelled, interior, {});
}

Surface repairMesh(const TriangleMesh& modelled, Interior interior, const PartNamer& nameAt) {
    return Repair(modelled, interior, nameAt).run();
}

} // namespace brisance
