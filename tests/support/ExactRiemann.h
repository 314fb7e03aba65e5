#pragma once

namespace brisance {

/// Density, velocity and pressure along a tube.
struct TubeState {
    double rho = 0;
    double u = 0;
    double p = 0;
};

/// The exact flow from two states that meet at x = 0, for γ = 1.4. It shares no code with the solver.
class ExactRiemann {
public:
    ExactRiemann(const TubeState& left, const TubeState& right);

    /// At x / t = speed.
    TubeState at(double speed) const;

    double starPressure = 0;
    double starVelocity = 0;

private:
    TubeState _left;
    TubeState _right;
};

} // namespace brisance
