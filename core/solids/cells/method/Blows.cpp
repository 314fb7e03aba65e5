#include "core/solids/cells/method/Blows.h"

#include <algorithm>

namespace brisance {
namespace {

/// Contact at over this speed is a blow, m/s.
constexpr double kBlowSpeed = 1;
/// Where a thing lands, it crushes or dents by far less than a cell, and that takes up energy. So a loose
/// piece bears a sudden stop from this share of √(strength / density): a fall of about half a metre for
/// glass, a little more for concrete, 7 m for wood and 20 m for steel.
constexpr double kHarmlessStop = 0.11;
/// A cell strikes another piece with up to this many times the force that would pull it off.
constexpr double kBlowResistance = 3;
/// A piece that a blow is stopping goes on to meet what has broken off it, within about this time, s.
constexpr double kCrashTime = 0.02;

/// Pushes are averaged over this time, s. Bullet stops a body within one step, however short, so the force of
/// that step alone means nothing.
constexpr double kPushTime = 0.03;
/// Contacts below this share of what a typical bond bears are ignored, and above that multiple they are
/// capped, since a keyframed body's have no limit.
constexpr double kLeastPush = 0.01;
constexpr double kMostPush = 100;
/// One of this share could break a piece that it bends.
constexpr double kHeavyPush = 0.1;
/// Pushes that would give a loose piece less than this, in m/s², are those of its own weight and of a gentle
/// landing. So it stands until it is harmed, as a held one does.
constexpr double kBorneAcceleration = 50;
/// A push is new if it is this many times the recent peak, which fades in that time, s.
constexpr double kNewPush = 1.3;
constexpr double kPushMemory = 0.2;

/// About the force that one of its bonds bears, N.
double typicalHold(const cells::Cluster& cluster, const cells::Assembly& assembly) {
    if (cluster.links.empty())
        return 0;
    const cells::Bond& bond = assembly.bonds[cluster.links[cluster.links.size() / 2].bond];
    return std::min(bond.strength, 1.0) * bond.toughness * bond.area;
}

/// The way in which an impulse pushes the body at that end of it.
Vec3 wayOf(const Impulse& impulse, int side) {
    return side == 0 ? impulse.normal : Vec3(-impulse.normal);
}

int memberAt(const Piece& piece, const cells::Assembly& assembly, const BodyState& state, const Vec3& point) {
    const Vec3 local = state.pose.toBody(point) + piece.is.centre;
    const std::vector<cells::Member>& members = piece.cluster->members;
    const auto distance = [&](const cells::Member& member) {
        return (assembly.cells[member.cell].centre - local).squaredNorm();
    };
    return int(std::ranges::min_element(members, {}, distance) - members.begin());
}

/// The bonds that still hold a cell, and can break.
struct Grip {
    Grip(const cells::Cell& cell, const cells::Cluster& cluster, const cells::Assembly& assembly) {
        double area = 0;
        for (const int i : cell.bonds) {
            if (const cells::Bond& bond = assembly.bonds[i];
                std::isfinite(bond.strength) &&
                std::ranges::binary_search(cluster.links, i, {}, &cells::Link::bond)) {
                force += bond.strength * bond.toughness * bond.area;
                area += bond.area;
            }
        }
        harmlessSpeed = area > 0 ? kHarmlessStop * std::sqrt(force / area * cell.volume / cell.mass) : 0;
    }

