#pragma once // Internal: see app/api.

#include "core/solids/elements/TetMesh.h"
#include "core/stage/MaterialTable.h"
#include "core/support/Released.h"
#include <functional>

namespace brisance {

// Linear tetrahedra with Green strain, after O'Brien and Hodgins (1999). All is in the object's own space.

using Matrix3f = Eigen::Matrix3f;

struct Node {
    /// Where it stands with respect to cracks.
    enum class Role : int { Whole, Beside, Tip, Split };

    /// As it is drawn: cracks slide it onto their planes. The elements keep their shapes.
    Vec3f rest{0, 0, 0};
    Vec3f shift{0, 0, 0};     ///< The displacement from `rest`, m.
    Vec3f seenShift{0, 0, 0}; ///< The displacement in the shape that the gas was last given.
    Vec3f velocity{0, 0, 0};
    Vec3f load{0, 0, 0}; ///< From outside, N.
    float mass = 0;
    float toughness = 0;    ///< The tension at which it splits, Pa.
    Vec3f outward{0, 0, 0}; ///< Of the object's surface, either way up; zero within.
    Vec3f crackNormal{0, 0, 0};
    int crack = 0; ///< Counted from 1.
    Role role = Role::Whole;
    bool held = false;
    float strength = 1; ///< What regions multiply its toughness by, and that of a crack that runs through it.

    Vec3 position() const { return rest.cast<double>() + shift.cast<double>(); }
};

struct Element : Tet {
    /// In its columns, the gradients of the shape functions of corners 1 to 3.
    Matrix3f gradients = Matrix3f::Zero();
    Matrix3f strain = Matrix3f::Zero(); ///< At the last step.
    float mass = 0;
    /// The volume that resists strain. A sliver's is less than its true one, so that it does not set the
    /// step.
    float stiffVolume = 0;
    bool isSliver = false;
    /// The last crack that passed one of its nodes, and its side of that crack, packed. Use the functions
    /// below.
    int side = 0;

    int lastCrack() const { return std::abs(side); }
    bool isInFrontOfCrack() const { return side > 0; }
    bool isBehindCrack() const { return side < 0; }
    void placeBeside(int crack, bool inFront) { side = inFront ? crack : -crack; }

    Vec3f gradient(int corner) const {
        return corner == 0 ? Vec3f(-gradients.rowwise().sum()) : Vec3f(gradients.col(corner - 1));
    }
};

/// Of an object's material and its elements, in SI units.
struct MaterialConstants {
    Brittleness material{};
    float lambda = 0; ///< Lamé's constants.
    float mu = 0;
    double density = 0;
    double spacing = 0;     ///< Between nodes.
    double longestStep = 0; ///< That is stable.
    double elementMass = 0; ///< The mean.
    int seed = 0;

    double waveSpeed() const { return std::sqrt(material.stiffness / density); }
    Matrix3f stress(const Matrix3f& strain) const {
        return 2 * mu * strain + lambda * strain.trace() * Matrix3f::Identity();
    }
};

/// A deformable solid, as a plain value.
struct Elastic {
    /// Beyond this strain an element is crushed, and its force grows no more.
    static constexpr float kMostStrain = 0.25F;

    Elastic() = default;
    /// Weighs `mass` in all. `flaws` is one over the Weibull modulus of the nodes' toughness.
    Elastic(const TetMesh& mesh, const Brittleness& material, double mass, double flaws, int seed);

    /// One step of at most stuff.longestStep, under the nodes' loads. `damping` is mass-proportional, in 1/s.
    void step(float dt, float damping = 0);

    /// Subtracts from the loads the part that would only accelerate the solid as a rigid body.
    void applyInertiaRelief();

    /// Builds `stars` and the nodes' masses from the elements.
    void link();

    /// Gives each group of the node's elements that whole faces still join a copy of the node, at the end of
    /// the list. So nothing is ever left hanging by a corner or an edge.
    void separate(int node);

    Matrix3f displacementGradient(const Element& element) const;
    std::array<int, 3> faceNodes(const Element& element, int face) const {
        return {element.nodes[kTetFaces[face][0]], element.nodes[kTetFaces[face][1]],
                element.nodes[kTetFaces[face][2]]};
    }
    /// Outward, at rest.
    Vec3f faceArea(const Element& element, int face) const {
        const auto [a, b, c] = faceNodes(element, face);
        return 0.5F * (nodes[b].rest - nodes[a].rest).cross(nodes[c].rest - nodes[a].rest);
    }

    /// Among its nodes.
    float leastStrength() const {
        return nodes.empty() ? 1 : std::ranges::min(nodes, {}, &Node::strength).strength;
    }
    /// Calls visit(its nodes, its area as faceArea gives it) for each face of the surface.
    template <class Visit>
    void forEachOuterFace(Visit&& visit) const {
        for (const Element& element : elements)
            for (int face = 0; face < 4; ++face)
                if (element.neighbours[face] == Tet::kOuter)
                    visit(faceNodes(element, face), faceArea(element, face));
    }

    BRISANCE_RELEASED void relieveLoads();
    BRISANCE_RELEASED Matrix3f shiftGradient(const Element& element) const;

    MaterialConstants stuff; ///< Shared by all the pieces of one object.
    int cracksStarted = 0;
    std::vector<Node> nodes;
    std::vector<Element> elements;
    /// Each node's star, the corners of elements that meet there, ascending: 4 × element + corner.
    std::vector<std::vector<int>> stars;
};

/// The motion of some nodes taken as one rigid body.
struct BulkMotion {
    explicit BulkMotion(const std::vector<Node>& nodes);

    double mass = 0;
    Vec3 centre{0, 0, 0};
    Vec3 restCentre{0, 0, 0};
    Eigen::Matrix3d inertia = Eigen::Matrix3d::Zero();
    Vec3 velocity{0, 0, 0};
    Vec3 spin{0, 0, 0};
};

} // namespace brisance
