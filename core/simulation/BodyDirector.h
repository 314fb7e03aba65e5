#pragma once // Internal: see app/api.

#include "core/simulation/SimulationState.h"

namespace brisance {

/// Holds and aims the bodies that have a Direction. An aimed one is thrown onto its arc, and then kept on it
/// against the gas. It spins and collides as any other.
class BodyDirector {
public:
    /// Refers to all three, which must outlive it. It gives `errands` an entry for each direction.
    BodyDirector(const Stage& stage, Solids& solids, std::vector<Errand>& errands);

    bool isIdle() const { return _orders.empty(); }
    /// Between steps: lets go, launches and lands those whose time has come.
    void update(double time, const std::vector<Detonation>& blasts, double fireball);
    /// Finds the bodies again, and holds those that are waiting. Call it after a restore.
    void takeHold(double time);
    /// For Solids::Steering, in the step that starts at that time.
    void steer(int body, BodyState& gain, double time, double dt) const;

    /// Of aims that were not met.
    std::vector<std::string> warnings() const;

private:
    struct Order {
        int object;
        std::optional<Vec3> point; ///< Of a piece. None for the whole object.
        Direction direction;
        double floor = 0; ///< The height of what lies under its mark.
        int body = 0;     ///< The piece, or the object's heaviest.
    };

    void add(int object, const std::optional<Vec3>& point, const Direction& direction);
    void findBodies();
    bool isLetGo(const Order& order, double time, const std::vector<Detonation>& blasts,
                 double fireball) const;
    void letGo(const Order& order);
    Vec3 landingOf(const Order& order, double secondsLeft) const;

    const Stage& _stage;
    Solids& _solids;
    std::vector<Errand>& _errands;
    std::vector<Order> _orders;
};

} // namespace brisance
