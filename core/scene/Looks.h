#pragma once // Internal: see app/api.

#include "core/scene/Ease.h"
#include "core/support/Math.h"

#include <string>
#include <vector>

// How a shot is drawn. The solver never includes this: the tracers' count and the dust's physics reach it
// through PhysicalScene. Keys, labels, ranges and help are in PictureParameters.cpp.
namespace brisance {

enum class FireStyle { Automatic, Tracers, Volume };
enum class FireShading { Automatic, Simple, Scattering };
enum class FireColours { Blackbody, Ramp };
enum class Backdrop { Sky, Grid, Plate };
enum class RenderQuality { Final, Preview };
enum class SkyModel { Gradient, Clear };
/// How a surface that stands for a filmed one is drawn.
enum class Matte { None, Catcher, Holdout };
enum class DisplayTransform { Automatic, Filmic, Ocio };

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
    double edgeFade = 0; ///< m
    FireShading shading = FireShading::Automatic;
    double whiteHot = 2200; ///< K
    double contrast = 1;
    double light = 1;
    double forwardScattering = 0.3; ///< Henyey and Greenstein's g.
    FireColours colours = FireColours::Blackbody;
    Vec3 emberColour{1, 0.2, 0.03}; ///< sRGB, as are the next three.
    Vec3 flameColour{1, 0.45, 0.08};
    Vec3 hotColour{1, 0.62, 0.22};
    Vec3 coreColour{1, 0.75, 0.45};
    double scale = 1; ///< Volumes are drawn as if the set were this many times smaller.
    double fade = 0;  ///< From 0 to 1, at which no fire, smoke or dust is left.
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

struct DebrisLook {
    double brightness = 1;
    double streak = 0.5;               ///< Frames.
    Vec3 clodColour{0.30, 0.25, 0.20}; ///< sRGB
    bool operator==(const DebrisLook&) const = default;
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
    RenderQuality quality = RenderQuality::Final;
    double shutter = 0; ///< Frames.
    double shock = 0;
    double humidity = 0; ///< Relative, from 0 to 1.
    SkyModel skyModel = SkyModel::Gradient;
    double groundRelief = 0;
    std::string environment{};      ///< Absolute in memory.
    double environmentRotation = 0; ///< Degrees about Z.
    Matte groundMatte = Matte::None;
    std::string catchers{}; ///< Objects' names, with commas between, as is the next.
    std::string holdouts{};
    DisplayTransform display = DisplayTransform::Automatic;
    std::string ocioDisplay{}; ///< Empty for the config's default, as are the next two.
    std::string ocioView{};
    std::string plateSpace{};
    bool operator==(const RenderSettings&) const = default;
};

struct CameraKey {
    double frame = 1;         ///< As the scene numbers them.
    Vec3 position{0, -30, 3}; ///< m
    Vec3 target{0, 0, 3};     ///< m
    double lens = 35;         ///< mm
    double roll = 0;          ///< Degrees.
    Ease ease = Ease::Smooth;
    bool operator==(const CameraKey&) const = default;
};

struct Camera {
    static constexpr double kSensorWidth = 36; ///< mm

    std::string name;
    Vec3 position{0, -30, 3};     ///< m
    Vec3 target{0, 0, 3};         ///< m
    double lens = 35;             ///< mm
    double roll = 0;              ///< Degrees, anticlockwise as its operator sees it.
    double sensor = kSensorWidth; ///< Its width, mm.
    double shake = 0;
    std::string file{};       ///< Absolute in memory.
    std::string fileCamera{}; ///< Empty for the file's first.
    std::vector<CameraKey> keys{};

    bool followsKeys() const { return file.empty() && !keys.empty(); }
    bool operator==(const Camera&) const = default;
};

} // namespace brisance
