#pragma once // Internal: see app/api.

#include "core/solids/breaking/CellBreakage.h"
#include "core/solids/breaking/Flexing.h"

namespace brisance {

/// The scene's breakable objects and their fragments. Each piece has a body. When it parts, its heaviest part
/// keeps that body, and the others' are added to the list.
class Breakage {
public:
    /// A body that has a new shape, and where its centre was in the body that it came from.
    struct Birth {
        int body;
        int parent;
        Vec3 offset;
    };

    /// Refers to all three, which must outlive it. Throws InputError if an object cannot be filled with
    /// elements, or cut into cells.
    Breakage(const PhysicalStage& stage, std::vector<Body>& bodies, std::vector<BodyState>& states);

    /// Makes bodies of the parts that cracks have freed. Mass and momentum are kept, crumbs' included.
    /// At the start of a step of the gas, it also drops the last one's dust.
    std::vector<Birth> divide(bool startsStep = true);
    /// Once in a step of the gas: steps the elements, and loads the cells.
    void feelGas(const GasSampler& gas, double dt);
    /// See CellBreakage::strike.
    void strike(const ContactStep& step);
    /// Release 0.1's whole step, under the gas alone.
    void flex(const GasSampler& gas, double dt) {
        feelGas(gas, dt);
        strike({{}, _states, dt, dt});
    }

    /// In seconds, for contact.
    double longestStep() const { return _cells.longestStep(_pieces); }

    const std::vector<Piece>& pieces() const { return _pieces; }
    /// Of the last step.
    const std::vector<CrackDust>& dust() const { return _dust; }
    /// The piece as it is now bent and cracked; null while the object's own shape serves.
    static std::shared_ptr<const Shard> shown(const Piece& piece);

    /// Makes the pieces' bodies anew, and drops any after them.
    void restore(const std::vector<Piece>& pieces);

private:
    struct Part;

    bool isDue(const Piece& piece) const;
    void startCells(int body);
    std::vector<Part> divideCells(Piece& piece) const;
    Part makePart(const Piece& parent, const Vec3& parentCentre, Elastic solid, bool isHeaviest) const;
    void adopt(std::size_t parent, std::vector<Part> parts, std::vector<Birth>& births);

    PhysicalStage _stage;
    std::vector<Body>& _bodies;
    std::vector<BodyState>& _states;
    std::size_t _sceneBodies;
    std::vector<Piece> _pieces;
    CellBreakage _cells;
    std::vector<CrackDust> _dust;
};

} // namespace brisance
