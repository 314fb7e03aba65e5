#include "core/solids/CellBreakage.h"

#include "core/cells/Assembling.h"
#include "core/cells/ClusterShape.h"
#include "core/cells/Springs.h"
#include "core/materials/MaterialTable.h"
#include "core/scene/Parts.h"
#include "core/solids/Anchoring.h"

#include <set>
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

/// Contact at over this speed is a blow, m/s.
constexpr double kBlowSpeed = 1;
/// A cell resists a blow with up to this many times the force that would pull it off.
constexpr double kBlowResistance = 3;
/// Pushes below this share of what a typical cell bears are ignored.
constexpr double kLeastPush = 0.01;

struct GasLoads {
    std::vector<cells::Load> loads;
    double peak = 0; ///< Pa
};

GasLoads gasLoadsOn(const Piece& piece, const Assembly& assembly, const BodyState& state,
                    const GasSampler& gas) {
    const Cluster& cluster = *piece.cluster;
    std::vector<cells::Load> loads(cluster.members.size());
    std::vector<double> peaks(loads.size());
    const Eigen::Matrix3d turn = state.pose.rotation.toRotationMatrix();
    constexpr std::size_t cellsPerTask = 64;
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, loads.size(), cellsPerTask), [&](const auto& range) {
        for (std::size_t i = range.begin(); i < range.end(); ++i) {
            const cells::Cell& cell = assembly.cells[cluster.members[i].cell];
            const auto press = [&](const Vec3& point, const Vec3& normal, double area) {
                const double pressure = gas.overpressure(
                    state.pose.position + turn * (point - piece.is.centre), turn * normal, state);
                loads[i].force -= pressure * area * normal;
                loads[i].torque -= pressure * area * (point - cell.centre).cross(normal);
                peaks[i] = std::max(peaks[i], std::abs(pressure));
            };
            for (const SurfaceSample& sample : cell.wetted)
                press(sample.position, sample.normal, sample.area);
            if (piece.is.number > 0)
                cells::forEachBareFace(cluster, assembly, cluster.members[i],
                                       [&](const cells::Bond& bond, int side) {
                                           press(bond.point, side * bond.normal, bond.area);
                                       });
        }
    });
    return {std::move(loads), std::ranges::max(peaks)};
}

