// Internal: see app/api.
// The pointwise physics of the hllc scheme. Highway includes this once for each target.
#if defined(BRISANCE_RIEMANN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_RIEMANN_INL
#undef BRISANCE_RIEMANN_INL
#else
#define BRISANCE_RIEMANN_INL
#endif

#include "core/gas/Lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

/// Gas seen along a sweep: u is the velocity along it, v and w across, and y the products' share of the mass.
struct Primitive {
    V rho, u, v, w, p, y;
};

/// Conserved amounts, or their fluxes, in the same order.
struct Conservative {
    V mass, along, acrossV, acrossW, energy, products;
};

HWY_INLINE Primitive toPrimitive(const Conservative& gas) {
    const V perMass = all(1) / gas.mass;
    const V u = gas.along * perMass;
    const V v = gas.acrossV * perMass;
    const V w = gas.acrossW * perMass;
    const V kinetic = all(0.5F) * (gas.along * u + gas.acrossV * v + gas.acrossW * w);
    return {gas.mass,
            u,
            v,
            w,
            all(kGamma - 1) * flooredInternalEnergy(gas.energy, kinetic, gas.mass),
            gas.products * perMass};
}

HWY_INLINE V totalEnergy(const Primitive& s) {
    return s.p * all(1 / (kGamma - 1)) + all(0.5F) * s.rho * (s.u * s.u + s.v * s.v + s.w * s.w);
}

HWY_INLINE V soundSpeed(const Primitive& s) {
    return hn::Sqrt(all(kGamma) * s.p / s.rho);
}

HWY_INLINE Primitive pick(Mask mask, const Primitive& a, const Primitive& b) {
    return {pick(mask, a.rho, b.rho), pick(mask, a.u, b.u), pick(mask, a.v, b.v),
            pick(mask, a.w, b.w),     pick(mask, a.p, b.p), pick(mask, a.y, b.y)};
}

/// The change from a voxel's centre to its high face, by van Leer's monotonised central limiter.
HWY_INLINE V halfSlope(V below, V above) {
    const V most = hn::Max(zero(), hn::Min(below, above));
    const V least = hn::Min(zero(), hn::Max(below, above));
    return hn::Max(least, hn::Min(most, all(0.25F) * (below + above)));
}

/// The waves from a face: the contact's speed, and the mass flux along the sweep through the acoustic wave on
/// its upwind side. That is Z for the left wave and −Z for the right.
struct Waves {
    V contact, z;
};

/// Toro's HLLC solver, written with the mass Z that each wave sweeps up in a second, as in Bouchut's
/// relaxation solver. Z is bounded from above as a shock's would be, which keeps density and pressure
/// positive between the waves. Gas at rest at one pressure gives exactly that pressure and nothing else.
HWY_INLINE Waves hllcWaves(const Primitive& left, const Primitive& right) {
    const V stiffness = all(kGamma) * hn::Max(left.p, right.p);
    const V closing = left.u - right.u;
    const V squeeze = all((kGamma + 1) / 2) * hn::Max(zero(), closing);
    const V zLeft = hn::Sqrt(stiffness * left.rho) + squeeze * left.rho;
    const V zRight = hn::Sqrt(stiffness * right.rho) + squeeze * right.rho;
    const V contact = (zLeft * left.u + zRight * right.u + (left.p - right.p)) / (zLeft + zRight);
    return {contact, pick(contact >= zero(), zLeft, hn::Neg(zRight))};
}

/// The face lies on the upwind side of the contact, and beyond that side's wave if the flow is supersonic.
HWY_INLINE Conservative hllcFlux(const Primitive& left, const Primitive& right, const Waves& waves) {
    const auto [contact, z] = waves;
    const Primitive s = pick(z > zero(), left, right);
    const V speed = pick(s.rho * s.u * z > z * z, s.u, contact);
    const V gain = speed - s.u;
    const V pressure = s.p - z * gain;
    const V carried = speed / (z + s.rho * gain);
    const V mass = s.rho * z * carried;
    const V work = pressure * speed;
    return {mass,
            mass * speed + pressure,
            mass * s.v,
            mass * s.w,
            (z * totalEnergy(s) + s.rho * (s.p * s.u - work)) * carried + work,
            mass * s.y};
}

/// The exact pressure on a wall that the gas approaches at that speed: behind a shock, or a rarefaction.
HWY_INLINE V wallPressure(const Primitive& s, V approach) {
    static_assert(kGamma == 1.4F, "The rarefaction's exponent 2γ/(γ − 1) is written out as 7");
    const V c = soundSpeed(s);
    const V k = all((kGamma + 1) / 4) * approach;
    const V shocked = s.p + s.rho * approach * (k + hn::Sqrt(k * k + c * c));
    const V r = hn::Max(zero(), all(1) + all((kGamma - 1) / 2) * approach / c);
    const V cube = r * r * r;
    return pick(approach > zero(), shocked, s.p * cube * cube * r);
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
