#pragma once // Internal: see app/api.

#include "core/geometry/SamplePool.h"
#include "core/geometry/TriangleMesh.h"
#include "core/scene/Physics.h"
#include "core/solids/cells/Polygon.h"

namespace brisance::cells {

/// The least piece that an object breaks into. It never changes its shape.
struct Cell {
    TriangleMesh skin;                  ///< Its share of the object's surface.
    std::vector<std::uint32_t> sources; ///< For each of those triangles, as Shard has them.
    int component = 0;
    std::uint32_t part = 0;
    Material material = Material::Concrete;
    bool isSheet = false;
    double volume = 0;
    double thickness = 0;
    double mass = 0;
    Vec3 centre{0, 0, 0};
    Eigen::Matrix3d inertia = Eigen::Matrix3d::Zero(); ///< About its centre.
    std::vector<Vec3> hull;                            ///< For contact, a little within it.
    std::vector<SurfaceSample> wetted;                 ///< Of its skin.
    std::vector<int> bonds;
    /// The moment of inertia with which it turns against its bonds. It is raised to what the step allows.
    double turningMass = 0;

    /// The area of a cut through it.
    double section() const { return std::sqrt(volume * thickness); }
};

/// Joins two cells, or one to whatever holds the object.
struct Bond {
    static constexpr int kAnchor = -1;

    int first = 0;
    int second = kAnchor;
    Vec3 point{0, 0, 0};
    Vec3 normal{0, 0, 1}; ///< Out of the first.
    double area = 0;
    double width = 0;     ///< Across its narrow way, in which it bends.
    TriangleMesh face{};  ///< What a break lays bare. Only a cut through a solid has one.
    double toughness = 0; ///< Its material's, Pa.
    double strength = 1;  ///< It bears this many times the stress and the strain that its material does.
    double stiffness = 0; ///< N/m
};

/// An object as cells and bonds.
struct Assembly {
    std::vector<Cell> cells;
    std::vector<Bond> bonds;
    double size = 0; ///< Of a typical cell, m.
    double step = 0; ///< The longest that is stable, s.

    /// By how much the hulls are drawn in, m.
    double margin() const {
        constexpr double shareOfSize = 0.012;
        return shareOfSize * size;
    }
};

} // namespace brisance::cells
