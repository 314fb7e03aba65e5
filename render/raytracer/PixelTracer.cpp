#include "render/raytracer/PixelTracer.h"

#include "render/raytracer/MixedAir.h"

namespace brisance {
namespace {

/// A ray passes no more faces of glass, or shock fronts, than these.
constexpr int kMostGlassFaces = 12;
constexpr int kMostFronts = 6;
/// The grid backdrop's squares, up the view.
constexpr int kGridSquares = 24;
/// A shock's rim mirrors this many times the sky's mean light, and this share of the sun's.
constexpr float kSheenOfSky = 2.2F;
constexpr float kSheenOfSun = 0.2F;

/// An object's streak is ignored behind smoke that passes less than this.
constexpr float kFaintestStreak = 0.1F;
/// Haze has the sky's colour, blurred over this many radians times the sine of its height. So far ground
/// meets the backdrop, and no sun or cloud shows through a wall.
constexpr float kHazeBlur = 2;

/// Of a pixel's rays. The depth is the least, and the streak the longest.
class ResultSum {
public:
    ResultSum(const PixelTracer::Result& mean, int rays) : _sum(scaled(mean, float(rays))), _rays(rays) {}

    void add(const PixelTracer::Result& one) {
        _sum.pixel = {_sum.pixel.light + one.pixel.light, _sum.pixel.backdrop + one.pixel.backdrop,
                      _sum.pixel.alpha + one.pixel.alpha, std::min(_sum.pixel.depth, one.pixel.depth),
                      _sum.pixel.st + one.pixel.st};
        _sum.passes = {_sum.passes.fire + one.passes.fire, _sum.passes.smoke + one.passes.smoke,
                       _sum.passes.surfaces + one.passes.surfaces, _sum.passes.motion + one.passes.motion};
        _sum.streak = std::max(_sum.streak, one.streak);
        ++_rays;
    }
    PixelTracer::Result mean() const { return scaled(_sum, 1, float(_rays)); }

private:
    static PixelTracer::Result scaled(const PixelTracer::Result& r, float times, float over = 1) {
        return {{r.pixel.light * times / over, r.pixel.backdrop * times / over, r.pixel.alpha * times / over,
                 r.pixel.depth, r.pixel.st * times / over},
                {r.passes.fire * times / over, r.passes.smoke * times / over,
                 r.passes.surfaces * times / over, r.passes.motion * times / over},
                false,
                r.streak};
    }

    PixelTracer::Result _sum;
    int _rays;
};

} // namespace

/// A ray on its way from the eye.
struct PixelTracer::Path {
    const Sampler& sampler;
    const Lens& lens;
    Vec3f seen; ///< From the eye to where it ends.
    Gathered gathered{};
    float travelled = 0;
    Colour surfaces{0, 0, 0}; ///< Their part of the gathered light.
    float airOpacity = 0;     ///< What the air hid before a surface ended it.
    std::optional<Vec3f> surfaceTravel{};
    /// How shocks have moved it from the path that the gas alone would give, at the start of its piece.
    Vec3f shift{0, 0, 0};
    Vec3f turn{0, 0, 0};
    int fronts = 0;
    bool mayHideDetail = false;
    float streak = 0;

