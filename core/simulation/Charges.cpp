#include "core/simulation/Charges.h"

#include "core/simulation/Irregularity.h"

#include "core/fire/Lobes.h"
#include "core/gas/Burning.h"

#include "core/gas/Pruning.h"
#include "core/stage/Track.h"
#include "core/support/Text.h"
#include <utility>

namespace brisance {
namespace {

/// An aimed charge has this share of its energy as motion.
constexpr double kAimedEnergyShare = 0.6;
/// The velocity of keys and animation is taken over this many seconds.
constexpr double kVelocityInterval = 1e-6;

/// The voxel that owns the gas at a part of a charge: beside a wall that is the nearest one on the same side
/// of it. None if the part is buried.
std::optional<Vec3i> hostOf(const PartialVolume& part, const Solids& solids) {
    const Walls& walls = solids.walls();
    if (walls.cut(part.cell) == nullptr && !walls.isSolid(part.cell))
        return part.cell;
    std::optional<Vec3i> host;
    double nearest = std::numeric_limits<double>::infinity();
    forEachIndex(part.cell - Vec3i::Ones(), part.cell + Vec3i::Ones(), [&](const Vec3i& cell) {
        const Vec3 centre = decidingPoint(walls.layout(), cell);
        const double distance = (centre - part.centroid).norm();
        if (distance < nearest && walls.layout().contains(cell) && !walls.isSolid(cell) &&
            !solids.blocks(part.centroid, centre)) {
            nearest = distance;
            host = cell;
        }
    });
    return host;
}

/// How many voxels the parts fill, and their centroid.
std::pair<double, Vec3> sumOf(const std::vector<PartialVolume>& parts) {
    double total = 0;
    Vec3 moment = Vec3::Zero();
    for (const PartialVolume& part : parts) {
        total += part.fraction;
        moment += part.fraction * part.centroid;
    }
    return {total, moment / total};
}

/// What the charges that go off together put into one voxel, in voxels of gas.
struct Deposit {
    double volume = 0;
    Conserved amounts = Conserved::Zero();
};

/// What a cubic metre of the charge holds, at rest. Fuel only mixes into the air that is there.
Conserved contentsOf(const Charge& charge, double volume) {
    if (!charge.explodes())
        return Conserved::Unit(int(kFieldCount) + kFuel) * (charge.fuelMass / volume);
    GasState products = GasState::atRest(charge.pressure, charge.temperature);
    // What the lobes carry off leaves the rest lighter, and its pressure as it was.
    products.density *= charge.lobes > 0 ? 1 - Lobes::kGasShare : 1;
    products.products = products.density;
    products.fire[kFuel] = charge.fuel * charge.pressure / (kGamma - 1) / kHeatOfFuel;
    products.fire[kFuel] *= charge.lobes > 0 ? 1 - Lobes::kFuelShare : 1;
    return products.conserved();
}

} // namespace

Charges::Charges(const PhysicalStage& stage)
    : _stage(stage), _origin(stage.grid.origin), _volumes(stage.chargeModels.size()),
      _buriedShare(_volumes.size()), _poses(_volumes.size()), _fireballs(_volumes.size()) {
    for (std::size_t i = 0; i < _volumes.size(); ++i) {
        const Charge& charge = stage.scene.charges[i];
        if (const auto& model = stage.chargeModels[i]) {
            _fireballs[i] = fireballDiameter(charge, chargeVolume(stage, i), stage.scene.air);
            place(i, {authoredTransform(charge, *model, stage.scene.objects, stage.objectModels, charge.delay)
                          .affine()});
        }
    }
}

bool Charges::moves(std::size_t index) const {
    return _stage.chargeModels[index] && mayMove(_stage.scene.charges[index], *_stage.chargeModels[index]);
}

void Charges::place(std::size_t index, const ChargePose& pose) {
    _poses[index] = pose;
    _volumes[index] =
        voxelise(_stage.chargeModels[index]->surface.transformed(pose.worldFromShape()), _stage.grid);
}

void Charges::restorePoses(const std::vector<ChargePose>& poses) {
    for (std::size_t i = 0; i < std::min(poses.size(), _poses.size()); ++i)
        if (moves(i))
            place(i, poses[i]);
}

ChargePose Charges::poseAt(std::size_t index, double time, const Solids& solids) const {
    const Charge& charge = _stage.scene.charges[index];
    const Model& model = *_stage.chargeModels[index];
    Transform parent = Transform::Identity();
    BodyState carrier;
    if (const std::optional<int> owner = parentOf(charge, _stage.scene.objects)) {
        const std::optional<int> body = solids.bodyAt(*owner, charge.position);
        parent = body ? solids.worldFromShape(*body)
                      : authoredTransform(_stage.scene.objects[*owner], nullptr, time);
        carrier = body ? solids.states()[*body] : BodyState();
    }
    const Transform now = trackedTransform(charge, model, parent, time);
    const Vec3 centre = now * model.bounds.center();
    const double interval = time >= kVelocityInterval ? -kVelocityInterval : kVelocityInterval;
    const Vec3 nearby = trackedTransform(charge, model, parent, time + interval) * model.bounds.center();
    const Vec3 velocity = carrier.velocityAt(centre) + (nearby - centre) / interval;
    // Anything faster is a jump in its animation, which has no speed to pass on.
    constexpr double fastest = 1e4;
    return {now.affine(), velocity.norm() < fastest ? velocity : Vec3::Zero()};
}

Blast Charges::blastNow(std::size_t index, double time, const Solids& solids) const {
    const bool isCarried = moves(index) && !_stage.scene.charges[index].parent.empty();
    return {_stage, index, _fireballs[index], isCarried ? poseAt(index, time, solids) : _poses[index]};
}

void Charges::followGrid() {
    const Vec3i shift =
        ((std::exchange(_origin, _stage.grid.origin) - _stage.grid.origin) / _stage.grid.voxel)
            .array()
            .round()
            .cast<int>();
    for (std::vector<PartialVolume>& parts : _volumes)
        for (PartialVolume& part : parts)
            part.cell += shift;
}

bool Charges::anyWaiting(const Fired& fired, double time) const {
    for (std::size_t i = 0; i < fired.size(); ++i)
        if (fired[i] == kNotYet && (moves(i) || !_volumes[i].empty()) &&
            hasCome(_stage.scene.charges[i].delay, time))
            return true;
    return false;
}

Vec3 Charges::centreOf(std::size_t index) const {
    return _poses[index].worldFromShape() * _stage.chargeModels[index]->bounds.center();
}

/// Whether its middle is within the free sides.
bool Charges::hasComeIn(std::size_t index) const {
    const Box box = _stage.grid.bounds();
    const Vec3 centre = centreOf(index);
    for (int side = 0; side < 6; ++side)
        if (const int axis = side / 2;
            _stage.scene.domain.boundaries[side] == Boundary::Free &&
            (side % 2 == 0 ? centre[axis] < box.min()[axis] : centre[axis] > box.max()[axis]))
            return false;
    return !_volumes[index].empty();
}

/// One that is outside the domain waits until it is carried in.
bool Charges::isDue(std::size_t index, double time, const GasGrid& gas, const Solids& solids) {
    const Charge& charge = _stage.scene.charges[index];
    if (!hasCome(charge.delay, time))
        return false;
    if (moves(index)) {
        place(index, poseAt(index, time, solids));
        if (!hasComeIn(index))
            return false;
    }
    const auto isHot = [&](const PartialVolume& part) {
        return GasState::of(gas.at(part.cell)).temperature() >= charge.triggerTemperature;
    };
    return !_volumes[index].empty() &&
           (charge.triggerTemperature == 0 || std::ranges::any_of(_volumes[index], isHot));
}

double Charges::detonate(Fired& fired, double time, GasGrid& gas, const Solids& solids,
                         const FlowScheme& scheme) {
    std::map<std::array<int, 3>, Deposit> deposits;
    double burstSpeed = 0;
    for (std::size_t i = 0; i < _volumes.size(); ++i) {
        if (fired[i] != kNotYet || !isDue(i, time, gas, solids))
            continue;
        fired[i] = time;
        const Charge& charge = _stage.scene.charges[i];
        const auto [total, centre] = sumOf(_volumes[i]);
        const Conserved contents = contentsOf(charge, total * _stage.grid.cellVolume());
        const Detonation ball = detonation(i, time);
        const auto factors = unevenness(_volumes[i], ball, _stage.scene.turbulence, charge.seed);
        if (charge.explodes())
            stirAir(gas, solids, ball, charge.pressure, _stage.scene.turbulence, charge.seed);

        const Blast aim = blast(i);
        _buriedShare[i] = 0;
        for (std::size_t k = 0; k < _volumes[i].size(); ++k) {
            const PartialVolume& part = _volumes[i][k];
            const std::optional<Vec3i> host = hostOf(part, solids);
            if (!host) {
                _buriedShare[i] += part.fraction / total;
                continue;
            }
            Conserved share = factors[k][0] * contents;
            Deposit& deposit = deposits[{host->x(), host->y(), host->z()}];
            if (charge.explodes()) {
                const double energy = factors[k][1] * contents[kEnergy];
                const double aimedEnergy = charge.burst == Burst::Ball ? 0 : kAimedEnergyShare * energy;
                const double speed =
                    std::sqrt(square(charge.outwardVelocity) + 2 * aimedEnergy / share[kDensity]);
                share[kMomentumX] = share[kDensity] * speed;
                share[kEnergy] = energy - aimedEnergy + kineticEnergy(share);
                burstSpeed =
                    std::max(burstSpeed, scheme.burstSpeed(GasState::of(share), GasState::of(gas.at(*host))));
                // Near the centre the outward velocities cancel within a voxel, and their energy becomes
                // heat.
                Vec3 outward = part.centroid - centre;
                outward /= std::max(outward.norm(), 0.25 * _stage.grid.voxel);
                if (charge.burst != Burst::Ball)
                    outward = aim.axes * aimed(charge, aim.axes.transpose() * outward);
                share.segment<3>(kMomentumX) = share[kMomentumX] * outward;
                // It keeps its heat as it is carried along.
                share[kEnergy] +=
                    aim.velocity.dot(share.segment<3>(kMomentumX) + share[kDensity] / 2 * aim.velocity);
                share.segment<3>(kMomentumX) += share[kDensity] * aim.velocity;
                deposit.volume += part.fraction;
            }
            deposit.amounts += part.fraction * share;
        }
    }

    for (const auto& [place, deposit] : deposits) {
        const Vec3i cell(place.data());
        const double room = solids.walls().volume(cell);
        gas.activate(cell - Vec3i::Constant(kReach), cell + Vec3i::Constant(kReach));
        gas.set(cell, std::max(0.0, 1 - deposit.volume / room) * gas.at(cell) + deposit.amounts / room);
    }
    return burstSpeed;
}

std::vector<double> Charges::delays() const {
    std::vector<double> each;
    each.reserve(_stage.scene.charges.size());
    for (const Charge& charge : _stage.scene.charges)
        each.push_back(charge.enabled ? charge.delay : std::numeric_limits<double>::infinity());
    return each;
}

double Charges::nextDelay(double time) const {
    double next = std::numeric_limits<double>::infinity();
    for (const Charge& charge : _stage.scene.charges)
        if (charge.enabled && !hasCome(charge.delay, time))
            next = std::min(next, charge.delay);
    return next;
}

std::vector<double> Charges::volumes() const {
    std::vector<double> each(_volumes.size());
    for (std::size_t i = 0; i < each.size(); ++i)
        if (_stage.scene.charges[i].explodes())
            each[i] =
                moves(i) ? chargeVolume(_stage, i) : sumOf(_volumes[i]).first * _stage.grid.cellVolume();
    return each;
}

Detonation Charges::detonation(std::size_t index, double time) const {
    // A growing domain may have left the place since.
    if (moves(index))
        return {centreOf(index), std::cbrt(3 * chargeVolume(_stage, index) / (4 * kPi)), time};
    const auto [total, centre] = sumOf(_volumes[index]);
    return {centre, _stage.grid.voxel * std::cbrt(3 * total / (4 * kPi)), time};
}

std::vector<Detonation> Charges::detonations(const Fired& fired) const {
    std::vector<Detonation> past;
    for (std::size_t i = 0; i < fired.size(); ++i)
        if (fired[i] != kNotYet && _stage.scene.charges[i].explodes())
            past.push_back(detonation(i, fired[i]));
    return past;
}

bool Charges::isBuried(std::size_t index, const Solids& solids) const {
    return std::ranges::none_of(_volumes[index],
                                [&](const PartialVolume& part) { return hostOf(part, solids).has_value(); });
}

void Charges::restoreBuriedShares(const std::vector<double>& shares) {
    _buriedShare = shares;
    _buriedShare.resize(_volumes.size());
}

std::vector<std::string> Charges::warningsOfStrays(const Fired& fired, double time) const {
    std::vector<std::string> warnings;
    const Domain& domain = _stage.scene.domain;
    for (std::size_t i = 0; i < fired.size(); ++i) {
        const Charge& charge = _stage.scene.charges[i];
        if (fired[i] != kNotYet || !charge.enabled || charge.delay >= time)
            continue;
        const auto warn = [&](const std::string& cause) {
            warnings.push_back("charge " + inQuotes(charge.name) + ": " + cause);
        };
        // A review goes by the box around a shape, which may reach into the domain though the shape does not.
        const bool seemsInside = transformed(_stage.chargeModels[i]->bounds, _poses[i].worldFromShape())
                                     .intersects(VoxelGrid::of(domain).bounds());
        if (moves(i) ? !hasComeIn(i) : _volumes[i].empty() && seemsInside)
            warn("it is outside the domain from its delay on, and has not gone off.");
        else if (!_volumes[i].empty() && time >= _stage.scene.time.sampleTime(_stage.scene.time.frames - 1))
            warn("it never went off, since no gas as hot as its trigger, " +
                 formatQuantity(charge.triggerTemperature, Dimension::Temperature) +
                 ", reached it. Lower the trigger, or move it nearer to the fire.");
    }
    return warnings;
}

std::vector<std::string> Charges::warnings() const {
    std::vector<std::string> warnings;
    for (std::size_t i = 0; i < _buriedShare.size(); ++i)
        if (_buriedShare[i] > 0.05)
            warnings.push_back("charge " + inQuotes(_stage.scene.charges[i].name) + ": " +
                               formatNumber(100 * _buriedShare[i], 3) +
                               "% of it is inside a solid and releases nothing. Move it, or set that "
                               "object's Interior to hollow.");
    return warnings;
}

} // namespace brisance
