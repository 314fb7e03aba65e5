#include "render/volume/March.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render/volume/March.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
/// Sixteen floats are four voxels side by side, or two cells.
using RowTag = hn::CappedTag<float, 16>;
using Row = hn::Vec<RowTag>;
constexpr int kRowLanes = int(hn::MaxLanes(RowTag()));
using Float4 = float __attribute__((vector_size(16)));
using Int4 = int __attribute__((vector_size(16)));

/// Steps grow by this much where little of what they find can show.
constexpr float kDimTransmittance = 0.08F;
constexpr float kDimStride = 1.7F;

/// What a lump of height 1 does. A crown is thicker, has cooled and is open to the light; a crease shows the
/// fire within. Its side that faces the sun is brighter, by this much for a slope of 1.
constexpr float kLumpThickening = 0.75F;
constexpr float kLumpCooling = 0.04F;
constexpr float kLumpOpenness = 0.07F;
constexpr float kLumpRelief = 0.5F;
/// They are half gone once they have been stretched by this many times their width.
constexpr float kLumpStrain = 1.6F;
/// Dust is softer than soot, and lacks this share of them.
constexpr float kLumpsLostInDust = 0.55F;
/// They are left out where less than this shows, and in voxels with less optical depth than that.
constexpr float kLumpsHidden = 0.06F;
constexpr float kLumpsFaint = 4e-3F;

HWY_INLINE Float4 four(const float* from) {
    Float4 value;
    std::memcpy(&value, from, sizeof value);
    return value;
}

template <class Tag>
HWY_INLINE hn::Vec<Tag> loadHalves(Tag tag, const std::uint16_t* from) {
    return hn::PromoteTo(
        tag, hn::LoadU(hn::Rebind<hwy::float16_t, Tag>(), reinterpret_cast<const hwy::float16_t*>(from)));
}

HWY_INLINE Row loadHalves(const std::uint16_t* from) {
    return loadHalves(RowTag(), from);
}

HWY_INLINE Row splat(float value) {
    return hn::Set(RowTag(), value);
}

/// A quadratic B-spline, whose slope is continuous: trilinear values show each voxel as a terrace. `part` is
/// where the point is within the voxel.
HWY_INLINE Float4 sampleVoxels(const MarchBrick& brick, Int4 voxel, Float4 part) {
    const Float4 low = 0.5F * (1 - part) * (1 - part);
    const Float4 high = 0.5F * part * part;
    const Float4 weights[3] = {low, 1 - low - high, high};
    // The same three weights along X, as polynomials, in the lanes of each voxel.
    alignas(64) static constexpr float constant[16] = {.5, .5, .5, .5, .5, .5, .5, .5};
    alignas(64) static constexpr float linear[16] = {-1, -1, -1, -1, 1, 1, 1, 1};
    alignas(64) static constexpr float quadratic[16] = {.5, .5, .5, .5, -1, -1, -1, -1, .5, .5, .5, .5};
    constexpr int rowStride = 4 * MarchBrick::kVoxelsAlong;
    constexpr int planeStride = rowStride * MarchBrick::kVoxelsAlong;
    const auto* first = reinterpret_cast<const std::uint16_t*>(&brick) + planeStride * voxel[2] +
                        rowStride * voxel[1] + 4 * voxel[0];
    alignas(64) float sums[16];
#pragma GCC unroll 4
    for (int lane = 0; lane < 12; lane += kRowLanes) {
        Row sum = hn::Zero(RowTag());
#pragma GCC unroll 3
        for (int z = 0; z < 3; ++z) {
            const std::uint16_t* plane = first + planeStride * z + lane;
            const Row mixed = hn::MulAdd(splat(weights[2][1]), loadHalves(plane + 2 * rowStride),
                                         hn::MulAdd(splat(weights[1][1]), loadHalves(plane + rowStride),
                                                    splat(weights[0][1]) * loadHalves(plane)));
            sum = hn::MulAdd(splat(weights[z][2]), mixed, sum);
        }
        const Row x = splat(part[0]);
        const Row alongX =
            hn::MulAdd(hn::MulAdd(hn::Load(RowTag(), quadratic + lane), x, hn::Load(RowTag(), linear + lane)),
                       x, hn::Load(RowTag(), constant + lane));
        hn::Store(sum * alongX, RowTag(), sums + lane);
    }
    return four(sums) + four(sums + 4) + four(sums + 8);
}

