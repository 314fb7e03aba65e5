#include "render/export/ExportLooks.h"

#include "core/scene/Parameter.h"
#include "render/Blobs.h"
#include "render/OrbitCamera.h"
#include "render/Paint.h"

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

ShotCamera shotCameraOf(const std::string& name, const OrbitCamera& view) {
    Eigen::Matrix3d axes;
    axes << view.right(), view.up(), -view.forward();
    return {name, {view.eye(), Quaternion(axes)}, Camera::kSensorWidth * view.focalPixels() / view.size.x()};
}

} // namespace

FramePoints pointsOf(const Frame& frame, const Scene& scene) {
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
    Rgb dustColour{};
    std::ranges::transform(scene.dust.colour, dustColour.begin(), [](double part) {
        return std::uint8_t(std::lround(255 * std::clamp(part, 0.0, 1.0)));
    });
    for (std::size_t i = 0; i < particles.dust.size(); ++i)
        points.dust.push_back(pointOf(particles.dust[i], blobs.at(i), dustColour));
    sampleGasTemperatures(points.dust, frame);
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
    const OrbitCamera rendering = renderCamera(scene);
    if (scene.cameras.empty())
        return {shotCameraOf("camera", rendering)};
    std::vector<ShotCamera> cameras;
    for (const Camera& camera : scene.cameras)
        cameras.insert(camera.name == scene.render.camera ? cameras.begin() : cameras.end(),
                       shotCameraOf(camera.name, OrbitCamera::through(camera, rendering.size)));
    return cameras;
}

} // namespace brisance
