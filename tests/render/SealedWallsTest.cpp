#include "tests/Testing.h"

#include "core/cache/PlacedSurfaces.h"
#include "core/cache/RefinedCache.h"
#include "core/simulation/Bake.h"
#include "render/export/ExportLooks.h"
#include "render/export/ExportShot.h"
#include "render/flipbook/Still.h"
#include "render/viewport/AirPicture.h"
#include "render/volume/Sealing.h"
#include "tests/render/Balls.h"
#include "tests/support/VdbReader.h"

namespace brisance {

/// Fire, smoke, dust and their light in a closed room, in every picture and export.
class SealedWallsTest : public QObject {
    Q_OBJECT

    enum Room { kPlates, kSlantedSheets, kFlyingBox, kRooms };
    static constexpr int kLast = 2;

    ScratchFolder _folder;
    const Box _inside{Vec3(-1.57, -1.14, -1.05), Vec3(1.57, 1.14, 1.05)};
    std::array<Scene, kRooms> _scenes;

    Path cacheOf(int room) const { return _folder / std::to_string(room); }

    static TriangleMesh sheetOf(const Box& flat, int axis) {
        Vec3 across = flat.min();
        Vec3 along = flat.min();
        across[(axis + 1) % 3] = flat.max()[(axis + 1) % 3];
        along[(axis + 2) % 3] = flat.max()[(axis + 2) % 3];
        return {{flat.min(), across, flat.max(), along}, {{0, 1, 2}, {0, 2, 3}}};
    }

    /// Each overlaps its neighbours, and reaches that far inward. The ground closes the sixth side.
    TriangleMesh wallsAndRoof(double thickness) const {
        constexpr double overlap = 0.004;
        std::vector<TriangleMesh> walls;
        for (const int side : {0, 1, 2, 3, 5}) {
            const int axis = side / 2;
            Box wall(_inside.min() - Vec3::Constant(overlap), _inside.max() + Vec3::Constant(overlap));
            wall.min()[axis] = side % 2 == 0 ? _inside.min()[axis] : _inside.max()[axis] - thickness;
            wall.max()[axis] = wall.min()[axis] + thickness;
            walls.push_back(thickness > 0 ? boxMesh(wall.min(), wall.max()) : sheetOf(wall, axis));
        }
        return together(walls);
    }

    Scene roomScene(Room room) const {
        Scene scene = emptyYard({-3, -3, 0}, {3, 3, 4.8}, 0.3);
        scene.time = {0.06, kLast + 1};
        scene.solver.slowFlow = true;
        scene.turbulence.detail = 1;
        scene.refine.factor = 3;
        scene.fire.tracers = 1500;
        scene.dust.rate = 2;
        const Vec3 wall = Vec3::Constant(0.02);
        const TriangleMesh mesh =
            room == kFlyingBox ? together({boxMesh(_inside.min(), _inside.max()),
                                           reversed(boxMesh(_inside.min() + wall, _inside.max() - wall))})
                               : wallsAndRoof(room == kPlates ? wall.x() : 0);
        Object& object = addMeshObject(scene, mesh, _folder / (std::to_string(room) + ".ply"));
        object.material = Material::Steel;
        object.position = {0, 0, _inside.max().z()};
        object.rotation.z() = room == kPlates ? 0 : 25;
        if (room == kFlyingBox) {
            object.motion = Motion::Rigid;
            object.position.z() = 2.2;
            object.rotation.x() = 15;
            object.velocity = {7, 2, 0};
            scene.dust.rate = 0;
        }
        Charge& charge = addSphereCharge(scene, object.position, 0.35, 70, 5000);
        charge.fuel = 10;
        charge.trails = 5;
        charge.sparks = 100;
        return scene;
    }

    struct Baked {
        Stage stage;
        std::shared_ptr<const Frame> frame;
        Transform roomFromWorld;
    };

    Baked baked(const Scene& scene, int room, int index = kLast) const {
        const auto frame = RefinedCache(Cache(cacheOf(room)), scene).loadFrame(index);
        const auto& bodies = frame->contents().bodies;
        const Transform place =
            bodies.empty() ? scene.objects[0].worldFromShape() : bodies[0].worldFromShape(Vec3::Ones());
        return {stageOf(scene), frame, place.inverse()};
    }

    /// How far out of the room a cube about the point comes, m. Its sides are along the world's axes. Under
    /// the ground is not outside.
    double outside(const Baked& shot, const Vec3& point, double reach = 0) const {
        double most = 0;
        for (int corner = 0; corner < 8; ++corner) {
            Vec3 at = point + reach * (2 * Vec3(corner & 1, corner >> 1 & 1, corner >> 2) - Vec3::Ones());
            at.z() = std::max(at.z(), 0.0);
            most = std::max(most, _inside.exteriorDistance(shot.roomFromWorld * at));
        }
        return most;
    }

