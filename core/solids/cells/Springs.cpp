#include "core/solids/cells/Springs.h"

#include <Eigen/Cholesky>
#include <utility>

namespace brisance::cells {
namespace {

/// The step is the time in which a signal of this speed crosses a cell, m/s, within those bounds, s. Waves
/// then run at about a third of it, as in the finite elements' softened materials.
constexpr double kSignalSpeed = 3000;
constexpr double kShortestSpringStep = 8e-5;
constexpr double kLongestSpringStep = 2.5e-4;
/// The sum of a cell's bonds' stiffness, in its mass over the step squared. With this viscosity, 0.38 would
/// be unstable.
constexpr double kStiffness = 0.33;
/// Bonds are viscous, with a relaxation time of this many steps.
constexpr double kViscosity = 0.8;

/// A bond bears these multiples of its tensile strength in shear and in compression. Compression adds to its
/// shear strength by that coefficient (Mohr and Coulomb).
constexpr double kShearStrength = 1.5;
constexpr double kCrushingStrength = 10;
constexpr double kInternalFriction = 0.7;
/// A bond also tears when it is stretched by this share of a cell, or bent by that many radians.
constexpr double kMostStretch = 0.04;
constexpr double kMostBend = 0.25;
/// A crack takes time to cross a bond: this many steps at twice its strength, and fewer by the square of the
/// excess (Tuler and Butcher 1968). Without that, the ringing from each break would shatter all the rest.
constexpr double kCrackingSteps = 10;
/// The faces of a crack bear on each other until they have been crushed by this share of a cell.
constexpr double kMostCrush = 0.25;
/// At rest, no bond bears more than this share of what would break it.
constexpr double kMostRestingLoad = 0.5;
constexpr int kMostSagIterations = 2000;

/// A shift and a turn, or a force and a torque.
using Twist = Eigen::Matrix<double, 6, 1>;
using Twists = Eigen::Matrix<double, 6, Eigen::Dynamic>;

/// The square of a bond's radius of gyration, about its long way.
double squaredGyration(const Bond& bond) {
    return square(bond.width) / 12;
}

/// A link, with all that a step reads of it in one place. An anchor is a last member that never moves.
struct Spring {
    Spring(const Link& link, const Cluster& cluster, const Assembly& assembly)
        : bond(&assembly.bonds[link.bond]), first(link.first),
          second(link.second == Bond::kAnchor ? int(cluster.members.size()) : link.second),
          firstArm(bond->point - assembly.cells[bond->first].centre),
          secondArm(link.second == Bond::kAnchor ? Vec3::Zero()
                                                 : Vec3(bond->point - assembly.cells[bond->second].centre)),
          stiffness(bond->stiffness), bending(stiffness * squaredGyration(*bond)) {}

    Vec3 stretch(const Twists& at) const {
        return at.col(second).head<3>() + at.col(second).tail<3>().cross(secondArm) -
               at.col(first).head<3>() - at.col(first).tail<3>().cross(firstArm);
    }
    Vec3 bend(const Twists& at) const { return at.col(second).tail<3>() - at.col(first).tail<3>(); }

    void pull(const Twists& at, Twists& forces) const {
        apply(stiffness * stretch(at), bending * bend(at), forces);
    }

    /// Once it has broken. Its faces resist closing up to the material's crushing strength, and rub. They
    /// store no energy.
    void bear(const Twists& at, const Twists& speeds, const Assembly& assembly, Twists& forces) const {
        const double crush = -stretch(at).dot(bond->normal);
        const Vec3 drag = bond->stiffness * assembly.step * stretch(speeds);
        const double closing = -drag.dot(bond->normal);
        if (crush <= 0 || crush > kMostCrush * assembly.size || closing <= 0)
            return;
        const double pressing = std::min(closing, kCrushingStrength * bond->toughness * bond->area);
        const Vec3 rubbing = drag + closing * bond->normal;
        apply(std::min(1.0, kInternalFriction * pressing / (rubbing.norm() + 1e-30)) * rubbing -
                  pressing * bond->normal,
              Vec3::Zero(), forces);
    }

