#pragma once

#include "core/meshreader/MeshFileSystem.h"
#include "core/meshreader/VertexTable.h"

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

private:
    /// It starts with the names that Assimp gives to a root of its own making.
    std::set<std::string> _nodeNames{"ROOT", "RootNode"};
};

/// Seconds. Keys closer than this are taken as baked, and straight lines between them as good enough.
inline constexpr double kLongestBakedKeyGap = 0.1;

/// The stretches of the text between blanks.
std::vector<std::string_view> wordsOf(std::string_view text);
/// Throws InputError unless all of the word is a number.
double parseDouble(std::string_view word);

} // namespace brisance