    /// The room's scene with the row's looks.
    Scene rowScene() const {
        QFETCH(int, room);
        QFETCH(QString, look);
        Scene scene = _scenes[room];
        scene.refine.factor = look.contains("refined") ? scene.refine.factor : 1;
        scene.fire.shading = look.contains("scattering") ? FireShading::Scattering : FireShading::Simple;
        scene.fire.style = look.contains("tracers") ? FireStyle::Tracers : FireStyle::Volume;
        scene.turbulence.detail = look.contains("plain") ? 0 : 1;
        scene.render.shutter = look.contains("blurred") ? 1 : 0;
        return scene;
    }

    static void addRows(const QStringList& looks) {
        QTest::addColumn<int>("room");
        QTest::addColumn<QString>("look");
        for (int room = 0; room < kRooms; ++room)
            for (const QString& look : looks)
                QTest::addRow("%s, %s", std::array{"plates", "sheets", "flying"}[room], qPrintable(look))
                    << room << look;
    }

    /// A sheet through the origin, and the way to its far side.
    static std::pair<Barriers, Vec3> slantedSheet(double degrees) {
        const TriangleMesh sheet = sheetOf({Vec3(0, -9, -9), Vec3(0, 9, 9)}, 0);
        const Transform turn(rotationFromEuler({0, 0, degrees}));
        Boundaries sides;
        sides.fill(Boundary::Free);
        return {{{{&sheet, 0, turn}}, {Vec3::Constant(-4), 0.25, Vec3i::Constant(32)}, sides},
                turn * Vec3::UnitX()};
    }

private Q_SLOTS:
    void initTestCase() {
        for (int room = 0; room < kRooms; ++room) {
            _scenes[room] = roomScene(Room(room));
            bake(stageOf(_scenes[room]), {cacheOf(room), 0, {}, {}, {}});
        }
    }

    void aRenderIsAsIfTheRoomWereEmpty_data() {
        addRows({"simple", "tracers", "scattering", "refined simple", "refined scattering",
                 "refined scattering blurred"});
    }
    void aRenderIsAsIfTheRoomWereEmpty() {
        QFETCH(int, room);
        // The first frame has the flash.
        for (const int index : {0, kLast}) {
            const Baked shot = baked(rowScene(), room, index);
            const OrbitCamera outdoors = OrbitCamera::through({"", {4, -6, 4.5}, {0, 0, 1.3}}, {96, 64});
            Moment moment(shot.stage, shot.frame->contents(), true);
            const Picture bare = tracePicture(moment, outdoors, 2);
            moment.addStains(*shot.frame);
            moment.addAir(shot.stage.scene, *shot.frame, {}, {2e5});
            const Picture full = tracePicture(moment, outdoors, 2);
            float change = 0;
            for (std::size_t i = 0; i < full.pixels.size(); ++i)
                change = std::max(change, (full.pixels[i].light - bare.pixels[i].light).abs().maxCoeff());
            CHECK_BETWEEN(change, 0, 2e-3);

            const Transform place = shot.roomFromWorld.inverse();
            const OrbitCamera indoors =
                OrbitCamera::through({"", place * Vec3(1.5, 1, 0.9), place.translation()}, {8, 8});
            CHECK_BETWEEN(luminance(tracePicture(moment, indoors, 1).passes[36].fire), 0.01, 1e9);
        }
    }

    void theViewportDrawsNothingOutside_data() {
        addRows({"simple", "tracers", "scattering", "refined scattering"});
    }
    void theViewportDrawsNothingOutside() {
        QFETCH(int, room);
        const Baked shot = baked(rowScene(), room);
        const AirPicture air = pictureAir(*shot.frame, shot.stage.scene, {}, false, 1e5,
                                          barriersOf(shot.stage, shot.frame->contents()));
        std::vector<double> reaches;
        const VoxelGrid& grid = air.volume.grid;
        std::size_t i = 0;
        if (!air.volume.voxels.empty())
            forEachIndex(Vec3i::Zero(), grid.allCells().max(), [&](const Vec3i& cell) {
                if (air.volume.voxels[i++][3] > 0)
                    reaches.push_back(outside(shot, grid.centre(cell), grid.voxel));
            });
        for (const Splat& splat : air.splats)
            reaches.push_back(outside(shot, splat.position.cast<double>(), Splat::kReach * splat.sigma));
        QVERIFY(reaches.size() > 500 && !air.stains.points.empty() && !air.debris.streakEnds.empty());
        for (const Vec3f& end : air.debris.streakEnds)
            reaches.push_back(outside(shot, air.debris.origin + end.cast<double>()));
        for (const Vec3f& corner : air.stains.points)
            reaches.push_back(outside(shot, air.stains.anchor + corner.cast<double>()));
        CHECK_BETWEEN(std::ranges::max(reaches), 0, 1e-3);
    }

