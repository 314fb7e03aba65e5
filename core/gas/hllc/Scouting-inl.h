// Internal: see app/api.
// Looks along a slice before it is swept, for the work that it needs. Highway includes this once for each
// target.
#if defined(BRISANCE_SCOUTING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_SCOUTING_INL
#undef BRISANCE_SCOUTING_INL
#else
#define BRISANCE_SCOUTING_INL
#endif

#include "core/gas/hllc/Pencils-inl.h"

#include <bit>

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

/// Tells disturbed gas from still air, by the measure that prunes bricks.
class Stillness {
public:
    HWY_INLINE Stillness(const Atmosphere& air, float threshold)
        : _air(air), _threshold(threshold), _soundSpeed(float(air.soundSpeed())) {}

    /// A bit for each place along the axis at which the slice is disturbed within one brick. `rows` is its
    /// first row there, not yet transposed, and `z` is that row's height. Walls that cannot move may be null.
    template <int Axis>
    HWY_INLINE unsigned disturbedPlaces(const GasRow* rows, const WallRow* const* walls, int z) const {
        unsigned places = 0;
        for (int lane = 0; lane < kLanes; lane += kWidth) {
            V alongX = zero();
            for (int i = 0; i < kBrickSize[Axis]; ++i) {
                const V here = Axis == 2 ? departure(rows[std::ptrdiff_t(i) * kLanes], lane, z + i)
                                         : departure(rows[i], lane, z);
                if (Axis == 0)
                    alongX = alongX + here;
                else if (any(isDisturbed(here)))
                    places |= 1U << i;
                if (walls != nullptr && walls[i] != nullptr &&
                    any(hn::Or(load(walls[i]->speed[0] + lane) != zero(),
                               load(walls[i]->speed[1] + lane) != zero())))
                    places |= 1U << i;
            }
            if (Axis == 0)
                places |= bitsOf(isDisturbed(alongX)) << lane;
        }
        return places;
    }

    /// Whether the air beyond a free side is moving, and so will disturb the gas within.
    HWY_INLINE bool stirs(const float* boundaryVelocity) const {
        for (int lane = 0; lane < kLanes; lane += kWidth)
            if (any(isDisturbed(hn::Abs(load(boundaryVelocity + lane)) * all(1 / _soundSpeed))))
                return true;
        return false;
    }

private:
    HWY_INLINE V departure(const GasRow& row, int lane, int z) const {
        const Atmosphere::Level& still = _air.at(z);
        const auto field = [&](int which) HWY_ATTR { return load(row.field[which] + lane); };
        const V momentum =
            hn::Abs(field(kMomentumX)) + hn::Abs(field(kMomentumY)) + hn::Abs(field(kMomentumZ));
        return (hn::Abs(field(kDensity) - all(still.density)) + momentum * all(1 / _soundSpeed)) *
                   all(1 / still.density) +
               hn::Abs(field(kEnergy) - all(still.energy)) * all(1 / still.energy);
    }
    /// What is not a number is, so that the sweep finds it.
    HWY_INLINE Mask isDisturbed(V departure) const { return hn::Not(departure <= all(_threshold)); }

    const Atmosphere& _air;
    float _threshold;
    float _soundSpeed;
};

/// The parts into which the line's sweep must be cut for the sound in its light gas. The step already suits
/// all other gas.
template <int Axis>
HWY_INLINE int substepsFor(const PencilLine& line) {
    // Sound in gas at this share of the air's density is 5% faster, which the Courant number has room for.
    constexpr float lightShare = 0.9F;
    constexpr float mostCourant = 0.92F;
    const V mostSignal = all(mostCourant / line.dtOverVoxel);
    V fastest = zero();
    for (int i = 0; i < line.count; ++i) {
        const V light =
            all(lightShare * line.gas->atmosphere().at(Axis == 2 ? line.first + i : line.z).density);
        for (int lane = 0; lane < kLanes; lane += kWidth) {
            const auto field = [&](int which) HWY_ATTR { return load(line.rows[i]->field[which] + lane); };
            const V density = field(kDensity);
            const V along = field(kMomentumX + Axis);
            // Most rows are settled with no division, by taking all their energy for heat.
            const V spare = hn::Max(zero(), mostSignal * density - hn::Abs(along));
            const Mask isFast =
                hn::And(density<light, all(kGamma * (kGamma - 1)) * field(kEnergy) * density> spare * spare);
            if (!any(isFast))
                continue;
            const Primitive gas = toPrimitive({density, along, field(kMomentumX + (Axis + 1) % 3),
                                               field(kMomentumX + (Axis + 2) % 3), field(kEnergy), zero()});
            fastest = hn::Max(fastest, hn::IfThenElseZero(isFast, hn::Abs(gas.u) + soundSpeed(gas)));
        }
    }
    const float needed = hn::GetLane(hn::MaxOfLanes(Tag(), fastest)) * line.dtOverVoxel / mostCourant;
    // One more than the step was sized for covers gas that has grown hotter since.
    return needed > 1 ? int(std::ceil(std::min(needed, float(line.mostSubsteps + 1)))) : 1;
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
