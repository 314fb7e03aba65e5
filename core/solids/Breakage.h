#pragma once // Internal: see app/api.

#include "core/solids/breaking/BreakingMethod.h"
#include "core/support/Released.h"

namespace brisance {

/// The scene's breakable objects and their fragments, whatever their methods. Each piece has a body. When it
/// parts, its heaviest part keeps that body, and the others' are added to the list.
class Breakage {
public:
    /// A body that has a new shape, and where its centre was in the body that it came from.
    struct Birth {
        int body;
        int parent;
        Vec3 offset;
    };

    /// Refers to all three, which must outlive it. Throws InputError if an object does not suit its method.
    Breakage(const PhysicalStage& stage, std::vector<Body>& bodies, std::vector<BodyState>& states);

    /// Makes bodies of the parts that cracks have freed. Mass and momentum are kept, crumbs' included.
    /// At the start of a step of the gas, it also drops the last one's dust.
    std::vector<Birth> divide(bool startsStep = true);
    /// Once in a step of the gas, before the bodies move.
    void feelGas(const GasSampler& gas, double dt);
    /// After each step of contact. See BreakingMethod::feelContacts.
    void strike(const ContactStep& step);
    /// In seconds, for contact.
    double longestStep() const;

    const std::vector<Piece>& pieces() const { return _pieces; }
    /// Of the last step.
    const std::vector<CrackDust>& dust() const { return _dust; }
    /// The piece as it is now bent and cracked; null while the object's own shape serves.
    std::shared_ptr<const Shard> shardOf(const Piece& piece) const { return methodOf(piece).shardOf(piece); }

    /// Makes the pieces' bodies anew, and drops any after them.
    void restore(const std::vector<Piece>& pieces);

    /// A whole step, under the gas alone.
    BRISANCE_RELEASED void flex(const GasSampler& gas, double dt);
    BRISANCE_RELEASED static std::shared_ptr<const Shard> shown(const Piece& piece);

private:
    const BreakingMethod& methodOf(const Piece& piece) const { return *_methodOfObject[piece.is.object]; }
    void start(int body, BreakingMethod& method);
    void adopt(std::size_t parent, std::vector<NewPiece> parts, std::vector<Birth>& births);
    void place(int index, Body body);
    void addDust(const std::vector<CrackDust>& made, const Piece& from);
    void addDust(const BreakingMethod::DustByPiece& made);

    PhysicalStage _stage;
    std::vector<Body>& _bodies;
    std::vector<BodyState>& _states;
    std::size_t _sceneBodies;
    std::vector<std::shared_ptr<const BreakingMethod>>
        _methods; ///< Those in use, in the order of their first objects.
    std::vector<const BreakingMethod*> _methodOfObject;
    std::vector<Piece> _pieces;
    std::vector<CrackDust> _dust;
};

} // namespace brisance
