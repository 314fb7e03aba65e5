#include "core/shot/ContentsBetween.h"

#include "core/cache/PlacedSurfaces.h"
#include "core/shot/Tumbling.h"

#include <map>
#include <unordered_map>

namespace brisance {
namespace {

/// Radians. A body that spins further between two frames is a blur, whichever way it is turned.
constexpr double kMostTumble = 16 * kPi;

/// A cubic Hermite curve. Along an axis on which the velocity keeps its sign, its slopes are limited so that
/// it never passes its ends (Fritsch and Carlson): a body that lands does not dip into the ground, and one
/// that is struck does not first back away.
template <class Vector>
std::pair<Vector, Vector> flightBetween(const Vector& from, const Vector& firstVelocity, const Vector& to,
                                        const Vector& lastVelocity, double seconds, double share) {
    Vector position;
    Vector velocity;
    for (int axis = 0; axis < 3; ++axis) {
        const double chord = to[axis] - from[axis];
        double first = seconds * firstVelocity[axis];
        double last = seconds * lastVelocity[axis];
        const double most =
            3 * (first * last >= 0 ? std::abs(chord)
                                   : std::max(std::abs(chord), std::min(std::abs(first), std::abs(last))));
        first = std::clamp(first, -most, most);
        last = std::clamp(last, -most, most);
        const double t = share;
        position[axis] =
            from[axis] + t * t * (3 - 2 * t) * chord + t * (1 - t) * ((1 - t) * first - t * last);
        velocity[axis] =
            (6 * t * (1 - t) * chord + (1 - t) * (1 - 3 * t) * first + t * (3 * t - 2) * last) / seconds;
    }
    return {position, velocity};
}

/// The part of an interval in which its two frames are blended, and what comes before that.
struct Blend {
    explicit Blend(const Interval& interval) {
        const double start = interval.hasNewBlast() ? interval.nextBlast() : interval.start();
        coasting = std::min(interval.time, start) - interval.start();
        seconds = std::max(interval.end() - start, std::numeric_limits<double>::min());
        hasBegun = interval.time >= start;
        share = hasBegun ? (interval.time - start) / seconds : 0;
    }

