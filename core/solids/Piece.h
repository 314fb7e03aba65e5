#pragma once

#include "core/fracture/Pieces.h"
#include <memory>
#include <optional>

namespace brisance {

/// A breakable object, or a fragment of one, as a plain value. It is always a rigid or a fixed body to the
/// gas and to other bodies. While it is loaded, its elements also flex and crack within that body's own
/// space.
struct Piece {
    /// All but what lies on the heap.
    struct Facts {
        int body = 0;
        int object = 0;
        int number = 0;       ///< Among the object's fragments, from 1; 0 while it is in one piece.
        Vec3 centre{0, 0, 0}; ///< The body's origin, in the space of the elements.
        bool held = false;
        bool awake = false;
        bool cracked = false;      ///< Or come apart.
        bool outdated = false;     ///< It has cracked since `shape` was made.
        double wakingPressure = 0; ///< A lesser overpressure could not crack it.
        double settlingTime = 0;   ///< A load has done its worst within this.
        double borne = 0;          ///< The greatest overpressure of late.
        double quiet = 0;          ///< Seconds since it cracked, or bore more than ever.
        double sinceCheck = 0;
        double sinceShaped = 0;
    } is;
    /// Null while the object's own shape serves.
    std::shared_ptr<const PieceShape> shape;
    /// None once it is too small to break again.
    std::optional<Elastic> elastic;
};

/// For checkpoints.
void putPieces(ByteWriter& out, const std::vector<Piece>& pieces);
std::vector<Piece> getPieces(ByteReader& in);

} // namespace brisance
