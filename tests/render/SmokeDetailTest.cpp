#include "tests/Testing.h"

#include "core/refine/detail/Eddies.h"
#include "core/support/Random.h"

namespace brisance {

class SmokeDetailTest : public QObject {
    Q_OBJECT

    static Scene detailed() {
        Scene scene;
        scene.domain.voxel = 0.5;
        scene.time = {1, 33};
        scene.turbulence.detail = 1;
        return scene;
    }

private Q_SLOTS:
    void withNoDetailTheGasIsInterpolated() {
        const VoxelGrid grid{{-1, 2, 3}, 0.25, {5, 2, 7}};
        SmokeFields smoke{{grid, Eigen::Array4f::Zero()}, {}, {}, 290};
        Random random(1, 0);
        forEachIndex(Vec3i::Zero(), grid.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
            smoke.gas[cell].head<3>() = random.inUnitCube().cast<float>();
        });
        // A count that fills no whole vector, and points beyond every side.
        DetailBatch batch;
        std::vector<Vec3f> points;
        while (batch.count < DetailBatch::kSize - 3)
            batch.add(points.emplace_back((Vec3(-1.5, 1.5, 2.5) + 2.5 * random.inUnitCube()).cast<float>()));
        sampleSmoke(smoke, Eddies(Scene(), 0).field(), batch);
        for (int i = 0; i < batch.count; ++i)
            CHECK_BETWEEN((batch.resultAt(i) - smoke.gas.at(points[i])).abs().maxCoeff(), 0, 1e-5);
    }

    void eddiesDriftWithTheGas() {
        // At frame 8 one layer is undistorted, and has all the weight. A frame later it has nearly all.
        const Scene scene = detailed();
        const Eddies before(scene, 8);
        const Eddies after(scene, 9);
        const Vec3f velocity(16, -8, 4);
        const auto at = [&](const Eddies& eddies, const Vec3f& point) {
            DetailBatch batch;
            batch.add(point, velocity);
            sampleEddies(eddies.field(), batch);
            return batch.resultAt(0);
        };
        Random random(2, 0);
        double carried = 0;
        double left = 0;
        for (int i = 0; i < 200; ++i) {
            const Vec3f point = (40 * random.inUnitCube() - Vec3::Constant(20)).cast<float>();
            const Eigen::Array4f first = at(before, point);
            carried += (at(after, point + velocity / 32) - first).square().sum();
            left += (at(after, point) - first).square().sum();
        }
        CHECK_BETWEEN(carried / left, 0, 0.15);
    }
};

BRISANCE_TEST(SmokeDetailTest)

} // namespace brisance

#include "SmokeDetailTest.moc"
