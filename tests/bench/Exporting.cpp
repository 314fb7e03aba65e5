#include "tests/bench/Measurements.h"

#include "core/scene/JsonText.h"

#include "tests/support/VdbReader.h"

#include <nlohmann/json.hpp>
#include <tbb/parallel_for.h>

#include <iostream>

namespace brisance {

/// How long OpenVDB alone takes to write the grids of the files in ./volumes, once it holds them all.
void measureOpenVdb() {
    std::vector<Path> files;
    for (const auto& entry : std::filesystem::directory_iterator("volumes"))
        if (entry.path().extension() == ".vdb")
            files.push_back(entry.path());
    const auto rewrite = vdbRewriter(files);
    const auto write = [&](std::size_t i) { rewrite(i, "again" / files[i].filename()); };
    const auto secondsFor = [](const auto& work) {
        std::filesystem::remove_all("again");
        createFolder("again");
        return bestSeconds(1, work);
    };
    const double inTurn = secondsFor([&] {
        for (std::size_t i = 0; i < files.size(); ++i)
            write(i);
    });
    const double sideBySide = secondsFor([&] { tbb::parallel_for(std::size_t(0), files.size(), write); });
    std::cout << formatJson({{"in_turn_s", inTurn}, {"side_by_side_s", sideBySide}});
}

} // namespace brisance