    double force = 0; ///< That would pull it off, N.
    double harmlessSpeed;
};

void fadePushes(cells::Cluster& cluster, double dt) {
    constexpr double noPush = 1e-9; // N
    const double left = std::exp(-dt / kPushTime);
    for (cells::Member& member : cluster.members) {
        member.push *= member.push.isZero(noPush) ? 0 : left;
        member.pushSpeed *= left;
    }
}

void wakeIfNewlyPressed(Piece& piece, double dt) {
    cells::Cluster& cluster = *piece.cluster;
    double total = 0;
    for (const cells::Member& member : cluster.members)
        total += member.push.norm();
    if (total >
        std::max(kNewPush * cluster.peakPush, piece.is.held ? 0 : kBorneAcceleration * piece.shape->mass)) {
        piece.wake();
        cluster.peakPush = total;
    } else if (total < cluster.peakPush) {
        cluster.peakPush = std::max(total, cluster.peakPush / (1 + dt / kPushMemory));
    }
}

} // namespace

Blows::Blows(const ContactStep& step, std::vector<Piece>& pieces,
             const std::map<int, cells::Assembly>& assemblies, std::vector<BodyState>& states)
    : _step(step), _targets(states.size()) {
    listTargets(pieces, assemblies);
    listMeetings();
    for (auto& [ends, meeting] : _meetings) {
        for (const int side : {0, 1})
            feel(meeting, side, states);
        limitStrikers(meeting);
    }
    for (Piece& piece : pieces)
        if (piece.cluster)
            wakeIfNewlyPressed(piece, step.dt);
}

/// Also ages what they have from earlier steps.
void Blows::listTargets(std::vector<Piece>& pieces, const std::map<int, cells::Assembly>& assemblies) {
    for (Piece& piece : pieces) {
        if (piece.cluster) {
            _targets[piece.is.body] = {&piece, &assemblies.at(piece.is.object), {}};
            fadePushes(*piece.cluster, _step.dt);
            piece.cluster->crashing = std::max(0.0, piece.cluster->crashing - _step.dt);
            piece.cluster->bearing = false;
        }
    }
    // A crash may start in the next step, and any time above 0 lasts for that step.
    for (const int body : _step.stopped)
        if (Piece* piece = _targets[body].piece)
            piece->cluster->crashing += std::numeric_limits<double>::min();
}

void Blows::listMeetings() {
    for (const Impulse& impulse : _step.impulses) {
        if (impulse.size == 0 && impulse.approach <= kBlowSpeed)
            continue;
        Meeting& meeting = _meetings[impulse.bodies];
        meeting.points.push_back(impulse);
        meeting.size += impulse.size;
        meeting.approach = std::max(meeting.approach, impulse.approach);
    }
}

/// To the body on that side, the meeting is nothing, a blow or a push.
void Blows::feel(Meeting& meeting, int side, std::vector<BodyState>& states) {
    const int body = meeting.ends()[side];
    if (body >= std::ssize(_targets) || _targets[body].piece == nullptr)
        return;
    const Target& target = _targets[body];
    const double borne = typicalHold(*target.piece->cluster, *target.assembly) * _step.dt;
    if (meeting.size <= kLeastPush * borne)
        return;
    // A fast body that jams in a hole meets its rim slowly, and is stopped dead all the same.
    const bool overwhelms = target.piece->is.held && meeting.size > kMostPush * borne;
    if (meeting.approach > kBlowSpeed || overwhelms)
        strike(meeting, side, overwhelms ? 0 : kBlowSpeed, states);
    else
        press(meeting, side, states);
}

/// Each of two pieces is stepped as if the other were rigid, so it must not get more than the other can give.
void Blows::limitStrikers(const Meeting& meeting) {
    if (meeting.sides[0].striker < 0 || meeting.sides[1].striker < 0)
        return;
    for (const int side : {0, 1}) {
        double& most = _targets[meeting.ends()[side]].strikers[meeting.sides[side].striker].most;
        most = std::min(most, meeting.sides[1 - side].bearing);
    }
}

void Blows::press(const Meeting& meeting, int side, std::vector<BodyState>& states) {
    const std::array<int, 2>& ends = meeting.ends();
    const auto& [piece, assembly, strikers] = _targets[ends[side]];
    const BodyState& state = states[ends[side]];
    const double hold = typicalHold(*piece->cluster, *assembly);
    // Bullet reports no contacts of a body that sleeps, so its weight would be lifted before the piece had
    // felt it.
    if (piece->is.awake && meeting.size > kHeavyPush * hold * _step.dt && ends[1 - side] < std::ssize(states))
        states[ends[1 - side]].restTime = 0;
    for (const Impulse& impulse : meeting.points) {
        cells::Member& member = piece->cluster->members[memberAt(*piece, *assembly, state, impulse.point)];
        member.push -= std::expm1(-_step.dt / kPushTime) *
                       std::min(impulse.size / _step.dt, kMostPush * hold) *
                       (state.pose.rotation.conjugate() * wayOf(impulse, side));
        member.pushSpeed = std::max({member.pushSpeed, impulse.approach, kBlowSpeed / 2});
    }
}

/// By how much one of the two gave way for each unit of impulse, in 1/kg. Bullet's own answer is used, since
/// a small body that is wedged against the ground gives no more than the ground does.
double Blows::mobilityOf(const Meeting& meeting, int side, const std::vector<BodyState>& states) const {
    const int body = meeting.ends()[side];
    if (body >= std::ssize(states))
        return 0;
    const BodyState& before = _step.before[body];
    const BodyState change{before.pose, states[body].velocity - before.velocity,
                           states[body].spin - before.spin};
    double sum = 0;
    for (const Impulse& impulse : meeting.points)
        sum += impulse.size * change.velocityAt(impulse.point).dot(wayOf(impulse, side));
    return std::max(0.0, sum) / square(meeting.size);
}

void Blows::strike(Meeting& meeting, int side, double leastSpeed, const std::vector<BodyState>& states) {
    const int body = meeting.ends()[side];
    auto& [piece, assembly, strikers] = _targets[body];
    const BodyState& state = _step.before[body];
    cells::Striker striker;
    Meeting::Side& felt = meeting.sides[side];
    double approach = 0;
    double harmlessSpeed = 0;
    for (const Impulse& impulse : meeting.points) {
        const int member = memberAt(*piece, *assembly, state, impulse.point);
        const cells::Cell& cell = assembly->cells[piece->cluster->members[member].cell];
        const Grip grip(cell, *piece->cluster, *assembly);
        if (std::ranges::count(striker.points, member, &cells::Striker::Point::member) == 0)
            felt.bearing +=
                cell.mass * std::max(0.0, impulse.approach) + kBlowResistance * grip.force * _step.dt;
        striker.points.push_back(
            {member, state.pose.rotation.conjugate() * wayOf(impulse, side), impulse.approach});
        approach += impulse.size / meeting.size * impulse.approach;
        harmlessSpeed += impulse.size / meeting.size * grip.harmlessSpeed;
    }
    // Only the piece's own share of the change in speed is a stop. One that is held or wedged has none.
    const double own = mobilityOf(meeting, side, states);
    const double both = own + mobilityOf(meeting, 1 - side, states) + 1e-30;
    const double harmfulSpeed = approach - std::max(leastSpeed, own / both * harmlessSpeed);
    if (harmfulSpeed <= 0)
        return;
    // Bullet's impulse holds the bounce too, and the bodies get that in proportion. The striker must slow as
    // they will, or a blow would be harder within one step than over several.
    felt.stopping = std::min(meeting.size, approach / both);
    const double slowing = both * meeting.size / felt.stopping;
    striker.mobility = slowing - own;
    striker.most = felt.harmful = std::min(felt.stopping, harmfulSpeed / slowing);
    felt.striker = int(strikers.size());
    strikers.push_back(std::move(striker));
    piece->wake();
    if (own > both / 2)
        piece->cluster->crashing = kCrashTime;
}

void Blows::handBack(const std::vector<Body>& bodies, std::vector<BodyState>& states) const {
    const std::vector<Sum> sums = settleMeetings();
    for (std::size_t i = 0; i < bodies.size(); ++i)
        if (sums[i].excess > 0 && bodies[i].isRigid())
            undoExcess(sums[i], _step.before[i], states[i]);
}

/// Adds up for each body what the cells did not take, and marks the clusters that gave way.
std::vector<Blows::Sum> Blows::settleMeetings() const {
    std::vector<Sum> sums(_targets.size());
    for (const auto& [ends, meeting] : _meetings) {
        double taken = meeting.size;
        double stopping = meeting.size;
        for (const int side : {0, 1}) {
            const Meeting::Side& felt = meeting.sides[side];
            if (felt.striker < 0)
                continue;
            const auto& [piece, assembly, strikers] = _targets[ends[side]];
            const double given = strikers[felt.striker].given;
            if (given >= felt.harmful)
                continue;
            stopping = felt.stopping;
            taken = std::min(taken, given / stopping * meeting.size);
            cells::Cluster& cluster = *piece->cluster;
            sums[ends[side]].gaveWay = cluster.struck = true;
            cluster.bearing |= cluster.crashing > 0 && given > typicalHold(cluster, *assembly) * _step.dt;
        }
        for (const int end : ends) {
            if (end < std::ssize(sums)) {
                sums[end].given += meeting.size;
                sums[end].excess += meeting.size - taken;
                sums[end].bounce += meeting.size - stopping;
            }
        }
    }
    return sums;
}

/// A share of the whole change is undone, since impulses that wedge a body cancel, and one taken back alone
/// would launch it.
void Blows::undoExcess(const Sum& sum, const BodyState& before, BodyState& state) const {
    const Vec3 lostSpin = before.spin - state.spin;
    const double share = sum.excess / sum.given;
    state.velocity += share * (before.velocity - state.velocity);
    state.spin += share * lostSpin;
    // A piece that is still giving way has not bounced yet, so it stays in touch. What struck it does not
    // wait for the cells to come away.
    const double undone = sum.gaveWay ? sum.bounce / sum.given : square(share);
    const Vec3 unhindered = before.pose.position + _step.dt * before.velocity;
    state.pose.position += undone * (unhindered - state.pose.position);
    if (sum.gaveWay)
        state.pose.rotation = Eigen::AngleAxisd(undone * _step.dt * lostSpin.norm(), lostSpin.normalized()) *
                              state.pose.rotation;
}

} // namespace brisance
