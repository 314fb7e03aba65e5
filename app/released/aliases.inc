// The names that only releases had, and that C++ can declare outside their headers. Each part is added to the
// header that it names, for the programs that link a released target. A kernel's part is in its namespace.
// A part may also include what its header brought with it in a release.

//> app/Commands.h
/// Writes only the warnings that a stage can tell: none about values that do nothing.
void printWarnings(const Stage& stage, const std::string& prefix = {});

//> core/fire/SmokeEdge.h
inline void workSmokeEdge(GasGrid& gas, const Walls& walls, const PhysicalScene& scene, double fireball,
                          std::int64_t step, double dt) {
    workSmokeEdge(gas, walls, scene, fireball, {double(step) * dt, dt});
}

//> core/gas/FreeSides.h
inline void yieldAtFreeSides(GasGrid& gas, double dt) {
    advanceFreeSides(gas, dt);
}

//> core/gas/Lanes-inl.h
HWY_INLINE V flooredHeat(V energy, V kinetic, V density) {
    return flooredInternalEnergy(energy, kinetic, density);
}

//> core/gas/hllc/FirePencils-inl.h
HWY_INLINE void carryAlongPencils(const PencilLine& line, FireRow* const* rows, int field, int lane) {
    advectAlongPencils(line, rows, field, lane);
}

//> core/gas/hllc/Riemann-inl.h
using Amounts = Conservative;

//> core/gas/hllc/Sweep.h
using Passage = MassFluxRow;

//> core/gas/slow/Forces-inl.h
constexpr float kLead = kOffCentring;

//> core/geometry/MeshRepair.h
#include "core/scene/Physics.h"

//> core/geometry/Primitives.h
#include "core/scene/Physics.h"

//> core/geometry/Shard.h
#include "core/scene/Physics.h"

//> core/geometry/VoxelGrid.h
#include "core/scene/Physics.h"

//> core/geometry/Voxeliser.h
inline void forEachSliver(const Surface& surface, const VoxelGrid& grid,
                          const std::function<void(const Box&)>& visit) {
    forEachDexel(surface, grid, visit);
}

//> core/import/MeshImport.h
#include "core/scene/Physics.h"

//> core/particles/Grain.h
inline Quad velocityAfterDrag(const Quad& velocity, const Quad& gasVelocity, float gasDensity, float diameter,
                              float grainDensity, float gravity, float dt) {
    using Values = GrainResponse::Values;
    return GrainResponse(Values::Constant((velocity - gasVelocity).matrix().norm()),
                         Values::Constant(gasDensity), Values::Constant(diameter), grainDensity, gravity, dt)
        .velocityOf(0, velocity, gasVelocity);
}
inline constexpr auto& dragged = velocityAfterDrag;

//> core/particles/SurfaceSites.h
inline std::optional<Vec3i> gasBefore(const SurfaceSample& patch, const Walls& walls) {
    return gasInFrontOf(patch, walls);
}

//> core/particles/TracerKernels.h
inline QuadBox carryPacks(std::span<TracerPack> packs, const FlowField& momentum, float dtOverVoxel,
                          const Slide& slide) {
    return advectPacks(packs, momentum, dtOverVoxel, slide);
}

//> core/scene/Bursts.h
inline std::vector<Charge> repeatsOf(const Charge& charge, int seed, std::size_t index) {
    Charge seeded = charge;
    seeded.seed += int(index);
    return repeatsOf(seeded, seed);
}

//> core/scene/Parts.h
inline bool usesCells(const Object& object, const std::vector<Object>& /*all*/) {
    return usesCells(object);
}

//> core/simulation/Checkpoint.h
inline void saveCheckpoint(const CacheWriter& cache, const SimulationState& state, const CheckpointMark& mark) {
    saveCheckpoint(cache.checkpointFile(), cache.fingerprint(), state, mark);
}
inline std::optional<CheckpointMark> loadCheckpoint(const CacheWriter& cache, SimulationState& state) {
    return loadCheckpoint(cache.checkpointFile(), cache.fingerprint(), state);
}

//> core/simulation/Following.h
inline CellRange cellsToKeep(const Scene& /*scene*/, const Solids& solids, const VoxelGrid& authored,
                             const CellRange& near) {
    return cellsToKeep(solids, authored, near);
}

