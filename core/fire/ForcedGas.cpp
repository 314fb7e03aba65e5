#include "core/fire/ForcedGas.h"

#include "core/gas/Burning.h"
#include "core/gas/Simd.h"

#include <bitset>
#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

/// A force takes half hold of gas of which this share has burnt. It is low, so that thin smoke does not slip
/// by.
constexpr float kHalfHeld = 0.008F;
constexpr float kLeastHeld = 0.05F;
/// A feed adds no fuel to gas below the first temperature, and all of it from the second, in K. Cold smoke
/// would only store it up.
constexpr float kFeedingFrom = 500;
constexpr float kFeedingFully = 900;
/// It fills a voxel no further than with fuel for this share of the still air that it could hold.
constexpr float kRichestFeed = 1;

/// A force within one brick. It is sampled at every voxel, or if its grain allows at every third or fifth,
/// which end on the last of a row.
class BrickPulls {
public:
    /// `cells` are counted from the brick's first.
    BrickPulls(const ForceField& field, const Vec3& firstCentre, double voxel, const CellRange& cells)
        : _stride(field.grain() >= 5 * voxel   ? 5
                  : field.grain() >= 2 * voxel ? 3
                                               : 1),
          _layerStride(_stride == 5 ? kBrickDepth - 1 : _stride) {
        const Vec3i strides(_stride, _stride, _layerStride);
        const Vec3i first = cells.min().cwiseQuotient(strides);
        const Vec3i last = (cells.max() + strides - Vec3i::Ones()).cwiseQuotient(strides);
        forEachIndex({0, first.y(), first.z()}, {0, last.y(), last.z()}, [&](const Vec3i& node) {
            const int place = node.z() * kLanes + node.y();
            _nodes[place].setZero();
            for (int x = first.x(); x <= last.x(); ++x)
                _acts[place] =
                    add(_nodes[place], x * _stride,
                        field.at(firstCentre +
                                 voxel *
                                     Vec3i(x, node.y(), node.z()).cwiseProduct(strides).cast<double>())) ||
                    _acts[place];
        });
    }

    bool actsAnywhere() const { return _acts.any(); }

    /// False if it does nothing in that row.
    __attribute__((flatten)) bool read(int y, int z, Pull<Lanes>& pull) const {
        Numbers sum;
        bool acts = false;
        for (int corner = 0; corner < 4; ++corner) {
            const float across = float(y % _stride) / float(_stride);
            const float up = float(z % _layerStride) / float(_layerStride);
            const float weight = (corner % 2 == 1 ? across : 1 - across) * (corner / 2 == 1 ? up : 1 - up);
            const int place = (z / _layerStride + corner / 2) * kLanes + y / _stride + corner % 2;
            if (weight == 0 || !_acts[place])
                continue;
            if (std::exchange(acts, true))
                sum += weight * _nodes[place];
            else
                sum = weight * _nodes[place];
        }
        if (acts)
            pull = {{sum.col(0), sum.col(1), sum.col(2)}, {sum.col(3), sum.col(4), sum.col(5)}, sum.col(6)};
        return acts;
    }

private:
    using Numbers = Eigen::Array<float, kLanes, 7>;

    /// Shares it among the lanes around that one. Returns whether it was anything.
    bool add(Numbers& row, int lane, const Pull<float>& pull) const {
        const Eigen::Array<float, 1, 7> numbers(pull.goal[0], pull.goal[1], pull.goal[2], pull.axis[0],
                                                pull.axis[1], pull.axis[2], pull.drag);
        if ((numbers == 0).all())
            return false;
        for (int near = std::max(0, lane - _stride + 1); near < std::min(kLanes, lane + _stride); ++near)
            row.row(near) += (1 - float(std::abs(near - lane)) / float(_stride)) * numbers;
        return true;
    }

