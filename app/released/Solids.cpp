// What releases 0.1 and 0.2 had in core/solids. Their classes and aliases.inc declare it.

#include "core/solids/Breakage.h"
#include "core/solids/bodies/PieceFields.h"
#include "core/solids/cells/method/CellMethod.h"
#include "core/solids/elements/method/ElementMethod.h"

namespace brisance {

void Elastic::relieveLoads() {
    applyInertiaRelief();
}

Matrix3f Elastic::shiftGradient(const Element& element) const {
    return displacementGradient(element);
}

void putPieces(ByteWriter& out, const std::vector<Piece>& pieces) {
    saveFields(out, pieces);
}

std::vector<Piece> getPieces(ByteReader& in) {
    std::vector<Piece> pieces;
    loadFields(in, pieces);
    return pieces;
}

Body::Body(const PhysicalStage& stage, const Piece& piece)
    : Body(stage, piece, CellMethod::sensesOf(piece)) {}

void Breakage::flex(const GasSampler& gas, double dt) {
    feelGas(gas, dt);
    strike({{}, _states, dt, dt});
}

std::shared_ptr<const Shard> Breakage::shown(const Piece& piece) {
    return piece.cluster ? CellMethod::shown(piece) : ElementMethod::shown(piece);
}

CellBreakage::CellBreakage(const PhysicalStage& stage) : _method(std::make_shared<CellMethod>(stage)) {}

std::vector<Piece> CellBreakage::start(const Body& body, const std::vector<Body>& all) {
    return _method->start(body, all);
}

std::vector<CrackDust> CellBreakage::flex(Piece& piece, const Body& body, const BodyState& state,
                                          const GasSampler& gas, double dt) const {
    _method->feelGas(piece, body, state, gas, dt);
    return _method->stepSprings(piece, state, {}, dt);
}

void CellBreakage::strike(const ContactStep& step, std::vector<Piece>& pieces,
                          const std::vector<Body>& bodies, std::vector<BodyState>& states) const {
    _method->feelContacts(step, pieces, bodies, states);
}

std::vector<CellBreakage::Offspring> CellBreakage::divide(Piece& piece, const BodyState& state) const {
    Division division = _method->divide(piece, state);
    std::vector<Offspring> offspring;
    offspring.reserve(division.parts.size());
    for (NewPiece& part : division.parts)
        offspring.push_back({std::move(part.piece), part.state});
    return offspring;
}

} // namespace brisance
