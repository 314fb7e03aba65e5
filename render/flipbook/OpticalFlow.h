#pragma once // Internal: see app/api.

#include "render/flipbook/Still.h"

namespace brisance {

/// How the picture moves from one still to a later one.
class OpticalFlow {
public:
    /// Nothing moves.
    OpticalFlow() = default;
    /// `seconds` is the simulated time between them. The flow has at most `cells` along a side.
    OpticalFlow(const Still& from, const Still& to, float seconds, int cells);

    /// The whole step of what passes the point when it has gone that share of its way.
    PlanePoint through(const PlanePoint& point, float share) const;

private:
    Raster<PlanePoint> _steps; ///< Each is kept at its own middle.
};

} // namespace brisance
