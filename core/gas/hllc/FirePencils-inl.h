// Internal: see app/api.
// Fuel and smoke, along pencils that have just been advanced. Highway includes this once for each target.
#if defined(BRISANCE_FIRE_PENCILS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_FIRE_PENCILS_INL
#undef BRISANCE_FIRE_PENCILS_INL
#else
#define BRISANCE_FIRE_PENCILS_INL
#endif

#include "core/gas/Upwind-inl.h"
#include "core/gas/hllc/Pencils-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

/// Moves one of the fire's fields as a share of the mass that line.massFluxes says has moved. The air beyond
/// the ends has none.
HWY_INLINE void advectAlongPencils(const PencilLine& line, FireRow* const* rows, int field, int lane) {
    const V lambda = all(line.dtOverVoxel);
    const auto density = [&](int i) HWY_ATTR {
        return load(line.massFluxes[std::clamp(i, 0, line.count - 1)].density + lane);
    };
    const auto share = [&](int i) HWY_ATTR {
        return i < line.count ? load(rows[i]->field[field] + lane) / density(i) : zero();
    };
    const auto aperture = [&](int face) HWY_ATTR {
        const WallRow* wall = line.walls[std::min(face, line.count - 1)];
        return wall != nullptr ? load(wall->aperture[face < line.count ? 0 : 1] + lane) : all(1);
    };

    V low = zero();
    V high = share(0);
    V before = zero();
    V across = zero();
    V entering = zero();
    for (int face = 0; face <= line.count; ++face) {
        const V next = share(face + 1);
        const V after =
            face + 1 < line.count ? hn::IfThenElseZero(aperture(face + 1) > zero(), next - high) : zero();
        const V mass = lambda * load(line.massFluxes[face].flux + lane);
        const Mask forward = mass > zero();
        const Upwind upwind(forward,
                            hn::Min(all(1), hn::Abs(mass) / pick(forward, density(face - 1), density(face))));
        const V leaving = aperture(face) * mass * upwind.limitedFaceValue(low, high, before, across, after);
        if (face > 0) {
            float* place = rows[face - 1]->field[field] + lane;
            V amount = load(place) + entering - leaving;
            if (const WallRow* wall = line.walls[face - 1]) {
                const V volume = load(wall->volume + lane);
                const V growth =
                    load(wall->section + lane) * (load(wall->speed[1] + lane) - load(wall->speed[0] + lane));
                amount = (volume * load(place) + entering - leaving) / (volume + lambda * growth);
            }
            store(withoutTraces(amount), place);
        }
        entering = leaving;
        low = high;
        high = next;
        before = across;
        across = after;
    }
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