void wake(Piece& piece) {
    piece.is.awake = true;
    piece.is.quiet = 0;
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

/// About the force that one of its bonds bears, N.
double typicalHold(const Cluster& cluster, const Assembly& assembly) {
    if (cluster.links.empty())
        return 0;
    const cells::Bond& bond = assembly.bonds[cluster.links[cluster.links.size() / 2].bond];
    return std::min(bond.strength, 1.0) * bond.toughness * bond.area;
}

/// The cell of a piece that an impulse met.
struct StruckCell {
    StruckCell(Piece& whose, const Assembly& assembly, const BodyState& state, const Vec3& point,
               const Vec3& way)
        : piece(&whose), direction(state.pose.rotation.conjugate() * way) {
        const Vec3 local = state.pose.toBody(point) + whose.is.centre;
        member = &*std::ranges::min_element(whose.cluster->members, {}, [&](const Member& other) {
            return (assembly.cells[other.cell].centre - local).squaredNorm();
        });
        mass = assembly.cells[member->cell].mass;
        for (const int i : assembly.cells[member->cell].bonds)
            if (const cells::Bond& bond = assembly.bonds[i];
                std::ranges::binary_search(whose.cluster->links, i, {}, &cells::Link::bond))
                hold += bond.strength * bond.toughness * bond.area;
    }

    /// The impulse that brings it up to the speed of what struck it.
    double inertiaAgainst(double approach) const {
        return mass * std::max(0.0, approach - member->velocity.dot(direction));
    }

    Piece* piece;
    Member* member = nullptr;
    Vec3 direction; ///< In the piece's space.
    double mass = 0;
    double hold = 0; ///< The force that would pull it off, N.
};

/// The impulses on a body in one step, N s.
struct ImpulseSum {
    double given = 0;
    double excess = 0;    ///< More than the cells could bear.
    bool gaveWay = false; ///< Those cells were its own.
};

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

std::vector<CrackDust> CellBreakage::flex(Piece& piece, const Body& body, const BodyState& state,
                                          const GasSampler& gas, double dt) const {
    const Assembly& assembly = _assemblies.at(piece.is.object);
    Cluster& cluster = *piece.cluster;
    Piece::State& is = piece.is;
    is.quiet += dt;
    is.sinceShaped += dt;
    is.borne /= 1 + dt / kLoadMemory;
    cluster.peakPush /= 1 + dt / kLoadMemory;
    cluster.age += is.cracked ? dt : 0;

    GasLoads felt = body.meetsGas ? gasLoadsOn(piece, assembly, state, gas)
                                  : GasLoads{std::vector<cells::Load>(cluster.members.size())};
    if (felt.peak > std::max(is.wakingPressure, kNewLoad * is.borne))
        wake(piece);
    is.borne = std::max(is.borne, felt.peak);
    std::vector<cells::Link> broken;
    if (is.awake) {
        // A loose piece falls as a whole, which strains nothing.
        const Vec3 gravity =
            state.pose.rotation.conjugate() * Vec3(0, 0, is.held ? -_stage.scene.air.gravity : 0);
        for (std::size_t i = 0; i < felt.loads.size(); ++i)
            felt.loads[i].force += assembly.cells[cluster.members[i].cell].mass * gravity;
        broken = cells::vibrate(cluster, assembly, felt.loads, is.held ? kSwayDrag : 0, dt);
    }
    for (Member& member : cluster.members)
        std::tie(member.push, member.pushSpeed) = std::pair(Vec3::Zero(), 0);
    if (!is.awake)
        return {};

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

void CellBreakage::strike(const ContactStep& step, std::vector<Piece>& pieces,
                          const std::vector<Body>& bodies, std::vector<BodyState>& states) const {
    const double dt = step.dt;
    std::set<std::array<int, 2>> colliding;
    for (const Impulse& impulse : step.impulses)
        if (impulse.approach > kBlowSpeed)
            colliding.insert(impulse.bodies);
    std::vector<ImpulseSum> sums(bodies.size());
    std::vector<Piece*> pieceOfBody(bodies.size());
    for (Piece& piece : pieces)
        if (piece.cluster)
            pieceOfBody[piece.is.body] = &piece;
    for (const Impulse& impulse : step.impulses) {
        const auto wayFor = [&](int side) -> Vec3 { return (side == 0 ? 1 : -1) * impulse.normal; };
        const auto isBody = [&](int side) { return impulse.bodies[side] < int(bodies.size()); };
        const bool isBlow = colliding.contains(impulse.bodies);
        std::vector<StruckCell> struck;
        double passed = impulse.size;
        for (const int side : {0, 1}) {
            Piece* piece = isBody(side) ? pieceOfBody[impulse.bodies[side]] : nullptr;
            if (piece == nullptr)
                continue;
            const Assembly& assembly = _assemblies.at(piece->is.object);
            if (impulse.size / dt < kLeastPush * typicalHold(*piece->cluster, assembly))
                continue;
            const StruckCell& cell = struck.emplace_back(*piece, assembly, states[impulse.bodies[side]],
                                                         impulse.point, wayFor(side));
            if (isBlow)
                passed = std::min(passed,
                                  cell.inertiaAgainst(impulse.approach) + kBlowResistance * cell.hold * dt);
        }
        for (const StruckCell& cell : struck) {
            const double kick = isBlow ? std::min(passed, cell.inertiaAgainst(impulse.approach)) : 0;
            Cluster& cluster = *cell.piece->cluster;
            if (passed < impulse.size || passed / dt > kNewLoad * cluster.peakPush)
                wake(*cell.piece);
            cluster.peakPush = std::max(cluster.peakPush, passed / dt);
            cluster.struck = cluster.struck || passed < impulse.size;
            cell.member->velocity += (cell.piece->is.awake ? kick / cell.mass : 0) * cell.direction;
            cell.member->push += (passed - kick) / step.gasStep * cell.direction;
            cell.member->pushSpeed = std::max({cell.member->pushSpeed, impulse.approach, kBlowSpeed / 2});
            sums[cell.piece->is.body].gaveWay |= passed < impulse.size;
        }
        for (const int side : {0, 1}) {
            if (isBody(side)) {
                sums[impulse.bodies[side]].given += impulse.size;
                sums[impulse.bodies[side]].excess += impulse.size - passed;
            }
        }
    }
    // A share of the whole change is undone, since impulses that wedge a body cancel, and one taken back
    // alone would launch it.
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        if (const double share = sums[i].excess / sums[i].given; sums[i].excess > 0 && bodies[i].isRigid()) {
            states[i].velocity += share * (step.before[i].velocity - states[i].velocity);
            states[i].spin += share * (step.before[i].spin - states[i].spin);
            // What struck the blow does not wait for the cells to come away.
            const Vec3 unhindered = step.before[i].pose.position + dt * step.before[i].velocity;
            if (!sums[i].gaveWay)
                states[i].pose.position += square(share) * (unhindered - states[i].pose.position);
        }
    }
}

std::vector<CellBreakage::Offspring> CellBreakage::divide(Piece& piece, const BodyState& state) const {
    Cluster& cluster = *piece.cluster;
    const Assembly& assembly = _assemblies.at(piece.is.object);
    if (!piece.is.outdated ||
        (!cluster.struck && piece.is.sinceShaped < std::clamp(kDivisionWait * cluster.age,
                                                              kShortestDivisionWait, kLongestDivisionWait)))
        return {};
    piece.is.outdated = cluster.struck = false;
    // A blow's kick is in the body's own velocity already.
    if (!piece.is.held)
        cells::Drift(cluster, assembly).removeFrom(cluster, assembly);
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
