#include "render/raytracer/ShotMoment.h"

#include "core/cache/PlacedSurfaces.h"
#include "render/camera/RenderOrigin.h"
#include "render/contents/EffectShapes.h"

#include <map>

namespace brisance {
namespace {

/// Of one cache, this many copies are drawn in full. With the rest at half the resolution, ten take under
/// twice the memory of one.
constexpr int kFullCopies = 2;
/// A cloud is first made this rough, for the shade and the light that it throws on the others.
const AirDetail kRoughDetail{1e5, {0, 8e5}, std::numeric_limits<double>::infinity()};
/// Each other fire costs a sweep through a cloud, so only the brightest light it.
constexpr std::size_t kMostOtherFires = 3;
/// All the bakes' refraction is summed in one grid, of at most this many voxels.
constexpr double kMostBendingVoxels = 2e6;

/// One bake of the shot, on its way into the moment.
struct Contributor {
    Scene looks;
    Transform worldFromScene;
    const PlacedEffect* effect; ///< Null for the shot's own.
    Airspace* air;
    Cloud shade{};      ///< Its rough cloud.
    FireLights lamps{}; ///< That cloud's, in the moment's space.
};

class ShotAir {
public:
    ShotAir(Moment& moment, const ShotFrame& frame, AirLayers layers)
        : _moment(moment), _frame(frame), _layers(layers) {
        if (frame.own != nullptr && (frame.effects.empty() || !frame.own->storedBricks().empty()))
            _all.push_back({frame.scene, Transform::Identity(), nullptr, &moment});
        moment.effects.reserve(frame.effects.size());
        for (const PlacedEffect& effect : frame.effects) {
            Scene looks = effect.looksIn(frame.scene, frame.index);
            const ShotTiming timing(looks);
            if (timing.placeOf(frame.index) < 0)
                continue;
            const Transform placed = effect.worldFromEffect(frame.scene, frame.index);
            const Vec3 origin = renderOrigin(looks.domain);
            moment.effects.push_back(
                {origin, Shutter::of(timing, frame.index, moment.settings.shutter),
                 Placement(Eigen::Translation3d(-moment.origin) * placed * Eigen::Translation3d(origin))});
            _all.push_back({std::move(looks), placed, &effect, &moment.effects.back()});
        }
    }

    void add(const std::function<AirDetail(const Scene&, const Transform&)>& detailOf) {
        // One frame is in memory at a time, at the cost of loading each twice.
        for (std::size_t i = 0; i < _all.size() && !_moment.effects.empty(); ++i)
            withFrame(_all[i], [&](const Frame& frame) { survey(_all[i], frame); });
        if (!_moment.effects.empty() && !_bending.isEmpty()) {
            Refractor all(gridOver(
                _bending, std::max(_finestVoxel, std::cbrt(_bending.volume() / kMostBendingVoxels))));
            all.add(_moment.refractor, {});
            _moment.refractor = std::move(all);
        }
        for (Contributor& bake : _all)
            withFrame(bake, [&](const Frame& frame) {
                fill(bake, frame, detailOf(bake.looks, bake.worldFromScene));
            });
    }

private:
    template <class Use>
    void withFrame(const Contributor& bake, const Use& use) const {
        if (bake.effect == nullptr)
            use(*_frame.own);
        else
            use(*bake.effect->bake().loadFrame(_frame.index));
    }

    /// The daylight, and the objects' shadows.
    VolumeLights lightsOn(const Airspace& air) const {
        VolumeLights lights = volumeLightsOf(_moment.daylight, _moment.surfaces, air.barriers);
        if (&air == &_moment)
            return lights;
        const Eigen::Affine3f& placed = air.placement.momentFromOwn();
        lights.toSun = air.placement.ownDirection(lights.toSun);
        lights.ambient = [&placed, ambient = lights.ambient](const Vec3f& direction) {
            return ambient((placed.linear() * direction).normalized());
        };
        if (lights.blocked)
            lights.blocked = [&placed, blocked = lights.blocked](const Vec3f& point, const Vec3f& direction) {
                return blocked(placed * point, (placed.linear() * direction).normalized());
            };
        return lights;
    }

    void survey(Contributor& bake, const Frame& frame) {
        Airspace& air = *bake.air;
        if (bake.effect != nullptr)
            air.barriers = barriersOf(*bake.effect->stage, frame.contents()).measuredFrom(air.origin);
        const BrickLayout& layout = frame.layout();
        for (const int brick : bake.looks.render.refraction > 0 ? frame.storedBricks() : std::vector<int>()) {
            const Box box(layout.centre(layout.cellsOf(brick).min()),
                          layout.centre(layout.cellsOf(brick).max()));
            _bending.extend(transformed(box, bake.worldFromScene).translated(-_moment.origin));
            _finestVoxel = std::min(_finestVoxel, layout.voxel * air.placement.size());
        }
        if (_all.size() == 1)
            return;
        Scene rough = bake.looks;
        rough.render.quality = RenderQuality::Preview;
        rough.render.humidity = 0;
        Airspace sketch{air.origin, {}, air.placement, air.barriers};
        VolumeLights unshaded = lightsOn(air);
        unshaded.blocked = nullptr;
        sketch.fill(rough, frame, _layers, kRoughDetail, {unshaded, _noSurfaces});
        bake.shade = std::move(sketch.cloud);
        bake.shade.keepOnlyShade();
        bake.lamps = bake.shade.fireLights().placed(air.placement.momentFromOwn());
    }

