#pragma once // Internal: see app/api.

#include "core/solids/breaking/BreakingMethod.h"
#include "core/solids/cells/Springs.h"

#include <map>

namespace brisance {

/// Breaks an object into rigid cells that springs join (Kawai 1978), under the gas, blows and its weight. A
/// piece keeps its cells in Piece::cluster.
class CellMethod final : public BreakingMethod {
public:
    static MethodDefinition definition();
    /// Its shape, unless it is the whole object, unharmed and of one material.
    static std::shared_ptr<const Shard> shown(const Piece& piece);
    static Body::Senses sensesOf(const Piece& piece);

    explicit CellMethod(const PhysicalStage& stage) : _stage(stage) {}

    std::vector<Piece> start(const Body& body, const std::vector<Body>& all) override;
    Body bodyOf(const Piece& piece) const override { return {_stage, piece, sensesOf(piece)}; }
    /// Only loads the cells, and wakes the piece if that could crack it.
    std::vector<CrackDust> feelGas(Piece& piece, const Body& body, const BodyState& state,
                                   const GasSampler& gas, double dt) const override;
    /// Steps the springs of every piece that is awake, under those loads and the step's Blows.
    DustByPiece feelContacts(const ContactStep& step, std::vector<Piece>& pieces,
                             const std::vector<Body>& bodies, std::vector<BodyState>& states) const override;
    /// It is short while much of an object is crashing, since how that ends depends on the order in which its
    /// parts meet.
    double longestStep(const Piece& piece) const override;
    Division divide(Piece& piece, const Body& /*body*/, const BodyState& state) const override {
        return divide(piece, state);
    }
    std::shared_ptr<const Shard> shardOf(const Piece& piece) const override { return shown(piece); }

    /// Cells need nothing of the body for it.
    Division divide(Piece& piece, const BodyState& state) const;
    /// The piece must have a cluster.
    std::vector<CrackDust> stepSprings(Piece& piece, const BodyState& state,
                                       std::span<cells::Striker> strikers, double dt) const;

private:
    Piece pieceOf(cells::Cluster cluster, const Piece::State& parent) const;

    PhysicalStage _stage;
    std::map<int, cells::Assembly> _assemblies; ///< By object.
};

} // namespace brisance
