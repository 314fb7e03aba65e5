#pragma once // Internal: see app/api.

#include "core/geometry/Field3.h"
#include "core/geometry/TriangleMesh.h"
#include "core/volume/BrickSet.h"

#include <memory>
#include <optional>

namespace brisance {

/// The walls of one moment, as fire, smoke, dust and their light meet them after the bake. Two rules keep
/// those on their own side, on any grid and for a wall of any thinness:
///
/// 1. A voxel is filled only from what its centre can see: see `sample`, `separates` and `stopShort`.
/// 2. Before a grid is interpolated, the voxels whose filter reaches through a wall are emptied: `shareKept`.
///
/// A point beyond a hard side of the domain counts as on it, so nothing passes under a wall that stands on
/// the ground. Copies share their surfaces, and all queries are safe from any thread.
class Barriers {
public:
    struct Movement {
        Vec3 pivot{0, 0, 0};
        Vec3 velocity{0, 0, 0};
        Vec3 spin{0, 0, 0}; ///< rad/s
    };
    struct Piece {
        const TriangleMesh* mesh;
        std::size_t closedCount = 0; ///< This many triangles, the first, enclose solids. The rest are sheets.
        Transform worldFromMesh = Transform::Identity();
        Movement movement{};
        TriangleMesh panes{}; ///< Where the mesh is glass.
    };

    /// How a grid is interpolated, in its voxels.
    struct Filter {
        double reach;      ///< Along each axis.
        double margin = 0; ///< As in roomAround.
    };
    static constexpr Filter kTrilinear{1, 0};
    /// The scattering shading's. Its margin keeps the coarser cells of its light from holding both sides.
    static constexpr Filter kSpline{1.5, 1.5};
    /// The bake lets a moving wall stray 0.3 of a voxel from where it has it, so a voxel this near may hold
    /// the other side's gas. Along an axis that is up to √3 times as far.
    static constexpr double kStrayReach = 0.52;

    /// There are none.
    Barriers() = default;
    /// `grid` and `sides` are the bake's. The meshes are copied.
    Barriers(const std::vector<Piece>& pieces, const VoxelGrid& grid, const Boundaries& sides);
    /// The same, for points that are measured from that point of the world.
    Barriers measuredFrom(const Vec3& origin) const;

    bool empty() const { return !_set; }
    /// Quick, and never false if a surface is in the box.
    bool mayTouch(const Box& box) const;
    bool mayTouch(const Vec3& centre, double reach) const {
        return !empty() && mayTouch(Box(centre - Vec3::Constant(reach), centre + Vec3::Constant(reach)));
    }

    bool separates(const Vec3& from, const Vec3& to) const;
    /// The same for light, which passes glass.
    bool hides(const Vec3& from, const Vec3& to) const;
    bool encloses(const Vec3& point) const;
    /// How far one gets along the line: `to` itself if nothing is in the way.
    Vec3 stopShort(const Vec3& from, const Vec3& to) const;
    /// The nearest point that is clear of the hard sides.
    Vec3 withinSides(const Vec3& point) const;
    /// stopShort keeps this far from a surface, m.
    double skin() const;
    /// A point that is now on the side of the moving walls where this one is `seconds` later.
    Vec3 carriedBack(const Vec3& point, double seconds) const;

    /// Half the width of the largest cube about the point, up to `most`, that comes out behind no wall. It
    /// may reach into a solid, to `margin` short of its far side.
    double roomAround(const Vec3& point, double most, double margin = 0) const;
    /// Of what a voxel holds, for that filter. It falls to 0 smoothly, which leaves no steps along a
    /// slanted wall. Beside a thick one it is 1.
    float shareKept(const Vec3& centre, double voxel, Filter filter) const;
    /// Whether that may be less than 1 anywhere in a brick of the grid.
    bool mayThin(const VoxelGrid& grid, const Vec3i& brick, Filter filter) const;
    /// Calls thin(place, shareKept) for the voxels of a brick that keep less than all, if holds(place).
    template <class Holds, class Thin>
    void thinBrick(const VoxelGrid& grid, const Vec3i& brick, Filter filter, const Holds& holds,
                   const Thin& thin) const {
        if (!mayThin(grid, brick, filter))
            return;
        for (int i = 0; i < BrickSet::kVoxels; ++i) {
            const Vec3 centre = grid.centre(BrickSet::kSide * brick + BrickSet::offsetOf(i));
            if (const float share = holds(i) ? shareKept(centre, grid.voxel, filter) : 1; share < 1)
                thin(i, share);
        }
    }

    /// Trilinear among the voxels that can be seen from the point. Nothing if none can. No value of the field
    /// may be negative.
    template <class T>
    std::optional<T> sample(const Field3<T>& field, const Vec3f& point) const {
        T plain = field.at(point);
        if (empty() || (plain == 0).all())
            return plain;
        const auto seen = cornersSeen(field.grid(), point);
        if (!seen)
            return plain;
        T sum = T::Zero();
        float total = 0;
        for (const auto& [cell, weight] : *seen) {
            if (weight > 0)
                sum += weight * field[cell];
            total += weight;
        }
        return total > 0 ? std::optional<T>(sum / total) : std::nullopt;
    }

private:
    class Occupancy;
    struct Set;
    struct Corner {
        Vec3i cell;
        float weight;
    };

    /// The eight voxels around the point, with a trilinear weight if it sees them and else 0. Nothing if no
    /// wall is near.
    std::optional<std::array<Corner, 8>> cornersSeen(const VoxelGrid& grid, const Vec3f& point) const;

    std::shared_ptr<const Set> _set;
    Vec3 _origin{0, 0, 0};
};

} // namespace brisance
