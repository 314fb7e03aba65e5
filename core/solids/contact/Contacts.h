#pragma once // Internal: see app/api.

#include "core/solids/bodies/Impulse.h"
#include "core/solids/contact/CollisionShape.h"

#include <set>

namespace brisance {

/// Moves rigid bodies under gravity, with contact and friction, through Bullet. They meet each other, fixed
/// and keyframed solids, and the domain's hard sides.
class Contacts {
public:
    /// Refers to the bodies, which must outlive it.
    Contacts(const std::vector<Body>& bodies, const PhysicalStage& stage);
    Contacts(const Contacts&) = delete;
    Contacts& operator=(const Contacts&) = delete;
    ~Contacts();

    /// Drops what Bullet remembers of earlier contacts, so that all that follows depends on the states alone.
    void forget();

    /// Call it when a body has changed, or has been added after the others.
    void reshape(std::size_t body);
    /// In seconds. It follows from the bodies alone, and not from the voxels or the gas.
    double longestStep() const;
    /// Advances the rigid bodies' states, by at most longestStep. The others' are read, and left as they are.
    void step(std::vector<BodyState>& states, double dt);
    /// Those of the last step, on the bodies that feel blows.
    std::span<const Impulse> impulses() const;
    /// Those of them whose paths in the last step ended at an impact.
    std::vector<int> stopped() const;

private:
    struct World;
    void takeNewShapes(const std::vector<BodyState>& states);
    void place(std::size_t index, const BodyState& state);
    void buildWorld(const std::vector<BodyState>& states);
    void sendState(std::size_t index, const BodyState& state);
    void receiveState(std::size_t index, BodyState& state, double dt) const;
    double restSpeed(const Body& body) const;

    const std::vector<Body>& _bodies;
    PhysicalStage _stage;
    std::vector<CollisionShape> _shapes;
    std::set<std::size_t> _reshaped; ///< Since the last step.
    std::unique_ptr<World> _world;
};

} // namespace brisance
