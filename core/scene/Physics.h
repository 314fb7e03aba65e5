#pragma once // Internal: see app/api.

#include "core/scene/Domain.h"
#include "core/scene/Ease.h"
#include "core/scene/Shape.h"

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <vector>

// The parts of a scene that the solver reads. Looks are in Looks.h, so that a new one rebuilds no solver. The
// defaults are here; keys, labels, ranges and help are in the *Parameters.cpp files.
namespace brisance {

/// As kAutomatic, for friction, which can be 0.
inline constexpr double kAutomaticFriction = -1;
/// For a number, or each of a point's three, that was left out.
inline constexpr double kNotGiven = -1e9;
/// In seconds. No shot is longer.
inline constexpr double kLatestTime = 3600;
/// For a time that never comes.
inline constexpr double kShotEnd = 1e9;
inline constexpr int kLargestSeed = 1'000'000'000;
/// m/s². It gives a fireball's speeds and times their units, with any gravity or none.
inline constexpr double kStandardGravity = 9.81;

enum class Scheme { Hllc, DonorAcceptor };
enum class Motion { Fixed, Rigid, Keyframed, Breakable };
enum class Hold { Automatic, Base, Rim, None };
enum class Fracture { Automatic, Cells, Elements };
enum class Parts { Together, Separate };
enum class ChargeKind { Explosive, Fuel };
enum class Burst { Ball, Cone, Ring };
enum class Pattern { Single, Line, Cluster };
enum class Trail { None, Smoke, Fire };

/// In the orders of Motion and Material, after the choice of the object's own.
enum class PartMotion { Same, Fixed, Rigid, Keyframed, Breakable };
enum class PartMaterial { Same, Concrete, Brick, Glass, Ceramic, Steel, Wood, Plastic, Foam };

/// Pins a simulated time to a place in the shot.
struct RampKey {
    double at = 0.25;   ///< From 0 at the first frame to 1 at the last.
    double time = 0.01; ///< s
    bool operator==(const RampKey&) const = default;
};

struct Timing {
    double duration = 0.025; ///< Simulated seconds.
    int frames = 26;
    double fps = 24; ///< Of playback.
    int firstFrame = 1;
    std::vector<RampKey> ramp;
    double approved = kOff; ///< s, or kOff. No edit may change the frames up to then.

    /// Simulated seconds at a frame, which is counted from 0 and need not be whole.
    double timeOf(double frame) const;
    /// Its inverse. Times beyond the shot give frames beyond it.
    double frameOf(double time) const;
    /// When the bake samples a frame: timeOf, rounded so that a longer shot at the same rate has the same
    /// times.
    double sampleTime(int frame) const;
    bool operator==(const Timing&) const = default;
};

struct SolverSettings {
    Scheme scheme = Scheme::Hllc;
    bool prune = true;
    double pruneThreshold = 2e-6; ///< A share of ambient.
    double timeStep = kAutomatic; ///< s, or kAutomatic.
    bool slowFlow = true;
    bool operator==(const SolverSettings&) const = default;
};

struct Burning {
    double rate = 6;        ///< 1/s
    double ignition = 450;  ///< K
    double soot = 1;        ///< kg of smoke for a kg of burnt air.
    double cooling = 0;     ///< 1/s, at 2000 K.
    double staining = 1;    ///< A multiple of the usual rate.
    double exposure = 0;    ///< From 0 to 1: how far cooling is kept to the edge of the smoke.
    double fanning = 30;    ///< m/s: a flow this fast mixes what the voxels cannot, and doubles the rate.
    double dissipation = 0; ///< 1/s
    bool operator==(const Burning&) const = default;
};

struct Turbulence {
    double irregularity = 0; ///< 0 is none and 1 is usual, as for swirl and detail.
    double swirl = 0;
    int seed = 1;
    double detail = 0;
    int resolution = 3;     ///< Times finer than the bake.
    double disturbance = 0; ///< 0 is none and 1 is usual.
    bool operator==(const Turbulence&) const = default;
};

/// What charges and objects share.
struct Placed {
    std::string name;
    bool enabled = true;
    Shape shape;
    Vec3 position{0, 0, 0}; ///< m
    Vec3 rotation{0, 0, 0}; ///< XYZ Euler degrees.
    Vec3 scale{1, 1, 1};
    bool hidden = false;

