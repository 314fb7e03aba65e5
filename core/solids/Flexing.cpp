#include "core/solids/Flexing.h"

#include "core/fracture/Cracks.h"
#include <tbb/parallel_for.h>

namespace brisance {

namespace {

/// A sleeper forgets what it has borne in about this many seconds, so that a second blast wakes it.
constexpr double kMemory = 0.03;

/// How far the furthest node is from a held one.
double reachFromAnchors(const Elastic& solid) {
    std::vector<bool> seen(solid.nodes.size());
    std::vector<int> front;
    for (int i = 0; i < int(solid.nodes.size()); ++i) {
        seen[i] = solid.nodes[i].held;
        if (seen[i])
            front.push_back(i);
    }
    int hops = 0;
    for (; !front.empty(); ++hops) {
        for (const int node : std::exchange(front, {})) {
            for (const int corner : solid.stars[node]) {
                for (const int next : solid.elements[corner / 4].nodes) {
                    if (!seen[next])
                        front.push_back(next);
                    seen[next] = true;
                }
            }
        }
    }
    return 1.2 * hops * solid.stuff.spacing;
}

double greatestLoad(const Body& body, const BodyState& state, const GasTouch& gas) {
    const Transform worldFromBody = state.pose.worldFromBody();
    double most = 0;
    for (const SurfaceSample& sample : body.samples)
        most = std::max(most, std::abs(gas.overpressure(worldFromBody * sample.position,
                                                        worldFromBody.linear() * sample.normal, state)));
    return most;
}

void applyLoads(Piece& piece, const Body& body, const BodyState& state, const GasTouch& gas) {
    Elastic& solid = *piece.elastic;
    const Transform worldFromSolid = state.pose.worldFromBody() * Eigen::Translation3d(-piece.is.centre);
    // An object stands as it was built, whatever it weighs. Once it is cracked, its weight can finish the
    // work.
    const double gravity = piece.is.held && piece.is.cracked ? gas.gas.atmosphere().air().gravity : 0;
    const Vec3f down = (worldFromSolid.linear().transpose() * Vec3(0, 0, -gravity)).cast<float>();
    std::vector<Vec3f> pushes(4 * solid.elements.size());
    tbb::parallel_for(std::size_t(0), solid.elements.size(), [&](std::size_t e) {
        const Element& element = solid.elements[e];
        std::fill_n(&pushes[4 * e], 4, Vec3f::Zero());
        for (int face = 0; face < 4 && body.meetsGas; ++face) {
            if (element.neighbours[face] != Tet::kOuter)
                continue;
            Vec3f middle = Vec3f::Zero();
            for (const int node : solid.faceNodes(element, face))
                middle += (solid.nodes[node].rest + solid.nodes[node].seenShift) / 3;
            const Vec3f area = solid.faceArea(element, face);
            const auto pressure =
                float(gas.overpressure(worldFromSolid * middle.cast<double>(),
                                       worldFromSolid.linear() * area.normalized().cast<double>(), state));
            for (const int corner : kTetFaces[face])
                pushes[4 * e + corner] -= pressure / 3 * area;
        }
    });
    tbb::parallel_for(std::size_t(0), solid.nodes.size(), [&](std::size_t i) {
        Node& node = solid.nodes[i];
        node.load = node.mass * down;
        for (const int corner : solid.stars[i])
            node.load += pushes[corner];
    });
    if (!piece.is.held)
        solid.relieveLoads();
}

void giveOffDust(std::vector<CrackDust>& dust, const NewCracks& cracks, const Piece& piece,
                 const BodyState& state) {
    const Elastic& solid = *piece.elastic;
    for (const int mouth : cracks.mouths) {
        const Node& node = solid.nodes[mouth];
        const Vec3 point =
            state.pose.worldFromBody() * ((node.rest + node.seenShift).cast<double>() - piece.is.centre);
        dust.push_back({point, state.pose.rotation * node.outward.cast<double>(),
                        state.velocityAt(point) + state.pose.rotation * node.velocity.cast<double>(),
                        solid.stuff.material.dust * cracks.area / double(cracks.mouths.size())});
    }
}

} // namespace

void gauge(Piece& piece) {
    const Elastic& solid = *piece.elastic;
    double area = 0;
    Eigen::AlignedBox3f bounds;
    solid.forEachOuterFace([&](const auto&, const Vec3f& face) { area += face.norm(); });
    for (const Node& node : solid.nodes)
        bounds.extend(node.rest);
    const double thickness = 2 * BulkMotion(solid.nodes).mass / solid.stuff.density / std::max(area, 1e-30);
    const double span = piece.is.held ? reachFromAnchors(solid) : bounds.diagonal().norm() / 2;
    // A cantilever's root bears 3 (span / thickness)² times a steady pressure, and twice that of a sudden
    // one.
    piece.is.wakingPressure = 0.1 * solid.stuff.material.toughness * std::min(1.0, square(thickness / span));
    piece.is.settlingTime = (piece.is.held ? 20 : 5) * span / solid.stuff.waveSpeed();
}

std::vector<CrackDust> flex(Piece& piece, const Body& body, const BodyState& state, const GasTouch& gas,
                            double dt) {
    Piece::Facts& is = piece.is;
    const double load = greatestLoad(body, state, gas);
    if (load > std::max(is.wakingPressure, (is.awake ? 1.1 : 1.5) * is.borne)) {
        is.awake = true;
        is.borne = load;
        is.quiet = 0;
    }
    if (!is.awake) {
        is.borne += (load - is.borne) * (load < is.borne ? -std::expm1(-dt / kMemory) : 0);
        return {};
    }

    Elastic& solid = *piece.elastic;
    applyLoads(piece, body, state, gas);
    std::vector<CrackDust> dust;
    const double steps = std::ceil(dt / solid.stuff.longestStep);
    // Stress is looked at as often as a wave crosses an element, since less happens in between.
    const double checkEvery =
        std::min(1.5 * solid.stuff.spacing / solid.stuff.waveSpeed(), 16 * solid.stuff.longestStep);
    for (std::int64_t step = 0; double(step) < steps && is.awake; ++step) {
        solid.step(float(dt / steps), float(is.quiet > is.settlingTime ? 8 / is.settlingTime : 0));
        for (double* timer : {&is.quiet, &is.sinceCheck, &is.sinceShaped})
            *timer += dt / steps;
        is.awake = is.quiet < 1.6 * is.settlingTime;
        if (is.sinceCheck < checkEvery)
            continue;
        is.sinceCheck = 0;
        if (const NewCracks cracks = crack(solid); cracks.area > 0) {
            is.cracked = is.outdated = is.awake = true;
            is.quiet = 0;
            giveOffDust(dust, cracks, piece, state);
        }
    }
    return dust;
}

} // namespace brisance