//> core/simulation/HandOver.h
inline std::optional<double> speedForSlowFlow(const Stage& stage, const SimulationState& state,
                                              const Solids& solids, const std::vector<Detonation>& detonations,
                                              double /*longestStep*/) {
    return speedForSlowFlow(stage, state, solids, detonations);
}
inline double leastSlowSpeed(const Stage& stage) {
    return leastSlowSpeed(stage, stage.scene.hasFuel());
}

//> core/solids/Breakage.h
// It brought Flexing.h and CellBreakage.h with it. The first two are in elements/method/Flexing.h today.
void estimateResponse(Piece& piece);
std::vector<CrackDust> flex(Piece& piece, const Body& body, const BodyState& state, const GasSampler& gas,
                            double dt);

inline void gauge(Piece& piece) {
    estimateResponse(piece);
}

class CellMethod;

class CellBreakage {
public:
    struct Offspring {
        Piece piece;
        BodyState state;
    };

    explicit CellBreakage(const PhysicalStage& stage);

    std::vector<Piece> start(const Body& body, const std::vector<Body>& all);
    std::vector<CrackDust> flex(Piece& piece, const Body& body, const BodyState& state, const GasSampler& gas,
                                double dt) const;
    void strike(const ContactStep& step, std::vector<Piece>& pieces, const std::vector<Body>& bodies,
                std::vector<BodyState>& states) const;
    std::vector<Offspring> divide(Piece& piece, const BodyState& state) const;

private:
    std::shared_ptr<CellMethod> _method;
};

//> core/solids/bodies/Piece.h
class ByteReader;
class ByteWriter;

void putPieces(ByteWriter& out, const std::vector<Piece>& pieces);
std::vector<Piece> getPieces(ByteReader& in);

//> core/solids/coupling/GasLoad.h
using GasTouch = GasSampler;

//> core/solids/elements/Elastic.h
using Stuff = MaterialConstants;

//> core/solids/elements/Separation.h
using Parting = FracturePlane;

//> core/stage/MaterialTable.h
#include "core/scene/Physics.h"

//> core/support/Math.h
inline std::pair<float, float> stretchWithin(const Box& box, const Vec3f& origin, const Vec3f& direction,
                                             float tMax) {
    return rayBoxInterval(box, origin, direction, tMax);
}
inline std::int64_t keyOf(const Vec3i& bin) {
    return spatialHashKey(bin);
}

//> core/support/Noise.h
inline float smoothNoise(const Vec3f& point) {
    return valueNoise(point);
}
inline Vec3f smoothVectorNoise(const Vec3f& point, int periodMask = -1) {
    return vectorValueNoise(point, periodMask);
}
inline float lumps(const Vec3f& point, int periodMask = -1) {
    return worleyNoise(point, periodMask);
}

//> core/support/Released.h
#undef BRISANCE_RELEASED
#define BRISANCE_RELEASED

//> core/support/Sandbox.h
/// As runInSandbox, but the child is a fork of this process. Safe only while the process has one thread: a
/// lock that another thread holds at the fork is never released in the child.
std::string runInForkedSandbox(const std::function<std::string(ResourceLimits&)>& work, double seconds,
                               double bytes);

using Allowance = ResourceLimits;
inline std::string runContained(const std::function<std::string(Allowance&)>& work, double seconds,
                                double bytes) {
    return runInForkedSandbox(work, seconds, bytes);
}

//> render/export/VdbExport.h
inline int smokeFineness(const Scene& scene) {
    return smokeUpresFactor(scene);
}

//> render/optics/Light.h
inline Colour lightShownAs(const Rgb& shown) {
    return lightFromDisplay(Colour(shown[0], shown[1], shown[2]) / 255);
}

//> render/optics/Medium.h
inline constexpr int kGlow = kEmission;

//> render/raytracer/Picture.h
inline QImage developed(const Picture& picture, double bloom) {
    return toneMapped(picture, bloom);
}

//> ui/document/BackgroundTasks.h
using Chores = BackgroundTasks;

//> ui/document/Edits.h
inline double handySize(const Domain& domain) {
    return defaultItemSize(domain);
}

//> ui/tools/Drags.h
using Grab = DragStart;

//> ui/view/LruCache.h
template <class Key, class Value>
using Remembered = LruCache<Key, Value>;
