#include "core/cache/BrickCodec.h"

#include "core/gas/Burning.h"

#include "core/support/Zstd.h"

#include <span>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/cache/BrickCodec.cpp"
#include <hwy/foreach_target.h>

#include "core/gas/Lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {
namespace {

using IntTag = hn::RebindToSigned<Tag>;
using ByteTag = hn::Rebind<std::uint8_t, Tag>;
using Ints = hn::Vec<IntTag>;

// A code is a minifloat: a float cut to 6 bits of exponent and 9 of mantissa, as a signed whole number that
// grows with it. It spans 2^-17 to 2^47. A half float would end at 65,504.
constexpr int kDroppedBits = 14;
constexpr int kSmallestCode = (127 - 17) << 9;
/// Velocities are stored in this unit, m/s, so that less than a millimetre a second is 0.
constexpr float kSpeedUnit = 128;
/// Format 1 marks a solid voxel by this in place of the products' share. See FrameBrick::isSolid.
constexpr float kSolidMarker = -1;

HWY_INLINE Ints splatInt(int value) {
    return hn::Set(IntTag(), value);
}

HWY_INLINE Ints quantise(V value) {
    const Ints rounded = hn::ShiftRight<kDroppedBits>(hn::BitCast(IntTag(), hn::Abs(value)) +
                                                      splatInt(1 << (kDroppedBits - 1)));
    const Ints size = hn::Min(splatInt(0x7FFF), hn::Max(splatInt(0), rounded - splatInt(kSmallestCode)));
    const Ints sign = hn::ShiftRight<31>(hn::BitCast(IntTag(), value));
    return hn::Xor(size, sign) - sign;
}

HWY_INLINE V dequantise(Ints code) {
    const V size = hn::BitCast(Tag(), hn::ShiftLeft<kDroppedBits>(hn::Abs(code) + splatInt(kSmallestCode)));
    return hn::IfThenZeroElse(hn::RebindMask(Tag(), code == splatInt(0)),
                              hn::CopySignToAbs(size, hn::BitCast(Tag(), code)));
}

/// A value is rounded to a share of its size plus a knee, and so to a fixed step when it is small.
struct Smoothing {
    float knee;
    int mantissaBits;
};
/// By field. Density gives the temperature, and so the fire's colour, and keeps 0.2%. The others keep 0.8%,
/// and at least 1.6 cm/s and 3 Pa.
constexpr Smoothing kSpeedSmoothing{2 / kSpeedUnit, 6};
constexpr Smoothing kSmokeSmoothing{1.0F / 1024, 6};
constexpr std::array<Smoothing, kFieldCount> kSmoothings{
    {{1.0F / 8, 8}, kSpeedSmoothing, kSpeedSmoothing, kSpeedSmoothing, {1.0F / 256, 6}, kSmokeSmoothing}};

HWY_INLINE V smoothed(V value, Smoothing smoothing) {
    const int step = 1 << (23 - smoothing.mantissaBits);
    const Ints bits = hn::BitCast(IntTag(), hn::Abs(value) + all(smoothing.knee));
    const V rounded = hn::BitCast(Tag(), hn::And(bits + splatInt(step / 2), splatInt(-step)));
    return hn::CopySignToAbs(rounded - all(smoothing.knee), value);
}

/// A deviation from still air that is as precise in a faint wave as in a vacuum or a charge.
HWY_INLINE V relativeDeviation(V value, V still) {
    return (value - still) / hn::Min(value, still);
}

HWY_INLINE V fromRelativeDeviation(V deviation, V still) {
    return pick(deviation < zero(), still / (all(1) - deviation), still * (all(1) + deviation));
}

constexpr std::size_t lowBytes(int field, int cell) {
    return std::size_t(field) * 2 * kBrickCells + cell;
}

/// Delta and zigzag coding: each code is stored as its difference from the one a row before, with the sign in
/// the lowest bit, which leaves the high bytes nearly all zero. Returns the code.
HWY_INLINE Ints putCode(V value, Ints previous, std::uint8_t* low) {
    const Ints code = quantise(value);
    const Ints delta = hn::ShiftLeft<16>(code - previous);
    const Ints zigzag = hn::Xor(hn::ShiftRight<15>(delta), hn::ShiftRight<31>(delta));
    hn::StoreU(hn::DemoteTo(ByteTag(), hn::And(zigzag, splatInt(255))), ByteTag(), low);
    hn::StoreU(hn::DemoteTo(ByteTag(), hn::And(hn::ShiftRight<8>(zigzag), splatInt(255))), ByteTag(),
               low + kBrickCells);
    return code;
}

/// Calls take(cell, value) for a field's vectors in one plane.
template <class Take>
HWY_INLINE void readPlane(const std::uint8_t* field, int z, const Take& take) {
    const auto bytes = [&](int at)
                           HWY_ATTR { return hn::PromoteTo(IntTag(), hn::LoadU(ByteTag(), field + at)); };
    for (int lane = 0; lane < kLanes; lane += kWidth) {
        Ints code = splatInt(0);
        for (int cell = z * kLanes * kLanes + lane; cell < (z + 1) * kLanes * kLanes; cell += kLanes) {
            const Ints zigzag = hn::Or(bytes(cell), hn::ShiftLeft<8>(bytes(cell + kBrickCells)));
            const Ints delta = hn::Xor(hn::ShiftRight<1>(zigzag), splatInt(0) - hn::And(zigzag, splatInt(1)));
            code = hn::ShiftRight<16>(hn::ShiftLeft<16>(code + delta));
            take(cell, dequantise(code));
        }
    }
}

} // namespace

