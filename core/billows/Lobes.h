#pragma once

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

    /// Adds what they shed from `time` to `time + dt`. `fired` is when each charge went off, or negative.
    void shed(GasGrid& gas, const Solids& solids, const std::vector<double>& fired, double time,
              double dt) const;

private:
    struct Lobe {
        std::size_t charge;
        Vec3 start;
        Vec3 reach;      ///< From the start to where it comes to rest, m.
        double delay;    ///< s
        double slowing;  ///< The time in which its speed falls to 1/e, s.
        double radius;   ///< When it comes to rest, m.
        double fuel;     ///< kg
        double products; ///< kg
    };

    void addLobesOf(const PhysicalStage& stage, std::size_t index);
    static void shed(const Lobe& lobe, GasGrid& gas, const Solids& solids, double age, double dt);

    std::vector<Lobe> _lobes;
};

} // namespace brisance
