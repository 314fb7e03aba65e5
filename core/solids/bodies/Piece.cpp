#include "core/solids/bodies/Piece.h"

#include "core/solids/bodies/PieceFields.h"

namespace brisance {

void putPieces(ByteWriter& out, const std::vector<Piece>& pieces) {
    saveFields(out, pieces);
}

std::vector<Piece> getPieces(ByteReader& in) {
    std::vector<Piece> pieces;
    loadFields(in, pieces);
    return pieces;
}

} // namespace brisance
