#include "core/import/MeshReaderPath.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <unistd.h>

namespace brisance {

Path meshReaderPath() {
    const Path built = BRISANCE_BUILT_MESH_READER;
    const Path name = built.filename();
    const Path installed = "libexec/brisance" / name;
    std::error_code unknown;
    const Path folder = std::filesystem::read_symlink("/proc/self/exe", unknown).parent_path();
    std::vector<Path> places{built, "/usr/local" / installed, "/usr" / installed};
    if (!unknown)
        places.insert(places.begin(), {folder / name, folder.parent_path() / installed});
    for (const Path& place : places)
        if (::access(place.c_str(), X_OK) == 0)
            return place;
    throw Error("Meshes cannot be read, since the program " + inQuotes(name.string()) +
                " is missing. Install Brisance again, or copy that program into " +
                inQuotes(folder.string()) + ".");
}

} // namespace brisance