void packValuesOnTarget(const FrameBrick::Values& values, std::uint8_t* field, Precision precision) {
    for (int z = 0; z < kBrickDepth; ++z) {
        for (int lane = 0; lane < kLanes; lane += kWidth) {
            Ints code = splatInt(0);
            for (int cell = z * kLanes * kLanes + lane; cell < (z + 1) * kLanes * kLanes; cell += kLanes)
                code = putCode(precision == Precision::Full ? load(&values[cell])
                                                            : smoothed(load(&values[cell]), kSmokeSmoothing),
                               code, field + cell);
        }
    }
}

void unpackValuesOnTarget(const std::uint8_t* field, FrameBrick::Values& values) {
    for (int z = 0; z < kBrickDepth; ++z)
        readPlane(field, z, [&](int cell, V value) HWY_ATTR { store(value, &values[cell]); });
}

void packOnTarget(const Brick* gas, const WallBrick* walls, const Atmosphere& air, int firstZ,
                  PackedBrick& packed, Precision precision) {
    std::array<float, kBrickCells> solid;
    const bool anySolid = walls != nullptr && walls->solid().any();
    for (int cell = 0; anySolid && cell < kBrickCells; ++cell)
        solid[cell] = walls->isSolid(cell) ? 1 : 0;
    for (int z = 0; z < kBrickDepth; ++z) {
        const Atmosphere::Level& level = air.at(firstZ + z);
        const GasRow still = air.row(firstZ + z);
        for (int lane = 0; lane < kLanes; lane += kWidth) {
            Ints previous[kFieldCount] = {splatInt(0), splatInt(0), splatInt(0),
                                          splatInt(0), splatInt(0), splatInt(0)};
            for (int row = z * kLanes; row < (z + 1) * kLanes; ++row) {
                const int cell = row * kLanes + lane;
                const auto field = [&](int which) HWY_ATTR {
                    return load((gas != nullptr ? gas->rows[row] : still).field[which] + lane);
                };
                const V perMass = all(1) / field(kDensity);
                V values[kFieldCount];
                V kinetic = zero();
                for (int f = kMomentumX; f <= kMomentumZ; ++f) {
                    values[f] = field(f) * perMass * all(1 / kSpeedUnit);
                    kinetic = kinetic + all(0.5F) * field(f) * field(f) * perMass;
                }
                values[kDensity] = relativeDeviation(field(kDensity), all(level.density));
                values[kEnergy] = relativeDeviation(
                    flooredInternalEnergy(field(kEnergy), kinetic, field(kDensity)), all(level.energy));
                values[kProducts] = hn::Min(all(1), hn::Max(zero(), field(kProducts) * perMass));
                if (precision == Precision::Smoothed) {
#pragma GCC unroll 6
                    for (int f = 0; f < kFieldCount; ++f)
                        values[f] = smoothed(values[f], kSmoothings[f]);
                }
                if (anySolid)
                    values[kProducts] =
                        pick(load(&solid[cell]) > zero(), all(kSolidMarker), values[kProducts]);
#pragma GCC unroll 6
                for (int f = 0; f < kFieldCount; ++f)
                    previous[f] = putCode(values[f], previous[f], &packed[lowBytes(f, cell)]);
            }
        }
    }
}

