#include "core/solids/elements/Cracks.h"

#include "core/solids/elements/Separation.h"
#include "core/support/Random.h"
#include <Eigen/Eigenvalues>
#include <tbb/parallel_for.h>

namespace brisance {

namespace {

using Role = Node::Role;

/// How many nodes a crack may advance for each evaluation of the stress.
constexpr int kLongestRun = 3;
/// A tip this overloaded forks as often as its material can.
constexpr float kForkingOverload = 30;
/// A node slides no further than this many spacings.
constexpr float kLongestSlide = 1.1F;
/// A branch leaves its crack at the first angle plus up to the second, in radians: 26° to 60°.
constexpr double kLeastBranchAngle = 0.45;
constexpr double kBranchAngleRange = 0.6;
/// A node may not slide along a direction that this share of the bounding faces around it face.
constexpr float kConstrainingShare = 0.06F;
/// Nor does it slide if the directions left are so near the plane that it would have to go far.
constexpr float kLeastSlideFreedom = 0.1F;

class Cracker {
public:
    explicit Cracker(Elastic& solid) : _solid(solid), _separation(solid) {}

    NewCracks run() {
        std::vector<std::pair<float, int>> failing(_solid.nodes.size());
        tbb::parallel_for(0, int(failing.size()), [&](int node) {
            failing[node] = {_separation.at(node).overload, node};
        });
        std::erase_if(failing, [](const auto& entry) { return entry.first < 1; });
        std::ranges::sort(failing, std::greater());
        for (const auto& [overload, first] : failing) {
            std::vector<int> tips{first};
            for (int run = 0; run < kLongestRun; ++run)
                for (const int node : std::exchange(tips, {}))
                    if (const FracturePlane plane = _separation.at(node);
                        plane.overload >= 1 && (run == 0 || plane.runs))
                        splitAndFork(node, plane, tips);
        }
        for (int i = 0; i < int(_solid.elements.size()); ++i)
            if (const Element& element = _solid.elements[i];
                !element.isSliver && element.strain.norm() > Elastic::kMostStrain)
                crush(i);
        return std::move(_made);
    }

private:
    struct Face {
        int element;
        int face;
    };

    /// Calls visit(element's number, face) for each face that touches the node.
    template <class Visit>
    void forEachFaceAt(int node, Visit visit) const {
        for (const int corner : _solid.stars[node])
            for (int face = 0; face < 4; ++face)
                if (face != corner % 4)
                    visit(corner / 4, face);
    }

    /// Crack branching: the more a tip is overloaded, the likelier it is to fork.
    void splitAndFork(int node, const FracturePlane& plane, std::vector<int>& tips) {
        split(node, plane, tips);
        Random random(~_solid.stuff.seed, std::uint64_t(_solid.cracksStarted) << 32 | unsigned(node));
        const float drive = std::min(1.0F, std::log(plane.overload) / std::log(kForkingOverload));
        if (!plane.runs || random.uniform() >= drive * _solid.stuff.material.forking)
            return;
        Vec3f aside = plane.normal.cross(_solid.nodes[node].outward);
        if (aside.isZero())
            aside = plane.normal.cross((random.inUnitCube() - Vec3::Constant(0.5)).cast<float>());
        const auto angle = float((random.uniform() < 0.5 ? -1 : 1) *
                                 (kLeastBranchAngle + kBranchAngleRange * random.uniform()));
        split(node,
              {plane.overload, std::cos(angle) * plane.normal + std::sin(angle) * aside.normalized(), false},
              tips);
    }