    Transform worldFromShape() const {
        return Eigen::Translation3d(position) * rotationFromEuler(rotation) * Eigen::Scaling(scale);
    }
    bool operator==(const Placed&) const = default;
};

struct Key {
    double time = 0;        ///< Simulated seconds.
    Vec3 position{0, 0, 0}; ///< m
    Vec3 rotation{0, 0, 0}; ///< XYZ Euler degrees.
    Ease ease = Ease::Linear;
    bool operator==(const Key&) const = default;
};

struct Charge : Placed {
    double pressure = 1000 * kAtmosphere; ///< Pa
    double temperature = 2900;            ///< K
    double delay = 0;                     ///< s
    double triggerTemperature = kOff;     ///< K, or kOff.
    double outwardVelocity = 0;           ///< m/s
    double fuel = 0;                      ///< Heat of burning, as a multiple of the charge's own energy.
    ChargeKind kind = ChargeKind::Explosive;
    double fuelMass = 5; ///< kg, for ChargeKind::Fuel.
    int lobes = 0;       ///< How many jets it bursts in; 0 is an even ball.

    Burst burst = Burst::Ball;
    double spread = 25; ///< Degrees from a cone's axis, or from a ring's plane.
    Pattern pattern = Pattern::Single;
    int count = 6;           ///< Of the bursts in a line or a cluster.
    double extent = 10;      ///< A line's length, or a cluster's width, m.
    double interval = 0.05;  ///< From one burst to the next, s.
    double burnTime = 0;     ///< For how long fuel goes on burning where it went off, s.
    double burnStrength = 1; ///< A multiple of the usual flow of that fuel.
    int trails = 0;
    int sparks = 0;
    int clods = 0;
    std::string parent{}; ///< The name of the object that carries it; empty for none.
    std::vector<Key> keys{};
    double animationSpeed = 1; ///< Seconds of its mesh's animation in a simulated second.
    int seed = 0; ///< All its randomness is by this, and none by its name or its place in the list.

    bool explodes() const { return kind == ChargeKind::Explosive; }
    bool followsKeys() const { return !keys.empty(); }
    bool hasFuel() const { return fuel > 0 || !explodes() || burnTime > 0; }
    /// Whether it sets its gas out at random.
    bool isScattered() const { return lobes > 0 || pattern != Pattern::Single || burnTime > 0; }
    bool throwsDebris() const { return enabled && explodes() && trails + sparks + clods > 0; }
    bool operator==(const Charge&) const = default;
};

enum class ForceType { Steer, FollowPath, Vortex, Attract, Drag, Stir, Contain, Feed, Fade };

inline constexpr std::size_t kMaxForces = 64;

struct PathPoint {
    Vec3 position{0, 0, 0}; ///< In its force's own space.

    bool operator==(const PathPoint&) const = default;
};

/// What the artist does to the explosion within a shape.
struct Force : Placed {
    ForceType type = ForceType::Steer;
    double strength = 1;
    double softness = 0.3;  ///< The share of the way to its deepest point in which it comes to full strength.
    Vec3 velocity{0, 0, 5}; ///< m/s, along its own axes.
    double from = 0;        ///< s, as is the next.
    double until = kShotEnd;
    bool onGas = true;
    bool onDebris = false;
    bool onBodies = false;
    std::string parent{}; ///< As a charge's.
    std::vector<PathPoint> points{};

    /// The others change how much fire and smoke there is.
    bool pushes() const { return type != ForceType::Feed && type != ForceType::Fade; }
    bool reachesGas() const { return onGas || type == ForceType::Feed; }
    bool operator==(const Force&) const = default;
};

/// The shape that a charge's gas or a force fills: a mesh with holes is taken as solid.
Shape filledShape(const Placed& placed);

/// What the artist asks of one body.
struct Direction {
    double heldUntil = kOff; ///< s, or kOff.
    Vec3 aim = Vec3::Constant(kNotGiven);
    double loft = 0.3; ///< The arc's height over the way that it goes.

    bool isAimed() const { return aim.x() != kNotGiven; }
    bool isGiven() const { return isAimed() || heldUntil != kOff; }
    bool operator==(const Direction&) const = default;
};

/// Whichever piece of a broken object has that point of its shape.
struct DirectedPiece {
    Vec3 position{0, 0, 0};
    Direction direction{};

    bool operator==(const DirectedPiece&) const = default;
};

/// A box in a breakable object's own space, within which it is weaker or stronger.
struct Region {
    Vec3 position{0, 0, 0}; ///< m
    Vec3 size{1, 1, 1};     ///< m
    double strength = 0.2;

    bool operator==(const Region&) const = default;
};

/// A box in a breakable object's own space, within which it is held still.
struct Anchor {
    Vec3 position{0, 0, 0};   ///< m
    Vec3 size{0.2, 0.2, 0.2}; ///< m
    bool operator==(const Anchor&) const = default;
};

/// What one part of an object's file has of its own.
struct PartOverride {
    std::string part;
    bool enabled = true;
    PartMotion motion = PartMotion::Same;
    PartMaterial material = PartMaterial::Same;
    Direction direction{};