void unpackOnTarget(const PackedBrick& packed, const Atmosphere& air, int firstZ, FrameBrick& brick) {
    float* const outputs[kFieldCount] = {brick.density.data(),     brick.velocity[0].data(),
                                         brick.velocity[1].data(), brick.velocity[2].data(),
                                         brick.pressure.data(),    brick.productShare.data()};
    for (int f = 0; f < kFieldCount; ++f) {
        for (int z = 0; z < kBrickDepth; ++z) {
            const Atmosphere::Level& level = air.at(firstZ + z);
            readPlane(&packed[lowBytes(f, 0)], z, [&](int cell, V value) HWY_ATTR {
                store(f == kDensity    ? fromRelativeDeviation(value, all(level.density))
                      : f == kEnergy   ? fromRelativeDeviation(value, all(level.pressure))
                      : f == kProducts ? value
                                       : value * all(kSpeedUnit),
                      outputs[f] + cell);
            });
        }
    }
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brisance {
namespace {

/// Smoke, and then flame.
using PackedFire = std::array<std::uint8_t, std::size_t(4) * kBrickCells>;

template <class Packed>
Packed decompress(std::string_view bytes) {
    Packed packed{};
    if (!bytes.empty() && !zstd::decompress(bytes, packed))
        throw Error("A cached frame is damaged. Bake the scene again.");
    return packed;
}

} // namespace

HWY_EXPORT(packOnTarget);
HWY_EXPORT(unpackOnTarget);
HWY_EXPORT(packValuesOnTarget);
HWY_EXPORT(unpackValuesOnTarget);

void packBrick(const Brick* gas, const WallBrick* walls, const Atmosphere& air, int firstZ,
               PackedBrick& packed, Precision precision) {
    HWY_DYNAMIC_DISPATCH(packOnTarget)(gas, walls, air, firstZ, packed, precision);
}

std::string compressBrick(const PackedBrick& packed, int level) {
    return zstd::compress(packed, level);
}

void decodeBrick(std::string_view bytes, const Atmosphere& air, int firstZ, FrameBrick& brick) {
    HWY_DYNAMIC_DISPATCH(unpackOnTarget)(decompress<PackedBrick>(bytes), air, firstZ, brick);
}

std::string encodeFire(const Brick& gas, const FireBrick& fire, const Burning& burning, Precision precision) {
    FrameBrick::Values smoke;
    FrameBrick::Values flame;
    for (int r = 0; r < kBrickRows; ++r) {
        std::ranges::copy(fire.rows[r].field[kSmoke], &smoke[r * kLanes]);
        std::ranges::copy(flameIn(gas.rows[r], fire.rows[r], burning), &flame[r * kLanes]);
    }
    PackedFire packed;
    HWY_DYNAMIC_DISPATCH(packValuesOnTarget)(smoke, packed.data(), precision);
    HWY_DYNAMIC_DISPATCH(packValuesOnTarget)(flame, packed.data() + packed.size() / 2, precision);
    static constexpr PackedFire none{};
    return packed == none ? std::string() : zstd::compress(packed, compressionLevelFor(precision));
}

void decodeFire(std::string_view bytes, FrameBrick& brick) {
    if (bytes.empty()) {
        brick.smoke = brick.flame = {};
        return;
    }
    const auto packed = decompress<PackedFire>(bytes);
    HWY_DYNAMIC_DISPATCH(unpackValuesOnTarget)(packed.data(), brick.smoke);
    HWY_DYNAMIC_DISPATCH(unpackValuesOnTarget)(packed.data() + packed.size() / 2, brick.flame);
}

} // namespace brisance
#endif
