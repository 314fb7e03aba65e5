#pragma once // Internal: see app/api.

#include "core/geometry/RayMesh.h"
#include "core/geometry/SamplePool.h"
#include "core/solids/bodies/Pose.h"
#include "core/stage/PhysicalStage.h"
#include "core/support/Released.h"

namespace brisance {

struct Piece;
struct PieceShape;

/// What never changes about a solid: an object, one animated part of one, or a fragment. Its own space is the
/// shape's, scaled, with the origin at the centre of mass.
class Body {
public:
    static constexpr int kWhole = -1;

    /// What a piece's method takes from its body.
    struct Senses {
        bool feelsBlows = false;
        bool samplesGasItself = false; ///< So that its body needs no samples while it is held.
    };

    /// Refers to the stage, which must outlive it.
    Body(const PhysicalStage& stage, int objectIndex, int partIndex);
    /// The piece must have a shape.
    Body(const PhysicalStage& stage, const Piece& piece, Senses senses);
    BRISANCE_RELEASED Body(const PhysicalStage& stage, const Piece& piece);

    void nameAfter(const Piece& piece);

    const Object& object() const { return *_object; }
    bool moves() const { return _object->motion != Motion::Fixed; }
    bool isKeyframed() const { return _object->motion == Motion::Keyframed; }
    bool isRigid() const { return moves() && !isKeyframed() && !held && !isPinned; }
    BodyState startingState() const;
    /// For a keyframed body.
    Pose trackedPose(double time) const;
    /// The pose that it moves toward in a step. Across a jump in its animation it stands still, since a jump
    /// has no speed to pass on.
    Pose sweptPose(double start, double end) const;
    /// Built when first asked for: most fixed sets never need it.
    const RayMesh& rays() const;

    std::string name;
    int index = 0; ///< Of its object in the scene.
    int part = kWhole;
    Surface surface;
    Vec3 centre{0, 0, 0}; ///< Of mass, in the scaled shape.
    Box bounds;
    double radius = 0;

    bool isPinned = false;  ///< The artist holds it still for now.
    bool isLeaving = false; ///< It is being thrown clear of what it was part of, and meets no other body.

    // For breakable ones.
    bool held = false;
    bool isRubble = false;   ///< Its object is in several pieces.
    bool feelsBlows = false; ///< Its contacts are reported.
    /// A fragment too small for the voxels is dragged by the gas, and does not push it.
    bool meetsGas = true;
    std::shared_ptr<const PieceShape> fragment;

    // For rigid bodies.
    double mass = 0;
    Eigen::Matrix3d inertia = Eigen::Matrix3d::Zero();
    double dragArea = 0; ///< m²
    std::vector<SurfaceSample> samples;
    double sampleSpacing = 0;

private:
    struct LazyRays {
        std::once_flag built;
        RayMesh mesh;
    };

    const Object* _object;
    const std::vector<AnimationSample>* _animation = nullptr;
    std::unique_ptr<LazyRays> _rays = std::make_unique<LazyRays>();
};

/// A body for each enabled object, or for each part of one that follows its mesh's animation.
std::vector<Body> makeBodies(const PhysicalStage& stage);

} // namespace brisance
