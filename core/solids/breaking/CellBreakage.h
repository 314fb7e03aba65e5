#pragma once // Internal: see app/api.

#include "core/solids/bodies/Impulse.h"
#include "core/solids/breaking/Flexing.h"
#include "core/solids/cells/Springs.h"

#include <map>

namespace brisance {

/// Loads and divides the pieces of objects that are cut into cells. It holds only what never changes.
class CellBreakage {
public:
    /// A piece that has come off another, and how it moves.
    struct Offspring {
        Piece piece;
        BodyState state;
    };

    /// Refers to the stage, which must outlive it.
    explicit CellBreakage(const PhysicalStage& stage) : _stage(stage) {}

    /// Cuts up a body's object, and returns the pieces that it starts as, with no bodies or numbers. Throws
    /// InputError.
    std::vector<Piece> start(const Body& body, const std::vector<Body>& all);

    /// Once in a step of the gas: loads the piece's cells, and wakes it if that could crack it.
    void feelGas(Piece& piece, const Body& body, const BodyState& state, const GasSampler& gas,
                 double dt) const;

    /// After each step of contact: steps the springs of every piece that is awake, under the gas and that
    /// step's Blows. Returns the dust of their cracks.
    std::vector<CrackDust> strike(const ContactStep& step, std::vector<Piece>& pieces,
                                  const std::vector<Body>& bodies, std::vector<BodyState>& states) const;

    /// Release 0.2's whole step of one piece, under the gas alone.
    std::vector<CrackDust> flex(Piece& piece, const Body& body, const BodyState& state, const GasSampler& gas,
                                double dt) const {
        feelGas(piece, body, state, gas, dt);
        return stepSprings(piece, state, {}, dt);
    }

    /// Of contact, in seconds. It is short while much of an object is crashing, since how that ends depends
    /// on the order in which its parts meet.
    double longestStep(const std::vector<Piece>& pieces) const;

    /// What broken bonds have made of the piece, the heaviest first. None if it keeps its shape for now.
    std::vector<Offspring> divide(Piece& piece, const BodyState& state) const;

private:
    Piece pieceOf(cells::Cluster cluster, const Piece::State& parent) const;
    std::vector<CrackDust> stepSprings(Piece& piece, const BodyState& state,
                                       std::span<cells::Striker> strikers, double dt) const;

    PhysicalStage _stage;
    std::map<int, cells::Assembly> _assemblies; ///< By object.
};

} // namespace brisance
