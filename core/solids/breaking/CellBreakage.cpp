#include "core/solids/breaking/CellBreakage.h"

#include "core/scene/Parts.h"
#include "core/solids/breaking/Anchoring.h"
#include "core/solids/breaking/Blows.h"
#include "core/solids/cells/Assembling.h"
#include "core/solids/cells/ClusterShape.h"
#include "core/stage/MaterialTable.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

using cells::Assembly;
using cells::Cluster;
using cells::Member;

/// A piece wakes at this share of the pressure that would snap a beam of its size, and at no less than that,
/// in Pa.
constexpr double kClusterWakingShare = 0.15;
constexpr double kLeastWakingPressure = 500;
/// A load is new if it is this many times the recent peak, which fades in that time, s.
constexpr double kNewLoad = 1.3;
constexpr double kLoadMemory = 0.2;
/// A loose piece sleeps once it has been quiet for this many steps for each cell across it.
constexpr double kQuietSteps = 20;
/// A held one may be toppling, so it also waits until it is this still, in m/s, but for no longer than that,
/// in s.
constexpr double kStillCellSpeed = 0.02;
constexpr double kLongestQuiet = 0.7;
/// Of a held piece's swaying, 1/s.
constexpr double kSwayDrag = 4;
/// Dividing is costly, so a piece waits for this share of the time since the first crack, within those
/// bounds, s.
constexpr double kDivisionWait = 0.15;
constexpr double kShortestDivisionWait = 8e-4;
constexpr double kLongestDivisionWait = 0.015;
/// Contact takes steps of this length, in s, while a piece with over that share of its object's cells
/// crashes. Rubble's crashes do not count, or they would slow the whole of a collapse.
constexpr double kCrashStep = 5e-4;
constexpr double kMainShare = 0.1;

/// Sets the members' loads from the gas, and returns its greatest overpressure, Pa.
double takeGasLoads(Piece& piece, const Assembly& assembly, const BodyState& state, const GasSampler& gas) {
    Cluster& cluster = *piece.cluster;
    std::vector<double> peaks(cluster.members.size());
    const Eigen::Matrix3d turn = state.pose.rotation.toRotationMatrix();
    constexpr std::size_t cellsPerTask = 64;
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, peaks.size(), cellsPerTask), [&](const auto& range) {
        for (std::size_t i = range.begin(); i < range.end(); ++i) {
            Member& member = cluster.members[i];
            const cells::Cell& cell = assembly.cells[member.cell];
            const auto press = [&](const Vec3& point, const Vec3& normal, double area) {
                const double pressure = gas.overpressure(
                    state.pose.position + turn * (point - piece.is.centre), turn * normal, state);
                member.gasForce -= pressure * area * normal;
                member.gasTorque -= pressure * area * (point - cell.centre).cross(normal);
                peaks[i] = std::max(peaks[i], std::abs(pressure));
            };
            for (const SurfaceSample& sample : cell.wetted)
                press(sample.position, sample.normal, sample.area);
            if (piece.is.number > 0)
                cells::forEachBareFace(cluster, assembly, member, [&](const cells::Bond& bond, int side) {
                    press(bond.point, side * bond.normal, bond.area);
                });
        }
    });
    return std::ranges::max(peaks);
}

void sleepIfSettled(Piece& piece) {
    const auto isStill = [](const Member& member) { return member.velocity.norm() < kStillCellSpeed; };
    std::vector<Member>& members = piece.cluster->members;
    if (piece.is.outdated || piece.is.quiet < piece.is.settlingTime ||
        (piece.is.held && piece.is.quiet < kLongestQuiet && !std::ranges::all_of(members, isStill)))
        return;
    piece.is.awake = false;
    for (Member& member : members)
        member.velocity = member.spin = Vec3::Zero();
}

} // namespace

std::vector<Piece> CellBreakage::start(const Body& body, const std::vector<Body>& all) {
    Assembly& assembly = _assemblies[body.index] = cells::assemble(_stage, body.index);
    if (body.object().motion == Motion::Breakable)
        anchor(assembly, body, all, _stage);
    cells::tune(assembly);
    std::vector<Cluster> groups = cells::groupsOf(cells::wholeOf(assembly));
    const Vec3 gravity =
        rotationFromEuler(body.object().rotation).conjugate() * Vec3(0, 0, -_stage.scene.air.gravity);
    std::vector<Piece> pieces(groups.size());
    tbb::parallel_for(std::size_t(0), groups.size(), [&](std::size_t i) {
        if (cells::isAnchored(groups[i]))
            cells::standUp(assembly, groups[i], gravity);
        pieces[i] = pieceOf(std::move(groups[i]), {.object = body.index});
    });
    return pieces;
}

Piece CellBreakage::pieceOf(Cluster cluster, const Piece::State& parent) const {
    const Assembly& assembly = _assemblies.at(parent.object);
    Piece piece{parent,
                std::make_shared<const PieceShape>(
                    cells::shapeOf(cluster, assembly, _stage.scene.objects[parent.object].material)),
                {}};
    Piece::State& is = piece.is;
    is.centre = piece.shape->restCentre;
    is.held = cells::isAnchored(cluster);
    is.outdated = false;
    is.sinceShaped = 0;
    if (cluster.links.empty()) {
        is.awake = false;
        return piece;
    }
    const double across = piece.shape->shard.mesh.bounds().diagonal().norm();
    double moment = 0;
    for (const cells::Link& link : cluster.links) {
        const cells::Bond& bond = assembly.bonds[link.bond];
        moment +=
            std::min(bond.strength, 1.0) * bond.toughness * square(bond.width) / double(cluster.links.size());
    }
    is.wakingPressure = std::max(kLeastWakingPressure, kClusterWakingShare * moment / square(across));
    is.settlingTime = kQuietSteps * assembly.step * (1 + across / assembly.size);
    piece.cluster = std::move(cluster);
    return piece;
}