    /// To the first member, and the opposite to the second.
    void apply(const Vec3& force, const Vec3& torque, Twists& forces) const {
        forces.col(first).head<3>() += force;
        forces.col(first).tail<3>() += firstArm.cross(force) + torque;
        forces.col(second).head<3>() -= force;
        forces.col(second).tail<3>() -= secondArm.cross(force) + torque;
    }

    /// As a multiple of what would break it at a strength of 1.
    double strain(const Twists& at, double size) const {
        const Vec3 gap = stretch(at);
        const double angle = bend(at).norm();
        const double perMetre = stiffness / (bond->area * bond->toughness);
        const double opening = gap.dot(bond->normal);
        const double sliding = std::sqrt(std::max(0.0, gap.squaredNorm() - square(opening)));
        const double closing = std::max(0.0, -opening);
        return std::max({perMetre * (opening + angle * bond->width / 2),
                         perMetre * closing / kCrushingStrength,
                         perMetre * (sliding - kInternalFriction * closing) / kShearStrength,
                         (sliding + std::abs(opening)) / (kMostStretch * size), angle / kMostBend});
    }

    const Bond* bond;
    int first;
    int second;
    Vec3 firstArm;
    Vec3 secondArm;
    double stiffness;
    double bending;
};

std::vector<Spring> springsOf(const Cluster& cluster, const Assembly& assembly) {
    std::vector<Spring> springs;
    springs.reserve(cluster.links.size());
    for (const Link& link : cluster.links)
        springs.emplace_back(link, cluster, assembly);
    return springs;
}

/// The bonds that have broken between members that are still in the cluster.
std::vector<Spring> cracksOf(const Cluster& cluster, const Assembly& assembly) {
    std::vector<Spring> cracks;
    for (int first = 0; first < int(cluster.members.size()); ++first) {
        const int cell = cluster.members[first].cell;
        for (const int i : assembly.cells[cell].bonds) {
            const Bond& bond = assembly.bonds[i];
            if (bond.first != cell || std::ranges::binary_search(cluster.links, i, {}, &Link::bond))
                continue;
            const auto second = std::ranges::lower_bound(cluster.members, bond.second, {}, &Member::cell);
            if (second != cluster.members.end() && second->cell == bond.second)
                cracks.emplace_back(Link{i, first, int(second - cluster.members.begin())}, cluster, assembly);
        }
    }
    return cracks;
}

/// A column for each member, and zeros for the anchor.
template <class Of>
Twists gather(const Cluster& cluster, const Of& of) {
    Twists all = Twists::Zero(6, std::ssize(cluster.members) + 1);
    for (Eigen::Index i = 0; i < std::ssize(cluster.members); ++i) {
        const auto [linear, angular] = of(cluster.members[i], i);
        all.col(i) << linear, angular;
    }
    return all;
}

Twists mobilityOf(const Cluster& cluster, const Assembly& assembly) {
    return gather(cluster, [&](const Member& member, Eigen::Index) {
        const Cell& cell = assembly.cells[member.cell];
        return std::pair<Vec3, Vec3>(Vec3::Constant(1 / cell.mass), Vec3::Constant(1 / cell.turningMass));
    });
}

/// Brings each member that the striker is closing on up to its speed, with no bounce.
void drive(Striker& striker, const Twists& mobility, Twists& speeds) {
    for (const auto& [member, direction, speed] : striker.points) {
        const double closing =
            speed - striker.mobility * striker.given - speeds.col(member).head<3>().dot(direction);
        const double given = std::min(
            striker.most, striker.given + std::max(0.0, closing) / (mobility(0, member) + striker.mobility));
        speeds.col(member).head<3>() += (given - striker.given) * mobility(0, member) * direction;
        striker.given = given;
    }
}

} // namespace

void tune(Assembly& assembly) {
    assembly.step = std::clamp(assembly.size / kSignalSpeed, kShortestSpringStep, kLongestSpringStep);
    std::vector<double> bonded(assembly.cells.size());
    for (Cell& cell : assembly.cells)
        cell.bonds.clear();
    const auto forEnds = [](const Bond& bond, const auto& visit) {
        for (const int end : {bond.first, bond.second})
            if (end != Bond::kAnchor)
                visit(end);
    };
    for (int i = 0; i < int(assembly.bonds.size()); ++i) {
        forEnds(assembly.bonds[i], [&](int end) {
            bonded[end] += assembly.bonds[i].area;
            assembly.cells[end].bonds.push_back(i);
        });
    }
    for (Bond& bond : assembly.bonds) {
        double share = std::numeric_limits<double>::infinity();
        forEnds(bond, [&](int end) {
            share = std::min(share, assembly.cells[end].mass * bond.area / bonded[end]);
        });
        bond.stiffness = kStiffness * share / square(assembly.step);
    }
    for (Cell& cell : assembly.cells) {
        double needed = 0;
        for (const int i : cell.bonds)
            needed += assembly.bonds[i].stiffness * ((assembly.bonds[i].point - cell.centre).squaredNorm() +
                                                     squaredGyration(assembly.bonds[i]));
        cell.turningMass = std::max(cell.inertia.trace() / 3, needed * square(assembly.step) / kStiffness);
    }
}

void standUp(Assembly& assembly, Cluster& cluster, const Vec3& gravity) {
    // Conjugate gradients, preconditioned by the masses.
    const std::vector<Spring> springs = springsOf(cluster, assembly);
    const Twists mobility = mobilityOf(cluster, assembly);
    Twists residual = gather(cluster, [&](const Member& member, Eigen::Index) {
        return std::pair<Vec3, Vec3>(assembly.cells[member.cell].mass * gravity, Vec3::Zero());
    });
    Twists sag = Twists::Zero(6, residual.cols());
    Twists way = mobility.cwiseProduct(residual);
    Twists forces = sag;
    double error = way.cwiseProduct(residual).sum();
    const double enough = 1e-8 * error;
    for (int i = 0; i < kMostSagIterations && error > enough; ++i) {
        forces.setZero();
        for (const Spring& spring : springs)
            spring.pull(way, forces);
        const double along = -error / way.cwiseProduct(forces).sum();
        sag += along * way;
        residual += along * forces;
        const double before = std::exchange(error, mobility.cwiseProduct(residual.cwiseAbs2()).sum());
        way = mobility.cwiseProduct(residual) + error / before * way;
    }
    for (std::size_t i = 0; i < springs.size(); ++i) {
        double& strength = assembly.bonds[cluster.links[i].bond].strength;
        strength = std::max(strength, springs[i].strain(sag, assembly.size) / kMostRestingLoad);
    }
    for (Eigen::Index i = 0; i < std::ssize(cluster.members); ++i) {
        cluster.members[i].shift = sag.col(i).head<3>();
        cluster.members[i].turn = sag.col(i).tail<3>();
    }
}

std::vector<Link> vibrate(Cluster& cluster, const Assembly& assembly, const std::vector<Load>& loads,
                          double drag, double dt, std::span<Striker> strikers) {
    std::vector<Spring> springs = springsOf(cluster, assembly);
    const bool cracksBear = cluster.crashing > 0;
    std::vector<Spring> cracks = cracksBear ? cracksOf(cluster, assembly) : std::vector<Spring>();
    const Twists mobility = mobilityOf(cluster, assembly);
    const Twists loaded = gather(
        cluster, [&](const Member&, Eigen::Index i) { return std::pair(loads[i].force, loads[i].torque); });
    Twists at = gather(
        cluster, [](const Member& member, Eigen::Index) { return std::pair(member.shift, member.turn); });
    Twists speeds = gather(
        cluster, [](const Member& member, Eigen::Index) { return std::pair(member.velocity, member.spin); });

    const int steps = int(std::ceil(dt / assembly.step));
    const double step = dt / steps;
    std::vector<Eigen::Index> pushed;
    for (Eigen::Index i = 0; i < std::ssize(cluster.members); ++i)
        if (cluster.members[i].push.norm() > 0)
            pushed.push_back(i);
    Twists ahead;
    Twists forces;
    std::vector<Link> broken;
    for (int left = steps; left > 0; --left) {
        ahead = at + kViscosity * assembly.step * speeds;
        forces = loaded;
        for (const Eigen::Index i : pushed) {
            const Member& member = cluster.members[i];
            const double room = member.pushSpeed - speeds.col(i).head<3>().dot(member.push.normalized());
            forces.col(i).head<3>() +=
                std::clamp(room / (step * mobility(0, i) * member.push.norm()), 0.0, 1.0) * member.push;
        }
        for (const Spring& spring : springs)
            spring.pull(ahead, forces);
        for (const Spring& crack : cracks)
            crack.bear(at, speeds, assembly, forces);
        speeds = (speeds + step * mobility.cwiseProduct(forces)) / (1 + drag * step);
        for (Striker& striker : strikers)
            drive(striker, mobility, speeds);
        at += step * speeds;
        // Stress changes little in a step, and testing it costs as much as one.
        for (std::size_t i = 0; left % 2 == 1 && i < springs.size(); ++i) {
            Spring& spring = springs[i];
            const double excess =
                spring.stiffness > 0 ? spring.strain(at, assembly.size) / spring.bond->strength - 1 : 0;
            if (excess <= 0)
                continue;
            float& damage = cluster.links[i].damage;
            damage += float(square(excess) * std::min(steps, 2) * step / (kCrackingSteps * assembly.step));
            if (damage >= 1) {
                spring.stiffness = spring.bending = 0;
                broken.push_back(cluster.links[i]);
                if (cracksBear)
                    cracks.push_back(spring);
            }
        }
    }

    for (Eigen::Index i = 0; i < std::ssize(cluster.members); ++i) {
        Member& member = cluster.members[i];
        member.shift = at.col(i).head<3>();
        member.turn = at.col(i).tail<3>();
        member.velocity = speeds.col(i).head<3>();
        member.spin = speeds.col(i).tail<3>();
    }
    std::ranges::sort(broken, {}, &Link::bond);
    if (!broken.empty())
        std::erase_if(cluster.links, [&](const Link& link) {
            return std::ranges::binary_search(broken, link.bond, {}, &Link::bond);
        });
    return broken;
}

Drift::Drift(const Cluster& cluster, const Assembly& assembly) {
    for (const Member& member : cluster.members) {
        const Cell& cell = assembly.cells[member.cell];
        mass += cell.mass;
        centre += cell.mass * cell.centre;
        velocity += cell.mass * member.velocity;
    }
    centre /= mass;
    velocity /= mass;
    Vec3 momentum = Vec3::Zero();
    Eigen::Matrix3d inertia = Eigen::Matrix3d::Zero();
    for (const Member& member : cluster.members) {
        const Cell& cell = assembly.cells[member.cell];
        const Vec3 arm = cell.centre - centre;
        momentum += cell.mass * arm.cross(member.velocity) + cell.turningMass * member.spin;
        inertia += (cell.mass * arm.squaredNorm() + cell.turningMass) * Eigen::Matrix3d::Identity() -
                   cell.mass * arm * arm.transpose();
    }
    spin = inertia.ldlt().solve(momentum);
}

void Drift::removeFrom(Cluster& cluster, const Assembly& assembly) const {
    for (Member& member : cluster.members) {
        member.velocity -= velocity + spin.cross(assembly.cells[member.cell].centre - centre);
        member.spin -= spin;
    }
}

} // namespace brisance::cells
