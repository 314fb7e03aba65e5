#include "tests/bench/Measurements.h"

#include "core/scene/SceneFile.h"
#include "core/simulation/Bake.h"
#include "core/support/Text.h"
#include "tests/support/Retiming.h"
#include "tests/support/Scenes.h"

#include <iostream>

namespace brisance {

/// As for a speed of 0.25: each example is baked with four times its frames, and three in four are made
/// again.
void measureRetiming() {
    struct Case {
        const char* example;
        int factor;
        std::vector<DenseGas::Field> fields;
    };
    using enum DenseGas::Field;
    constexpr int gap = 4;
    for (const auto& [example, factor, fields] :
         {Case{"fuel", 1, {kSmoke, kHeat}}, Case{"fuel", 2, {kSmoke, kHeat}},
          Case{"shock", 1, {kSmoke, kHeat, kPressure}}, Case{"corner", 1, {kSmoke, kHeat, kPressure}}}) {
        Scene scene = loadScene(sourcePath("examples") / (std::string(example) + kSceneExtension));
        scene.domain.quality = factor > 1 ? Quality::Draft : Quality::Medium;
        scene.refine.factor = factor;
        scene.time.frames = gap * (scene.time.frames - 1) + 1;
        const Stage stage = stageOf(scene);
        const ScratchFolder folder;
        bake(stage, {folder / "cache", 0, {}, {}, {}});
        for (const DenseGas::Field field : fields) {
            const RetimeError error = retimeError(stage, folder / "cache", field, gap, gap);
            std::cout << example << ", refined " << factor << " times, "
                      << std::array{"smoke", "heat", "pressure"}[field] << ": "
                      << formatNumber(error.overDissolve, 2) << " of a dissolve's error, at "
                      << formatNumber(error.leastSharpness, 3) << " to "
                      << formatNumber(error.mostSharpness, 3) << " of the true sharpness\n";
        }
    }
}

} // namespace brisance