    void aFlipbookHasTheRoomsOutline_data() { addRows({"simple", "tracers", "refined scattering"}); }
    void aFlipbookHasTheRoomsOutline() {
        QFETCH(int, room);
        for (const int index : {0, kLast}) {
            const Baked shot = baked(rowScene(), room, index);
            const Transform place = shot.roomFromWorld.inverse();
            const Eigen::Matrix3f axes = place.linear().cast<float>();
            const FlipbookView view{axes.col(0), axes.col(1), -axes.col(2)};
            const Scene& scene = shot.stage.scene;
            Still still = renderStill(*shot.frame, scene, daylightOf(scene), view, {0.06F, {64, 64}, 0.05},
                                      barriersOf(shot.stage, shot.frame->contents()));
            const PlanePoint middle = view.project(place.translation().cast<float>());
            const PlanePoint half = _inside.max().head<2>().cast<float>();
            std::array<float, 2> alpha{};
            for (int y = 0; y < still.texels.height(); ++y) {
                for (int x = 0; x < still.texels.width(); ++x) {
                    float& most = alpha[((still.texels.centre(x, y) - middle).abs() > half).any() ? 1 : 0];
                    most = std::max(most, still.texels(x, y)[Texel::kAlpha]);
                }
            }
            CHECK_BETWEEN(alpha[0], 0.5, 1.001);
            CHECK_BETWEEN(alpha[1], 0, 1e-3);
        }
    }

    void exportsHoldNothingOutside_data() { addRows({"plain", "detailed", "refined"}); }
    void exportsHoldNothingOutside() {
        QFETCH(int, room);
        const Baked shot = baked(rowScene(), room);
        const ScratchFolder out;
        ExportSettings settings{exportPreset("blender")};
        settings.formats = {ExportFormat::Vdb};
        exportShot(shot.stage,
                   {{cacheOf(room), out / "", FrameRange{kLast + 1, kLast + 1}}, settings, true, false});
        const auto grids = readVdb(out / numberedName("volume", kLast + 1, "vdb"));
        QVERIFY(grids.at("density").voxels.size() > 100);
        // A reader interpolates, so it is each voxel's whole reach that must be inside.
        for (const char* name : {"density", "flame", "dust"})
            if (const auto grid = grids.find(name); grid != grids.end())
                for (const VdbGrid::Voxel& voxel : grid->second.voxels)
                    CHECK_BETWEEN(outside(shot, voxel.position, grid->second.voxelSize), 0, 1e-3);

        const FramePoints points =
            pointsOf(*shot.frame, shot.stage.scene, barriersOf(shot.stage, shot.frame->contents()));
        QVERIFY(points.fire.size() > 1000 && (room == kFlyingBox || !points.dust.empty()));
        for (const auto* cloud : {&points.fire, &points.dust, &points.sparks})
            for (const ExportPoint& point : *cloud)
                CHECK_BETWEEN(
                    outside(shot, point.position.cast<double>(), cloud == &points.sparks ? 0 : point.radius),
                    0, 1e-3);
    }

    void fireDoesNotLightTheSmokeBehindAWall_data() {
        QTest::addColumn<bool>("scattering");
        QTest::newRow("simple") << false;
        QTest::newRow("scattering") << true;
    }
    void fireDoesNotLightTheSmokeBehindAWall() {
        QFETCH(bool, scattering);
        const auto sheet = slantedSheet(30);
        const Vec3& across = sheet.second;
        Scene scene = darkSpace();
        scene.fire.smokeColour.setConstant(0.8);
        const SparseVolume gas = volumeAround(1.5, 0.1, [&](const Vec3& point, VolumeBrick& brick, int i) {
            brick.smoke[i] = point.norm() < 1.4 ? 0.1F : 0;
            brick.temperature[i] = point.dot(across) < 0 ? 2200 : 290;
        });
        const Daylight day = daylightOf(scene);
        const Surfaces none;
        const auto lightBehind = [&](const Barriers& barriers) {
            const Cloud cloud = scattering ? Cloud(opticalVolumeOf(gas, scene, {}, {}, sheet.first),
                                                   VolumeLook(scene.fire, scene.dust, true),
                                                   volumeLightsOf(day, none, barriers), RenderQuality::Final)
                                           : Cloud(sealed(mediumOf(gas, scene, {}, 1e6), sheet.first), day,
                                                   none, false, {}, barriers);
            Gathered gathered;
            cloud.gather(gathered, (3 * across).cast<float>(), -across.cast<float>(), 3, 0, 0.5F);
            return luminance(gathered.light);
        };
        CHECK_BETWEEN(lightBehind(sheet.first) / lightBehind({}), 0, 1e-4);
    }