    int _stride;
    int _layerStride;
    std::array<Numbers, kBrickRows> _nodes;
    std::bitset<kBrickRows> _acts;
};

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

    __attribute__((flatten)) void push(const Pull<Lanes>& pull, const Lanes& turnovers, float mostGain) {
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

/// One brick, while forces work on it.
class ForcedBrick {
public:
    ForcedBrick(GasGrid& gas, const Walls& walls, int index)
        : _gas(gas), _solids(walls.brick(index)), _index(index) {}

    /// `cells` are the grid's, and lie within the brick.
    void feel(const ForceField& field, const CellRange& cells, double dt, float mostGain) {
        const bool needsSmoke = field.needsSmoke();
        if (needsSmoke && smokyRows().none())
            return;
        const Vec3i first = _gas.layout().firstCell(_index);
        const CellRange own = cells.translated(-first);
        const BrickPulls pulls(field, _gas.layout().centre(first), _gas.layout().voxel, own);
        Lanes reached = Lanes::Zero();
        reached.segment(own.min().x(), own.sizes().x() + 1).setOnes();
        Pull<Lanes> pull;
        for (int z = own.min().z(); z <= own.max().z() && pulls.actsAnywhere(); ++z) {
            for (int y = own.min().y(); y <= own.max().y(); ++y) {
                const int r = z * kLanes + y;
                if ((needsSmoke && !(*_smoky)[r]) || !pulls.read(y, z, pull))
                    continue;
                ForcedRow& row =
                    _rows[r] ? *_rows[r] : _rows[r].emplace(gasRow(r), fireRow(r), _gas.atmosphere().air());
                Lanes turnovers = field.turnovers(row.speed(), dt) * reached;
                if (needsSmoke)
                    turnovers *= _held[r];
                for (int lane = 0; _solids != nullptr && lane < kLanes; ++lane)
                    if (_solids->isSolid(r * kLanes + lane) || _solids->cut(r * kLanes + lane) != nullptr)
                        turnovers[lane] = 0;
                if (field.force().pushes())
                    row.push(pull, turnovers, mostGain);
                else if (field.force().type == ForceType::Feed)
                    row.feed(pull.drag * turnovers);
                else
                    row.fade(pull.drag * turnovers);
            }
        }
    }

private:
    GasRow& gasRow(int r) { return _gas.brick(_index)->rows[r]; }
    FireRow* fireRow(int r) { return _gas.burns() ? &_gas.fire(_index)->rows[r] : nullptr; }

    const std::bitset<kBrickRows>& smokyRows() {
        if (_smoky)
            return *_smoky;
        _smoky.emplace();
        for (int r = 0; r < kBrickRows; ++r) {
            const Lanes burnt = burntGasIn(gasRow(r), fireRow(r));
            const Lanes thin = kHalfHeld * Lanes::MapAligned(gasRow(r).field[kDensity]);
            if ((burnt - kLeastHeld * thin).maxCoeff() > 0) {
                _smoky->set(r);
                _held[r] = burnt / (burnt + thin);
            }
        }
        return *_smoky;
    }

    GasGrid& _gas;
    const WallBrick* _solids;
    int _index;
    std::array<std::optional<ForcedRow>, kBrickRows> _rows;
    std::optional<std::bitset<kBrickRows>> _smoky; ///< Once it is asked for, as is the next.
    std::array<Lanes, kBrickRows> _held;           ///< How firmly the smoke in those rows is held.
};

} // namespace

CellRange cellsReachedBy(const ForceField& field, const VoxelGrid& grid) {
    const Box within = field.bounds().intersection(grid.bounds());
    return within.isEmpty() ? CellRange() : CellRange(grid.cellAt(within.min()), grid.cellAt(within.max()));
}

void forceGas(GasGrid& gas, const Walls& walls, const CellRange& solved, std::span<const ForceField> fields,
              double dt, double mostGain) {
    std::vector<std::pair<const ForceField*, CellRange>> all;
    for (const ForceField& field : fields)
        if (field.force().reachesGas())
            all.emplace_back(&field, cellsReachedBy(field, gas.layout()).intersection(solved));
    if (all.empty())
        return;
    tbb::parallel_for_each(gas.activeBricks(), [&](int brick) {
        const FlushDenormals flush;
        ForcedBrick forced(gas, walls, brick);
        for (const auto& [field, cells] : all)
            if (const CellRange some = cells.intersection(gas.layout().cellsOf(brick)); !some.isEmpty())
                forced.feel(*field, some, dt, float(mostGain));
    });
}

} // namespace brisance