    double coasting; ///< For how long the earlier frame goes on alone, s. See Interval::nextBlast.
    double seconds;
    double share;
    bool hasBegun;
};

/// For each of the later bodies, the earlier one that it was, or was a part of; or null.
std::vector<const FrameBody*> forerunnersOf(const std::vector<FrameBody>& earlier,
                                            const std::vector<FrameBody>& later) {
    std::map<std::pair<int, std::string_view>, const FrameBody*> byName;
    std::vector<std::pair<const FrameBody*, Box>> pieces;
    for (const FrameBody& body : earlier) {
        byName[{body.object, body.name}] = &body;
        if (body.shard)
            pieces.emplace_back(&body, body.shard->mesh.bounds().translated(body.centre));
    }
    std::vector<const FrameBody*> found(later.size());
    tbb::parallel_for(std::size_t(0), later.size(), [&](std::size_t i) {
        const FrameBody& body = later[i];
        if (const auto same = byName.find({body.object, body.name}); same != byName.end())
            found[i] = same->second;
        if (found[i] != nullptr || !body.shard)
            return;
        // The piece that it sticks out of least, and of those the nearest.
        const Box own = body.shard->mesh.bounds().translated(body.centre);
        std::pair least(std::numeric_limits<double>::max(), 0.0);
        for (const auto& [piece, bounds] : pieces) {
            const double slack = 1e-3 * own.diagonal().norm();
            const std::pair misfit(
                std::max(slack, bounds.exteriorDistance(own.min()) + bounds.exteriorDistance(own.max())),
                (piece->state.partAt(body.centre - piece->centre).pose.position - body.state.pose.position)
                    .norm());
            if (piece->object == body.object && misfit < least)
                std::tie(least, found[i]) = std::tie(misfit, piece);
        }
    });
    return found;
}

/// A flexing piece keeps its triangles from frame to frame.
std::shared_ptr<const Shard> shardBetween(const FrameBody& from, const FrameBody& to, double share) {
    if (!from.shard || !to.shard || from.shard->mesh.vertices == to.shard->mesh.vertices ||
        from.shard->mesh.vertices.size() != to.shard->mesh.vertices.size() ||
        from.shard->mesh.triangles != to.shard->mesh.triangles)
        return to.shard;
    auto shard = std::make_shared<Shard>(*to.shard);
    for (std::size_t i = 0; i < shard->mesh.vertices.size(); ++i)
        shard->mesh.vertices[i] += (1 - share) * (from.shard->mesh.vertices[i] - to.shard->mesh.vertices[i]);
    return shard;
}

/// The later frame's bodies, as they stood in the earlier one. New cracks are closed there.
std::vector<FrameBody> asEarlier(const std::vector<FrameBody>& earlier, const std::vector<FrameBody>& later) {
    const std::vector<const FrameBody*> forerunners = forerunnersOf(earlier, later);
    std::vector<FrameBody> bodies = later;
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        if (const FrameBody* from = forerunners[i]) {
            bodies[i].state = from->state.partAt(bodies[i].centre - from->centre);
            bodies[i].shard = shardBetween(*from, later[i], 0);
        }
    }
    return bodies;
}

std::vector<FrameBody> bodiesBetween(const std::vector<FrameBody>& starts, std::vector<FrameBody> bodies,
                                     const Blend& blend) {
    tbb::parallel_for(std::size_t(0), bodies.size(), [&](std::size_t i) {
        const BodyState from = starts[i].state.after(blend.coasting);
        const BodyState to = bodies[i].state;
        BodyState& state = bodies[i].state = from.toward(to, blend.share);
        bodies[i].shard = shardBetween(starts[i], bodies[i], blend.share);
        if (!blend.hasBegun || (from.pose.position == to.pose.position &&
                                from.pose.rotation.coeffs() == to.pose.rotation.coeffs()))
            return;
        std::tie(state.pose.position, state.velocity) = flightBetween(
            from.pose.position, from.velocity, to.pose.position, to.velocity, blend.seconds, blend.share);
        state.pose.rotation = Tumbling(from, to, blend.seconds, kMostTumble).at(blend.share);
    });
    return bodies;
}

/// Moves particles that have an id, and leaves their other numbers to `mix`.
class ParticleMover {
public:
    /// Their positions are measured from `origin`.
    ParticleMover(const Interval& interval, const Vec3& origin) : _interval(interval), _blend(interval) {
        const std::vector<Detonation>& all = interval.later.contents().particles.detonations;
        for (const Detonation& blast : all)
            if (blast.time > interval.start())
                _newBlasts.push_back({blast.centre - origin, blast.radius, blast.time});
    }

    /// `mix(particle, its earlier self, share)` is given a copy of the later one. `ageOf` gives a particle's
    /// age in the later frame; or nothing, for one that blasts give birth to.
    template <class Particle, class Mix, class AgeOf>
    std::vector<Particle> between(const std::vector<Particle>& earlier, const std::vector<Particle>& later,
                                  const Mix& mix, const AgeOf& ageOf) const {
        std::unordered_map<std::uint32_t, const Particle*> unmatched(earlier.size());
        for (const Particle& particle : earlier)
            unmatched[particle.id] = &particle;
        std::vector<Particle> moved;
        moved.reserve(later.size());
        const auto share = float(_blend.share);
        for (Particle particle : later) {
            const auto old = unmatched.extract(particle.id);
            if (!old) {
                if (rewind(particle, ageOf(particle)))
                    moved.push_back(particle);
                continue;
            }
            const Particle& from = *old.mapped();
            const Vec3f start = from.position + float(_blend.coasting) * from.velocity;
            std::tie(particle.position, particle.velocity) =
                _blend.hasBegun ? flightBetween(start, from.velocity, particle.position, particle.velocity,
                                                _blend.seconds, _blend.share)
                                : std::pair(start, from.velocity);
            mix(particle, from, share);
            moved.push_back(particle);
        }
        // Each that ends in the interval is given a moment of its own for that.
        for (Particle particle : earlier) {
            if (unmatched.contains(particle.id) && momentOf(particle.id) > _blend.share) {
                particle.position += float(_interval.time - _interval.start()) * particle.velocity;
                moved.push_back(particle);
            }
        }
        return moved;
    }

private:
    /// From 0 to 1, spread evenly over the ids.
    static double momentOf(std::uint32_t id) { return std::fmod(id * std::numbers::phi, 1.0); }