    void lightPassesAWindowButNotItsWall_data() {
        QTest::addColumn<Motion>("motion");
        for (const Motion motion : {Motion::Fixed, Motion::Keyframed, Motion::Rigid, Motion::Breakable})
            QTest::addRow("%d", int(motion)) << motion;
    }
    void lightPassesAWindowButNotItsWall() {
        QFETCH(Motion, motion);
        const ScratchFolder folder;
        replaceFile(folder / "wall.mtl", "newmtl brick\nKd 0.5 0.2 0.1\nnewmtl pane\nd 0.2\n");
        replaceFile(folder / "wall.obj",
                    "mtllib wall.mtl\nv 0 -2 0\nv 0 0 0\nv 0 2 0\nv 0 -2 2\nv 0 0 2\nv 0 2 2\n"
                    "usemtl brick\nf 1 2 5 4\nusemtl pane\nf 2 3 6 5\n");
        Scene scene = emptyYard({-3, -3, 0}, {3, 3, 3}, 0.3);
        scene.time = {0.001, 2};
        Object& wall = addBox(scene, {1, 0, 0}, Vec3::Ones(), motion);
        wall.shape = {.type = ShapeType::Mesh, .file = folder / "wall.obj", .up = UpAxis::Z};
        wall.shell = 0.01;
        const Stage stage = stageOf(scene);
        bake(stage, {folder / "cache", 0, {}, {}, {}});
        const Barriers barriers = barriersOf(stage, Cache(folder / "cache").loadFrame(0)->contents());
        for (const double y : {-1.1, 1.1}) {
            QVERIFY(barriers.separates({0, y, 1}, {2, y, 1}));
            QCOMPARE(barriers.hides({0, y, 1}, {2, y, 1}), y < 0);
        }
    }

    void smokeComesEvenlyUpToAWall() {
        constexpr double voxel = 0.1;
        const Scene scene = darkSpace();
        const auto sheet = slantedSheet(17);
        const Vec3& across = sheet.second;
        const SparseVolume gas = volumeAround(1.6, voxel, [&](const Vec3& point, VolumeBrick& brick, int i) {
            brick.smoke[i] = point.dot(across) < 0 ? 0.03F : 0;
            brick.temperature[i] = 290;
        });
        const Daylight day = daylightOf(scene);
        const Surfaces none;
        const Cloud cloud(opticalVolumeOf(gas, scene, {}, {}, sheet.first),
                          VolumeLook(scene.fire, scene.dust, true), volumeLightsOf(day, none, sheet.first),
                          RenderQuality::Preview);
        const auto depthOf = [&](const Vec3& from, const Vec3& way, float reach) {
            Gathered gathered;
            cloud.gather(gathered, from.cast<float>(), way.cast<float>(), reach, 0, 0.5F);
            return -std::log(gathered.transmittance);
        };
        const auto alongWall = [&](double voxelsOff) {
            return depthOf(-voxelsOff * voxel * across - Vec3::UnitZ(), Vec3::UnitZ(), 2);
        };
        QCOMPARE(alongWall(-0.01), 0.0F);
        CHECK_BETWEEN(alongWall(3) / alongWall(8), 0.75, 1.01);
        // Seen through, it shows none of the steps in which the wall crosses the voxels.
        Eigen::ArrayXf depths(40);
        for (int i = 0; i < depths.size(); ++i)
            depths[i] = depthOf(0.05 * (i - 20) * across.cross(Vec3::UnitZ()) - across, across, 1);
        CHECK_BETWEEN((depths.maxCoeff() - depths.minCoeff()) / (alongWall(8) / 2 * voxel), 0, 0.5);
    }

    void aThickWallLeavesNoGap() {
        const TriangleMesh wall = boxMesh({0, -9, -9}, {0.5, 9, 9});
        const Barriers barriers({{&wall, wall.triangles.size()}},
                                {Vec3::Constant(-4), 0.25, Vec3i::Constant(32)}, Boundaries());
        QCOMPARE(barriers.shareKept({-0.01, 0, 0}, 0.1, Barriers::kSpline), 1.0F);
        QCOMPARE(barriers.shareKept({-0.01, 0, 0}, 0.4, Barriers::kSpline), 0.0F);
    }
};

BRISANCE_TEST(SealedWallsTest)

} // namespace brisance

#include "SealedWallsTest.moc"
