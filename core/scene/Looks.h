#pragma once

#include "core/support/Math.h"

#include <string>

// How a shot is drawn. The solver never includes this: the tracers' count and the dust's physics reach it
// through PhysicalScene. Keys, labels, ranges and help are in PictureParameters.cpp.
namespace brisance {

enum class FireStyle { Automatic, Tracers, Volume };
enum class Backdrop { Sky, Grid, Plate };

struct Fire {
    int tracers = 50000;
    double size = 1; ///< A multiple of the tracers' spacing.
    double opacity = 1;
    double exposure = 0; ///< Stops.
    double detail = 1;
    double flash = 1;
    Vec3 smokeColour{0.33, 0.31, 0.30}; ///< sRGB
    bool remap = true;
    double coolGas = 360; ///< K, as are the next three.
    double hotGas = 1100;
    double coolShown = 900;
    double hotShown = 2400;
    FireStyle style = FireStyle::Automatic;
    bool operator==(const Fire&) const = default;
};

struct Dust {
    double rate = 0; ///< kg/(m²·s)
    bool ground = true;
    double threshold = 25;    ///< m/s
    double loft = 1;          ///< m
    double puffs = 2;         ///< From a voxel's face, as a voxel's length of air passes.
    double grainSize = 30e-6; ///< m, the median.
    double grainSpread = 2.5; ///< The geometric standard deviation.
    double density = 2600;    ///< kg/m³
    double size = 1;          ///< Voxels.
    double spread = 0.02;     ///< m²/s
    double opacity = 1;
    Vec3 colour{0.74, 0.66, 0.55}; ///< sRGB
    bool operator==(const Dust&) const = default;
};

struct RenderSettings {
    std::string camera;
    int width = 960;     ///< Pixels.
    int height = 540;    ///< Pixels.
    int samples = 4;     ///< Rays a pixel.
    double exposure = 0; ///< Stops.
    double bloom = 1;
    double refraction = 1; ///< A multiple of the true bending.
    Backdrop backdrop = Backdrop::Sky;
    std::string plate; ///< Absolute in memory.
    bool ground = true;
    Vec3 groundColour{0.50, 0.46, 0.40}; ///< sRGB
    double sun = 1;
    double sunElevation = 28; ///< Degrees.
    double sunAzimuth = -25;  ///< Degrees, from +X toward +Y.
    double sky = 1;
    bool operator==(const RenderSettings&) const = default;
};

struct Camera {
    static constexpr double kSensorWidth = 36; ///< mm

    std::string name;
    Vec3 position{0, -30, 3}; ///< m
    Vec3 target{0, 0, 3};     ///< m
    double lens = 35;         ///< mm
    bool operator==(const Camera&) const = default;
};

} // namespace brisance
