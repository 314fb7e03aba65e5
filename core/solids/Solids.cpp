#include "core/solids/Solids.h"

#include "core/solids/contact/Contacts.h"
#include "core/solids/coupling/Displacement.h"
#include "core/solids/coupling/GasLoad.h"
#include "core/solids/coupling/MovingWalls.h"

#include <tbb/parallel_for.h>

#include <numeric>

namespace brisance {
namespace {

/// A body is voxelised again before any part of it strays this far from its voxels, in voxels.
constexpr double kMostDrift = 0.3;
/// A fragment may go this far in a step. Its voxels are rough anyway, and the fastest of hundreds would
/// otherwise set every step of slow flow.
constexpr double kMostFragmentTravel = 0.5;
/// At a moment, a keyframed body has its mean velocity over at most this many seconds before.
constexpr double kMomentInterval = 1e-3;

/// The loose parts of an object turn about its centre of mass, and not each about its own.
void spinAsWholeObjects(const std::vector<Body>& bodies, std::vector<BodyState>& states) {
    std::map<int, Eigen::Vector4d> moments;
    for (const Body& body : bodies)
        if (body.fragment && body.isRigid())
            moments.try_emplace(body.index, Eigen::Vector4d::Zero()).first->second +=
                body.mass * body.centre.homogeneous();
    for (std::size_t i = 0; i < bodies.size(); ++i)
        if (const Body& body = bodies[i]; body.fragment && body.isRigid())
            states[i].velocity += states[i].spin.cross(states[i].pose.rotation *
                                                       (body.centre - moments[body.index].hnormalized()));
}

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
    spinAsWholeObjects(_bodies, _states);
    _stepStart = _states;
    listMoving();
    placeFootprints(all);
    _walls.update();
    findPockets();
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

void Solids::advance(GasGrid& gas, const FlowScheme& scheme, double time, const FlowStep& step,
                     const Steering& steer) {
    if (_moving.empty())
        return;
    _uncovered.clear();
    const GasSampler sampler{gas, _walls, scheme,
                             [&](const CutCell& cell, const Vec3& from, const Vec3& to) {
                                 return std::ranges::any_of(cell.owner, [&](int owner) {
                                     return owner != CutCell::kOpen && !_bodies[owner].moves() &&
                                            blocks(owner, from, to);
                                 });
                             },
                             &_pockets};
    // 1. The gas loads the solids, which break and move.
    _pockets.gauge(gas);
    takeBirths(_breakage.divide());
    _stepStart = _states;
    _breakage.feelGas(sampler, step.dt);
    moveBodies(sampler, time, step.dt, steer);
    // The gas sees each body where the step starts, moving at the velocity that it ends with.
    std::vector<BodyState> motions = _states;
    for (const int i : _moving)
        motions[i].pose = _stepStart[i].pose;

    // 2. Those that have moved far enough are voxelised again.
    revoxelise(gas, motions, step.dt);

    // 3. Their walls displace the gas.
    for (const int i : _moving)
        for (const auto& [brick, part] : _walls.footprint(i))
            _unsettled.insert(brick);
    _unsettled = driveWalls(gas, _walls, _unsettled, motions, step, _pockets);
}

void Solids::direct(const std::set<int>& pinned, const std::set<int>& leaving) {
    bool anyChanged = false;
    for (const int i : _moving) {
        if (pinned.contains(i))
            setMotion(i, Vec3::Zero(), Vec3::Zero());
        if (Body& body = _bodies[i];
            body.isPinned != pinned.contains(i) || body.isLeaving != leaving.contains(i)) {
            body.isPinned = pinned.contains(i);
            body.isLeaving = leaving.contains(i);
            _contacts->reshape(i);
            anyChanged = true;
        }
    }
    if (anyChanged)
        findPockets();
}

void Solids::setMotion(int body, const Vec3& velocity, const Vec3& spin) {
    _states[body] = {_states[body].pose, velocity, spin};
}

std::optional<int> Solids::bodyAt(int object, const Vec3& inShape) const {
    const Vec3 point = _stage.scene.objects[object].scale.cwiseProduct(inShape);
    std::optional<int> nearest;
    std::pair<double, double> least;
    for (int i = 0; i < int(_bodies.size()); ++i) {
        const Body& body = _bodies[i];
        const std::pair distances(body.bounds.exteriorDistance(point - body.centre),
                                  (point - body.centre).norm());
        if (body.index == object && (!nearest || distances < least))
            std::tie(nearest, least) = std::tie(i, distances);
    }
    return nearest;
}

Transform Solids::worldFromShape(int body) const {
    return _states[body].pose.worldFromBody() * Eigen::Translation3d(-_bodies[body].centre) *
           Eigen::Scaling(_bodies[body].object().scale);
}

void Solids::noteMoments(std::span<const double> times) {
    _moments.clear();
    for (const double time : times)
        _moments.push_back({time, {}});
}

/// Call it after each part of a step, with the states from which that part began.
void Solids::passMoments(const std::vector<BodyState>& before, double start, double length, bool endsStep) {
    for (auto& [time, states] : _moments) {
        if (!states.empty() || (time > start + length && !endsStep))
            continue;
        states = _states;
        const double share = std::clamp((time - start) / length, 0.0, 1.0);
        for (const int i : _moving) {
            if (const Body& body = _bodies[i]; body.isKeyframed()) {
                const double from = std::max(0.0, time - std::min(length, kMomentInterval));
                states[i] =
                    BodyState::between(body.trackedPose(from), body.sweptPose(from, time), time - from);
                states[i].pose = body.trackedPose(time);
            } else {
                states[i] = before[i].toward(_states[i], share);
            }
        }
    }
}

void Solids::atMoment(std::size_t index, const std::function<void()>& visit) {
    if (_moving.empty())
        return visit();
    _states.swap(_moments[index].states);
    visit();
    _states.swap(_moments[index].states);
}

void Solids::takeBirths(const std::vector<Breakage::Birth>& births) {
    if (births.empty())
        return;
    const std::vector<Pose> voxelised = _voxelisedAt;
    _voxelisedAt.resize(_bodies.size());
    const auto divide = [&](std::vector<BodyState>& states) {
        const std::vector<BodyState> whole = states;
        states.resize(_bodies.size());
        for (const auto& [body, parent, offset] : births)
            states[body] = whole[parent].partAt(offset);
    };
    divide(_stepStart);
    for (Moment& moment : _moments)
        if (!moment.states.empty())
            divide(moment.states);
    for (const auto& [body, parent, offset] : births) {
        _voxelisedAt[body] = voxelised[parent].movedBy(offset);
        _contacts->reshape(body);
        _reshaped.insert(body);
    }
    listMoving();
}

void Solids::moveBodies(const GasSampler& sampler, double time, double dt, const Steering& steer) {
    std::vector<BodyState> gains(_bodies.size());
    tbb::parallel_for(std::size_t(0), _moving.size(), [&](std::size_t m) {
        const int i = _moving[m];
        if (!_bodies[i].isRigid())
            return;
        gains[i] = gainFromGas(i, sampler, dt);
        if (steer)
            steer(i, gains[i]);
    });
    if (_contacts)
        stepContacts(std::move(gains), time, dt);
    else
        passMoments(_stepStart, time, dt, true);
    for (const int i : _moving) {
        if (const Body& body = _bodies[i]; body.isKeyframed()) {
            _states[i] = BodyState::between(_stepStart[i].pose, body.sweptPose(time, time + dt), dt);
            _states[i].pose = body.trackedPose(time + dt);
        }
    }
}

BodyState Solids::gainFromGas(int index, const GasSampler& sampler, double dt) const {
    const Body& body = _bodies[index];
    const BodyState& before = _states[index];
    BodyState after = before;
    if (body.meetsGas) {
        // The gas is read where the voxels have the body. A thin one may since have passed a voxel's
        // centre, and would feel the same gas on both its sides.
        after.pose = _voxelisedAt[index];
        pushByGas(body, after, sampler, dt, index);
    }
    if (!body.meetsGas || !_stage.grid.bounds().contains(before.pose.position))
        dragByGas(body, after, sampler, dt);
    return {before.pose, after.velocity - before.velocity, after.spin - before.spin};
}

/// The gas's step may be far too long for contact and for what it breaks, so it is divided. The gas's push is
/// shared among the parts: given all at once, it would overcome a friction that can hold the same force
/// steadily.
void Solids::stepContacts(std::vector<BodyState> gains, double time, double dt) {
    const double longest = _contacts->longestStep();
    for (double left = dt; left > 0;) {
        if (left < dt) {
            const std::vector<Breakage::Birth> births = _breakage.divide(false);
            takeBirths(births);
            gains.resize(_bodies.size());
            for (const Breakage::Birth& birth : births)
                gains[birth.body] = gains[birth.parent];
        }
        const double part =
            left / std::max(1.0, std::ceil(left / std::min(longest, _breakage.longestStep()) - 1e-6));
        const double start = time + (dt - left);
        left -= part;
        const std::vector<BodyState> unpushed = _moments.empty() ? std::vector<BodyState>() : _states;
        for (const int i : _moving) {
            if (const Body& body = _bodies[i]; body.isKeyframed()) {
                _states[i] =
                    BodyState::between(body.trackedPose(start), body.sweptPose(start, start + part), part);
            } else {
                _states[i].velocity += part / dt * gains[i].velocity;
                _states[i].spin += part / dt * gains[i].spin;
            }
        }
        const std::vector<BodyState> before = _states;
        _contacts->step(_states, part);
        _breakage.strike({_contacts->impulses(), before, part, dt, _contacts->stopped()});
        passMoments(unpushed, start, part, left <= 0);
    }
}

void Solids::revoxelise(GasGrid& gas, const std::vector<BodyState>& motions, double dt) {
    const std::set<int> reshaped = std::exchange(_reshaped, {});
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
    findPockets();
    _pockets.gauge(gas);
}

void Solids::findPockets() {
    std::vector<int> free = _moving;
    std::erase_if(free, [&](int i) { return _bodies[i].held || _bodies[i].isPinned; });
    _pockets.find(_walls, _stage.scene.domain.boundaries, free);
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
    _states = _stepStart = state.bodies;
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
    findPockets();
}

} // namespace brisance