    /// `sweep` is in metres, at that distance from the eye.
    void noteStreak(float sweep, float distance) {
        if (sweep > 0 && gathered.transmittance > kFaintestStreak)
            streak = std::max(streak, lens.focal * sweep / distance);
    }
    void addSurface(const Colour& light) {
        gathered.light += gathered.transmittance * light;
        surfaces += gathered.transmittance * light;
    }
};

PixelTracer::PixelTracer(const Moment& moment, const OrbitCamera& camera, const OrbitCamera& next)
    : _moment(moment), _lens(Lens::of(camera, moment.origin)), _next(Lens::of(next, moment.origin)),
      _cameraMoves(camera != next && moment.settings.shutter > 0),
      _bends(moment.refractor, _lens, moment.settings.quality), _objects(moment.surfaces.bounds()),
      _gain(float(std::exp2(moment.settings.exposure))) {}

PixelTracer::Result PixelTracer::pixel(int x, int y, int samples) const {
    const Eigen::Vector2f centre(float(x) + 0.5F, float(y) + 0.5F);
    Sampler sampler(x, y, samples);
    Result first = trace(centre, sampler);
    if (samples == 1)
        return first;
    ResultSum sum(first, 1);
    for (int sample = 1; sample < samples; ++sample) {
        sampler.next();
        sum.add(trace(centre, sampler));
    }
    return sum.mean();
}

PixelTracer::Result PixelTracer::refined(int x, int y, const Result& earlier, int taken, int more) const {
    const Eigen::Vector2f centre(float(x) + 0.5F, float(y) + 0.5F);
    Sampler sampler(x, y, more);
    sampler.skip(taken);
    ResultSum sum(earlier, taken);
    for (int sample = 0; sample < more; ++sample, sampler.next())
        sum.add(trace(centre, sampler));
    return sum.mean();
}

PixelTracer::Result PixelTracer::trace(const Eigen::Vector2f& centre, const Sampler& sampler) const {
    const float time = sampler[Sampler::kTime];
    const Lens lens =
        _cameraMoves ? _lens.toward(_next, (time - 0.5F) * float(_moment.settings.shutter)) : _lens;
    const Eigen::Vector2f offset = sampler.offset();
    const Vec3f aim = lens.aim(centre + offset);
    Path path{sampler, lens, aim};
    _bends.follow(centre + offset, lens.eye, aim, sampler[Sampler::kRefraction],
                  [&](const Vec3f& origin, const Vec3f& direction, float length) {
                      return followPiece(path, {origin, direction, length, time});
                  });

    const Gathered& gathered = path.gathered;
    Result result{
        {_gain * gathered.light, Colour::Zero(), 1 - gathered.transmittance,
         std::min(Picture::kNoDepth, gathered.depth * aim.dot(lens.forward)),
         lens.project(path.seen) - Eigen::Vector2f(offset.x(), -offset.y()).cwiseQuotient(lens.size)},
        {},
        path.mayHideDetail || _cameraMoves,
        path.streak};
    if (gathered.transmittance > 0)
        result.pixel.backdrop = gathered.transmittance * backdrop(path);
    if (_moment.hasPasses)
        result.passes = {_gain * gathered.fire,
                         _gain * (gathered.light - gathered.fire - path.surfaces).max(0),
                         _gain * path.surfaces, motionOf(path, aim)};
    return result;
}

bool PixelTracer::followPiece(Path& path, Segment piece) const {
    if (_moment.shocks.empty() && _moment.effects.empty())
        return followStraight(path, piece);
    const Vec3f unturned = piece.direction;
    piece.origin += path.shift;
    for (;; ++path.fronts) {
        piece.direction = (unturned + path.turn).normalized();
        float gap = 0;
        const auto front = path.fronts < kMostFronts ? firstShock(_moment, piece, gap) : std::nullopt;
        const float length = front ? std::min(piece.reach, front->distance + gap) : piece.reach;
        if (!followStraight(path, {piece.origin, piece.direction, length, piece.time}))
            return false;
        path.shift += length * path.turn;
        if (!front)
            return true;
        const Daylight& day = _moment.daylight;
        path.gathered.light += path.gathered.transmittance * front->sheen *
                               (kSheenOfSky * day.skylight + kSheenOfSun * day.sunlight);
        path.gathered.distanceMoment += path.gathered.transmittance * front->opacity * path.travelled;
        path.gathered.transmittance *= 1 - front->opacity;
        path.turn += front->turn;
        piece.origin = piece.pointAt(length);
        piece.reach -= length;
    }
}

bool PixelTracer::followStraight(Path& path, const Segment& ray) const {
    const auto hit =
        _moment.surfaces.firstHit(ray.origin, ray.direction, ray.reach, ray.time, 1 / _lens.focal);
    const Segment open{ray.origin, ray.direction, hit ? hit->distance : ray.reach, ray.time};
    if (!_objects.isEmpty()) {
        const auto [enter, leave] = rayBoxInterval(_objects, open.origin, open.direction, open.reach);
        path.mayHideDetail = path.mayHideDetail || enter <= leave ||
                             (hit && _objects.exteriorDistance(open.pointAt(open.reach).cast<double>()) <
                                         _moment.surfaces.size());
    }
    passThroughGlass(path, open);
    path.seen = ray.direction;
    path.travelled += open.reach;
    path.airOpacity = 1 - path.gathered.transmittance;
    if (hit)
        endAt(path, open.pointAt(open.reach), ray.direction, *hit);
    return !hit;
}

void PixelTracer::passThroughGlass(Path& path, Segment ray) const {
    float travelled = path.travelled;
    for (int faces = 0; path.gathered.transmittance > 0; ++faces) {
        const auto glass = faces < kMostGlassFaces
                               ? _moment.surfaces.firstGlass(ray.origin, ray.direction, ray.reach, ray.time)
                               : std::nullopt;
        gatherAir(_moment, path.gathered,
                  {ray.origin, ray.direction, glass ? glass->distance : ray.reach, ray.time}, travelled,
                  path.sampler);
        if (!glass || path.gathered.transmittance == 0)
            return;
        const GlassLight face =
            shadeGlass(_moment, ray.pointAt(glass->distance), ray.direction, *glass, path.sampler);
        path.noteStreak(glass->sweep, travelled + glass->distance);
        path.addSurface(face.light);
        const float past = glass->distance + 2e-6F * (_moment.surfaces.size() + travelled + glass->distance);
        ray.origin = ray.pointAt(past);
        ray.reach -= past;
        travelled += past;
        path.gathered.distanceMoment += path.gathered.transmittance * (1 - face.transmittance) * travelled;
        path.gathered.transmittance *= face.transmittance;
    }
}

void PixelTracer::endAt(Path& path, const Vec3f& point, const Vec3f& direction,
                        const Surfaces::Hit& hit) const {
    Gathered& gathered = path.gathered;
    path.seen = point - path.lens.eye;
    path.surfaceTravel = hit.travel;
    path.noteStreak(hit.sweep, path.travelled);
    gathered.depth = std::min(gathered.depth, path.travelled);
    if (gathered.transmittance == 0 || hit.matte == Matte::Holdout)
        return;
    if (hit.matte == Matte::Catcher) {
        // The shadow goes into the alpha, and what is left over into the light, so that laying the render
        // over the plate gives the relit surface.
        const Colour filmed = backdrop(path).max(0) / _gain + 1e-6F;
        const Colour relit = relightSurface(_moment, point, hit, filmed, path.sampler);
        const float kept = std::min(1.0F, (relit / filmed).minCoeff());
        path.addSurface((relit - kept * filmed).max(0));
        gathered.transmittance *= kept;
        return;
    }
    Colour light = shadeCoated(_moment, point, direction, hit, path.sampler);
    // Distant ground fades into the horizon.
    if (_moment.settings.backdrop == Backdrop::Sky)
        light += path.travelled / (path.travelled + kHazeDistance * _moment.surfaces.size()) *
                 (_moment.daylight.softSky(direction, kHazeBlur * direction.z()) - light);
    path.addSurface(light);
    gathered.transmittance = 0;
}

Colour PixelTracer::backdrop(const Path& path) const {
    if (_moment.settings.backdrop == Backdrop::Sky)
        return _gain * _moment.daylight.sky(path.seen.normalized());
    const Eigen::Vector2f& size = path.lens.size;
    Eigen::Vector2f st = path.lens.project(path.seen);
    if (_moment.settings.backdrop == Backdrop::Plate) {
        // A plate of the picture's own size is filtered already, and stays as sharp as it was.
        if (const Eigen::Vector2f offset = path.sampler.offset();
            _moment.plate.hasSize(int(size.x()), int(size.y())))
            st -= Eigen::Vector2f(offset.x(), -offset.y()).cwiseQuotient(size);
        return _moment.plate.at(st);
    }
    const Eigen::Array2f place = kGridSquares * (st.array() - 0.5F) * size.array() / size.y();
    const float pixelsFromLine = (place - place.round()).abs().minCoeff() * size.y() / kGridSquares;
    return Colour::Constant(
        std::lerp(0.03F, 0.55F, std::clamp(pixelsFromLine - size.y() / 700 + 0.5F, 0.0F, 1.0F)));
}

/// Of the air and of what lies behind it, each by how much of it shows. Against the backdrop it is the air's.
Eigen::Vector2f PixelTracer::motionOf(const Path& path, const Vec3f& aim) const {
    const auto pixelsMoved = [&](const Vec3f& offset, const Vec3f& travel) -> Eigen::Vector2f {
        return (_next.project(offset + travel + (_lens.eye - _next.eye)) - _lens.project(offset))
            .cwiseProduct(_lens.size);
    };
    Eigen::Vector2f behind = path.surfaceTravel ? pixelsMoved(path.seen, *path.surfaceTravel)
                                                : pixelsMoved(Refractor::kEndless * path.seen, Vec3f::Zero());
    constexpr float faintest = 0.01F;
    if (path.airOpacity < faintest)
        return behind;
    const Vec3f offset = path.gathered.distanceMoment / path.airOpacity * aim;
    const Eigen::Vector2f air = pixelsMoved(offset, travelOfAir(_moment, _lens.eye + offset));
    return behind + (path.surfaceTravel ? path.airOpacity : 1) * (air - behind);
}

} // namespace brisance
