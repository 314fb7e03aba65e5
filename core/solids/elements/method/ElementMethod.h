#pragma once // Internal: see app/api.

#include "core/solids/breaking/BreakingMethod.h"

namespace brisance {

/// The paper's way to break an object (its section 4.1), after O'Brien and Hodgins (1999): tetrahedra that
/// the gas bends and cracks. A piece keeps them in Piece::elastic.
class ElementMethod final : public BreakingMethod {
public:
    static MethodDefinition definition();
    /// Its elements' surface while that shows a crack or a bend, and else its shape.
    static std::shared_ptr<const Shard> shown(const Piece& piece);

    explicit ElementMethod(const PhysicalStage& stage) : _stage(stage) {}

    std::vector<Piece> start(const Body& body, const std::vector<Body>& all) override;
    Body bodyOf(const Piece& piece) const override { return {_stage, piece, Body::Senses()}; }
    std::vector<CrackDust> feelGas(Piece& piece, const Body& body, const BodyState& state,
                                   const GasSampler& gas, double dt) const override;
    Division divide(Piece& piece, const Body& body, const BodyState& state) const override;
    std::shared_ptr<const Shard> shardOf(const Piece& piece) const override { return shown(piece); }

private:
    bool isDueToDivide(const Piece& piece, const Body& body) const;
    NewPiece pieceOf(Elastic solid, const BulkMotion& bulk, const Piece::State& parent, bool held,
                     const BodyState& state) const;

    PhysicalStage _stage;
};

} // namespace brisance