    /// Takes a newborn back to the time. Returns whether it was born by then.
    template <class Particle>
    bool rewind(Particle& particle, std::optional<double> age) const {
        const double left = _interval.end() - _interval.time;
        if (age || _newBlasts.empty()) {
            particle.position -= float(left) * particle.velocity;
            return age.value_or(momentOf(particle.id) * (_interval.end() - _interval.start())) > left;
        }
        const Detonation& blast = *std::ranges::min_element(_newBlasts, {}, [&](const Detonation& one) {
            return (particle.position.template cast<double>() - one.centre).squaredNorm();
        });
        if (_interval.time < blast.time)
            return false;
        const Vec3f centre = blast.centre.cast<float>();
        const double seconds = _interval.end() - blast.time;
        // It left at the speed from which an even slowing would bring it here.
        const Vec3f launch = 2 * (particle.position - centre) / float(seconds) - particle.velocity;
        std::tie(particle.position, particle.velocity) =
            flightBetween(centre, launch, particle.position, particle.velocity, seconds, 1 - left / seconds);
        return true;
    }

    const Interval& _interval;
    Blend _blend;
    std::vector<Detonation> _newBlasts;
};

constexpr auto kBornOfBlasts = [](const auto&) { return std::optional<double>(); };

ParticleFrame particlesBetween(const Interval& interval) {
    const ParticleFrame& earlier = interval.earlier.contents().particles;
    const ParticleFrame& later = interval.later.contents().particles;
    const ParticleMover mover(interval, Vec3::Zero());
    ParticleFrame particles{
        FrameTracers(mover.between(
            earlier.tracers.unpacked(), later.tracers.unpacked(),
            [](FrameTracer& tracer, const FrameTracer& from, float share) {
                tracer.temperature = std::lerp(from.temperature, tracer.temperature, share);
            },
            kBornOfBlasts)),
        mover.between(
            earlier.dust, later.dust,
            [](FrameDust& puff, const FrameDust& from, float share) {
                puff.variance = std::lerp(from.variance, puff.variance, share);
                puff.age = std::lerp(from.age, puff.age, share);
            },
            [](const FrameDust& puff) { return std::optional<double>(puff.age); }),
        later.detonations, (Blend(interval).hasBegun ? later : earlier).tracerArea, later.dustMass};
    std::erase_if(particles.detonations, [&](const Detonation& blast) { return blast.time > interval.time; });
    return particles;
}

/// Puffs have no ids. So both frames' are moved to the time, each with its share of the mass; and those that
/// were left since the earlier frame, which end the later one's list, appear in their order.
std::vector<FramePuff> puffsBetween(const Interval& interval) {
    const std::vector<FramePuff>& earlier = interval.earlier.contents().debris.puffs;
    const std::vector<FramePuff>& later = interval.later.contents().debris.puffs;
    // A young puff keeps its mass, which is its own to the last bit.
    const auto youngest = std::ranges::find_if(later, [&](const FramePuff& puff) {
        return !earlier.empty() && puff.smoke == earlier.back().smoke && puff.dust == earlier.back().dust;
    });
    const std::size_t old =
        earlier.empty() ? 0 : std::min(later.size(), std::size_t(youngest - later.begin()) + 1);
    const double share = Blend(interval).share;
    std::vector<FramePuff> puffs;
    const auto add = [&](std::span<const FramePuff> some, double seconds, double weight) {
        for (const FramePuff& puff : weight > 0 ? some : some.first(0))
            puffs.push_back({puff.position + float(seconds) * puff.velocity, puff.velocity, puff.radius,
                             float(weight) * puff.smoke, float(weight) * puff.dust, puff.heat});
    };
    add(earlier, interval.time - interval.start(), 1 - share);
    add(std::span(later).first(old), interval.time - interval.end(), share);
    add(std::span(later).subspan(old, std::size_t(share * double(later.size() - old))),
        interval.time - interval.end(), 1);
    return puffs;
}

DebrisFrame debrisBetween(const Interval& interval) {
    const DebrisFrame& earlier = interval.earlier.contents().debris;
    const DebrisFrame& later = interval.later.contents().debris;
    const ParticleMover mover(interval, later.origin);
    return {later.origin,
            mover.between(
                earlier.sparks, later.sparks,
                [](FrameSpark& spark, const FrameSpark& from, float share) {
                    spark.radius = std::lerp(from.radius, spark.radius, share);
                    spark.kelvin = std::lerp(from.kelvin, spark.kelvin, share);
                },
                kBornOfBlasts),
            mover.between(
                earlier.clods, later.clods,
                [](FrameClod& clod, const FrameClod& from, float share) {
                    clod.tumble = std::lerp(from.tumble, clod.tumble, share);
                },
                kBornOfBlasts),
            puffsBetween(interval)};
}

/// The earlier frame's stains, by their places.
class StainFinder {
public:
    StainFinder(const std::vector<Stain>& stains, double spacing) : _reach(float(spacing / 16)) {
        for (const Stain& stain : stains)
            _bins.emplace(spatialHashKey(binOf(stain.position)), &stain);
    }

