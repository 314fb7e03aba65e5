#pragma once

#include "core/scene/Units.h"
#include "core/support/Math.h"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

// What the artist authored, as a plain value. The defaults are here; keys, labels, units, ranges and help are
// in Parameters.cpp.
namespace brisance {

enum class Boundary { Free, Hard };
enum class Scheme { Hllc, DonorAcceptor };
enum class ShapeType { Sphere, Cuboid, Cylinder, Torus, Wedge, Mesh };
enum class UpAxis { FromFile, X, Y, Z };
enum class Interior { Automatic, Solid, Hollow };
enum class Motion { Fixed, Rigid, Keyframed, Breakable };
enum class Hold { Automatic, Base, Rim, None };
enum class Quality { Draft, Medium, Final };
enum class ChargeKind { Explosive, Fuel };
enum class FireStyle { Automatic, Tracers, Volume };
enum class Backdrop { Sky, Grid, Plate };
enum class Material { Concrete, Brick, Glass, Ceramic, Steel, Wood, Plastic, Foam };

/// In the order x_min, x_max, y_min, y_max, z_min, z_max: side = 2 × axis + (1 if high).
using Boundaries = std::array<Boundary, 6>;

struct Domain {
    Vec3 min{-10, -10, 0};
    Vec3 max{10, 10, 20};
    double voxel = 0.2;
    Boundaries boundaries{Boundary::Free, Boundary::Free, Boundary::Free,
                          Boundary::Free, Boundary::Hard, Boundary::Free};
    Quality quality = Quality::Final;

    /// The size that is simulated.
    double voxelSize() const { return voxel * std::array{2.0, 1.4, 1.0}[std::size_t(quality)]; }
    /// Whole voxels that cover the box from `min`. Doubles, since a slip of the keyboard overflows an int.
    Vec3 cellCounts() const { return ((max - min).array() / voxelSize() - 1e-4).ceil().max(1.0); }
    bool hasGround() const { return boundaries[4] == Boundary::Hard; }
    bool operator==(const Domain&) const = default;
};

struct Air {
    double pressure = kAtmosphere;
    double temperature = 290;
    double gravity = 9.81;
    double viscosity = 1.789e-5;
    double conductivity = 0.0253;
    double wind = 0;
    double windDirection = 0;
    bool operator==(const Air&) const = default;
};

/// Pins a simulated time to a place in the shot.
struct RampKey {
    double at = 0.25; ///< From 0 at the first frame to 1 at the last.
    double time = 0.01;
    bool operator==(const RampKey&) const = default;
};

struct Timing {
    double duration = 0.025;
    int frames = 26;
    double fps = 24;
    int firstFrame = 1;
    std::vector<RampKey> ramp;

    /// Simulated seconds at a frame, which is counted from 0 and need not be whole.
    double timeOf(double frame) const;
    /// Its inverse. Times beyond the shot give frames beyond it.
    double frameOf(double time) const;
    bool operator==(const Timing&) const = default;
};

struct SolverSettings {
    Scheme scheme = Scheme::Hllc;
    bool prune = true;
    double pruneThreshold = 2e-6;
    double timeStep = 0;
    bool slowFlow = true;
    bool operator==(const SolverSettings&) const = default;
};

struct Burning {
    double rate = 6;
    double ignition = 450;
    double soot = 1;
    double cooling = 0;
    double staining = 1;
    bool operator==(const Burning&) const = default;
};

struct Turbulence {
    double irregularity = 0;
    double swirl = 0;
    int seed = 1;
    double detail = 0;
    int resolution = 3;
    bool operator==(const Turbulence&) const = default;
};

struct Shape {
    ShapeType type = ShapeType::Sphere;
    double radius = 0.5;
    double tubeRadius = 0.2;
    double height = 1;
    Vec3 size{1, 1, 1};
    std::string file; ///< Absolute in memory; relative to the scene in its file.
    double unit = 0;
    UpAxis up = UpAxis::FromFile;
    Interior interior = Interior::Automatic;
    bool operator==(const Shape&) const = default;
};

/// What charges and objects share.
struct Placed {
    std::string name;
    bool enabled = true;
    Shape shape;
    Vec3 position{0, 0, 0};
    Vec3 rotation{0, 0, 0};
    Vec3 scale{1, 1, 1};
    bool hidden = false;

