#pragma once

#include "core/cache/CacheWriter.h"
#include "core/simulation/Records.h"
#include "render/export/ExportShot.h"
#include "tests/Running.h"

namespace brisance {

/// A small shot with one of everything. Its fragments are staged, so that each kind of change is sure to
/// happen: the pane flexes in the second frame, is two pieces in the third, and has lost one of them in the
/// fifth.
struct StagedShot {
    static constexpr int kFrames = 5;
    /// Of the flying body.
    const std::string awkwardName = "=1, \"a\\b\"\n@c@ 爆発";
    const Vec3 charge{1.33, -0.67, 1.41};
    ScratchFolder folder;
    Scene scene = emptyBox({-2, -3, 0}, {4, 3, 4}, 0.2, Boundary::Free);

    StagedShot() {
        scene.domain.boundaries[4] = Boundary::Hard;
        scene.time = {0.008, kFrames, 24, 1001, {{0.5, 0.002}}};
        scene.fire.tracers = 300;
        scene.dust.rate = 1;
        scene.dust.puffs = 0.2;
        scene.render.width = 48;
        scene.render.height = 32;
        scene.cameras = {{"spare", {0, -9, 1}, {0, 0, 1}}, {"hero", {7, -9, 3}, charge, 50}};
        scene.render.camera = "hero";
        addSphereCharge(scene, charge, 0.6, 1000);
        Object& flying = addBox(scene, {-1, 1, 2}, {0.4, 0.6, 0.8}, Motion::Rigid);
        flying.name = awkwardName;
        flying.velocity = {20, 50, 80};
        flying.angularVelocity = {3000, 5000, -7000};
        addBox(scene, {3, 2, 0.5}, {1, 0.4, 1}, Motion::Keyframed).name = "pane";
        Object& ball = addBox(scene, {3, -2, 1}, Vec3::Ones());
        ball.name = "ball";
        ball.shape.type = ShapeType::Sphere;
        ball.scale = {1, -0.5, 2};
        ball.material = Material::Wood;

        Simulation simulation(stageOf(scene));
        CacheWriter cache(folder / "cache", simulation.stage());
        for (int frame = 0; frame < kFrames; ++frame) {
            simulation.advanceTo(scene.time.timeOf(frame));
            FrameContents contents = frameContents(simulation, frame);
            stageFragments(contents);
            cache.addFrame(contents, encodeFrame(contents, simulation.gas(), simulation.solids().walls()),
                           "");
        }
    }

    std::shared_ptr<const Frame> frame(int index) const { return Cache(folder / "cache").loadFrame(index); }

    Path exportTo(const std::string& name, const ExportSettings& settings = {}, double fps = 24,
                  int firstFrame = 1001) const {
        Scene timed = scene;
        timed.time.fps = fps;
        timed.time.firstFrame = firstFrame;
        exportShot(stageOf(timed), {{folder / "cache", folder / name}, settings});
        return folder / name;
    }

    /// Where the cache has a body.
    Box boundsOf(const FrameBody& body) const {
        const Vec3 half = scene.objects[body.object].shape.size / 2;
        TriangleMesh mesh = body.shard ? body.shard->mesh : boxMesh(-half, half);
        mesh.transform(body.state.pose.worldFromBody());
        return mesh.bounds();
    }

private:
    static void stageFragments(FrameContents& contents) {
        const FrameBody whole = contents.bodies.back();
        contents.bodies.pop_back();
        const auto add = [&](const char* name, const Vec3& half, const Vec3& moved, std::size_t outerCount) {
            FrameBody& piece = contents.bodies.emplace_back(whole);
            piece.name = name;
            piece.state.pose = {whole.state.pose.position + moved, rotationFromEuler(40 * moved)};
            piece.shard = std::make_shared<Shard>(Shard{boxMesh(-half, half), outerCount});
        };
        const int frame = contents.index;
        if (frame < 2)
            add("pane", {0.5, 0.2 + 0.05 * frame, 0.5}, Vec3::Zero(), 12);
        if (frame >= 2)
            add("pane#1", {0.2, 0.2, 0.5}, frame * Vec3(-0.2, 0.1, 0.3), 10);
        if (frame == 2 || frame == 3)
            add("pane#2", {0.3, 0.2, 0.5}, frame * Vec3(0.2, 0.3, 0.1), 0);
    }
};

} // namespace brisance
