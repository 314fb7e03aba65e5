#pragma once

#include "core/cells/Assembly.h"
#include "core/solids/Flexing.h"
#include "core/solids/Impulse.h"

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

    /// As the function of that name does for elements.
    std::vector<CrackDust> flex(Piece& piece, const Body& body, const BodyState& state, const GasSampler& gas,
                                double dt) const;

    /// Passes a step's impulses to the cells that they met. What a blow gave beyond what its cell can bear is
    /// handed back to the bodies, so that a ball goes on through a pane.
    void strike(const ContactStep& step, std::vector<Piece>& pieces, const std::vector<Body>& bodies,
                std::vector<BodyState>& states) const;

    /// What broken bonds have made of the piece, the heaviest first. None if it keeps its shape for now.
    std::vector<Offspring> divide(Piece& piece, const BodyState& state) const;

private:
    Piece pieceOf(cells::Cluster cluster, const Piece::State& parent) const;

    PhysicalStage _stage;
    std::map<int, cells::Assembly> _assemblies; ///< By object.
};

} // namespace brisance
