#pragma once // Internal: see app/api.

#include "core/geometry/PieceShape.h"
#include "core/solids/cells/Assembly.h"
#include "core/solids/cells/Cluster.h"

namespace brisance::cells {

/// All the cells, at rest, with every bond whole.
Cluster wholeOf(const Assembly& assembly);

/// The groups that its links still join, in the order of their first cells.
std::vector<Cluster> groupsOf(const Cluster& cluster);

bool isAnchored(const Cluster& cluster);

/// Calls visit(bond, side) for each face of a member that a break has laid bare. The side is 1 if the bond's
/// normal points out of the member, and else -1.
template <class Visit>
void forEachBareFace(const Cluster& cluster, const Assembly& assembly, const Member& member,
                     const Visit& visit) {
    for (const int i : assembly.cells[member.cell].bonds) {
        const Bond& bond = assembly.bonds[i];
        const bool isFirst = bond.first == member.cell;
        if (!bond.face.triangles.empty() &&
            !std::ranges::binary_search(cluster.members, isFirst ? bond.second : bond.first, {},
                                        &Member::cell))
            visit(bond, isFirst ? 1 : -1);
    }
}

/// Its cells where they were made, whatever strain it is under. `own` is the object's material.
PieceShape shapeOf(const Cluster& cluster, const Assembly& assembly, Material own);

} // namespace brisance::cells
