#pragma once

#include "core/scene/SceneFile.h"
#include "core/simulation/Simulation.h"

// Short ways to make scenes, meshes and files, for tests and benchmarks.
namespace brisance {

Path sourcePath(const Path& relative);
Path brisanceProgram();
/// From Debian's assimp-testmodels.
Path testModel(const Path& relative);
/// Those in the formats that artists use, but for the ones that were broken on purpose. Some have no faces.
std::vector<Path> ordinaryTestModels();
/// Words of the error that one of them may rightly get. Empty for one that must import.
std::string knownRefusalOf(const Path& model);

/// A new, empty folder that is removed with all in it. Its name holds a space and letters beyond ASCII.
class ScratchFolder {
public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();
    Path operator/(const Path& name) const { return _path / name; }

private:
    Path _path;
};

Stage stageOf(const Scene& scene);

/// Air with no gravity in a box with every side of that kind, and that scheme throughout.
Scene emptyBox(const Vec3& min, const Vec3& max, double voxel, Boundary sides, Scheme scheme = Scheme::Hllc);
/// The same with a ground, and its other sides free.
Scene emptyYard(const Vec3& min, const Vec3& max, double voxel, Scheme scheme = Scheme::Hllc);
/// These return what they add, for further changes.
Charge& addSphereCharge(Scene& scene, const Vec3& position, double radius, double atmospheres,
                        double kelvin = 2900);
Object& addBox(Scene& scene, const Vec3& position, const Vec3& size, Motion motion = Motion::Fixed);
/// Writes the mesh to the file and adds it as an object.
Object& addMeshObject(Scene& scene, const TriangleMesh& mesh, const Path& file);
void addProbeAt(Scene& scene, const Vec3& position);

TriangleMesh boxMesh(const Vec3& min, const Vec3& max);
TriangleMesh reversed(TriangleMesh mesh);
TriangleMesh together(const std::vector<TriangleMesh>& meshes);
/// As a text PLY, which Brisance takes as it is: metres, with Z up.
void writeMesh(const TriangleMesh& mesh, const Path& file);

/// Calls visit(centre, gas) for each voxel that is not solid.
void forEachGasCell(const Simulation& simulation,
                    const std::function<void(const Vec3&, const GasState&)>& visit);

/// What a probe saw of a blast.
struct Pulse {
    double arrival = 0; ///< When the overpressure first reached half its peak.
    double peak = 0;
    double impulse = 0;                         ///< Of the first positive phase.
    std::vector<std::array<double, 2>> history; ///< Time and overpressure.
};
/// Runs the scene, and returns a pulse for each probe.
std::vector<Pulse> measurePulses(const Scene& scene, double duration);

} // namespace brisance
