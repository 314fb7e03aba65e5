#include "core/fire/ForcedGas.h"

#include "core/gas/Burning.h"
#include "core/gas/Simd.h"

#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

/// A force takes half hold of gas of which this share has burnt. It is low, so that thin smoke does not slip
/// by.
constexpr float kHalfHeld = 0.02F;
constexpr float kLeastHeld = 0.02F;
/// A feed adds no fuel to gas below the first temperature, and all of it from the second, in K. Cold smoke
/// would only store it up.
constexpr float kFeedingFrom = 500;
constexpr float kFeedingFully = 900;
/// It fills a voxel no further than with fuel for this share of the still air that it could hold.
constexpr float kRichestFeed = 1;

/// A force is sampled at every voxel of a row, or at every third or fifth, which end on its last.
Pull<Lanes> pullAlongRow(const ForceField& field, const Vec3& start, double voxel, int first, int last) {
    const int stride = field.grain() >= 5 * voxel ? 5 : field.grain() >= 2 * voxel ? 3 : 1;
    Pull<Lanes> row{{Lanes::Zero(), Lanes::Zero(), Lanes::Zero()},
                    {Lanes::Zero(), Lanes::Zero(), Lanes::Zero()},
                    Lanes::Zero()};
    const Lanes lanes = Lanes::LinSpaced(0, kLanes - 1);
    for (int lane = first / stride * stride; lane < last + stride && lane < kLanes; lane += stride) {
        const Pull<float> pull = field.at(start + lane * voxel * Vec3::UnitX());
        const auto add = [&, tent = Lanes((1 - (lanes - float(lane)).abs() / float(stride)).max(0))](
                             Lanes& sum, float value) {
            if (stride == 1)
                sum[lane] = value;
            else if (value != 0)
                sum += value * tent;
        };
        for (int axis = 0; axis < 3; ++axis) {
            add(row.goal[axis], pull.goal[axis]);
            add(row.axis[axis], pull.axis[axis]);
        }
        add(row.drag, pull.drag);
    }
    return row;
}

/// Sixteen voxels, while forces work on them.
class ForcedRow {
public:
    ForcedRow(GasRow& gas, FireRow* fire, const Air& air)
        : _gas(gas), _fire(fire), _air(air), _density(Lanes::MapAligned(gas.field[kDensity])) {
        const Lanes perMass = _density.inverse();
        for (int axis = 0; axis < 3; ++axis)
            _velocity[axis] = Lanes::MapAligned(gas.field[kMomentumX + axis]) * perMass;
        _speed = (_velocity[0].square() + _velocity[1].square() + _velocity[2].square()).sqrt();
        _temperature =
            (Lanes::MapAligned(gas.field[kEnergy]) * perMass - 0.5F * _speed.square()) * (1 / kSpecificHeat);
    }

    const Lanes& speed() const { return _speed; }

    void push(const Pull<Lanes>& pull, const Lanes& turnovers, float mostGain) {
        const std::array<Lanes, 3> gain = pull.gain(_velocity, turnovers);
        for (int axis = 0; axis < 3; ++axis) {
            const Lanes gained = gain[axis].max(-mostGain).min(mostGain);
            Lanes::MapAligned(_gas.field[kMomentumX + axis]) += _density * gained;
            Lanes::MapAligned(_gas.field[kEnergy]) += _density * gained * (_velocity[axis] + 0.5F * gained);
            _velocity[axis] += gained;
        }
    }

    void feed(const Lanes& amount) {
        const Lanes lit = ((_temperature - kFeedingFrom) / (kFeedingFully - kFeedingFrom)).max(0).min(1);
        const auto richest =
            float(kRichestFeed * _air.pressure / (kGasConstant * _air.temperature * kAirForFuel));
        auto fuel = Lanes::MapAligned(_fire->field[kFuel]);
        fuel += amount / (1 + amount) * lit * (richest - fuel).max(0);
    }

