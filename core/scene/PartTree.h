#pragma once // Internal: see app/api.

#include "core/scene/Shape.h"

#include <string>
#include <vector>

namespace brisance {

/// The parts of a model's file, and the groups that hold them. Parts.h has what objects do with it.
struct PartTree {
    static constexpr int kNone = -1;

    struct Node {
        std::string name; ///< No two are the same.
        int parent = kNone;
        bool isListed = true; ///< False for a name that only the scenes of earlier releases use.
    };

    /// A line of the tree as the artist sees it listed.
    struct Row {
        std::string name;
        int depth = 0;
        bool operator==(const Row&) const = default;
    };

    std::vector<Node> nodes; ///< The parts, as meshes' sections number them, and then the groups.
    std::size_t partCount = 0;
};

/// For each of the file's parts, whether the shape has it. Throws InputError.
std::vector<bool> partsWanted(const Shape& shape, const PartTree& tree);

} // namespace brisance