    /// Null if none is there.
    const Stain* at(const Vec3f& place) const {
        const Stain* found = nullptr;
        forEachIndex(binOf(place - Vec3f::Constant(_reach)), binOf(place + Vec3f::Constant(_reach)),
                     [&](const Vec3i& bin) {
                         for (auto [next, end] = _bins.equal_range(spatialHashKey(bin)); next != end; ++next)
                             if (found == nullptr ||
                                 (next->second->position - place).norm() < (found->position - place).norm())
                                 found = next->second;
                     });
        return found != nullptr && (found->position - place).norm() <= _reach ? found : nullptr;
    }

private:
    Vec3i binOf(const Vec3f& place) const { return (place / (4 * _reach)).array().floor().cast<int>(); }

    float _reach;
    std::unordered_multimap<std::int64_t, const Stain*> _bins;
};

/// The later frame's stains, which ride the surface that they are on, and deepen from what they were.
std::vector<Stain> stainsBetween(const Interval& interval, const Stage* stage,
                                 const std::vector<FrameBody>& starts, const std::vector<FrameBody>& bodies) {
    const auto surfacesAt = [&](double time, const std::vector<FrameBody>& placed) {
        return stage != nullptr ? movingSurfaces(*stage, time, placed) : std::vector<PlacedSurface>();
    };
    std::vector<Stain> stains = interval.later.contents().stains;
    if (stains.empty())
        return stains;
    const auto then = surfacesAt(interval.start(), starts);
    const auto now = surfacesAt(interval.time, bodies);
    const auto last = surfacesAt(interval.end(), interval.later.contents().bodies);
    std::vector<std::pair<Transform, Box>> carriers;
    carriers.reserve(last.size());
    for (const PlacedSurface& surface : last)
        carriers.emplace_back(surface.worldFromMesh.inverse(), surface.mesh->bounds());
    const double voxel = interval.later.layout().voxel;
    const StainFinder finder(interval.earlier.contents().stains, voxel);
    const auto share = float(Blend(interval).share);
    tbb::parallel_for(std::size_t(0), stains.size(), [&](std::size_t s) {
        Stain& stain = stains[s];
        const Stain* old = finder.at(stain.position);
        std::pair nearest(voxel / 4, carriers.size());
        for (std::size_t i = 0; (old == nullptr || old->position != stain.position) && i < carriers.size();
             ++i) {
            const Vec3 own = carriers[i].first * stain.position.cast<double>();
            const Vec3 onBox = own.cwiseMax(carriers[i].second.min()).cwiseMin(carriers[i].second.max());
            nearest = std::min(nearest, {(last[i].worldFromMesh.linear() * (own - onBox)).norm(), i});
        }
        if (const std::size_t i = nearest.second; i < carriers.size()) {
            const Vec3 own = carriers[i].first * stain.position.cast<double>();
            old = finder.at((then[i].worldFromMesh * own).cast<float>());
            stain.position = (now[i].worldFromMesh * own).cast<float>();
            stain.normal = ((now[i].worldFromMesh * carriers[i].first).linear().cast<float>() * stain.normal)
                               .normalized();
        }
        stain.soot = std::lerp(old != nullptr ? old->soot : 0, stain.soot, share);
        stain.scorch = std::lerp(old != nullptr ? old->scorch : 0, stain.scorch, share);
    });
    return stains;
}

} // namespace

FrameContents contentsBetween(const Interval& interval, const Stage* stage) {
    const FrameContents& later = interval.later.contents();
    const std::vector<FrameBody> starts = asEarlier(interval.earlier.contents().bodies, later.bodies);
    FrameContents contents{interval.earlier.contents().index,
                           interval.time,
                           bodiesBetween(starts, later.bodies, Blend(interval)),
                           particlesBetween(interval),
                           {},
                           debrisBetween(interval),
                           later.arrivals};
    contents.stains = stainsBetween(interval, stage, starts, contents.bodies);
    std::erase_if(contents.arrivals, [&](const Arrival& wave) { return wave.time > interval.time; });
    return contents;
}

} // namespace brisance
