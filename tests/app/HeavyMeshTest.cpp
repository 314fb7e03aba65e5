#include "tests/Running.h"
#include "tests/Testing.h"

#include <sys/resource.h>

namespace brisance {

/// In a class of its own, since the peak is that of all the programs that this process has run.
class HeavyMeshTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aHeavyMeshTakesUnderTwiceTheMemoryWhenRigid() {
        const ScratchFolder folder;
        // A ball of 320,000 triangles.
        constexpr std::uint32_t side = 400;
        TriangleMesh mesh;
        for (std::uint32_t i = 0; i < side * side; ++i) {
            const std::uint32_t row = i / side;
            const double down = kPi * (row + 0.5) / side;
            const double around = 2 * kPi * (i % side) / side;
            mesh.vertices.emplace_back(std::sin(down) * std::cos(around), std::sin(down) * std::sin(around),
                                       std::cos(down));
            if (const std::uint32_t next = row * side + (i + 1) % side; row > 0)
                mesh.triangles.insert(mesh.triangles.end(),
                                      {{i - side, i, next}, {i - side, next, next - side}});
        }
        Scene scene = emptyYard({-3, -3, 0}, {3, 3, 4}, 0.5);
        scene.time = {0.001, 2};
        addMeshObject(scene, mesh, folder / "ball.ply").position = {0, 0, 2};
        saveScene(scene, folder / "ball.brisance");
        std::vector<double> peaks;
        for (const QString motion : {"fixed", "rigid"}) {
            CHECK_RAN(runProgram(brisanceCommand({"bake", "ball.brisance", "--cache", motion, "--set",
                                                  "objects.0.motion=" + motion}),
                                 folder / ""));
            rusage usage{};
            ::getrusage(RUSAGE_CHILDREN, &usage);
            peaks.push_back(double(usage.ru_maxrss));
        }
        CHECK_BETWEEN(peaks[1] / peaks[0], 1, 2);
    }
};

BRISANCE_TEST(HeavyMeshTest)

} // namespace brisance

#include "HeavyMeshTest.moc"
