#include "core/solids/cells/method/CellMethod.h"

#include "core/scene/Parts.h"
#include "core/solids/cells/Assembling.h"
#include "core/solids/cells/ClusterShape.h"
#include "core/solids/cells/method/Blows.h"
#include "core/solids/cells/method/CellAnchors.h"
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
/// For each second of the shot.
constexpr double kCoreSecondsPerCellSecond = 0.01;

/// Sets the pressure that wakes the piece and the time that it takes to settle.
void estimateClusterResponse(Piece& piece, const Assembly& assembly, const Object& object) {
    const Cluster& cluster = *piece.cluster;
    const double across = piece.shape->shard.mesh.bounds().diagonal().norm();
    double moment = 0;
    for (const cells::Link& link : cluster.links) {
        const cells::Bond& bond = assembly.bonds[link.bond];
        moment +=
            std::min(bond.strength, 1.0) * bond.toughness * square(bond.width) / double(cluster.links.size());
    }
    piece.is.wakingPressure = std::max(kLeastWakingPressure, kClusterWakingShare * object.leastStrength() *
                                                                 moment / square(across));
    piece.is.settlingTime = kQuietSteps * assembly.step * (1 + across / assembly.size);
}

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

/// The gas's, and weight. A loose piece falls as a whole, which strains nothing.
std::vector<cells::Load> loadsOnCells(const Piece& piece, const Assembly& assembly, const BodyState& state,
                                      double gravity) {
    const Vec3 down = state.pose.rotation.conjugate() * Vec3(0, 0, piece.is.held ? -gravity : 0);
    std::vector<cells::Load> loads;
    loads.reserve(piece.cluster->members.size());
    for (const Member& member : piece.cluster->members)
        loads.push_back({member.gasForce + assembly.cells[member.cell].mass * down, member.gasTorque});
    return loads;
}

std::vector<CrackDust> dustOfBonds(const std::vector<cells::Link>& broken, const Piece& piece,
                                   const Assembly& assembly, const BodyState& state) {
    std::vector<CrackDust> dust;
    for (const cells::Link& link : broken) {
        const cells::Bond& bond = assembly.bonds[link.bond];
        const Material material = assembly.cells[bond.first].material;
        const Vec3 point = state.pose.worldFromBody() * (bond.point - piece.is.centre);
        const Vec3 velocity =
            state.velocityAt(point) + state.pose.rotation * piece.cluster->members[link.first].velocity;
        if (const double mass = bond.area * materialRow(material).fracture.dust; mass > 0)
            dust.push_back({point, Vec3::Zero(), velocity, mass, 0, shedsGrit(material) ? bond.area : 0});
    }
    return dust;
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

bool isClusterDueToDivide(const Piece& piece) {
    const Cluster& cluster = *piece.cluster;
    const double wait = std::clamp(kDivisionWait * cluster.age, kShortestDivisionWait, kLongestDivisionWait);
    return piece.is.outdated && !cluster.bearing && (cluster.struck || piece.is.sinceShaped >= wait);
}

/// Takes from a group of the parent's cells their motion as a whole, and returns it for their body.
BodyState takeDrift(Cluster& group, const Assembly& assembly, const Piece& parent, const BodyState& from) {
    const cells::Drift drift(group, assembly);
    BodyState state{{from.pose.worldFromBody() * (drift.centre - parent.is.centre), from.pose.rotation}};
    if (!cells::isAnchored(group)) {
        state.velocity = from.velocityAt(state.pose.position) + from.pose.rotation * drift.velocity;
        state.spin = from.spin + from.pose.rotation * drift.spin;
        drift.removeFrom(group, assembly);
    }
    return state;
}

} // namespace

MethodDefinition CellMethod::definition() {
    const auto coreSeconds = [](const Object& object, double duration, double /*shockDuration*/) {
        return kCoreSecondsPerCellSecond * object.cells * duration;
    };
    return {usesCells, makeMethod<CellMethod>, coreSeconds};
}

