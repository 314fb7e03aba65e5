// A program of release 0.1, which links brisance_core and nothing else, and writes a volume of SCENE's CACHE.
#include "core/cache/Cache.h"
#include "core/export/VdbExport.h"
#include "core/scene/SceneFile.h"

#include <iostream>
#include <sstream>

int main(int count, char** arguments) try {
    using namespace brisance;
    if (count != 3)
        return 2;
    std::ostringstream out;
    writeVdb(out, *Cache(arguments[2]).loadFrame(2), loadScene(arguments[1]), {exportPreset("houdini")});
    return out.view().find("overpressure") == std::string::npos ? 1 : 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
