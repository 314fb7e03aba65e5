#include "core/solids/elements/method/Flexing.h"

#include "core/solids/elements/Cracks.h"
#include <tbb/parallel_for.h>

namespace brisance {

namespace {

// A piece's elements are stepped only while they could crack. It wakes when its load passes both its waking
// pressure and its recent peak, and sleeps once it has stopped cracking.

/// While it sleeps, its peak load decays toward the present one with this time constant, in seconds. So a
/// second blast wakes it again, and a steady load does not.
constexpr double kPeakLoadDecayTime = 0.03;
/// A load is a new peak if it is this many times the last: for a piece that is awake, and one that sleeps.
constexpr double kNewPeakAwake = 1.1;
constexpr double kNewPeakAsleep = 1.5;
/// A cantilever's root bears 3 (span / thickness)² times a steady pressure, and twice that of a sudden one.
/// So a piece is safe below ⅙ of toughness × (thickness / span)², and this leaves a margin for its flaws.
constexpr double kWakingShare = 0.1;
/// The settling time, in crossings of the span by a stress wave. A held piece bends, which is slower.
constexpr double kCrossingsToSettleHeld = 20;
constexpr double kCrossingsToSettleFree = 5;
/// After its settling time a piece is damped at this rate over that time...
constexpr double kSettledDamping = 8;
/// ...and it sleeps after this many settling times, with its vibration down to a tenth.
constexpr double kSettlingTimesToSleep = 1.6;
/// Stress is tested for cracks as often as a wave crosses this many elements, since little changes sooner...
constexpr double kCrossingsBetweenChecks = 1.5;
/// ...and at least once in this many steps, for a thin piece whose steps are short.
constexpr double kMostStepsBetweenChecks = 16;
/// An element's mean edge, in spacings.
constexpr double kMeanEdge = 1.2;

/// How far the furthest node is from a held one, by a breadth-first search along edges.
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
    return kMeanEdge * hops * solid.stuff.spacing;
}

double greatestLoad(const Body& body, const BodyState& state, const GasSampler& gas) {
    const Transform worldFromBody = state.pose.worldFromBody();
    double most = 0;
    for (const SurfaceSample& sample : body.samples)
        most = std::max(most, std::abs(gas.overpressure(worldFromBody * sample.position,
                                                        worldFromBody.linear() * sample.normal, state)));
    return most;
}

void applyLoads(Piece& piece, const Body& body, const BodyState& state, const GasSampler& gas) {
    Elastic& solid = *piece.elastic;
    const Transform worldFromSolid = state.pose.worldFromBody() * Eigen::Translation3d(-piece.is.centre);
    // Weight loads only a held piece that has cracked. The materials are far weaker than real ones, and an
    // intact object must stand as it was modelled.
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
        solid.applyInertiaRelief();
}

void addCrackDust(std::vector<CrackDust>& dust, const NewCracks& cracks, const Piece& piece,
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

void estimateResponse(Piece& piece) {
    const Elastic& solid = *piece.elastic;
    double area = 0;
    Eigen::AlignedBox3f bounds;
    solid.forEachOuterFace([&](const auto&, const Vec3f& face) { area += face.norm(); });
    for (const Node& node : solid.nodes)
        bounds.extend(node.rest);
    const double thickness = 2 * BulkMotion(solid.nodes).mass / solid.stuff.density / std::max(area, 1e-30);
    const double span = piece.is.held ? reachFromAnchors(solid) : bounds.diagonal().norm() / 2;
    piece.is.wakingPressure = kWakingShare * solid.stuff.material.toughness * solid.leastStrength() *
                              std::min(1.0, square(thickness / span));
    piece.is.settlingTime =
        (piece.is.held ? kCrossingsToSettleHeld : kCrossingsToSettleFree) * span / solid.stuff.waveSpeed();
}

std::vector<CrackDust> flex(Piece& piece, const Body& body, const BodyState& state, const GasSampler& gas,
                            double dt) {
    Piece::State& is = piece.is;
    const double load = greatestLoad(body, state, gas);
    if (load > std::max(is.wakingPressure, (is.awake ? kNewPeakAwake : kNewPeakAsleep) * is.borne)) {
        piece.wake();
        is.borne = load;
    }
    if (!is.awake) {
        is.borne += (load - is.borne) * (load < is.borne ? -std::expm1(-dt / kPeakLoadDecayTime) : 0);
        return {};
    }

    Elastic& solid = *piece.elastic;
    applyLoads(piece, body, state, gas);
    std::vector<CrackDust> dust;
    const double steps = std::ceil(dt / solid.stuff.longestStep);
    const double checkEvery =
        std::min(kCrossingsBetweenChecks * solid.stuff.spacing / solid.stuff.waveSpeed(),
                 kMostStepsBetweenChecks * solid.stuff.longestStep);
    for (std::int64_t step = 0; double(step) < steps && is.awake; ++step) {
        solid.step(float(dt / steps),
                   float(is.quiet > is.settlingTime ? kSettledDamping / is.settlingTime : 0));
        for (double* timer : {&is.quiet, &is.sinceCheck, &is.sinceShaped})
            *timer += dt / steps;
        is.awake = is.quiet < kSettlingTimesToSleep * is.settlingTime;
        if (is.sinceCheck < checkEvery)
            continue;
        is.sinceCheck = 0;
        if (const NewCracks cracks = crack(solid); cracks.area > 0) {
            is.cracked = is.outdated = is.awake = true;
            is.quiet = 0;
            addCrackDust(dust, cracks, piece, state);
        }
    }
    return dust;
}

} // namespace brisance
