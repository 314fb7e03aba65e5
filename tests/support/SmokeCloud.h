#pragma once

#include "tests/support/Retiming.h"

#include <functional>

namespace brisance {

/// Where a frame's smoke and fire are.
class SmokeCloud {
public:
    using Place = std::function<bool(const Vec3&)>;

    /// `factor` is that by which the frame is refined.
    explicit SmokeCloud(const Frame& frame, int factor = 1);

    double mass() const;
    double massWhere(const Place& isThere) const;
    double shareWhere(const Place& isThere) const { return massWhere(isThere) / mass(); }
    /// The volume that is hot enough to glow, m³.
    double fireWhere(const Place& isThere) const;
    Vec3 centre() const;
    /// The mean, by mass, kg/m³.
    double density() const;
    /// The deviation of the height to which plain smoke reaches, among the columns that have any, m.
    double unevennessOfTop() const;

private:
    double sum(DenseGas::Field field, const std::function<double(const Vec3&, float)>& term) const;

    VoxelGrid _grid;
    DenseGas _gas;
};

} // namespace brisance
