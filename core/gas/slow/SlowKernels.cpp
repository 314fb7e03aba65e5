#include "core/gas/slow/SlowKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/gas/slow/SlowKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/gas/slow/Exchange-inl.h"
#include "core/gas/slow/Forces-inl.h"
#include "core/gas/slow/Transport-inl.h"

#if HWY_ONCE
namespace brisance {

HWY_EXPORT(readOnTarget);
HWY_EXPORT(writeOnTarget);
HWY_EXPORT(confineOnTarget);
HWY_EXPORT(predictOnTarget);
HWY_EXPORT(correctOnTarget);
HWY_EXPORT(accelerateOnTarget);
HWY_EXPORT(courantOnTarget);
HWY_EXPORT(transportOnTarget);

void readBricks(SlowGas& slow, const GasGrid& gas) {
    HWY_DYNAMIC_DISPATCH(readOnTarget)(slow, gas);
}

void writeBricks(const SlowGas& slow, GasGrid& gas) {
    HWY_DYNAMIC_DISPATCH(writeOnTarget)(slow, gas);
}

void confineVorticity(SlowGas& gas, PressureSolver::Level& level, float epsilon, float dt) {
    HWY_DYNAMIC_DISPATCH(confineOnTarget)(gas, level.scratch, epsilon * dt / gas.voxel);
}

void predictFluxes(SlowGas& gas, PressureSolver::Level& equations, float dt) {
    HWY_DYNAMIC_DISPATCH(predictOnTarget)(gas, equations, dt);
}

void correctFluxes(SlowGas& gas, const PressureSolver::Level& equations, const float* change) {
    HWY_DYNAMIC_DISPATCH(correctOnTarget)(gas, equations, change);
}

void accelerate(SlowGas& gas, float seconds) {
    HWY_DYNAMIC_DISPATCH(accelerateOnTarget)(gas, seconds);
}

Courant courantOf(const SlowGas& gas, const std::array<int, 3>& axisOrder) {
    return HWY_DYNAMIC_DISPATCH(courantOnTarget)(gas, axisOrder);
}

void transport(SlowGas& gas, const std::array<int, 3>& axisOrder, float share) {
    gas.smoky.dilate();
    HWY_DYNAMIC_DISPATCH(transportOnTarget)(gas, axisOrder, share);
}

} // namespace brisance
#endif
