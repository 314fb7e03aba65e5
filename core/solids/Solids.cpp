#include "core/solids/Solids.h"

#include "core/solids/Contacts.h"
#include "core/solids/Displacement.h"
#include "core/solids/GasLoad.h"
#include "core/solids/MovingWalls.h"

#include <tbb/parallel_for.h>

#include <numeric>

namespace brisance {
namespace {

/// A body is voxelised again before any part of it strays this far from its voxels, in voxels.
constexpr double kMostDrift = 0.3;
/// A fragment may go this far in a step. Its voxels are rough anyway, and the fastest of hundreds would
/// otherwise set every step of slow flow.
constexpr double kMostFragmentTravel = 0.5;

} // namespace

Solids::Solids(const PhysicalStage& stage)
    : _stage(stage), _bodies(makeBodies(stage)), _breakage(stage, _bodies, _states),
      _walls(BrickLayout(stage.grid)) {
    std::vector<int> all(_bodies.size());
    std::iota(all.begin(), all.end(), 0);
    for (const int i : all) {
        _states.push_back(_bodies[i].startingState());
        _voxelisedAt.push_back(_states.back().pose);
    }
    _stepStart = _states;
    listMoving();
    placeFootprints(all);
    _walls.update();
    if (std::ranges::any_of(_bodies, &Body::isRigid) || !_breakage.pieces().empty())
        _contacts = std::make_unique<Contacts>(_bodies, stage);
}

Solids::~Solids() = default;

void Solids::listMoving() {
    _moving.clear();
    for (int i = 0; i < int(_bodies.size()); ++i)
        if (_bodies[i].moves())
            _moving.push_back(i);
}

double Solids::stepLimit(double time, double dt) const {
    for (const int i : _moving) {
        const Body& body = _bodies[i];
        if (!body.meetsGas)
            continue;
        const double reach =
            (_stage.scene.objects[body.index].comesApart() ? kMostFragmentTravel : kMostDrift) *
            _stage.grid.voxel;
        const double travel = !body.isKeyframed()
                                  ? dt * _states[i].topSpeed(body.radius)
                                  : _states[i].pose.distanceTo(body.sweptPose(time, time + dt), body.radius);
        const bool nearDomain =
            _stage.grid.bounds().exteriorDistance(_states[i].pose.position) < body.radius + travel;
        if (travel > reach && nearDomain)
            dt *= reach / travel;
    }
    return dt;
}

void Solids::advance(GasGrid& gas, const FlowScheme& scheme, double time, const FlowStep& step) {
    if (_moving.empty())
        return;
    _uncovered.clear();
    const GasSampler sampler{gas, _walls, scheme, [&](const CutCell& cell, const Vec3& from, const Vec3& to) {
                                 return std::ranges::any_of(cell.owner, [&](int owner) {
                                     return owner != CutCell::kOpen && !_bodies[owner].moves() &&
                                            blocks(owner, from, to);
                                 });
                             }};
    const std::set<int> reshaped = divideBodies();
    _breakage.flex(sampler, step.dt);
    _stepStart = _states;
    moveBodies(sampler, time, step.dt);
    // The gas sees each body where the step starts, moving at the velocity that it ends with.
    std::vector<BodyState> motions = _states;
    for (const int i : _moving)
        motions[i].pose = _stepStart[i].pose;

    revoxelise(gas, motions, reshaped, step.dt);

    for (const int i : _moving)
        for (const auto& [brick, part] : _walls.footprint(i))
            _unsettled.insert(brick);
    _unsettled = driveWalls(gas, _walls, _unsettled, motions, step);
}

std::set<int> Solids::divideBodies() {
    const std::vector<Breakage::Birth> births = _breakage.divide();
    if (births.empty())
        return {};
    const std::vector<Pose> before = _voxelisedAt;
    _voxelisedAt.resize(_bodies.size());
    std::set<int> reshaped;
    for (const auto& [body, parent, offset] : births) {
        _voxelisedAt[body] = {before[parent].worldFromBody() * offset, before[parent].rotation};
        _contacts->reshape(body);
        reshaped.insert(body);
    }
    listMoving();
    return reshaped;
}

void Solids::moveBodies(const GasSampler& sampler, double time, double dt) {
    tbb::parallel_for(std::size_t(0), _moving.size(), [&](std::size_t m) {
        const int i = _moving[m];
        const Body& body = _bodies[i];
        BodyState& state = _states[i];
        if (body.isKeyframed()) {
            state = BodyState::between(state.pose, body.sweptPose(time, time + dt), dt);
        } else if (body.isRigid() && body.meetsGas) {
            // The gas is read where the voxels have the body. A thin one may since have passed a voxel's
            // centre, and would feel the same gas on both its sides.
            const Pose pose = std::exchange(state.pose, _voxelisedAt[i]);
            pushByGas(body, state, sampler, dt);
            state.pose = pose;
        } else if (body.isRigid()) {
            dragByGas(body, state, sampler, dt);
        }
    });
    if (_contacts)
        stepContacts(time, dt);
    for (const int i : _moving)
        if (_bodies[i].isKeyframed())
            _states[i].pose = _bodies[i].trackedPose(time + dt);
}

/// The gas's step may be far too long for contact, so it is divided. The gas's push is shared among the
/// parts: given all at once, it would overcome a friction that can hold the same force steadily.
void Solids::stepContacts(double time, double dt) {
    const auto parts = std::int64_t(std::ceil(dt / _contacts->longestStep()));
    const auto step = [&](double length) {
        const std::vector<BodyState> before = _states;
        _contacts->step(_states, length);
        if (!_contacts->impulses().empty())
            _breakage.strike({_contacts->impulses(), before, length, dt});
    };
    if (parts == 1)
        return step(dt);
    const std::vector<BodyState> pushed = _states;
    _states = _stepStart;
    const double share = 1 / double(parts);
    for (std::int64_t part = 0; part < parts; ++part) {
        const double start = time + double(part) * share * dt;
        for (const int i : _moving) {
            if (const Body& body = _bodies[i]; body.isKeyframed()) {
                _states[i] = BodyState::between(body.trackedPose(start),
                                                body.sweptPose(start, start + share * dt), share * dt);
            } else {
                _states[i].velocity += share * (pushed[i].velocity - _stepStart[i].velocity);
                _states[i].spin += share * (pushed[i].spin - _stepStart[i].spin);
            }
        }
        step(share * dt);
    }
    for (const int i : _moving)
        if (_bodies[i].isKeyframed())
            _states[i] = pushed[i];
}

void Solids::revoxelise(GasGrid& gas, const std::vector<BodyState>& motions, const std::set<int>& reshaped,
                        double dt) {
    const double reach = kMostDrift * _stage.grid.voxel;
    std::vector<int> due;
    std::map<int, Pose> left;
    for (const int i : _moving) {
        const double drift = _voxelisedAt[i].distanceTo(motions[i].pose, _bodies[i].radius);
        if (reshaped.contains(i) || (_bodies[i].meetsGas && drift > 0 &&
                                     drift + dt * motions[i].topSpeed(_bodies[i].radius) > reach)) {
            due.push_back(i);
            left[i] = std::exchange(_voxelisedAt[i], motions[i].pose);
        }
    }
    if (due.empty())
        return;
    placeFootprints(due);
    const WallMoves moves{
        [&](int owner) { return left.contains(owner); },
        [&](int owner, const Vec3& point) {
            const auto old = left.find(owner);
            return old != left.end() &&
                   _bodies[owner].rays().blocks(old->second.toBody(point), _voxelisedAt[owner].toBody(point));
        },
        [&](int owner, const Vec3& point) { return motions[owner].velocityAt(point).norm(); },
        [&](const Vec3i& cell) { _uncovered.push_back(cell); }};
    _walls.update(
        [&](const Walls::Replaced& before) { _unsettled.merge(displaceGas(gas, _walls, before, moves)); });
}

void Solids::placeFootprints(const std::vector<int>& owners) {
    std::vector<Footprint> footprints(owners.size());
    tbb::parallel_for(std::size_t(0), owners.size(), [&](std::size_t k) {
        if (_bodies[owners[k]].meetsGas)
            footprints[k] = makeFootprint(_bodies[owners[k]].surface, _voxelisedAt[owners[k]].worldFromBody(),
                                          _walls.layout());
    });
    for (std::size_t k = 0; k < owners.size(); ++k)
        _walls.place(owners[k], std::move(footprints[k]));
}

bool Solids::blocks(int owner, const Vec3& from, const Vec3& to) const {
    const Vec3 a = _voxelisedAt[owner].toBody(from);
    const Vec3 b = _voxelisedAt[owner].toBody(to);
    return _bodies[owner].bounds.intersects(Box(a).extend(b)) && _bodies[owner].rays().blocks(a, b);
}

bool Solids::blocks(const Vec3& from, const Vec3& to) const {
    for (int owner = 0; owner < int(_bodies.size()); ++owner)
        if (_bodies[owner].meetsGas && blocks(owner, from, to))
            return true;
    return false;
}

SolidsState Solids::save() {
    if (_contacts)
        _contacts->forget();
    SolidsState state{_states, _voxelisedAt, {}, _breakage.pieces()};
    const BrickLayout& layout = _walls.layout();
    for (int index = 0; index < layout.brickCount() && !_moving.empty(); ++index) {
        if (_walls.brick(index) == nullptr)
            continue;
        for (const CutCell& cut : _walls.brick(index)->cuts())
            if (cut.pace != 0 || cut.volume != cut.voxelisedVolume())
                state.volumes.push_back({layout.firstCell(index) + BrickLayout::offsetOf(cut.cell),
                                         cut.volume, cut.excess, cut.owed, cut.pace});
    }
    return state;
}

void Solids::restore(const SolidsState& state) {
    if (_moving.empty() && _stage.grid == _walls.layout())
        return;
    if (_contacts)
        _contacts->forget();
    _breakage.restore(state.pieces);
    if (!state.pieces.empty())
        _contacts = std::make_unique<Contacts>(_bodies, _stage);
    listMoving();
    _states = state.bodies;
    _voxelisedAt = state.voxelisedAt;
    _walls = Walls(BrickLayout(_stage.grid));
    _unsettled.clear();
    std::vector<int> all(_bodies.size());
    std::iota(all.begin(), all.end(), 0);
    placeFootprints(all);
    _walls.update([&](const Walls::Replaced&) {
        for (const SolidsState::Volume& saved : state.volumes) {
            CutCell& cut = _walls.addCut(saved.cell);
            std::tie(cut.volume, cut.excess, cut.owed, cut.pace) =
                std::tie(saved.volume, saved.excess, saved.owed, saved.pace);
            _unsettled.insert(_walls.layout().address(saved.cell).brick);
        }
    });
}

} // namespace brisance
