#include "core/simulation/Charges.h"

#include "core/simulation/Irregularity.h"

#include "core/billows/Lobes.h"
#include "core/flow/Burning.h"

#include "core/flow/Pruning.h"
#include "core/support/Text.h"

namespace brisance {
namespace {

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
      _buriedShare(_volumes.size()) {
    for (std::size_t i = 0; i < _volumes.size(); ++i)
        if (const auto& model = stage.chargeModels[i])
            _volumes[i] =
                voxelise(model->surface.transformed(stage.scene.charges[i].worldFromShape()), stage.grid);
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
        if (fired[i] == kNotYet && !_volumes[i].empty() &&
            _stage.scene.charges[i].delay * (1 - 1e-12) <= time)
            return true;
    return false;
}

bool Charges::isDue(std::size_t index, double time, const GasGrid& gas) const {
    const Charge& charge = _stage.scene.charges[index];
    const auto isHot = [&](const PartialVolume& part) {
        return GasState::of(gas.at(part.cell)).temperature() >= charge.triggerTemperature;
    };
    return !_volumes[index].empty() && time >= charge.delay * (1 - 1e-12) &&
           (charge.triggerTemperature == 0 || std::ranges::any_of(_volumes[index], isHot));
}

double Charges::detonate(Fired& fired, double time, GasGrid& gas, const Solids& solids,
                         const FlowScheme& scheme) {
    std::map<std::array<int, 3>, Deposit> deposits;
    double burstSpeed = 0;
    for (std::size_t i = 0; i < _volumes.size(); ++i) {
        if (fired[i] != kNotYet || !isDue(i, time, gas))
            continue;
        fired[i] = time;
        const Charge& charge = _stage.scene.charges[i];
        const auto [total, centre] = sumOf(_volumes[i]);
        const Conserved contents = contentsOf(charge, total * _stage.grid.cellVolume());
        const Detonation ball = detonation(i, time);
        const auto factors = unevenness(_volumes[i], ball, _stage.scene.turbulence, i);
        if (charge.explodes())
            stirAir(gas, solids, ball, charge.pressure, _stage.scene.turbulence, i);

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
                share[kMomentumX] = share[kDensity] * charge.outwardVelocity;
                share[kEnergy] = factors[k][1] * contents[kEnergy] + kineticEnergy(share);
                burstSpeed =
                    std::max(burstSpeed, scheme.burstSpeed(GasState::of(share), GasState::of(gas.at(*host))));
                // Near the centre the outward velocities cancel within a voxel, and their energy becomes
                // heat.
                const Vec3 outward = part.centroid - centre;
                share.segment<3>(kMomentumX) =
                    share[kMomentumX] * outward / std::max(outward.norm(), 0.25 * _stage.grid.voxel);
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

double Charges::nextDelay(double time) const {
    double next = std::numeric_limits<double>::infinity();
    for (const Charge& charge : _stage.scene.charges)
        if (charge.enabled && charge.delay * (1 - 1e-12) > time)
            next = std::min(next, charge.delay);
    return next;
}

std::vector<double> Charges::volumes() const {
    std::vector<double> each(_volumes.size());
    for (std::size_t i = 0; i < each.size(); ++i)
        each[i] =
            _stage.scene.charges[i].explodes() ? sumOf(_volumes[i]).first * _stage.grid.cellVolume() : 0;
    return each;
}

Detonation Charges::detonation(std::size_t index, double time) const {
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
