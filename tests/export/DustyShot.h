#pragma once

#include "core/simulation/Bake.h"
#include "render/export/ExportShot.h"
#include "tests/support/Scenes.h"

namespace brisance {

/// A small fireball that throws sparks, trails and dusty clods.
struct DustyShot {
    static constexpr int kLast = 3;
    ScratchFolder folder;
    Scene scene = emptyYard({-4, -4, 0}, {4, 4, 6}, 0.4);

    explicit DustyShot(int refineFactor) {
        scene.time = {0.24, kLast};
        scene.fire.tracers = 0;
        scene.refine.factor = refineFactor;
        Charge& charge = addSphereCharge(scene, {0, 0, 0.8}, 0.5, 20, 4000);
        charge.fuel = 10;
        charge.trails = 6;
        charge.sparks = 40;
        charge.clods = 60;
        bake(stageOf(scene), {folder / "cache"});
    }

    DebrisFrame lastDebris() const { return Cache(folder / "cache").loadFrame(kLast - 1)->contents().debris; }

    FrameJob lastFrameInto(const Path& out) const {
        return {folder / "cache", out, FrameRange{kLast, kLast}};
    }

    Path exportLastFrame(const std::string& name, const ExportSettings& settings = {}) const {
        exportShot(stageOf(scene), {lastFrameInto(folder / name), settings});
        return folder / name;
    }
};

} // namespace brisance
