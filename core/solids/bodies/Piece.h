#pragma once // Internal: see app/api.

#include "core/solids/cells/Cluster.h"
#include "core/solids/elements/Pieces.h"
#include "core/support/Released.h"
#include <memory>
#include <optional>

namespace brisance {

/// A breakable object, or a fragment of one, as a plain value. It is always a rigid or a fixed body to the
/// gas and to other bodies. While it is loaded, its BreakingMethod also strains and cracks it within that
/// body's own space.
struct Piece {
    /// Its flags and timers. Times are in seconds, and pressures in pascals.
    struct State {
        int body = 0;
        int object = 0;
        int number = 0;            ///< Among the object's fragments, from 1; 0 while it is in one piece.
        Vec3 centre{0, 0, 0};      ///< The body's origin, in the space of the whole object.
        bool held = false;         ///< By anchors, so that its body is fixed.
        bool awake = false;        ///< Its method is stepping it.
        bool cracked = false;      ///< Or come apart.
        bool outdated = false;     ///< It has cracked since `shape` was made.
        double wakingPressure = 0; ///< A lesser overpressure could not crack it.
        double settlingTime = 0;   ///< The stress from a new load peaks within this.
        double borne = 0;          ///< The greatest recent overpressure.
        double quiet = 0;          ///< Since it last cracked, or its load reached a new peak.
        double sinceCheck = 0;     ///< Since its stress was tested for cracks.
        double sinceShaped = 0;    ///< Since `shape` was made.
    };
    using Facts BRISANCE_RELEASED = State;

    State is;
    /// Null while the object's own shape serves.
    std::shared_ptr<const PieceShape> shape;

    // What is within it, in a field for each method. Only that method reads it, and there is none once the
    // piece is too small to break again.
    std::optional<Elastic> elastic;
    std::optional<cells::Cluster> cluster{}; ///< Such a piece always has a shape.

    /// That of its shape, if it has one.
    std::shared_ptr<const Shard> shard() const {
        return shape ? std::shared_ptr<const Shard>(shape, &shape->shard) : nullptr;
    }
    void wake() {
        is.awake = true;
        is.quiet = 0;
    }
};

} // namespace brisance
