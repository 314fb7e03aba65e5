#pragma once // Internal: see app/api.

#include "core/gas/FlowScheme.h"
#include "core/solids/Breakage.h"
#include "core/solids/bodies/Body.h"

namespace brisance {

class Contacts;

/// All that changes about the solids, as a plain value.
struct SolidsState {
    struct Volume {
        Vec3i cell;
        float volume, excess, owed, pace;
    };

    std::vector<BodyState> bodies;
    std::vector<Pose> voxelisedAt;
    /// The voxels whose internal volume is not simply what voxelising gives.
    std::vector<Volume> volumes;
    std::vector<Piece> pieces;
};

/// The scene's objects, and their two-way coupling to the gas (the paper's section 4).
class Solids {
public:
    /// Refers to the stage, which must outlive it.
    explicit Solids(const PhysicalStage& stage);
    Solids(const Solids&) = delete;
    Solids& operator=(const Solids&) = delete;
    ~Solids();

    const std::vector<Body>& bodies() const { return _bodies; }
    const std::vector<BodyState>& states() const { return _states; }
    /// As they were when the last step began, with any fragments that it made.
    const std::vector<BodyState>& stepStart() const { return _stepStart; }
    bool anyMoving() const { return !_moving.empty(); }
    /// The voxels that a wall uncovered or passed in the last step. Their gas came from their neighbours.
    const std::vector<Vec3i>& uncoveredCells() const { return _uncovered; }
    const Walls& walls() const { return _walls; }
    const Breakage& breakage() const { return _breakage; }

    /// The longest step, up to `dt`, in which no solid moves further than its voxels can follow.
    double stepLimit(double time, double dt) const;
    /// May change the velocity and the spin that a rigid body is about to gain. It runs on several threads.
    using Steering = std::function<void(int body, BodyState& gain)>;
    /// The paper's three steps that come before the fluid's. Leaves the walls ready for `step`.
    void advance(GasGrid& gas, const FlowScheme& scheme, double time, const FlowStep& step,
                 const Steering& steer = {});
    /// Between steps: says which bodies are pinned, and which are leaving. See Body.
    void direct(const std::set<int>& pinned, const std::set<int>& leaving);
    /// Between steps.
    void setMotion(int body, const Vec3& velocity, const Vec3& spin);

    /// Of an object that may be in parts or in pieces, the body that has that point of its shape, or else the
    /// nearest. None if it is disabled.
    std::optional<int> bodyAt(int object, const Vec3& inShape) const;
    /// Where that body has its object's shape.
    Transform worldFromShape(int body) const;
    /// The next step notes where the bodies are at each of these times, which must ascend within it.
    void noteMoments(std::span<const double> times);
    /// Runs `visit` while `states` are as they were at one of those. Pieces have the shapes of the step's
    /// end.
    void atMoment(std::size_t index, const std::function<void()>& visit);

    /// Whether any solid, as the solver has it placed, stands between the points.
    bool blocks(const Vec3& from, const Vec3& to) const;

    /// What follows a save is what follows a restore of it, bit for bit.
    SolidsState save();
    void restore(const SolidsState& state);

private:
    struct Moment {
        double time;
        std::vector<BodyState> states; ///< Empty until the step has passed it.
    };

    void passMoments(const std::vector<BodyState>& before, double start, double length, bool endsStep);
    void takeBirths(const std::vector<Breakage::Birth>& births);
    void moveBodies(const GasSampler& sampler, double time, double dt, const Steering& steer);
    /// The velocity and spin that the gas gives a rigid body in a step.
    BodyState gainFromGas(int index, const GasSampler& sampler, double dt) const;
    void stepContacts(std::vector<BodyState> gains, double time, double dt);
    void listMoving();
    void revoxelise(GasGrid& gas, const std::vector<BodyState>& motions, double dt);
    void findPockets();
    void placeFootprints(const std::vector<int>& owners);
    bool blocks(int owner, const Vec3& from, const Vec3& to) const;

    PhysicalStage _stage;
    std::vector<Body> _bodies;
    std::vector<int> _moving;
    std::vector<BodyState> _states;
    std::vector<BodyState> _stepStart;
    std::vector<Moment> _moments;
    std::vector<Pose> _voxelisedAt;
    Breakage _breakage;
    Walls _walls;
    Pockets _pockets;
    std::set<int> _reshaped;  ///< The bodies that have had new shapes in this step.
    std::set<int> _unsettled; ///< Bricks with volumes still changing.
    std::vector<Vec3i> _uncovered;
    std::unique_ptr<Contacts> _contacts;
};

} // namespace brisance