/// Adds the channels, by the same spline, to `sums`.
HWY_INLINE void addChannels(const MarchChannels& brick, Int4 voxel, Float4 part, float weight, float* sums) {
    const Float4 low = 0.5F * (1 - part) * (1 - part);
    const Float4 high = 0.5F * part * part;
    const Float4 weights[3] = {low, 1 - low - high, high};
    const hn::CappedTag<float, MarchChannels::kCount> tag;
    for (int lane = 0; lane < MarchChannels::kCount; lane += int(hn::Lanes(tag))) {
        auto sum = hn::LoadU(tag, sums + lane);
#pragma GCC unroll 3
        for (int x = 0; x < 3; ++x) {
            auto plane = hn::Zero(tag);
#pragma GCC unroll 9
            for (int row = 0; row < 9; ++row)
                plane = hn::MulAdd(
                    hn::Set(tag, weights[row / 3][2] * weights[row % 3][1]),
                    loadHalves(tag,
                               brick.voxels[voxel[2] + row / 3][voxel[1] + row % 3][voxel[0] + x] + lane),
                    plane);
            sum = hn::MulAdd(hn::Set(tag, weight * weights[x][0]), plane, sum);
        }
        hn::StoreU(sum, tag, sums + lane);
    }
}

/// The diffuse light that a white speck sends against the ray. `place` is within the brick, in voxels.
HWY_INLINE Float4 sampleCells(const MarchBrick& brick, Float4 place, Float4 direction) {
    const Float4 at = 0.5F * place + 0.5F;
    const Int4 cell = __builtin_convertvector(at, Int4);
    const Float4 part = at - __builtin_convertvector(cell, Float4);
    alignas(64) float sums[16];
#pragma GCC unroll 4
    for (int lane = 0; lane < 16; lane += kRowLanes) {
        Row planes[2];
        for (int z = 0; z < 2; ++z) {
            const Row near = loadHalves(&brick.cells[cell[2] + z][cell[1]][cell[0]][0] + lane);
            const Row far = loadHalves(&brick.cells[cell[2] + z][cell[1] + 1][cell[0]][0] + lane);
            planes[z] = hn::MulAdd(splat(part[1]), far - near, near);
        }
        hn::Store(hn::MulAdd(splat(part[2]), planes[1] - planes[0], planes[0]), RowTag(), sums + lane);
    }
    const Float4 light = four(sums) + part[0] * (four(sums + 8) - four(sums));
    const Float4 lean = direction * (four(sums + 4) + part[0] * (four(sums + 12) - four(sums + 4)));
    const float perWeight = 1 / (light[3] + 1e-12F);
    return light * (perWeight * (1 - perWeight * (lean[0] + lean[1] + lean[2])));
}

HWY_INLINE Float4 mix(Float4 a, Float4 b, float part) {
    return a + part * (b - a);
}

HWY_INLINE Float4 sampleNoise(const std::uint16_t* noise, Float4 place) {
    constexpr int rowStride = 4 * (MarchLumps::kPeriod + 1);
    constexpr int planeStride = rowStride * (MarchLumps::kPeriod + 1);
    Int4 texel = __builtin_convertvector(place, Int4);
    texel += place < 0;
    const Float4 part = place - __builtin_convertvector(texel, Float4);
    texel &= MarchLumps::kPeriod - 1;
    const std::uint16_t* first = noise + planeStride * texel[2] + rowStride * texel[1] + 4 * texel[0];
    const hn::CappedTag<float, 8> pair;
    alignas(32) float sums[8];
    for (int lane = 0; lane < 8; lane += int(hn::Lanes(pair))) {
        const auto near = loadHalves(pair, first + lane);
        const auto far = loadHalves(pair, first + planeStride + lane);
        const auto y = hn::Set(pair, part[1]);
        const auto low = hn::MulAdd(y, loadHalves(pair, first + rowStride + lane) - near, near);
        const auto high = hn::MulAdd(y, loadHalves(pair, first + planeStride + rowStride + lane) - far, far);
        hn::Store(hn::MulAdd(hn::Set(pair, part[2]), high - low, low), pair, sums + lane);
    }
    return mix(four(sums), four(sums + 4), part[0]);
}

