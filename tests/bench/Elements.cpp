#include "tests/bench/Measurements.h"

#include "core/scene/JsonText.h"
#include "core/solids/elements/Cracks.h"
#include "core/support/Stopwatch.h"
#include "tests/support/FractureCases.h"

#include <nlohmann/json.hpp>

#include <iostream>
#include <malloc.h>

namespace brisance {

void measureElements() {
    const auto heapBytes = [] { return double(mallinfo2().uordblks + mallinfo2().hblkhd); };
    elasticBox({1, 1, 1}, 500, Material::Brick); // Starts the threads and Embree.
    Json rows;
    for (const int count : {5000, 20000, 80000, 320000}) {
        const double before = heapBytes();
        Stopwatch watch;
        Elastic wall = elasticBox({0.3, 5, 2.6}, count, Material::Brick);
        const double meshing = watch.seconds();
        const double bytes = heapBytes() - before;
        for (Node& node : wall.nodes)
            node.velocity = 40 * node.rest;
        constexpr int steps = 200;
        watch.restart();
        for (int step = 1; step <= steps; ++step) {
            wall.step(2e-6F);
            if (step % 8 == 0)
                crack(wall);
        }
        const auto elements = double(wall.elements.size());
        rows.push_back({{"elements", wall.elements.size()},
                        {"mesh_us", 1e6 * meshing / elements},
                        {"step_ns", 1e9 * watch.seconds() / steps / elements},
                        {"bytes", bytes / elements}});
    }
    std::cout << formatJson(rows);
}

} // namespace brisance