    /// Its own material, or else its object's.
    Material materialOr(Material objects) const {
        return material == PartMaterial::Same ? objects : Material(int(material) - 1);
    }
    bool changesNothing() const {
        return enabled && motion == PartMotion::Same && material == PartMaterial::Same &&
               !direction.isGiven();
    }
    bool operator==(const PartOverride&) const = default;
};

struct Object : Placed {
    Motion motion = Motion::Fixed;
    Material material = Material::Concrete;
    double density = kAutomatic;          ///< kg/m³, or kAutomatic.
    double mass = kAutomatic;             ///< kg, or kAutomatic.
    double friction = kAutomaticFriction; ///< Coulomb's coefficient, or kAutomaticFriction.
    Vec3 velocity{0, 0, 0};               ///< m/s
    Vec3 angularVelocity{0, 0, 0};        ///< Degrees a second.
    std::vector<Key> keys;
    double animationSpeed = 1; ///< Seconds of animation in a simulated second.
    bool dusty = false;
    double strength = 1; ///< A multiple of the material's toughness.
    int elements = 5000;
    Hold hold = Hold::Automatic;
    std::vector<Anchor> anchors;
    double stiffness = kAutomatic; ///< Pa, or kAutomatic.
    double toughness = kAutomatic; ///< Pa, or kAutomatic.
    double flaws = 0.3;            ///< From 0 to 1.
    int seed = 1;
    double crackDust = 1; ///< A multiple of the usual amount.
    Trail trail = Trail::None;
    double shell = kOff; ///< The thickness at which its surface alone is weighed, m; or kOff.
    bool fileMaterials = true;
    std::vector<PartOverride> overrides{};
    Fracture fracture = Fracture::Automatic;
    int cells = 800;
    Parts parts = Parts::Together;
    double glue = 0; ///< A multiple of the material's toughness.
    Direction direction{};
    std::vector<DirectedPiece> pieces{};
    std::vector<Region> regions{};
    std::string hiddenPieces{}; ///< Fragments' numbers, with commas between.

    /// What its regions multiply its strength by, at a point of its scaled shape.
    double strengthAt(const Vec3& point) const;
    /// No more than that anywhere, nor than 1.
    double leastStrength() const;
    /// Throws InputError if they are not whole numbers.
    std::vector<int> hiddenNumbers() const;

    bool followsKeys() const { return motion == Motion::Keyframed && !keys.empty(); }
    bool canHaveSeparateParts() const {
        return shape.type == ShapeType::Mesh &&
               (motion == Motion::Rigid || (motion == Motion::Breakable && fracture != Fracture::Elements));
    }
    bool hasSeparateParts() const { return parts == Parts::Separate && canHaveSeparateParts(); }
    bool comesApart() const { return motion == Motion::Breakable || hasSeparateParts(); }
    bool operator==(const Object&) const = default;
};

struct Probe {
    std::string name;
    Vec3 position{0, 0, 1}; ///< m
    bool operator==(const Probe&) const = default;
};

/// What charges throw, and the smoke that it leaves. Sizes and speeds follow the fireball's, so each number
/// is a multiple of the usual unless it says otherwise.
struct Debris {
    double speed = 1;
    double life = 1;
    double bounce = 0.35; ///< The share of the speed toward a surface that survives it.
    double trailWidth = 1;
    double trailSmoke = 1;
    double trailBurn = 0.6; ///< The share of a trail's life for which it burns.
    double clodSize = 1;
    double clodDust = 1;
    int seed = 1;
    bool operator==(const Debris&) const = default;
};

/// How dust is lifted and carried. Dust, in Looks.h, has the units and defaults.
struct DustPhysics {
    double rate;
    bool ground;
    double threshold;
    double loft;
    double puffs;
    double grainSize;
    double grainSpread;
    double density;
};

/// A Scene without its looks. It refers to the scene, which must outlive it.
struct PhysicalScene {
    const Domain& domain;
    const Air& air;
    const Timing& time;
    const SolverSettings& solver;
    const Burning& burning;
    const Turbulence& turbulence;
    const std::vector<Charge>& charges;
    const std::vector<Object>& objects;
    const std::vector<Probe>& probes;
    int tracers;
    DustPhysics dust;
    const Debris& debris;
    std::span<const Force> forces{};

    bool hasFuel() const;
    /// Whether anything throws trails, sparks, clods or grit.
    bool hasDebris() const;
};

} // namespace brisance
