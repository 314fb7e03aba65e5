#pragma once // Internal: see app/api.

#include "core/solids/bodies/Body.h"
#include "core/solids/bodies/Impulse.h"
#include "core/solids/bodies/Piece.h"
#include "core/solids/cells/Springs.h"

#include <map>

namespace brisance {

/// One step's contacts, as the cells of the pieces that they meet feel them.
///
/// Bullet has taken every body to be rigid. A slow contact then becomes a push on its cell. A fast one is a
/// blow: the springs are stepped against a striker that keeps its speed until they slow it, and whatever
/// impulse they did not take is handed back to the two bodies. So a blow lasts as long, and breaks as much,
/// whatever the step.
class Blows {
public:
    /// Adds to the members' pushes, and wakes the pieces that are struck or newly pressed. `assemblies` are
    /// by object, and `states` are those after the step.
    Blows(const ContactStep& step, std::vector<Piece>& pieces,
          const std::map<int, cells::Assembly>& assemblies, std::vector<BodyState>& states);

    /// For cells::vibrate, which notes in them what they gave.
    std::span<cells::Striker> strikersOn(const Piece& piece) { return _targets[piece.is.body].strikers; }

    /// Once the springs have been stepped.
    void handBack(const std::vector<Body>& bodies, std::vector<BodyState>& states) const;

private:
    /// A body, as something to strike.
    struct Target {
        Piece* piece = nullptr; ///< Null unless it has bonds to break.
        const cells::Assembly* assembly = nullptr;
        std::vector<cells::Striker> strikers;
    };
    /// All the points at which two bodies touch.
    struct Meeting {
        /// What it is to one of the two.
        struct Side {
            int striker = -1;    ///< Among its target's; none if the blow is harmless to it.
            double stopping = 0; ///< The impulse that stops the blow, with no bounce, N s...
            double harmful = 0;  ///< ...and that which slows it until it is harmless.
            double bearing = 0;  ///< The most that its cells can pass to the other's in the step, N s.
        };

        std::vector<Impulse> points;
        double size = 0;     ///< N s
        double approach = 0; ///< The fastest, m/s.
        std::array<Side, 2> sides{};

        const std::array<int, 2>& ends() const { return points.front().bodies; }
    };
    /// Impulses on one body, N s.
    struct Sum {
        double given = 0;     ///< By Bullet.
        double excess = 0;    ///< More than the cells took.
        double bounce = 0;    ///< Of the blows that are not yet over.
        bool gaveWay = false; ///< Those cells were its own.
    };

    void listTargets(std::vector<Piece>& pieces, const std::map<int, cells::Assembly>& assemblies);
    void listMeetings();
    void feel(Meeting& meeting, int side, std::vector<BodyState>& states);
    void press(const Meeting& meeting, int side, std::vector<BodyState>& states);
    /// It is harmless below `leastSpeed`, at least.
    void strike(Meeting& meeting, int side, double leastSpeed, const std::vector<BodyState>& states);
    double mobilityOf(const Meeting& meeting, int side, const std::vector<BodyState>& states) const;
    void limitStrikers(const Meeting& meeting);
    std::vector<Sum> settleMeetings() const;
    void undoExcess(const Sum& sum, const BodyState& before, BodyState& state) const;

    const ContactStep& _step;
    std::vector<Target> _targets; ///< By body.
    std::map<std::array<int, 2>, Meeting> _meetings;
};

} // namespace brisance
