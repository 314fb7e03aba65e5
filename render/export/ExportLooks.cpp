#include "render/export/ExportLooks.h"

#include "core/scene/Parameter.h"
#include "render/camera/CameraPath.h"
#include "render/contents/Blobs.h"
#include "render/contents/DebrisLooks.h"
#include "render/optics/Paint.h"

#include <tbb/parallel_for_each.h>

namespace brisance {

namespace {

/// An even ball this many sigmas in radius shades as much through its middle as a Gaussian puff does.
constexpr float kRadiusOverSigma = std::numbers::sqrt3_v<float>;

template <class Particle>
ExportPoint pointOf(const Particle& particle, const Blob& blob, const Rgb& shown) {
    return {particle.position,
            particle.velocity,
            kRadiusOverSigma * blob.sigma,
            0,
            albedoOf(Vec3(shown[0], shown[1], shown[2]) / 255).matrix(),
            shown,
            particle.id};
}

void sampleGasTemperatures(std::vector<ExportPoint>& points, const Frame& frame) {
    std::map<int, std::vector<std::pair<int, ExportPoint*>>> pointsInBrick;
    for (ExportPoint& point : points) {
        const CellAddress at = frame.layout().address(frame.layout().cellAt(point.position.cast<double>()));
        pointsInBrick[at.brick].emplace_back(at.cell, &point);
    }
    const auto brick = std::make_unique<FrameBrick>();
    for (const auto& [index, within] : pointsInBrick) {
        frame.read(index, *brick);
        for (const auto& [cell, point] : within)
            point->temperature = brick->temperature(cell);
    }
}

Rgb bytesOfColour(const Vec3& colour) {
    Rgb bytes{};
    std::ranges::transform(colour, bytes.begin(), [](double part) {
        return std::uint8_t(std::lround(255 * std::clamp(part, 0.0, 1.0)));
    });
    return bytes;
}

void addDebris(FramePoints& points, const DebrisFrame& debris, const Scene& scene) {
    const auto placed = [&](const Vec3f& position) -> Vec3f {
        return (debris.origin - points.origin + position.cast<double>()).cast<float>();
    };
    for (const FrameSpark& spark : debris.sparks)
        points.sparks.push_back({placed(spark.position), spark.velocity, spark.radius, spark.kelvin,
                                 sparkRadiance(spark, scene.debrisLook).matrix(),
                                 toneMapped(fireRadiance(spark.kelvin)), spark.id});
    const Vec3& colour = scene.debrisLook.clodColour;
    const Vec3f albedo = albedoOf(colour).matrix();
    for (const FrameClod& clod : debris.clods)
        points.clods.push_back({placed(clod.position), clod.velocity, clod.radius,
                                float(scene.air.temperature), albedo, bytesOfColour(colour), clod.id});
}

ShotCamera shotCameraOf(const Scene& scene, const Camera* camera, const FrameRange& range,
                        const FrameContents* latest) {
    const CameraPath path(scene, camera, latest);
    ShotCamera shot{camera != nullptr ? camera->name : "camera", {}};
    if (camera != nullptr)
        shot.sensor = camera->sensor;
    for (int number = range.first; number <= (path.moves() ? range.last : range.first); ++number) {
        const OrbitCamera view = path.at(number - scene.time.firstFrame);
        Eigen::Matrix3d axes;
        axes << view.right(), view.up(), -view.forward();
        Pose pose{view.eye(), Quaternion(axes)};
        if (!shot.keys.empty() && pose.rotation.dot(shot.keys.back().pose.rotation) < 0)
            pose.rotation.coeffs() *= -1;
        shot.keys.push_back({pose, shot.sensor * view.focalPixels() / view.size.x()});
    }
    shot.pose = shot.keys.front().pose;
    shot.lens = shot.keys.front().lens;
    if (shot.keys.size() == 1)
        shot.keys.clear();
    return shot;
}

} // namespace

FramePoints pointsOf(const Frame& frame, const Scene& scene, const Barriers& barriers) {
    const ParticleFrame& particles = frame.contents().particles;
    FramePoints points;
    std::vector<Blob> blobs;
    addTracerBlobs(blobs, frame, scene);
    for (const FrameTracer& tracer : particles.tracers.unpacked()) {
        const Blob& blob = blobs.at(points.fire.size());
        points.fire.push_back(
            pointOf(tracer, blob, toneMapped(blob.albedo + blob.glow / std::max(blob.section, 1e-20F))));
        points.fire.back().temperature = tracer.temperature;
    }
    blobs.clear();
    addDustBlobs(blobs, frame, scene.dust);
    const Rgb dustColour = bytesOfColour(scene.dust.colour);
    for (std::size_t i = 0; i < particles.dust.size(); ++i)
        points.dust.push_back(pointOf(particles.dust[i], blobs.at(i), dustColour));
    sampleGasTemperatures(points.dust, frame);
    points.origin = renderOrigin(scene.domain);
    for (std::vector<ExportPoint>* cloud : {&points.fire, &points.dust})
        tbb::parallel_for_each(*cloud, [&](ExportPoint& point) {
            point.radius = float(barriers.roomAround(point.position.cast<double>(), point.radius));
            point.position = (point.position.cast<double>() - points.origin).cast<float>();
        });
    addDebris(points, frame.contents().debris, scene);
    return points;
}

std::vector<ObjectLooks> looksOf(const Stage& stage) {
    const Parameter& material = *groupOf(GroupId::Objects).find("material");
    const auto lookOf = [](const std::string& name, const Paint& paint) {
        return SurfaceLook{name, albedoOf(paint.colour).matrix(), paint.opacity};
    };
    std::vector<ObjectLooks> looks;
    for (const Object& object : stage.scene.objects) {
        const std::string& name = material.choices[std::size_t(object.material)];
        looks.push_back({lookOf(name, paintOf(object.material)),
                         lookOf(name + " cracks", innerPaintOf(object.material))});
    }
    return looks;
}

std::vector<ShotCamera> camerasOf(const Scene& scene) {
    return camerasOf(scene, {scene.time.firstFrame, scene.time.firstFrame}, nullptr);
}

std::vector<ShotCamera> camerasOf(const Scene& scene, const FrameRange& range, const FrameContents* latest) {
    const Camera* rendering = renderingCamera(scene);
    std::vector<ShotCamera> cameras{shotCameraOf(scene, rendering, range, latest)};
    for (const Camera& camera : scene.cameras)
        if (&camera != rendering)
            cameras.push_back(shotCameraOf(scene, &camera, range, latest));
    return cameras;
}

} // namespace brisance