/// Their slope and their height. `within` is the point's place in the brick.
HWY_INLINE Float4 sampleLumps(const MarchLumps& lumps, const MarchBrick& brick, Float4 point, Float4 within) {
    const Int4 low = __builtin_convertvector(within / 4, Int4);
    const Float4 part = within / 4 - __builtin_convertvector(low, Float4);
    Float4 rows[4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) {
        const auto& row = brick.velocity[low[2] + i / 2][low[1] + i % 2];
        rows[i] = mix(four(row[low[0]]), four(row[low[0] + 1]), part[0]);
    }
    const Float4 velocity = mix(mix(rows[0], rows[1], part[1]), mix(rows[2], rows[3], part[1]), part[2]);
    const Float4 place =
        point[0] * four(lumps.axes[0]) + point[1] * four(lumps.axes[1]) + point[2] * four(lumps.axes[2]);
    Float4 sum = {};
#pragma GCC unroll 2
    for (const MarchLumps::Layer& layer : lumps.layers) {
        // A layer fades where shear has drawn its lumps out into streaks.
        const float strain = layer.age * velocity[3] / kLumpStrain;
        sum += layer.weight / (1 + strain * strain * strain * strain) *
               sampleNoise(lumps.noise, place + four(layer.offset) - layer.age * velocity);
    }
    return sum;
}

HWY_INLINE Float4 emissionAt(const MarchVolume& volume, float heat) {
    const float at = std::min(std::max(heat * volume.emissionStepsPerHeat, 0.0F), volume.lastEmissionStep);
    const int below = int(at);
    const Float4 low = four(volume.emission + 4 * below);
    return low + (at - float(below)) * (four(volume.emission + 4 * below + 4) - low);
}

