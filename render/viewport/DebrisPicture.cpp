#include "render/viewport/DebrisPicture.h"

#include "core/scene/Playback.h"
#include "render/contents/DebrisLooks.h"

namespace brisance {
namespace {

/// Software OpenGL draws these in about a tenth of a second.
constexpr std::size_t kMostShownSparks = 20000;
constexpr std::size_t kMostShownClods = 10000;
/// A streak is at least this many of its spark's radii long, so that slow motion still shows it.
constexpr float kShortestStreak = 12;
/// A line is a whole pixel wide. In a render a spark covers about this share of each one that it crosses.
constexpr float kStreakCoverage = 0.02F;

} // namespace

DebrisPicture pictureDebris(const Frame& frame, const Scene& scene, AirLayers layers,
                            const Barriers& barriers) {
    const DebrisFrame& debris = frame.contents().debris;
    DebrisPicture picture;
    picture.origin = debris.origin;
    const Barriers walls = barriers.measuredFrom(debris.origin);
    picture.clodColour = scene.debrisLook.clodColour;
    const auto seconds = float(scene.debrisLook.streak *
                               playbackSpeed(ShotTiming(scene), frame.contents().index) / scene.time.fps);
    const std::size_t count = layers.fire ? std::min(kMostShownSparks, debris.sparks.size()) : 0;
    for (std::size_t i = 0; i < count; ++i) {
        const FrameSpark& spark = debris.sparks[i * debris.sparks.size() / count];
        const Rgb colour = toneMapped(kStreakCoverage * sparkRadiance(spark, scene.debrisLook));
        // A dimmer one would be a dark line over the fire.
        constexpr int dimmest = 90;
        if (colour[0] < dimmest)
            continue;
        const Vec3f way = (spark.velocity + 1e-9F * Vec3f::UnitZ()).normalized();
        const Vec3f half =
            std::max(seconds * spark.velocity.norm(), kShortestStreak * spark.radius) / 2 * way;
        for (const float side : {-1.0F, 1.0F})
            picture.streakEnds.emplace_back(
                walls.stopShort(spark.position.cast<double>(), (spark.position + side * half).cast<double>())
                    .cast<float>());
        picture.streakColours.push_back(colour);
    }
    TriangleMesh clods = clodMesh(debris, 0, layers.dust ? kMostShownClods : 0);
    for (const Vec3& corner : clods.vertices)
        picture.clodCorners.emplace_back(corner.cast<float>());
    picture.clodFaces = std::move(clods.triangles);
    return picture;
}

} // namespace brisance
