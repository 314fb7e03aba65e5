#pragma once // Internal: see app/api.

#include "core/solids/bodies/Body.h"
#include "core/solids/bodies/Impulse.h"
#include "core/solids/bodies/Piece.h"
#include "core/solids/breaking/CrackDust.h"
#include "core/solids/coupling/GasLoad.h"

namespace brisance {

/// A piece that has a new shape, with the body for it and how that moves.
struct NewPiece {
    Piece piece;
    BodyState state;
    Body body;
};

/// What a piece has become.
struct Division {
    /// The heaviest first. None if it keeps its shape for now, and one if that has only changed.
    std::vector<NewPiece> parts{};
    std::vector<CrackDust> crumbs{};
};

/// A way for objects to strain and come apart. To the gas and to other bodies a piece is always rigid, and
/// its method says what happens within it.
///
/// One method serves all the objects that it takes. It holds only what never changes after `start`; the rest
/// is in the pieces, so that it is saved and hashed. Its functions of one piece are called for many at once.
/// Dust is given as the material makes it, and Breakage scales it as the object asks.
class BreakingMethod {
public:
    /// A list for each piece, or no lists at all.
    using DustByPiece = std::vector<std::vector<CrackDust>>;

    virtual ~BreakingMethod() = default;

    /// The pieces that a body's object starts as, with no bodies or numbers. One with no shape must be the
    /// only one, and keeps that body. Throws InputError if the object does not suit the method.
    virtual std::vector<Piece> start(const Body& body, const std::vector<Body>& all) = 0;
    /// The piece must have a shape.
    virtual Body bodyOf(const Piece& piece) const = 0;

    /// Once in a step of the gas, before the bodies move.
    virtual std::vector<CrackDust> feelGas(Piece& piece, const Body& body, const BodyState& state,
                                           const GasSampler& gas, double dt) const = 0;
    /// After each step of contact, which took the bodies to be rigid. It is given every piece, since a blow
    /// joins two, and changes only its own. It may hand back to `states` the impulses that those did not
    /// bear.
    virtual DustByPiece feelContacts(const ContactStep& /*step*/, std::vector<Piece>& /*pieces*/,
                                     const std::vector<Body>& /*bodies*/,
                                     std::vector<BodyState>& /*states*/) const {
        return {};
    }
    /// The longest step of contact that the piece allows now, s.
    virtual double longestStep(const Piece& /*piece*/) const {
        return std::numeric_limits<double>::infinity();
    }

    /// Before each step of contact. It keeps mass and momentum, crumbs' included.
    virtual Division divide(Piece& piece, const Body& body, const BodyState& state) const = 0;

    /// The piece as it is to be drawn; null while the object's own shape serves.
    virtual std::shared_ptr<const Shard> shardOf(const Piece& piece) const = 0;
};

template <class Method>
std::unique_ptr<BreakingMethod> makeMethod(const PhysicalStage& stage) {
    return std::make_unique<Method>(stage);
}

/// What is known of a method before there is a stage. Methods.cpp lists them.
struct MethodDefinition {
    bool (*takes)(const Object& object);
    /// It refers to the stage, which must outlive it.
    std::unique_ptr<BreakingMethod> (*make)(const PhysicalStage& stage);
    /// About what it costs to break an object, in a shot that has shocks for that part of its duration.
    double (*coreSeconds)(const Object& object, double duration, double shockDuration);
};

} // namespace brisance
