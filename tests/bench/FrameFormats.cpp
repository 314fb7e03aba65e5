#include "tests/bench/Measurements.h"

#include "core/cache/Frame.h"
#include "core/scene/JsonText.h"
#include "core/support/Bytes.h"
#include "tests/support/Scenes.h"

#include <nlohmann/json.hpp>
#include <tbb/parallel_for.h>

#include <iostream>

namespace brisance {

/// Writes the barrier's last and fullest frame in each candidate format, and reads a section's worth back.
void measureFrameFormats() {
    const ScratchFolder folder;
    const Path file = folder / "frame";
    Simulation simulation(stageOf(loadScene(sourcePath("examples/barrier.brisance"))));
    simulation.advanceTo(simulation.stage().scene.time.duration);
    const GasGrid& gas = simulation.gas();
    const std::vector<int> bricks = gas.activeBricks();
    const auto firstZ = [&](std::size_t i) { return gas.layout().firstCell(bricks[i]).z(); };

    Json rows;
    const auto measure = [&](const std::string& name, const std::function<std::string(std::size_t)>& encode,
                             bool compressed) {
        const double write = bestSeconds(9, [&] {
            std::vector<std::string> blocks(bricks.size());
            tbb::parallel_for(std::size_t(0), bricks.size(), [&](std::size_t i) { blocks[i] = encode(i); });
            writeSealedFile(file, 0, {blocks.begin(), blocks.end()});
        });
        const double read = bestSeconds(9, [&] {
            const SealedFile sealed(file, 0);
            tbb::parallel_for(std::size_t(0), bricks.size(), [&](std::size_t i) {
                FrameBrick values;
                if (compressed && gas.layout().brickAt(bricks[i]).y() == gas.layout().bricks.y() / 2)
                    decodeBrick(sealed.block(i), gas.atmosphere(), firstZ(i), values);
            });
        });
        rows.push_back({{"format", name},
                        {"MB", double(std::filesystem::file_size(file)) / 1e6},
                        {"write_ms", 1e3 * write},
                        {"section_ms", 1e3 * read}});
    };
    const auto pack = [&](std::size_t i) {
        PackedBrick packed;
        packBrick(gas.brick(bricks[i]), nullptr, gas.atmosphere(), firstZ(i), packed);
        return packed;
    };
    measure(
        "floats", [&](std::size_t i) { return std::string(bytesOf(gas.brick(bricks[i]))); }, false);
    measure(
        "16 bits",
        [&](std::size_t i) {
            const PackedBrick packed = pack(i);
            return std::string(bytesOf(&packed));
        },
        false);
    for (const int level : {-20, -5, -1, 1, 3})
        measure(
            "16 bits, zstd " + std::to_string(level),
            [&](std::size_t i) { return compressBrick(pack(i), level); }, true);
    std::cout << formatJson(rows);
}

} // namespace brisance
