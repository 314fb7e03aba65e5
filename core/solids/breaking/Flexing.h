#pragma once // Internal: see app/api.

#include "core/solids/bodies/Body.h"
#include "core/solids/bodies/Piece.h"
#include "core/solids/coupling/GasLoad.h"

namespace brisance {

/// Dust from a crack's mouth or from a crumb, in the world.
struct CrackDust {
    Vec3 position;
    Vec3 outward; ///< Either way up; zero for a crumb.
    Vec3 velocity;
    double mass;
    double crumbMass = 0;  ///< The solid that has gone, of which only some is fine enough to hang in the air.
    double grittyArea = 0; ///< Of a crack between cells that sheds grit, m².
};

/// What each piece made, in one list, and as much of it as its object asks for.
std::vector<CrackDust> gatheredDust(const std::vector<std::vector<CrackDust>>& made,
                                    const std::vector<Piece>& pieces, const PhysicalScene& scene);

/// Sets the pressure that wakes the piece and the time that it takes to settle, from its size and thickness.
void estimateResponse(Piece& piece);
/// Release 0.1's name.
inline void gauge(Piece& piece) {
    estimateResponse(piece);
}

/// Over one step of the gas: wakes the piece if its load could crack it, steps its elements under that load
/// (the paper's section 4.1), cracks them, and puts it to sleep once it has stopped cracking.
std::vector<CrackDust> flex(Piece& piece, const Body& body, const BodyState& state, const GasSampler& gas,
                            double dt);

} // namespace brisance
