#include "tests/Testing.h"

#include "core/simulation/Records.h"
#include "render/camera/OrbitCamera.h"
#include "render/contents/ColourScale.h"

namespace brisance {

class SectionTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void eachQuantityIsCutInItsUnit() {
        Scene scene = emptyBox(Vec3::Zero(), {20, 24, 18}, 1, Boundary::Free);
        addBox(scene, {2.5, 17.5, 2.5}, Vec3::Ones());
        Simulation simulation(stageOf(scene));
        simulation.setGas([](const Vec3& x) {
            return GasState{1 + 0.5 * x.x(), {3 * x.z(), 0, 4 * x.z()}, kAtmosphere * x.y(), 0};
        });
        const ScratchFolder folder;
        const EncodedFrame blocks = encodeFrame({}, simulation.gas(), simulation.solids().walls());
        writeSealedFile(folder / "frame", 0, {blocks.begin(), blocks.end()});
        const Frame frame(folder / "frame", FrameLabel{});

        // The voxel at (6.5, 17.5, 9.5).
        const std::array expected{17.5, 4.25, 17.5 * kAtmosphere / (287.05 * 4.25), 47.5, 0.5};
        for (int quantity = 0; quantity < kQuantityCount; ++quantity) {
            const Section section = cutSection(frame, {1, 17.2}, Quantity(quantity));
            CHECK_CLOSE(section.values(6, 9), expected[quantity], 0.01);
            QVERIFY(std::isnan(section.values(2, 2)));
        }
        CHECK_CLOSE(cutSection(frame, {0, 6.5}, Quantity::Speed).values(17, 9), 47.5, 0.01);
        CHECK_CLOSE(cutSection(frame, {2, 99}, Quantity::Speed).values(6, 17), 87.5, 0.01);
    }

    void theLegendsValuesAreThePicturesColours() {
        Section section{{}, Quantity::Pressure, {}, Eigen::ArrayXXf::Constant(8, 8, 1), 1};
        section.values.topRows(2) = 5.5F;
        const ColourScale scale = ColourScale::fitting(section);
        QCOMPARE(scale.high, 6.0F);
        for (const float value : {0.2F, 1.0F, 2.0F, 5.5F})
            CHECK_CLOSE(scale.valueAt(scale.placeOf(value)), value, 1e-5);
        const SectionImage image = paintSection(section, scale);
        QVERIFY(image.pixels.back() == scale.colourAt(0));
        CHECK_NEAR(image.pixels.front()[2], scale.colourAt(scale.placeOf(5.5F))[2], 3);
    }

    void theCameraFramesABoxAndItsRaysMeetWhatItProjects() {
        OrbitCamera camera;
        const Box box(Vec3(-3, 1, 0), Vec3(9, 4, 20));
        camera.frame(box);
        for (int corner = 0; corner < 8; ++corner) {
            const Vec3 point = box.corner(Box::CornerType(corner));
            const Pixel pixel = camera.project(point);
            QVERIFY((pixel.array() > 0).all() && (pixel.array() < camera.size.array()).all());
            CHECK_BETWEEN(camera.rayThrough(pixel).distance(point), 0, 1e-9);
        }
    }
};

BRISANCE_TEST(SectionTest)

} // namespace brisance

#include "SectionTest.moc"
