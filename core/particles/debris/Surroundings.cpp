#include "core/particles/debris/Surroundings.h"
#include <utility>

namespace brisance {

Vec3i DebrisSurroundings::binOf(const Vec3& point) const {
    const Box all = _aroundBodies.cast<double>();
    return (kBinsAlong * (point - _origin - all.min()).array() / all.sizes().array())
        .max(0.0)
        .min(kBinsAlong - 1.0)
        .cast<int>();
}

template <class Visit>
void DebrisSurroundings::forEachBin(const Box& box, const Visit& visit) const {
    forEachIndex(binOf(box.min()), binOf(box.max()),
                 [&](const Vec3i& bin) { visit(bin.x() + kBinsAlong * (bin.y() + kBinsAlong * bin.z())); });
}

DebrisSurroundings::DebrisSurroundings(const PhysicalScene& scene, const GasGrid& gas, const Solids& solids)
    : _gas(gas), _solids(solids), _origin(scene.domain.min),
      _gridCorner((gas.layout().origin - _origin).cast<float>()), _perVoxel(float(1 / gas.layout().voxel)),
      _perDensity(float(1 / GasState::atRest(scene.air.pressure, scene.air.temperature).density)),
      _wind(gas.wind().cast<float>()) {
    const Vec3 size = VoxelGrid::of(scene.domain).bounds().sizes();
    constexpr float endless = std::numeric_limits<float>::max();
    for (int axis = 0; axis < 3; ++axis) {
        _withinSides.min()[axis] = gas.boundaries()[2 * axis] == Boundary::Hard ? 0 : -endless;
        _withinSides.max()[axis] =
            gas.boundaries()[2 * axis + 1] == Boundary::Hard ? float(size[axis]) : endless;
    }
    // So that a sheet's box has an inside.
    const Vec3 margin = Vec3::Constant(0.01 * gas.layout().voxel);
    for (std::size_t i = 0; i < solids.bodies().size(); ++i) {
        const Box box = transformed(solids.bodies()[i].bounds, solids.states()[i].pose.worldFromBody());
        _bodyBounds.emplace_back(box.min() - margin, box.max() + margin);
        if (solids.bodies()[i].meetsGas)
            _aroundBodies.extend(_bodyBounds.back().translated(-_origin).cast<float>());
    }
    if (_aroundBodies.isEmpty())
        return;
    _bins.resize(std::size_t(kBinsAlong) * kBinsAlong * kBinsAlong);
    for (int i = 0; i < int(_bodyBounds.size()); ++i)
        if (solids.bodies()[i].meetsGas)
            forEachBin(_bodyBounds[i], [&](int bin) { _bins[bin].push_back(i); });
}

DebrisSurroundings::Wind DebrisSurroundings::windAt(const Vec3f& point) const {
    const Vec3f at = (point - _gridCorner) * _perVoxel;
    const BrickLayout& layout = _gas.layout();
    if (!((at.array() >= 0).all() && (at.array() < layout.cells.cast<float>().array()).all()))
        return {_wind, 1};
    const CellAddress address = layout.address(at.cast<int>());
    const Brick* brick = _gas.brick(address.brick);
    if (brick == nullptr)
        return {_wind, 1};
    const auto field = [&](int which) {
        return brick->rows[address.cell / kLanes].field[which][address.cell % kLanes];
    };
    return {Vec3f(field(kMomentumX), field(kMomentumY), field(kMomentumZ)) /
                std::max(field(kDensity), 1e-20F),
            field(kDensity) * _perDensity};
}

std::optional<DebrisSurroundings::Contact>
DebrisSurroundings::firstContact(const Vec3f& from, const Vec3f& to, float radius) const {
    std::optional<Contact> first;
    for (int axis = 0; axis < 3; ++axis) {
        const bool falls = to[axis] < from[axis];
        const float side = falls ? _withinSides.min()[axis] + radius : _withinSides.max()[axis] - radius;
        if (to[axis] == from[axis] || (falls ? to[axis] >= side : to[axis] <= side))
            continue;
        const float along = std::max(0.0F, (side - from[axis]) / (to[axis] - from[axis]));
        if (!first || along < first->along)
            first = Contact{along, (falls ? 1.0F : -1.0F) * Vec3f::Unit(axis)};
    }
    meetBodies(from, to, first);
    return first;
}

Vec3f DebrisSurroundings::stopShort(const Vec3f& from, const Vec3f& to) const {
    // Of the free way, which leaves it well clear of the surface.
    constexpr float share = 0.8F;
    std::optional<Contact> first;
    meetBodies(from, to, first);
    return first ? Vec3f(from + share * first->along * (to - from)) : to;
}

void DebrisSurroundings::meetBodies(const Vec3f& start, const Vec3f& end,
                                    std::optional<Contact>& first) const {
    if (_bins.empty() ||
        !_aroundBodies.intersects(Eigen::AlignedBox3f(start.cwiseMin(end), start.cwiseMax(end))))
        return;
    const Vec3 from = _origin + start.cast<double>();
    const Vec3 to = _origin + end.cast<double>();
    const Box path(from.cwiseMin(to), from.cwiseMax(to));
    int tested = -1;
    forEachBin(path, [&](int bin) {
        for (const int i : _bins[bin]) {
            if (!_bodyBounds[i].intersects(path) || std::exchange(tested, i) == i)
                continue;
            const BodyState& state = _solids.states()[i];
            const auto hit =
                _solids.bodies()[i].rays().firstHit(state.pose.toBody(from), state.pose.toBody(to));
            if (!hit || (first && first->along <= hit->along))
                continue;
            const Vec3 normal = state.pose.rotation * hit->normal;
            first =
                Contact{float(hit->along), (normal.dot(to - from) < 0 ? normal : Vec3(-normal)).cast<float>(),
                        state.velocityAt(from + hit->along * (to - from)).cast<float>()};
        }
    });
}

} // namespace brisance
