#pragma once

#include "tests/support/Scenes.h"

// Flows of a second or more, with slow flow or under hllc throughout.
namespace brisance {

/// An emptyBox that hands over.
Scene slowBox(const Vec3& min, const Vec3& max, double voxel, Boundary sides);
/// Throws Error unless the gas ends under slow flow, or with `slow` false under the shock scheme.
void advanceUnder(bool slow, Simulation& simulation, double time);
/// Turns slow flow on, and puts off the charges and the keys until it has taken over the still air. Returns
/// that delay.
double delayUntilSlowFlow(Scene& scene);
/// Goes on until slow flow has taken twenty more steps. Throws Error if it does not take over.
void advanceIntoSlowFlow(Simulation& simulation);
/// A charge with fuel above the ground, in few voxels.
Scene smallFireball();
/// Of the products and the smoke.
Vec3 smokeCentre(const Simulation& simulation);

/// Of a sphere at 600 K, 8 voxels in radius, in metres after a second.
double bubbleRise(bool slow);
/// In kg, half a second after a fireball has burnt out.
double smokeMassAfterHandOver(bool slow);
/// By a Taylor-Green vortex 16 voxels wide, over two turns of its core.
double vortexEnergyKept(bool slow, double swirl = 0);

} // namespace brisance
