#include "tests/Testing.h"

#include "core/geometry/MassProperties.h"
#include "core/geometry/MeshRepair.h"
#include "core/geometry/Primitives.h"

#include <random>

namespace brisance {

class VoxeliserTest : public QObject {
    Q_OBJECT

    const VoxelGrid _grid{Vec3::Constant(-4), 0.25, Vec3i::Constant(32)};
    const TriangleMesh _cube = boxMesh({-0.93, -1.02, -0.71}, {1.07, 0.98, 1.29});

    double volumeOf(const TriangleMesh& mesh, Interior interior = Interior::Automatic) const {
        return voxelVolume(repairMesh(mesh, interior), _grid);
    }

    /// Each voxel's partial volume and closed sides, as the solver has them.
    std::vector<double> solverView(const TriangleMesh& mesh) const {
        Walls walls{BrickLayout(_grid)};
        walls.place(0, makeFootprint(repairMesh(mesh, Interior::Automatic),
                                     Transform(rotationFromEuler({10, 20, 30})), walls.layout()));
        walls.update();
        std::vector<double> view;
        forEachIndex(Vec3i::Zero(), _grid.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
            view.push_back(walls.volume(cell));
            for (int side = 0; side < 6; ++side)
                view.back() += walls.isOpen(cell, side) ? 4 << side : 0;
        });
        return view;
    }

    static TriangleMesh without(TriangleMesh mesh, const Vec3& normal, int count) {
        std::erase_if(mesh.triangles, [&](const Triangle& t) {
            return mesh.areaVector(t).normalized().dot(normal) > 0.9 && count-- > 0;
        });
        return mesh;
    }

private Q_SLOTS:
    void aModelOfHundredsOfSolidsKeepsItsWeight() {
        TriangleMesh blocks;
        forEachIndex(Vec3i::Zero(), {24, 24, 0}, [&](const Vec3i& at) {
            blocks.append(boxMesh(at.cast<double>(), at.cast<double>() + Vec3::Constant(0.4)));
        });
        const MassProperties unit = massPropertiesOf(repairMesh(blocks, Interior::Automatic));
        CHECK_CLOSE(unit.volume, 625 * std::pow(0.4, 3), 0.05);
        CHECK_SAME_POINT(unit.centre, Vec3(12.2, 12.2, 0.2), 0.1);
    }

    void aChargeHoldsItsMassAndEnergyAtAnyVoxelSize() {
        const std::array<double, 5> volumes{4 * kPi / 3 * 0.125, 0.12, kPi * 0.25,
                                            2 * 0.5 * square(kPi * 0.2), 0.06};
        std::mt19937 random(7);
        const auto within = [&](double size) {
            return Vec3(
                Vec3::NullaryExpr([&] { return std::uniform_real_distribution(-size, size)(random); }));
        };
        for (int type = 0; type < 5; ++type) {
            for (const double voxel : {0.08, 0.3, 1.0, 20.0}) {
                const Vec3 half = Vec3::Constant(std::max(2.0, 2 * voxel));
                Scene scene = emptyBox(-half, half, voxel, Boundary::Hard);
                Charge& charge = addSphereCharge(scene, within(0.5), 0.5, 1000);
                charge.shape.type = ShapeType(type);
                charge.shape.size = {0.1, 1, 1.2};
                charge.rotation = within(180);
                charge.scale = {1.5, -1, 0.8};
                const double volume = 1.2 * volumes[type];
                const Simulation simulation(stageOf(scene));
                const double displacedAir =
                    kAtmosphere / 0.4 * (simulation.stage().grid.bounds().volume() - volume);
                CHECK_CLOSE(simulation.totals().products, volume * charge.pressure / (287.05 * 2900), 0.003);
                CHECK_CLOSE(simulation.totals().energy - displacedAir, volume * charge.pressure / 0.4, 0.003);
            }
        }
    }

    void aChargeOnASolidKeepsItsMass() {
        // The floor covers the centre of the one voxel that holds the charge.
        Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(5), 1, Boundary::Hard);
        addBox(scene, {2.5, 2.5, 0}, {9, 9, 3.2});
        addSphereCharge(scene, {2.5, 2.5, 1.75}, 0.1, 1000);
        const double mass = 4 * kPi / 3 * 1e-3 * 1000 * kAtmosphere / (287.05 * 2900);
        CHECK_CLOSE(Simulation(stageOf(scene)).totals().products, mass, 0.003);

