#pragma once

#include "tests/Testing.h"

#include "core/cache/RefinedCache.h"
#include "core/simulation/Bake.h"
#include "tests/Running.h"

#include <sys/stat.h>

namespace brisance {

/// A lobed fireball that throws debris and a crate and goes on into slow flow, and a late charge.
inline Scene sceneWithLateCharge() {
    return parseScene(R"({
      "format": 1,
      "domain": {"min": [-4, -4, 0], "max": [4, 4, 8], "voxel": 0.4},
      "time": {"duration": 0.8, "frames": 41},
      "fire": {"tracers": 500, "edge_fade": 1},
      "dust": {"rate": 1, "puffs": 0.1},
      "turbulence": {"irregularity": 1, "swirl": 1, "disturbance": 1},
      "burning": {"rate": 16, "cooling": 1.5},
      "charges": [
        {"name": "first", "position": [0, 0, 1], "pressure": "20 atm", "fuel": 3, "lobes": 6, "trails": 3, "sparks": 20},
        {"name": "late", "position": [2, 2, 1], "pressure": "10 atm", "delay": 0.765, "seed": 1}
      ],
      "objects": [{"name": "crate", "shape": {"type": "box", "size": [0.8, 0.8, 0.8]}, "position": [-2, 0, 0.9],
                   "motion": "rigid", "material": "wood"}],
      "probes": [{"name": "near", "position": [1, 0, 1]}, {"name": "far", "position": [3, -3, 6]}]
    })");
}

/// The bytes of each frame that is there, by its time.
inline std::map<double, std::string> framesByTime(const Path& folder) {
    const Cache cache(folder);
    std::map<double, std::string> frames;
    for (int index = 0; index < cache.frameCount(); ++index) {
        const FrameLabel label = cache.manifest()->labelOf(index);
        const SealedFile file(cache.frameFile(index), label.seal);
        std::string& bytes = frames[cache.manifest()->timing.sampleTime(index)];
        for (const std::string_view block : file.blocks())
            bytes += block;
        // It begins with its own index.
        bytes.erase(0, sizeof(int));
    }
    return frames;
}

/// A file that is written again gets another.
inline ino_t inodeOf(const Path& file) {
    struct stat status {};
    return ::stat(file.c_str(), &status) == 0 ? status.st_ino : 0;
}

} // namespace brisance
