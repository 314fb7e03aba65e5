#include "core/gas/Burning.h"

#include "core/gas/Simd.h"

#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

/// Hotter fire than this, in K, is opaque, and radiates no faster for its heat.
constexpr float kOpaqueFire = 2000;
/// Less than this, in kg/m³, is not worth a row's work.
constexpr float kTrace = 1e-7F;

Lanes eased(const Lanes& x) {
    const Lanes t = x.max(0).min(1);
    return t * t * (3 - 2 * t);
}

struct RowState {
    explicit RowState(const GasRow& row) : density(Lanes::MapAligned(row.field[kDensity])) {
        const auto field = [&](int which) { return Lanes::MapAligned(row.field[which]); };
        const Lanes perMass = density.inverse();
        speedSquared =
            (field(kMomentumX).square() + field(kMomentumY).square() + field(kMomentumZ).square()) *
            perMass.square();
        temperature = (field(kEnergy) * perMass - 0.5F * speedSquared) * (1 / kSpecificHeat);
    }
    Lanes density;
    Lanes speedSquared;
    Lanes temperature;
};

/// The fuel that has air to burn with, and the share of it that burns in a second.
struct Reaction {
    Reaction(const RowState& state, const GasRow& gas, const FireRow& fire, const Burning& burning) {
        const Lanes air = state.density - Lanes::MapAligned(gas.field[kProducts]) -
                          Lanes::MapAligned(fire.field[kSpentAir]);
        mixed = Lanes::MapAligned(fire.field[kFuel]).min(air.max(0) * (1 / kAirForFuel));
        const Lanes lit = eased((state.temperature * float(1 / burning.ignition) - 0.85F) * (1 / 0.3F));
        rate = float(burning.rate) * lit * (1 + state.speedSquared.sqrt() * (1 / float(burning.fanning)));
    }
    Lanes mixed;
    Lanes rate;
};

void react(GasRow& gas, FireRow& fire, const Burning& burning, float dt) {
    const RowState state(gas);
    const Reaction reaction(state, gas, fire, burning);
    const Lanes burnt = reaction.mixed * (1 - (-dt * reaction.rate).exp());
    const Lanes sooty = 1 - 0.85F * eased((state.temperature - 1000) * (1.0F / 1000));
    Lanes::MapAligned(gas.field[kEnergy]) += kHeatOfFuel * burnt;
    Lanes::MapAligned(fire.field[kFuel]) -= burnt;
    Lanes::MapAligned(fire.field[kSpentAir]) += kAirForFuel * burnt;
    Lanes::MapAligned(fire.field[kSmoke]) += float(burning.soot) * kAirForFuel * sooty * burnt;
}

/// As the fourth power of the temperature, from burnt gas only: clear air does not radiate.
void radiate(GasRow& gas, const Lanes& burntGas, float stillTemperature, float cooling) {
    const RowState state(gas);
    const Lanes loss = cooling * (4 * burntGas / state.density).min(1) *
                       (state.temperature * (1 / kOpaqueFire)).min(1).cube();
    // The rate is for a gas that shrinks as it cools, and so has γ times the heat to lose.
    Lanes::MapAligned(gas.field[kEnergy]) -= (kGamma * loss / (1 + 4 * loss)) * kSpecificHeat *
                                             state.density * (state.temperature - stillTemperature).max(0);
}

} // namespace

Lanes burntGasIn(const GasRow& gas, const FireRow* fire) {
    Lanes burnt = Lanes::MapAligned(gas.field[kProducts]).max(0);
    if (fire != nullptr)
        burnt += Lanes::MapAligned(fire->field[kSpentAir]).max(0);
    return burnt;
}

void thinSmoke(GasRow& gas, FireRow* fire, const Lanes& kept) {
    if (fire != nullptr) {
        Lanes::MapAligned(fire->field[kSmoke]) *= kept;
        Lanes::MapAligned(fire->field[kSpentAir]) += (1 - kept) * Lanes::MapAligned(gas.field[kProducts]);
    }
    Lanes::MapAligned(gas.field[kProducts]) *= kept;
}

void burn(GasGrid& gas, const Burning& burning, double dt) {
    if (!gas.burns() && burning.cooling == 0 && burning.dissipation == 0)
        return;
    const Lanes smokeKept = Lanes::Constant(float(std::exp(-burning.dissipation * dt)));
    tbb::parallel_for_each(gas.activeBricks(), [&](int index) {
        const FlushDenormals flush;
        FireBrick* fire = gas.fire(index);
        for (int r = 0; r < kBrickRows; ++r) {
            GasRow& row = gas.brick(index)->rows[r];
            if (fire != nullptr &&
                Lanes::MapAligned(fire->rows[r].field[kFuel]).maxCoeff() > kTrace / kAirForFuel)
                react(row, fire->rows[r], burning, float(dt));
            FireRow* fireRow = fire != nullptr ? &fire->rows[r] : nullptr;
            if (burning.dissipation > 0)
                thinSmoke(row, fireRow, smokeKept);
            if (burning.cooling == 0)
                continue;
            if (const Lanes burntGas = burntGasIn(row, fireRow); burntGas.maxCoeff() > kTrace)
                radiate(row, burntGas, float(gas.atmosphere().air().temperature),
                        float(burning.cooling * dt));
        }
    });
}

Lanes flameIn(const GasRow& gas, const FireRow& fire, const Burning& burning) {
    if (Lanes::MapAligned(fire.field[kFuel]).maxCoeff() <= kTrace / kAirForFuel)
        return Lanes::Zero();
    const Reaction reaction(RowState(gas), gas, fire, burning);
    return 1e-6F * kHeatOfFuel * reaction.mixed * reaction.rate;
}

} // namespace brisance
