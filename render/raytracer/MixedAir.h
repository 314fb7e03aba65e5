#pragma once // Internal: see app/api.

#include "render/raytracer/Moment.h"

// What a ray meets in all of a moment's airspaces together.
namespace brisance {

/// Their clouds and veils along a stretch of a ray that has come `travelled` metres already.
void gatherAirspaces(const Moment& moment, Gathered& gathered, const Segment& ray, float travelled,
                     float random);
/// The share of light from that direction that the clouds or the veils of its effects let through.
float throughEffects(const Moment& moment, Cloud Airspace::*which, const Vec3f& point, const Vec3f& direction,
                     float random);
/// What their stains multiply a surface's colour by.
Colour tintOfStains(const Moment& moment, const Vec3f& point, const Vec3f& normal);
/// The nearest of their shocks. A ray should go on from `gap` metres past it.
std::optional<ShockFronts::Crossing> firstShock(const Moment& moment, const Segment& ray, float& gap);
/// How far the smoke at a point moves in a frame.
Vec3f travelOfAir(const Moment& moment, const Vec3f& point);

} // namespace brisance
