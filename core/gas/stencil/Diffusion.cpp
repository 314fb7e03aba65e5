#include "core/gas/stencil/Diffusion.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/gas/stencil/Diffusion.cpp"
#include <hwy/foreach_target.h>

#include "core/gas/stencil/Stencil-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

float diffuseTile(Tile& tile, Brick& brick, float seconds) {
    deriveState(tile);
    if (tile.hasWalls)
        DiffusionTerms<true>(tile, seconds).compute(0);
    else
        DiffusionTerms<false>(tile, seconds).compute(0);
    return writeBrick(tile, brick, [&](int i, V* gas) HWY_ATTR {
        for (int field = 0; field < kFieldCount; ++field)
            gas[field] = get(tile.gas[field], i);
        V kinetic = zero();
        for (int axis = 0; axis < 3; ++axis) {
            V& momentum = gas[kMomentumX + axis];
            momentum = momentum + get(tile.viscousImpulse[axis], i);
            kinetic = kinetic + all(0.5F) * momentum * momentum / gas[kDensity];
        }
        gas[kEnergy] = hn::Max(kinetic + flooredInternalEnergy(zero(), kinetic, gas[kDensity]),
                               gas[kEnergy] + get(tile.diffusedEnergy, i));
        return zero();
    });
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brisance {
namespace {

HWY_EXPORT(diffuseTile);

/// The faster of momentum's and heat's diffusivity over h², a second.
double diffusionRate(const Air& air, double voxel) {
    const double density = GasState::atRest(air.pressure, air.temperature).density;
    return std::max(air.viscosity, air.conductivity / kSpecificHeat) / (density * square(voxel));
}

} // namespace

double diffusionStepLimit(const Air& air, double voxel) {
    return kMostDiffusion / 4 / std::max(diffusionRate(air, voxel), 1e-30);
}

bool diffusionIsDue(const Air& air, double voxel, double savedSeconds) {
    // A share of the difference between neighbours. Less is far below what the schemes smooth of themselves.
    constexpr double leastDiffusion = 1e-3;
    return diffusionRate(air, voxel) * savedSeconds >= leastDiffusion;
}

void Diffusion::apply(GasGrid& gas, const Walls& walls, double seconds) {
    _pass.run(gas, walls, [&](Tile& tile, Brick& brick) {
        return HWY_DYNAMIC_DISPATCH(diffuseTile)(tile, brick, float(seconds));
    });
}

} // namespace brisance
#endif
