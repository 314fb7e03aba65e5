#pragma once // Internal: see app/api.

#include "core/solids/bodies/Piece.h"
#include "core/support/Fields.h"

// All that a piece consists of, for checkpoints and the state's hash.
namespace brisance {

BRISANCE_FIELDS(TriangleMesh, vertices, triangles)
BRISANCE_FIELDS(Shard, mesh, outerCount, sources, materials)
BRISANCE_FIELDS(PieceShape, shard, mass, inertia, restCentre, hulls, skin, isDebris, sheetCount)

BRISANCE_FIELDS(Brittleness, stiffness, toughness, running, turning, roughness, forking, dust, poisson)
BRISANCE_FIELDS(MaterialConstants, material, lambda, mu, density, spacing, longestStep, elementMass, seed)
BRISANCE_FIELDS(Node, rest, shift, seenShift, velocity, load, mass, toughness, outward, crackNormal, crack,
                role, held, strength)

/// A struct with fields in its base cannot be bound, so its size stands guard instead.
template <SameButForConst<Element> Self>
auto fieldsOf(Self& element) {
    static_assert(sizeof(Element) == 120, "List the new field of Element here");
    return std::tie(element.nodes, element.neighbours, element.gradients, element.strain, element.mass,
                    element.stiffVolume, element.isSliver, element.side);
}

BRISANCE_FIELDS(Elastic, stuff, cracksStarted, nodes, elements, stars)

BRISANCE_FIELDS(Piece::State, body, object, number, centre, held, awake, cracked, outdated, wakingPressure,
                settlingTime, borne, quiet, sinceCheck, sinceShaped)
BRISANCE_FIELDS(Piece, is, shape, elastic, cluster)

namespace cells {
BRISANCE_FIELDS(Member, cell, shift, turn, velocity, spin, push, pushSpeed, gasForce, gasTorque)
BRISANCE_FIELDS(Link, bond, first, second, damage)
BRISANCE_FIELDS(Cluster, members, links, peakPush, age, struck, crashing, bearing)
} // namespace cells

} // namespace brisance