void CellBreakage::feelGas(Piece& piece, const Body& body, const BodyState& state, const GasSampler& gas,
                           double dt) const {
    Piece::State& is = piece.is;
    for (Member& member : piece.cluster->members)
        member.gasForce = member.gasTorque = Vec3::Zero();
    const double peak = body.meetsGas ? takeGasLoads(piece, _assemblies.at(is.object), state, gas) : 0;
    is.borne /= 1 + dt / kLoadMemory;
    if (peak > std::max(is.wakingPressure, kNewLoad * is.borne))
        piece.wake();
    is.borne = std::max(is.borne, peak);
}

std::vector<CrackDust> CellBreakage::stepSprings(Piece& piece, const BodyState& state,
                                                 std::span<cells::Striker> strikers, double dt) const {
    const Assembly& assembly = _assemblies.at(piece.is.object);
    Cluster& cluster = *piece.cluster;
    Piece::State& is = piece.is;
    is.quiet += dt;
    is.sinceShaped += dt;
    cluster.age += is.cracked ? dt : 0;
    if (!is.awake)
        return {};

    // A loose piece falls as a whole, which strains nothing.
    const Vec3 gravity =
        state.pose.rotation.conjugate() * Vec3(0, 0, is.held ? -_stage.scene.air.gravity : 0);
    std::vector<cells::Load> loads;
    loads.reserve(cluster.members.size());
    for (const Member& member : cluster.members)
        loads.push_back({member.gasForce + assembly.cells[member.cell].mass * gravity, member.gasTorque});
    const std::vector<cells::Link> broken =
        cells::vibrate(cluster, assembly, loads, is.held ? kSwayDrag : 0, dt, strikers);
    // What moved the cells as one has moved their body too.
    if (!is.held)
        cells::Drift(cluster, assembly).removeFrom(cluster, assembly);
    std::vector<CrackDust> dust;
    for (const cells::Link& link : broken) {
        const cells::Bond& bond = assembly.bonds[link.bond];
        const Vec3 point = state.pose.worldFromBody() * (bond.point - is.centre);
        if (const double mass = bond.area * materialRow(assembly.cells[bond.first].material).fracture.dust;
            mass > 0)
            dust.push_back(
                {point, Vec3::Zero(),
                 state.velocityAt(point) + state.pose.rotation * cluster.members[link.first].velocity, mass,
                 0, shedsGrit(assembly.cells[bond.first].material) ? bond.area : 0});
        is.cracked = is.outdated = true;
        is.quiet = 0;
    }
    sleepIfSettled(piece);
    return dust;
}

std::vector<CrackDust> CellBreakage::strike(const ContactStep& step, std::vector<Piece>& pieces,
                                            const std::vector<Body>& bodies,
                                            std::vector<BodyState>& states) const {
    if (_assemblies.empty())
        return {};
    Blows blows(step, pieces, _assemblies, states);
    std::vector<std::vector<CrackDust>> made(pieces.size());
    tbb::parallel_for(std::size_t(0), pieces.size(), [&](std::size_t i) {
        if (Piece& piece = pieces[i]; piece.cluster)
            made[i] = stepSprings(piece, states[piece.is.body], blows.strikersOn(piece), step.dt);
    });
    blows.handBack(bodies, states);
    return gatheredDust(made, pieces, _stage.scene);
}

double CellBreakage::longestStep(const std::vector<Piece>& pieces) const {
    const auto isMainCrash = [&](const Piece& piece) {
        return piece.cluster && piece.cluster->crashing > 0 &&
               double(piece.cluster->members.size()) >
                   kMainShare * double(_assemblies.at(piece.is.object).cells.size());
    };
    return std::ranges::any_of(pieces, isMainCrash) ? kCrashStep : std::numeric_limits<double>::infinity();
}

std::vector<CellBreakage::Offspring> CellBreakage::divide(Piece& piece, const BodyState& state) const {
    Cluster& cluster = *piece.cluster;
    const Assembly& assembly = _assemblies.at(piece.is.object);
    if (!piece.is.outdated || cluster.bearing ||
        (!cluster.struck && piece.is.sinceShaped < std::clamp(kDivisionWait * cluster.age,
                                                              kShortestDivisionWait, kLongestDivisionWait)))
        return {};
    piece.is.outdated = cluster.struck = false;
    std::vector<Cluster> groups = cells::groupsOf(cluster);
    const bool showsCracks = assembly.cells[cluster.members.front().cell].material == Material::Glass;
    if (groups.size() == 1 && cells::isAnchored(cluster) == piece.is.held && !showsCracks)
        return {};

    std::vector<Offspring> made(groups.size());
    tbb::parallel_for(std::size_t(0), groups.size(), [&](std::size_t i) {
        const cells::Drift drift(groups[i], assembly);
        BodyState& moving = made[i].state;
        moving.pose = {state.pose.worldFromBody() * (drift.centre - piece.is.centre), state.pose.rotation};
        if (!cells::isAnchored(groups[i])) {
            moving.velocity = state.velocityAt(moving.pose.position) + state.pose.rotation * drift.velocity;
            moving.spin = state.spin + state.pose.rotation * drift.spin;
            drift.removeFrom(groups[i], assembly);
        }
        made[i].piece = pieceOf(std::move(groups[i]), piece.is);
    });
    std::swap(made.front(), *std::ranges::max_element(
                                made, {}, [](const Offspring& one) { return one.piece.shape->mass; }));
    return made;
}

} // namespace brisance
