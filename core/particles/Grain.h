#pragma once // Internal: see app/api.

#include "core/particles/Quad.h"

// One spherical grain of dust in air. Its viscosity is real air's, whatever the scene gives the flow.
namespace brisance {

/// In m²/s, by Stokes and Einstein with Cunningham's correction for slip.
double brownianDiffusivity(double diameter, double temperature, double pressure);

/// How sixteen grains answer drag and gravity over a step. Drag follows Schiller and Naumann, and is
/// integrated exactly, so the finest grain simply follows the gas.
struct GrainResponse {
    using Values = Eigen::Array<float, 16, 1>;

    /// `slip` is each grain's speed through its gas.
    GrainResponse(const Values& slip, const Values& gasDensity, const Values& diameter, float grainDensity,
                  float gravity, float dt);

    Quad velocityOf(int grain, const Quad& velocity, const Quad& gasVelocity) const {
        return velocity + relaxed[grain] * (gasVelocity - Quad(0, 0, 0, fallSpeed[grain]) - velocity);
    }

    Values fallSpeed;
    Values relaxed; ///< The share of the way to its terminal velocity that it goes.
};

} // namespace brisance