    Transform worldFromShape() const {
        return Eigen::Translation3d(position) * rotationFromEuler(rotation) * Eigen::Scaling(scale);
    }
    bool operator==(const Placed&) const = default;
};

struct Charge : Placed {
    double pressure = 1000 * kAtmosphere;
    double temperature = 2900;
    double delay = 0;
    double triggerTemperature = 0;
    double outwardVelocity = 0;
    double fuel = 0;
    ChargeKind kind = ChargeKind::Explosive;
    double fuelMass = 5;

    bool explodes() const { return kind == ChargeKind::Explosive; }
    bool operator==(const Charge&) const = default;
};

struct Key {
    double time = 0;
    Vec3 position{0, 0, 0};
    Vec3 rotation{0, 0, 0};
    bool operator==(const Key&) const = default;
};

/// A box in a breakable object's own space, within which it is held still.
struct Anchor {
    Vec3 position{0, 0, 0};
    Vec3 size{0.2, 0.2, 0.2};
    bool operator==(const Anchor&) const = default;
};

struct Object : Placed {
    Motion motion = Motion::Fixed;
    Material material = Material::Concrete;
    double density = 0;
    double mass = 0;
    double friction = -1;
    Vec3 velocity{0, 0, 0};
    Vec3 angularVelocity{0, 0, 0};
    std::vector<Key> keys;
    double animationSpeed = 1;
    bool dusty = false;
    double strength = 1;
    int elements = 5000;
    Hold hold = Hold::Automatic;
    std::vector<Anchor> anchors;
    double stiffness = 0;
    double toughness = 0;
    double flaws = 0.3;
    int seed = 1;
    double crackDust = 1;

    bool followsKeys() const { return motion == Motion::Keyframed && !keys.empty(); }
    bool operator==(const Object&) const = default;
};

struct Probe {
    std::string name;
    Vec3 position{0, 0, 1};
    bool operator==(const Probe&) const = default;
};

struct Fire {
    int tracers = 50000;
    double size = 1;
    double opacity = 1;
    double exposure = 0;
    double detail = 1;
    double flash = 1;
    Vec3 smokeColour{0.33, 0.31, 0.30};
    bool remap = true;
    double coolGas = 360;
    double hotGas = 1100;
    double coolShown = 900;
    double hotShown = 2400;
    FireStyle style = FireStyle::Automatic;
    bool operator==(const Fire&) const = default;
};

struct Dust {
    double rate = 0;
    bool ground = true;
    double threshold = 25;
    double loft = 1;
    double puffs = 2;
    double grainSize = 30e-6;
    double grainSpread = 2.5;
    double density = 2600;
    double size = 1;
    double spread = 0.02;
    double opacity = 1;
    Vec3 colour{0.74, 0.66, 0.55};
    bool operator==(const Dust&) const = default;
};

struct RenderSettings {
    std::string camera;
    int width = 960;
    int height = 540;
    int samples = 4;
    double exposure = 0;
    double bloom = 1;
    double refraction = 1;
    Backdrop backdrop = Backdrop::Sky;
    std::string plate; ///< Absolute in memory.
    bool ground = true;
    Vec3 groundColour{0.50, 0.46, 0.40};
    double sun = 1;
    double sunElevation = 28;
    double sunAzimuth = -25;
    double sky = 1;
    bool operator==(const RenderSettings&) const = default;
};

struct Camera {
    static constexpr double kSensorWidth = 36; ///< mm

    std::string name;
    Vec3 position{0, -30, 3};
    Vec3 target{0, 0, 3};
    double lens = 35; ///< mm
    bool operator==(const Camera&) const = default;
};

struct Scene {
    Domain domain;
    Air air;
    Timing time;
    SolverSettings solver;
    Burning burning;
    Turbulence turbulence;
    Fire fire;
    Dust dust;
    RenderSettings render;
    std::vector<Charge> charges;
    std::vector<Object> objects;
    std::vector<Probe> probes;
    std::vector<Camera> cameras;

    bool hasFuel() const {
        return std::ranges::any_of(
            charges, [](const Charge& c) { return c.enabled && (c.fuel > 0 || !c.explodes()); });
    }
    bool operator==(const Scene&) const = default;
};

} // namespace brisance