std::vector<Piece> CellMethod::start(const Body& body, const std::vector<Body>& all) {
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

Piece CellMethod::pieceOf(Cluster cluster, const Piece::State& parent) const {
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
    piece.cluster = std::move(cluster);
    estimateClusterResponse(piece, assembly, _stage.scene.objects[parent.object]);
    return piece;
}

std::vector<CrackDust> CellMethod::feelGas(Piece& piece, const Body& body, const BodyState& state,
                                           const GasSampler& gas, double dt) const {
    if (!piece.cluster)
        return {};
    Piece::State& is = piece.is;
    for (Member& member : piece.cluster->members)
        member.gasForce = member.gasTorque = Vec3::Zero();
    const double peak = body.meetsGas ? takeGasLoads(piece, _assemblies.at(is.object), state, gas) : 0;
    is.borne /= 1 + dt / kLoadMemory;
    if (peak > std::max(is.wakingPressure, kNewLoad * is.borne))
        piece.wake();
    is.borne = std::max(is.borne, peak);
    return {};
}

std::vector<CrackDust> CellMethod::stepSprings(Piece& piece, const BodyState& state,
                                               std::span<cells::Striker> strikers, double dt) const {
    const Assembly& assembly = _assemblies.at(piece.is.object);
    Cluster& cluster = *piece.cluster;
    Piece::State& is = piece.is;
    is.quiet += dt;
    is.sinceShaped += dt;
    cluster.age += is.cracked ? dt : 0;
    if (!is.awake)
        return {};

    const std::vector<cells::Load> loads = loadsOnCells(piece, assembly, state, _stage.scene.air.gravity);
    const std::vector<cells::Link> broken =
        cells::vibrate(cluster, assembly, loads, is.held ? kSwayDrag : 0, dt, strikers);
    // What moved the cells as one has moved their body too.
    if (!is.held)
        cells::Drift(cluster, assembly).removeFrom(cluster, assembly);
    std::vector<CrackDust> dust = dustOfBonds(broken, piece, assembly, state);
    if (!broken.empty()) {
        is.cracked = is.outdated = true;
        is.quiet = 0;
    }
    sleepIfSettled(piece);
    return dust;
}

BreakingMethod::DustByPiece CellMethod::feelContacts(const ContactStep& step, std::vector<Piece>& pieces,
                                                     const std::vector<Body>& bodies,
                                                     std::vector<BodyState>& states) const {
    Blows blows(step, pieces, _assemblies, states);
    DustByPiece dust(pieces.size());
    tbb::parallel_for(std::size_t(0), pieces.size(), [&](std::size_t i) {
        if (Piece& piece = pieces[i]; piece.cluster)
            dust[i] = stepSprings(piece, states[piece.is.body], blows.strikersOn(piece), step.dt);
    });
    blows.handBack(bodies, states);
    return dust;
}

double CellMethod::longestStep(const Piece& piece) const {
    const bool isMainCrash = piece.cluster && piece.cluster->crashing > 0 &&
                             double(piece.cluster->members.size()) >
                                 kMainShare * double(_assemblies.at(piece.is.object).cells.size());
    return isMainCrash ? kCrashStep : std::numeric_limits<double>::infinity();
}

Division CellMethod::divide(Piece& piece, const BodyState& state) const {
    if (!piece.cluster || !isClusterDueToDivide(piece))
        return {};
    Cluster& cluster = *piece.cluster;
    const Assembly& assembly = _assemblies.at(piece.is.object);
    piece.is.outdated = cluster.struck = false;
    std::vector<Cluster> groups = cells::groupsOf(cluster);
    const bool showsCracks = assembly.cells[cluster.members.front().cell].material == Material::Glass;
    if (groups.size() == 1 && cells::isAnchored(cluster) == piece.is.held && !showsCracks)
        return {};

    std::vector<std::optional<NewPiece>> made(groups.size());
    tbb::parallel_for(std::size_t(0), groups.size(), [&](std::size_t i) {
        const BodyState motion = takeDrift(groups[i], assembly, piece, state);
        Piece part = pieceOf(std::move(groups[i]), piece.is);
        Body body = bodyOf(part);
        made[i] = NewPiece{std::move(part), motion, std::move(body)};
    });
    std::swap(made.front(),
              *std::ranges::max_element(made, {}, [](const auto& one) { return one->body.mass; }));
    Division division;
    for (std::optional<NewPiece>& one : made)
        division.parts.push_back(std::move(*one));
    return division;
}

Body::Senses CellMethod::sensesOf(const Piece& piece) {
    return {.feelsBlows = piece.cluster.has_value(), .samplesGasItself = piece.cluster.has_value()};
}

std::shared_ptr<const Shard> CellMethod::shown(const Piece& piece) {
    const bool looksAsModelled =
        piece.cluster && piece.is.number == 0 && !piece.is.cracked && piece.shape->shard.materials.empty();
    return looksAsModelled ? nullptr : piece.shard();
}

} // namespace brisance
