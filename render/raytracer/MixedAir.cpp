#include "render/raytracer/MixedAir.h"

namespace brisance {
namespace {

/// Where clouds overlap, they are gathered side by side in slabs of this share of the finest one's blocks:
/// about two voxels.
constexpr float kSlabBlocks = 0.3F;
/// A stretch that has been ended as opaque counts as this deep.
constexpr float kOpaqueDepth = 7;

/// The part of a ray that may meet one airspace.
struct Passage {
    const Airspace* air;
    Segment own;
    float stretch;
    float enter; ///< Along the moment's ray, as is the next.
    float leave;

    /// Afresh, with distances from the eye.
    Gathered between(float from, float to, float travelled, float random) const {
        Gathered part;
        air->gather(part, {own.pointAt(stretch * from), own.direction, stretch * (to - from), own.time}, 0,
                    random);
        part.distanceMoment = part.distanceMoment / stretch + (1 - part.transmittance) * (travelled + from);
        part.depth = part.depth / stretch + travelled + from;
        return part;
    }
    /// For how far it surely has no smoke. Blur may bring some from any side.
    float clearFrom(float at) const {
        if (air->cloud.empty())
            return leave - at;
        const float blur = float(air->shutter.close - air->shutter.open) * air->cloud.motion().topSpeed();
        return (air->cloud.clearanceAt(own.pointAt(stretch * at)) - blur / 2) / stretch;
    }
};

/// Media that fill one slab evenly: their depths add up, and each gives its light by its share of them.
class SlabMix {
public:
    void add(const Gathered& part) {
        const float stopped = 1 - part.transmittance;
        const float depth = part.transmittance > 0 ? -std::log(part.transmittance) : kOpaqueDepth;
        const float unhidden = stopped > 1e-4F ? depth / stopped : 1;
        _sum.light += unhidden * part.light;
        _sum.fire += unhidden * part.fire;
        _sum.distanceMoment += unhidden * part.distanceMoment;
        _sum.depth = std::min(_sum.depth, part.depth);
        _sum.transmittance *= part.transmittance;
        _depth += depth;
    }
    Gathered mixed() const {
        const float escaping = _depth > 1e-4F ? (1 - _sum.transmittance) / _depth : 1;
        Gathered mix = _sum;
        mix.light *= escaping;
        mix.fire *= escaping;
        mix.distanceMoment *= escaping;
        return mix;
    }

private:
    Gathered _sum;
    float _depth = 0;
};

/// How far from `at` the passages can be gathered in one go: while at most one has smoke, or else for a slab.
float endOfSlab(std::span<const Passage> passages, float at) {
    constexpr float far = std::numeric_limits<float>::infinity();
    float boundary = far;
    std::array clearances{far, far}; // The two least.
    float slab = far;
    for (const Passage& passage : passages) {
        if (passage.leave <= at)
            continue;
        boundary = std::min(boundary, passage.enter > at ? passage.enter : passage.leave);
        if (passage.enter > at)
            continue;
        const float clear = passage.clearFrom(at);
        clearances = {std::min(clearances[0], clear), std::clamp(clear, clearances[0], clearances[1])};
        if (!passage.air->cloud.empty())
            slab = std::min(slab, kSlabBlocks * passage.air->cloud.blockWidth() / passage.stretch);
    }
    // It moves on, however small the slab is beside the distance.
    return std::max(std::min(boundary, at + std::max(slab, clearances[1])), std::nextafter(at, far));
}

} // namespace

void gatherAirspaces(const Moment& moment, Gathered& gathered, const Segment& ray, float travelled,
                     float random) {
    if (moment.effects.empty())
        return moment.gather(gathered, ray, travelled, random);
    static thread_local std::vector<Passage> passages;
    passages.clear();
    float at = ray.reach;
    float end = 0;
    moment.forEachAirspace([&](const Airspace& air) {
        const Box box =
            air.cloud.reachWithin(float(air.shutter.at(ray.time))).merged(air.veil.reachWithin(0));
        if (box.isEmpty())
            return;
        const Segment own = air.placement.own(ray);
        const float stretch = air.placement.stretch(ray.direction);
        if (const auto [enter, leave] = rayBoxInterval(box, own.origin, own.direction, own.reach);
            enter < leave) {
            const Passage& added =
                passages.emplace_back(Passage{&air, own, stretch, enter / stretch, leave / stretch});
            at = std::min(at, added.enter);
            end = std::max(end, added.leave);
        }
    });
    constexpr float leastTransmittance = 1e-3F;
    while (at < end && gathered.transmittance > 0) {
        const float next = endOfSlab(passages, at);
        SlabMix slab;
        for (const Passage& passage : passages)
            if (passage.enter <= at && at < passage.leave)
                slab.add(passage.between(at, next, travelled, random));
        gathered.add(slab.mixed());
        if (gathered.transmittance < 0.5F)
            gathered.depth = std::min(gathered.depth, travelled + next);
        gathered.transmittance = gathered.transmittance > leastTransmittance ? gathered.transmittance : 0;
        at = next;
    }
}

float throughEffects(const Moment& moment, Cloud Airspace::*which, const Vec3f& point, const Vec3f& direction,
                     float random) {
    float share = 1;
    for (const Airspace& air : moment.effects)
        share *=
            (air.*which)
                .transmittance(air.placement.ownPoint(point), air.placement.ownDirection(direction), random);
    return share;
}

Colour tintOfStains(const Moment& moment, const Vec3f& point, const Vec3f& normal) {
    Colour tint = Colour::Ones();
    moment.forEachAirspace([&](const Airspace& air) {
        tint *= air.stains.tint(air.placement.ownPoint(point), air.placement.ownNormal(normal));
    });
    return tint;
}

std::optional<ShockFronts::Crossing> firstShock(const Moment& moment, const Segment& ray, float& gap) {
    std::optional<ShockFronts::Crossing> first;
    moment.forEachAirspace([&](const Airspace& air) {
        auto crossing = air.shocks.empty() ? std::nullopt : air.shocks.firstCrossing(air.placement.own(ray));
        const float stretch = air.placement.stretch(ray.direction);
        if (!crossing || (first && first->distance <= crossing->distance / stretch))
            return;
        crossing->distance /= stretch;
        crossing->turn = stretch * (air.placement.momentFromOwn().linear() * crossing->turn);
        first = crossing;
        gap = air.shocks.gap() / stretch;
    });
    return first;
}

Vec3f travelOfAir(const Moment& moment, const Vec3f& point) {
    const Airspace* nearest = &moment;
    float least = std::numeric_limits<float>::infinity();
    moment.forEachAirspace([&](const Airspace& air) {
        if (air.cloud.empty())
            return;
        const Vec3f own = air.placement.ownPoint(point);
        const float distance =
            air.placement.size() * (std::max(0.0F, air.cloud.clearanceAt(own)) +
                                    float(air.cloud.bounds().exteriorDistance(own.cast<double>())));
        if (distance < least)
            std::tie(least, nearest) = std::pair(distance, &air);
    });
    return nearest->placement.momentFromOwn().linear() *
           (float(nearest->shutter.frame) * nearest->cloud.motion().at(nearest->placement.ownPoint(point)));
}

} // namespace brisance
