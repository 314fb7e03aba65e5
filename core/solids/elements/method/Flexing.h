#pragma once // Internal: see app/api.

#include "core/solids/bodies/Body.h"
#include "core/solids/bodies/Piece.h"
#include "core/solids/breaking/CrackDust.h"
#include "core/solids/coupling/GasLoad.h"

namespace brisance {

/// Sets the pressure that wakes the piece and the time that it takes to settle, from its size and thickness.
void estimateResponse(Piece& piece);

/// Over one step of the gas: wakes the piece if its load could crack it, steps its elements under that load
/// (the paper's section 4.1), cracks them, and puts it to sleep once it has stopped cracking.
std::vector<CrackDust> flex(Piece& piece, const Body& body, const BodyState& state, const GasSampler& gas,
                            double dt);

} // namespace brisance
