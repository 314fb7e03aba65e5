#pragma once // Internal: see app/api.

#include "core/import/reader/MeshFileSystem.h"
#include "core/import/reader/VertexTable.h"

#include <set>
#include <utility>

namespace brisance {

/// One rewriting of a file for Assimp, and what must be added to Assimp's scene afterwards.
class Rewrite {
public:
    Rewrite(Path named, MeshFileSystem& fileSystem, bool doublePrecision);

    /// A node name that no earlier call has returned: the artist's own, if that will do.
    std::string uniqueNodeName(const std::string& authored);
    /// Warns that keys are joined by straight lines, which is all that Assimp knows.
    void warnOfIgnoredInterpolation();

    Path file; ///< What Assimp is to open.
    MeshFileSystem& disk;
    /// Whether vertices and translations are to go around Assimp, through `vertices` and `supplement`.
    bool inDoublePrecision;
    VertexTable vertices;
    SceneSupplement supplement;
    std::vector<std::string> warnings;
    /// Files that it looked for and did not find. It is read again when one of them appears.
    std::vector<Path> awaitedFiles;
    /// If it is set, it is given the scene that Assimp has read, and may change its nodes and materials.
    std::function<void(const aiScene&)> amendScene;

private:
    /// It starts with the names that Assimp gives to a root of its own making.
    std::set<std::string> _nodeNames{"ROOT", "RootNode"};
};

/// Seconds. Keys closer than this are taken as baked, and straight lines between them as good enough.
inline constexpr double kLongestBakedKeyGap = 0.1;

/// Of the view of a camera that states only its height.
inline constexpr double kUsualAspect = 16.0 / 9;

using LensToHalfWidth = std::function<double(double)>;
/// The zoom of a lens whose setting goes evenly from each value to the next. Empty if it never changes, or
/// is not always a lens.
std::vector<LensSample> zoomThrough(std::span<const double> times, std::span<const double> values,
                                    const LensToHalfWidth& halfWidthOf);

/// Removes the first line from the text, and returns it without its ending.
std::string_view takeLine(std::string_view& text);
/// The rest of a line that starts with that keyword and a blank, trimmed. Empty for any other line.
std::string_view argumentOf(std::string_view line, std::string_view keyword);
/// The stretches of the text between blanks.
std::vector<std::string_view> wordsOf(std::string_view text);
/// Nothing unless all of the word is a number.
std::optional<double> numberIn(std::string_view word);
/// The same, but it throws InputError.
double parseDouble(std::string_view word);

} // namespace brisance