    /// Its heat goes as it does by radiation: see Burning.cpp.
    void fade(const Lanes& amount) {
        const Lanes kept = (-amount).exp();
        thinSmoke(_gas, _fire, kept);
        if (_fire != nullptr)
            Lanes::MapAligned(_fire->field[kFuel]) *= kept;
        const Lanes cooling =
            kGamma * amount / (1 + 4 * amount) * (_temperature - float(_air.temperature)).max(0);
        Lanes::MapAligned(_gas.field[kEnergy]) -= kSpecificHeat * _density * cooling;
        _temperature -= cooling;
    }

private:
    GasRow& _gas;
    FireRow* _fire;
    const Air& _air;
    Lanes _density;
    std::array<Lanes, 3> _velocity;
    Lanes _speed;
    Lanes _temperature;
};

struct ReachingForce {
    const ForceField* field;
    CellRange cells;
};

/// 1 in the lanes from `first` to `last` that are all gas, and 0 in the rest.
Lanes openLanes(const WallBrick* solids, int row, int first, int last) {
    Lanes open = Lanes::Zero();
    open.segment(first, last - first + 1).setOnes();
    for (int lane = first; solids != nullptr && lane <= last; ++lane)
        if (solids->isSolid(row * kLanes + lane) || solids->cut(row * kLanes + lane) != nullptr)
            open[lane] = 0;
    return open;
}

void forceRow(GasGrid& gas, const Walls& walls, int brick, int r, std::span<const ReachingForce> forces,
              double dt, float mostGain) {
    const Vec3i start = gas.layout().firstCell(brick) + BrickLayout::offsetOf(r * kLanes);
    GasRow& held = gas.brick(brick)->rows[r];
    FireRow* fire = gas.burns() ? &gas.fire(brick)->rows[r] : nullptr;
    const Lanes burnt = burntGasIn(held, fire);
    const Lanes thinness = kHalfHeld * Lanes::MapAligned(held.field[kDensity]);
    const bool isSmoky = (burnt > kLeastHeld * thinness).any();
    std::optional<ForcedRow> row;
    for (const auto& [field, cells] : forces) {
        if ((field->needsSmoke() && !isSmoky) ||
            !cells.contains(Vec3i(cells.min().x(), start.y(), start.z())))
            continue;
        const int first = cells.min().x() - start.x();
        const int last = cells.max().x() - start.x();
        const Pull<Lanes> pull =
            pullAlongRow(*field, gas.layout().centre(start), gas.layout().voxel, first, last);
        if (!row)
            row.emplace(held, fire, gas.atmosphere().air());
        Lanes turnovers = field->turnovers(row->speed(), dt) * openLanes(walls.brick(brick), r, first, last);
        if (field->needsSmoke())
            turnovers *= burnt / (burnt + thinness);
        if (field->force().pushes())
            row->push(pull, turnovers, mostGain);
        else if (field->force().type == ForceType::Feed)
            row->feed(pull.drag * turnovers);
        else
            row->fade(pull.drag * turnovers);
    }
}

} // namespace

CellRange cellsReachedBy(const ForceField& field, const VoxelGrid& grid) {
    const Box within = field.bounds().intersection(grid.bounds());
    return within.isEmpty() ? CellRange() : CellRange(grid.cellAt(within.min()), grid.cellAt(within.max()));
}

void forceGas(GasGrid& gas, const Walls& walls, const CellRange& solved, std::span<const ForceField> fields,
              double dt, double mostGain) {
    std::vector<ReachingForce> all;
    for (const ForceField& field : fields)
        if (field.force().reachesGas())
            all.push_back({&field, cellsReachedBy(field, gas.layout()).intersection(solved)});
    if (all.empty())
        return;
    tbb::parallel_for_each(gas.activeBricks(), [&](int brick) {
        const FlushDenormals flush;
        std::vector<ReachingForce> here;
        for (const auto& [field, cells] : all)
            if (const CellRange some = cells.intersection(gas.layout().cellsOf(brick)); !some.isEmpty())
                here.push_back({field, some});
        for (int r = 0; r < kBrickRows && !here.empty(); ++r)
            forceRow(gas, walls, brick, r, here, dt, float(mostGain));
    });
}

} // namespace brisance