    void split(int node, const FracturePlane& plane, std::vector<int>& tips) {
        const Vec3f origin = _solid.nodes[node].rest;
        const int id = plane.runs ? _solid.nodes[node].crack : ++_solid.cracksStarted;
        const auto mark = [&](int which, Role role) {
            Node& marked = _solid.nodes[which];
            std::tie(marked.role, marked.crack, marked.crackNormal) = std::tie(role, id, plane.normal);
        };
        mark(node, Role::Split);
        // An element keeps the side that this crack first gave it, so that the crack is one unbroken sheet.
        for (const int corner : _solid.stars[node]) {
            Element& element = _solid.elements[corner / 4];
            float height = 0;
            for (const int other : element.nodes) {
                height += plane.normal.dot(_solid.nodes[other].rest - origin);
                if (_solid.nodes[other].role == Role::Whole)
                    mark(other, Role::Beside);
            }
            if (element.lastCrack() != id)
                element.placeBeside(id, height > 0);
        }
        std::vector<Face> faces;
        std::vector<int> reached;
        forEachFaceAt(node, [&](int e, int face) {
            const Element& element = _solid.elements[e];
            if (element.isBehindCrack() || element.neighbours[face] < 0 ||
                _solid.elements[element.neighbours[face]].isInFrontOfCrack())
                return;
            faces.push_back({e, face});
            for (const int other : _solid.faceNodes(element, face))
                if (std::ranges::count(reached, other) == 0)
                    reached.push_back(other);
        });
        for (const int other : reached) {
            if (const Node& known = _solid.nodes[other]; known.crack == id && known.role != Role::Beside)
                continue;
            slide(other, origin, plane.normal);
            mark(other, Role::Tip);
            tips.push_back(other);
        }
        for (const Face& face : faces)
            open(face);
        for (const int other : reached)
            if (separate(other))
                std::erase(tips, other);
        if (!faces.empty() && !_solid.nodes[node].outward.isZero())
            _made.mouths.push_back(node);
    }

    /// Toward the plane, but only along any surface or earlier crack that the node is on, and not so far that
    /// a face turns over.
    void slide(int node, const Vec3f& origin, const Vec3f& normal) {
        std::vector<std::pair<Face, Vec3f>> bounding;
        Matrix3f facing = Matrix3f::Zero();
        forEachFaceAt(node, [&](int e, int face) {
            if (const Element& element = _solid.elements[e]; element.neighbours[face] < 0) {
                const Vec3f outward = _solid.faceArea(element, face).normalized();
                facing += outward * outward.transpose();
                if (element.neighbours[face] == Tet::kOuter)
                    bounding.emplace_back(Face{e, face}, outward);
            }
        });
        Vec3f direction = normal;
        const auto axes = Eigen::SelfAdjointEigenSolver<Matrix3f>().computeDirect(facing);
        for (int i = 0; i < 3; ++i)
            if (axes.eigenvalues()[i] > kConstrainingShare * facing.trace())
                direction -= direction.dot(axes.eigenvectors().col(i)) * axes.eigenvectors().col(i);
        if (direction.dot(normal) < kLeastSlideFreedom)
            return;
        Vec3f& rest = _solid.nodes[node].rest;
        const Vec3f from = rest;
        Vec3f move = (origin - from).dot(normal) / direction.dot(normal) * direction;
        move /= std::max(1.0F, move.norm() / (kLongestSlide * float(_solid.stuff.spacing)));
        for (const float share : {1.0F, 0.75F, 0.5F, 0.25F, 0.0F}) {
            rest = from + share * move;
            if (std::ranges::all_of(bounding, [&](const auto& was) {
                    return _solid.faceArea(_solid.elements[was.first.element], was.first.face)
                               .dot(was.second) > -1e-4 * square(_solid.stuff.spacing);
                }))
                break;
        }
    }

    void open(const Face& face) {
        Element& element = _solid.elements[face.element];
        std::ranges::replace(_solid.elements[element.neighbours[face.face]].neighbours, face.element,
                             Tet::kCracked);
        element.neighbours[face.face] = Tet::kCracked;
        _made.area += _solid.faceArea(element, face.face).norm();
    }

    bool separate(int node) {
        const std::size_t before = _solid.nodes.size();
        _solid.separate(node);
        if (_solid.nodes.size() == before)
            return false;
        _solid.nodes[node].role = Role::Split;
        for (std::size_t copy = before; copy < _solid.nodes.size(); ++copy, ++_made.splits)
            _solid.nodes[copy].role = Role::Split;
        return true;
    }

    void crush(int e) {
        for (int face = 0; face < 4; ++face)
            if (_solid.elements[e].neighbours[face] >= 0)
                open({e, face});
        for (const int node : std::array(_solid.elements[e].nodes))
            separate(node);
    }

    Elastic& _solid;
    Separation _separation;
    NewCracks _made;
};

} // namespace

NewCracks crack(Elastic& solid) {
    return Cracker(solid).run();
}

} // namespace brisance