        scene.charges[0].position.z() = 0.8;
        const Simulation buried(stageOf(scene));
        QCOMPARE(buried.totals().products, 0.0);
        CHECK_SAYS(buried.warnings().at(0), "100% of it is inside a solid");
    }

    void randomShapesKeepTheirVolumeHoweverTheirFacesAreListed() {
        std::mt19937 random(11);
        const auto between = [&](double low, double high) {
            return Vec3(Vec3::NullaryExpr([&] { return std::uniform_real_distribution(low, high)(random); }));
        };
        for (int round = 0; round < 30; ++round) {
            Shape shape;
            shape.type = ShapeType(round % 5);
            const Transform placed = Eigen::Translation3d(between(-0.5, 0.5)) *
                                     rotationFromEuler(between(-180, 180)) * Eigen::Scaling(between(0.6, 2));
            TriangleMesh mesh = makePrimitive(shape).transformed(placed).mesh;
            const double volume = mesh.signedVolume(mesh.triangles);
            std::ranges::shuffle(mesh.triangles, random);
            for (Triangle& triangle : mesh.triangles)
                std::ranges::shuffle(triangle, random);
            const double voxel = between(0.08, 0.4).x();
            const VoxelGrid grid{between(-3, -2.5), voxel, Vec3i::Constant(int(6 / voxel))};
            CHECK_CLOSE(voxelVolume(repairMesh(mesh, Interior::Automatic), grid), volume, 0.01);
        }
    }

    void partialVolumesAreExactForABox() {
        const auto volumes =
            voxelise(repairMesh(boxMesh({0.05, 0, 0}, {0.35, 0.125, 0.25}), Interior::Automatic), _grid);
        QCOMPARE(volumes.size(), 2U);
        QCOMPARE(volumes[0].cell, Vec3i(16, 16, 16));
        CHECK_NEAR(volumes[0].fraction, 0.8 * 0.5, 1e-9);
        CHECK_NEAR(volumes[1].fraction, 0.4 * 0.5, 1e-9);
        CHECK_SAME_POINT(volumes[1].centroid, Vec3(0.3, 0.0625, 0.125), 1e-9);
    }

    void theSolversPartialVolumesAddUp() {
        // A slab 0.4 voxels off the faces, across the whole box: whole voxels would be 8% out.
        Scene scene = emptyBox(Vec3::Zero(), Vec3::Constant(2), 0.2, Boundary::Hard);
        addBox(scene, {1, 1, 0}, {9, 9, 2.16});
        const double density = GasState::atRest(kAtmosphere, 290).density;
        CHECK_CLOSE(Simulation(stageOf(scene)).totals().mass / density, 4 * 0.92, 1e-3);
    }

    void untidyCubesGiveTheCleanOnesVoxels() {
        TriangleMesh mixed = _cube;
        for (const int i : {0, 3, 4, 9, 10})
            std::swap(mixed.triangles[i][0], mixed.triangles[i][1]);
        TriangleMesh stray = _cube;
        stray.vertices.emplace_back(1e9, -1e9, 3e8);
        stray.triangles.push_back({0, 8, 8});
        TriangleMesh soup;
        for (const Triangle& t : mixed.triangles)
            soup.append({{_cube.vertices[t[0]], _cube.vertices[t[1]], _cube.vertices[t[2]]}, {{0, 1, 2}}});

        const std::vector<double> clean = solverView(_cube);
        CHECK_BETWEEN(double(std::ranges::count(clean, 0.0)), 490, 535);
        for (const TriangleMesh& untidy :
             {reversed(_cube), mixed, stray, soup, together({_cube, _cube}),
              together({_cube, reversed(_cube)}), without(_cube, Vec3::UnitX(), 1),
              without(_cube, -Vec3::UnitZ(), 2)}) {
            CHECK_CLOSE(volumeOf(untidy), 8.0, 1e-6);
            QVERIFY(std::ranges::equal(solverView(untidy), clean,
                                       [](double a, double b) { return std::abs(a - b) < 1e-5; }));
        }
    }

    void overlappingAndTouchingPartsCountOnce() {
        const TriangleMesh a = boxMesh(Vec3::Zero(), Vec3::Ones());
        CHECK_CLOSE(volumeOf(together({a, reversed(boxMesh({0.4, 0.1, 0.1}, {1.4, 1.1, 1.1}))})),
                    2 - 0.6 * 0.81, 1e-6);
        CHECK_CLOSE(volumeOf(together({a, boxMesh({1, 1, 0}, {2, 2, 1})})), 2.0, 1e-6);
        CHECK_CLOSE(volumeOf(together({a, boxMesh({1, 0, 0}, {2, 1, 1}), boxMesh({2, 0, 0}, {3, 1, 1})})),
                    3.0, 1e-6);
        TriangleMesh finned = a;
        finned.vertices.emplace_back(0.5, -1, -1);
        finned.triangles.push_back({0, 1, 8});
        CHECK_CLOSE(volumeOf(finned), 1.0, 1e-6);
        QCOMPARE(repairMesh(finned, Interior::Automatic).sheets().size(), 1U);
    }

    void cavitiesAreKept() {
        const TriangleMesh outer = boxMesh(-Vec3::Ones(), Vec3::Ones());
        const TriangleMesh small = boxMesh(Vec3::Constant(-0.5), Vec3::Constant(0.5));
        CHECK_CLOSE(volumeOf(together({outer, reversed(small)})), 7.0, 1e-6);
        CHECK_CLOSE(volumeOf(together({reversed(outer), small})), 7.0, 1e-6);
        CHECK_CLOSE(volumeOf(together({outer, boxMesh(Vec3::Constant(-0.9), Vec3::Constant(0.9))})),
                    8 - 5.832, 1e-6);
        CHECK_CLOSE(volumeOf(together({outer, small})), 8.0, 1e-6);
    }

    void ambiguousInsidesAreReported() {
        const auto warning = [](const TriangleMesh& mesh) {
            return joined(repairMesh(mesh, Interior::Automatic).warnings, " ");
        };
        const TriangleMesh holed = without(_cube, Vec3::UnitX(), 1);
        const TriangleMesh room = without(_cube, Vec3::UnitX(), 2);
        QCOMPARE(warning(_cube), "");
        CHECK_SAYS(warning(holed), "1 hole was closed");
        CHECK_SAYS(warning(room), "hollow room");
        CHECK_SAYS(warning(together({_cube, boxMesh(Vec3::Zero(), Vec3::Constant(0.5))})),
                   "lies within another");
        QCOMPARE(volumeOf(room), 0.0);
        QCOMPARE(volumeOf(holed, Interior::Hollow), 0.0);
        CHECK_CLOSE(volumeOf(room, Interior::Solid), 8.0, 1e-6);
    }
};

BRISANCE_TEST(VoxeliserTest)

} // namespace brisance

#include "VoxeliserTest.moc"
