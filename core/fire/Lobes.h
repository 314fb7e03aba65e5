#pragma once // Internal: see app/api.

#include "core/gas/Blast.h"
#include "core/solids/Solids.h"

namespace brisance {

/// Jets of fuel and smoke that a charge throws out. Each flies on a seeded line, slows in the air, and sheds
/// what it carries on the way. Their sizes and times follow the fireball's, whatever the voxels are.
class Lobes {
public:
    /// Of a lobed charge's fuel and of its gas, the shares that the lobes carry.
    static const double kFuelShare;
    static const double kGasShare;

    explicit Lobes(const PhysicalStage& stage);

    /// Adds what those of one charge shed, from `age` after it went off for `dt`.
    void shed(GasGrid& gas, const Solids& solids, std::size_t charge, const Blast& blast, double age,
              double dt) const;

private:
    struct Lobe {
        double along; ///< With the next, see Blast::direction.
        double turns;
        double reach;    ///< From the start to where it comes to rest, m.
        double delay;    ///< s
        double slowing;  ///< The time in which its speed falls to 1/e, s.
        double radius;   ///< When it comes to rest, m.
        double fuel;     ///< kg
        double products; ///< kg
    };

    static std::vector<Lobe> lobesOf(const PhysicalStage& stage, std::size_t index);
    static void shed(const Lobe& lobe, const Blast& blast, GasGrid& gas, const Solids& solids, double age,
                     double dt);

    std::vector<std::vector<Lobe>> _lobes; ///< By charge.
};

} // namespace brisance