    void addOthers(VolumeLights& lights, const Contributor& bake) const {
        std::vector<const Contributor*> others;
        for (const Contributor& other : _all)
            if (&other != &bake && !other.shade.empty())
                others.push_back(&other);
        if (others.empty() || bake.shade.empty())
            return;
        const Placement& placement = bake.air->placement;
        lights.throughOthers = [others, &placement](const Vec3f& own, const Vec3f& ownDirection) {
            const Vec3f point = placement.momentFromOwn() * own;
            const Vec3f direction = (placement.momentFromOwn().linear() * ownDirection).normalized();
            float share = 1;
            for (const Contributor* other : others)
                share *= other->shade.transmittance(other->air->placement.ownPoint(point),
                                                    other->air->placement.ownDirection(direction));
            return share;
        };
        const Vec3f middle = placement.momentFromOwn() * bake.shade.bounds().center().cast<float>();
        const auto brightness = [&](const Contributor* other) {
            return luminance(other->lamps.irradiance(middle, {}, _noSurfaces, 0.5F, 1));
        };
        std::ranges::stable_sort(others, std::greater(), brightness);
        for (const Contributor* other : std::span(others).first(std::min(others.size(), kMostOtherFires))) {
            // A fire at the very middle is taken to be a little below it.
            const Vec3f toward = (other->lamps.whole().centre - middle - 1e-3F * Vec3f::UnitZ()).normalized();
            if (brightness(other) > 0)
                lights.otherFires.push_back(
                    {placement.ownDirection(toward), [this, other, &placement](const Vec3f& own) {
                         constexpr int shadowRays = 6;
                         return other->lamps.irradiance(placement.momentFromOwn() * own, {}, _moment.surfaces,
                                                        0.5F, shadowRays);
                     }});
        }
    }

    void fill(const Contributor& bake, const Frame& frame, AirDetail detail) {
        Airspace& air = *bake.air;
        VolumeLights lights = lightsOn(air);
        addOthers(lights, bake);
        air.addStains(frame);
        if (bake.effect == nullptr)
            return air.fill(bake.looks, frame, _layers, detail,
                            {lights, _moment.surfaces, _moment.hasPasses});

        if (bake.effect->detail == EffectDetail::Half)
            detail = halved(detail, bake.looks,
                            bake.shade.empty() ? frame.layout().bounds() : bake.shade.bounds());
        air.fill(bake.looks, frame, _layers, detail, {lights, _noSurfaces, _moment.hasPasses});
        for (const Cloud* cloud : {&air.cloud, &air.veil})
            if (cloud->fireLights().whole().intensity > 0)
                _moment.effectLights.push_back(cloud->fireLights().placed(air.placement.momentFromOwn()));
        const RenderSettings& render = bake.looks.render;
        air.shocks = ShockFronts(frame, bake.looks, air.shutter);
        _moment.refractor.add(Refractor::of(frame, bake.looks.domain.boundaries, render.refraction,
                                            air.origin, render.shock > 0),
                              air.placement);
    }

    /// With voxels twice as wide as the bake offers, unless they are that wide already.
    static AirDetail halved(AirDetail detail, const Scene& scene, const Box& smoke) {
        const int fineness = scene.refine.factor > 1       ? scene.refine.factor
                             : scene.turbulence.detail > 0 ? scene.turbulence.resolution
                                                           : 2;
        const double voxel = 2 * scene.domain.voxelSize() / fineness;
        // A little less, lest rounding double them again.
        detail.scattering.leastVoxel = std::max(detail.scattering.leastVoxel, 0.99 * voxel);
        detail.mostVoxels = std::min(detail.mostVoxels / 8, smoke.volume() / std::pow(voxel, 3));
        return detail;
    }

    Moment& _moment;
    const ShotFrame& _frame;
    AirLayers _layers;
    Surfaces _noSurfaces;
    std::vector<Contributor> _all;
    Box _bending; ///< Around all the gas that bends light.
    double _finestVoxel = std::numeric_limits<double>::infinity();
};

} // namespace

void addEffectPoses(ShapePoses& poses, const ShotFrame& frame, bool passes) {
    for (const PlacedEffect& effect : frame.effects) {
        Stage stage = *effect.stage;
        stage.scene = effect.looksIn(frame.scene, frame.index);
        const ShapePoses own = posesOf(
            stage, effect.bake().loadFrame(frame.index, PlayedBake::Gas::Without)->contents(), passes);
        const Transform placed = effect.worldFromEffect(frame.scene, frame.index);
        for (std::size_t step = 0; step < poses.exposed.size(); ++step)
            addEffectShapes(poses.exposed[step], own.exposed[step], effect, placed);
        addEffectShapes(poses.next, own.next, effect, placed);
    }
}

void addShotAir(Moment& moment, const ShotFrame& frame, AirLayers layers,
                const std::function<AirDetail(const Scene&, const Transform&)>& detailOf) {
    ShotAir(moment, frame, layers).add(detailOf);
}

void chooseDetails(std::span<PlacedEffect> effects, const Scene& shot, const Vec3& eye) {
    std::multimap<double, PlacedEffect*, std::greater<>> bySize;
    for (PlacedEffect& effect : effects) {
        const Transform placed = effect.worldFromEffect(shot, 0);
        const Domain& domain = effect.stage->scene.domain;
        bySize.emplace(
            Placement(placed).size() / (placed * Box(domain.min, domain.max).center() - eye).norm(), &effect);
    }
    std::map<Path, int> copies;
    for (const auto& [size, effect] : bySize)
        if (effect->detail == EffectDetail::Automatic)
            effect->detail =
                ++copies[effect->cache.folder()] <= kFullCopies ? EffectDetail::Full : EffectDetail::Half;
}

} // namespace brisance