void marchOnTarget(const MarchVolume& volume, MarchRay& ray) {
    const Float4 origin = {ray.origin[0], ray.origin[1], ray.origin[2], 0};
    const Float4 direction = {ray.direction[0], ray.direction[1], ray.direction[2], 0};
    const Float4 perVoxel = 1 / (direction < 0 ? -direction + 1e-12F : direction + 1e-12F);
    const Float4 last =
        Float4{float(volume.size[0]), float(volume.size[1]), float(volume.size[2]), 1} * 8 - 0.01F;
    const Float4 smokeAlbedo = four(volume.smokeAlbedo);
    const Float4 dustExcess = four(volume.dustAlbedo) - smokeAlbedo;
    const Float4 sun = four(ray.sun);
    Float4 fire = four(ray.fire);
    Float4 scattered = four(ray.scattered);
    float transmittance = ray.transmittance;
    float moment = ray.distanceMoment;
    float at = ray.at;
    float stride = 1;
    while (at < ray.end) {
        const float step = std::min(ray.step * stride, ray.end - at);
        const float distance = at + ray.jitter * step;
        Float4 point = origin + distance * direction;
        point = point < 0 ? 0 : point;
        point = point > last ? last : point;
        const Int4 voxel = __builtin_convertvector(point, Int4);
        const Int4 place = voxel >> 3;
        const std::int32_t slot =
            volume.table[(std::ptrdiff_t(place[2]) * volume.size[1] + place[1]) * volume.size[0] + place[0]];
        const Float4 within = point - __builtin_convertvector(place << 3, Float4);
        at = std::max(at + step, at * 1.000001F);
        if (slot < 0) {
            // Whole steps, to the side of the clear cube around this brick.
            const Float4 exits = ((direction < 0 ? within : 8 - within) + float(8 * (-slot - 1))) * perVoxel;
            at += ray.step * std::floor(std::min(exits[0], std::min(exits[1], exits[2])) / ray.step);
            stride = 1;
            continue;
        }
        const MarchBrick& brick = volume.bricks[slot];
        stride = transmittance < kDimTransmittance ? kDimStride * brick.stride : brick.stride;
        const Int4 own = voxel & 7;
        if ((brick.smoky >> (own[0] / 2 + own[1] / 2 * 4 + own[2] / 2 * 16) & 1) == 0)
            continue;

        const Float4 part = point - __builtin_convertvector(voxel, Float4);
        const Float4 held = sampleVoxels(brick, own, part);
        if (held[0] < 1e-5F)
            continue;
        Float4 shares = held / held[0];
        float depth = held[0] * step;
        float openness = 1;
        if (volume.lumps.variance > 0 && transmittance > kLumpsHidden && held[0] > kLumpsFaint) {
            const float share = 1 - kLumpsLostInDust * shares[3];
            const Float4 lump = share * sampleLumps(volume.lumps, brick, point, within);
            const Float4 sunward = lump * four(volume.lumps.toSun);
            depth *= std::max(0.0F, 1 + kLumpThickening * lump[3]);
            // Weighted by that thickening, the height's mean is not 0.
            const float height = lump[3] - share * share * volume.lumps.variance * kLumpThickening;
            shares[1] *= 1 - kLumpCooling * height;
            shares[2] *= std::max(0.0F, 1 - kLumpRelief * (sunward[0] + sunward[1] + sunward[2]));
            openness = std::max(0.0F, 1 + kLumpOpenness * height);
        }
        // e^τ − 1, to the fourth order.
        const float growth = depth * (1 + depth * (1 / 2.0F + depth * (1 / 6.0F + depth * (1 / 24.0F))));
        float stopped = transmittance * (growth / (1 + growth));
        const bool ends = transmittance - stopped < kOpaqueTransmittance;
        if (ends)
            stopped = transmittance;
        if (transmittance >= 0.5F && transmittance - stopped < 0.5F)
            ray.halfHiddenAt = distance;
        fire += stopped * emissionAt(volume, shares[1]);
        scattered += stopped * (smokeAlbedo + shares[3] * dustExcess) *
                     (openness * sampleCells(brick, within, direction) + shares[2] * sun);
        if (ray.channels != nullptr)
            addChannels(volume.channels[slot], own, part, stopped / held[0], ray.channels);
        moment += stopped * distance;
        transmittance -= stopped;
        if (ends)
            break;
    }
    ray.at = at;
    ray.transmittance = transmittance;
    ray.distanceMoment = moment;
    std::memcpy(ray.fire, &fire, sizeof fire);
    std::memcpy(ray.scattered, &scattered, sizeof scattered);
}

void packHalvesOnTarget(const float* values, std::size_t count, std::uint16_t* halves) {
    const hn::CappedTag<float, 8> wide;
    const hn::Rebind<hwy::float16_t, decltype(wide)> narrow;
    const auto largest = hn::Set(wide, 6e4F);
    for (std::size_t i = 0; i < count; i += hn::Lanes(wide))
        hn::StoreU(hn::DemoteTo(narrow, hn::Min(hn::LoadU(wide, values + i), largest)), narrow,
                   reinterpret_cast<hwy::float16_t*>(halves + i));
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brisance {

HWY_EXPORT(marchOnTarget);
HWY_EXPORT(packHalvesOnTarget);

void march(const MarchVolume& volume, MarchRay& ray) {
    HWY_DYNAMIC_DISPATCH(marchOnTarget)(volume, ray);
}

void packHalves(const float* values, std::size_t count, std::uint16_t* halves) {
    HWY_DYNAMIC_DISPATCH(packHalvesOnTarget)(values, count, halves);
}

} // namespace brisance
#endif
