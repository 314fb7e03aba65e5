#include "core/simulation/Charges.h"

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

} // namespace

Charges::Charges(const Stage& stage)
    : _stage(stage), _volumes(stage.chargeModels.size()), _buriedShare(_volumes.size()) {
    for (std::size_t i = 0; i < _volumes.size(); ++i)
        if (const auto& model = stage.chargeModels[i])
            _volumes[i] =
                voxelise(model->surface.transformed(stage.scene.charges[i].worldFromShape()), stage.grid);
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
        GasState products = GasState::atRest(charge.pressure, charge.temperature);
        products.products = products.density;
        products.velocity = Vec3::UnitX() * charge.outwardVelocity;
        const Conserved amounts = products.conserved();

        const auto [total, centre] = sumOf(_volumes[i]);
        _buriedShare[i] = 0;
        for (const PartialVolume& part : _volumes[i]) {
            const std::optional<Vec3i> host = hostOf(part, solids);
            if (!host) {
                _buriedShare[i] += part.fraction / total;
                continue;
            }
            // Near the centre the outward velocities cancel within a voxel, and their energy becomes heat.
            const Vec3 outward = part.centroid - centre;
            Conserved share = part.fraction * amounts;
            share.segment<3>(kMomentumX) =
                share[kMomentumX] * outward / std::max(outward.norm(), 0.25 * _stage.grid.voxel);
            Deposit& deposit = deposits[{host->x(), host->y(), host->z()}];
            deposit.volume += part.fraction;
            deposit.amounts += share;
            burstSpeed = std::max(burstSpeed, scheme.burstSpeed(products, GasState::of(gas.at(*host))));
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
    std::ranges::transform(_volumes, each.begin(),
                           [&](const auto& parts) { return sumOf(parts).first * _stage.grid.cellVolume(); });
    return each;
}

std::vector<Detonation> Charges::detonations(const Fired& fired) const {
    std::vector<Detonation> past;
    for (std::size_t i = 0; i < fired.size(); ++i) {
        if (fired[i] == kNotYet)
            continue;
        const auto [total, centre] = sumOf(_volumes[i]);
        past.push_back({centre, _stage.grid.voxel * std::cbrt(3 * total / (4 * kPi)), fired[i]});
    }
    return past;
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
