#include "core/import/NamedFiles.h"

#include "core/support/Text.h"

#include <algorithm>

namespace brisance {

std::vector<Path> placesFor(std::string named, const Path& folder) {
    std::ranges::replace(named, '\\', '/');
    std::string unescaped = named;
    for (auto at = unescaped.find("%20"); at != std::string::npos; at = unescaped.find("%20"))
        unescaped.replace(at, 3, " ");
    std::vector<Path> places;
    for (const std::string& spelling : {named, unescaped}) {
        if (Path(spelling).is_relative())
            places.push_back(folder / spelling);
        for (auto at = spelling.find('/'); at < spelling.rfind('/'); at = spelling.find('/', at + 1))
            for (const char* above : {".", "..", "../.."})
                places.push_back(folder / above / Path(spelling.substr(at + 1)).relative_path());
        places.push_back(folder / spelling);
        for (const char* usual : {".", "textures", "Textures", "../textures", ".."})
            places.push_back(folder / usual / Path(spelling).filename());
    }
    // Windows does not mind the case of a name.
    const Path wanted = folder / unescaped;
    std::error_code missing;
    for (const auto& entry : std::filesystem::directory_iterator(wanted.parent_path(), missing))
        if (equalsIgnoringCase(entry.path().filename().string(), wanted.filename().string()))
            places.push_back(entry.path());
    for (Path& place : places)
        place = place.lexically_normal();
    return places;
}

std::optional<Path> firstThatExists(const std::vector<Path>& places) {
    std::error_code missing;
    for (const Path& place : places)
        if (std::filesystem::is_regular_file(place, missing))
            return place;
    return {};
}

std::string sentenceAbout(const std::string& kind, const std::set<std::string>& names) {
    return kind + " " + inQuotes(asUtf8(*names.begin())) +
           (names.size() > 1 ? " and " + std::to_string(names.size() - 1) + " more are" : " is");
}

} // namespace brisance
