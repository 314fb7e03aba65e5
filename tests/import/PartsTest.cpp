#include "tests/import/MeshFiles.h"

#include "tests/Running.h"

namespace brisance {

/// A file's parts, and the groups that hold them.
class PartsTest : public QObject {
    Q_OBJECT

    /// Cubes 2 m apart along X: a body at 0, which holds all; a door at 2, which holds a window at 4 and a
    /// handle at 6; and a wheel that is only a group, of a rim at 8 and a tyre at 10.
    struct Car {
        Car() {
            file.set("{'nodes': [{'name': 'body', 'mesh': 0, 'children': [4, 1]},"
                     " {'name': 'door', 'mesh': 0, 'translation': [2, 0, 0], 'children': [3, 2]},"
                     " {'name': 'window', 'mesh': 0, 'translation': [2, 0, 0]},"
                     " {'name': 'handle', 'mesh': 0, 'translation': [4, 0, 0]},"
                     " {'name': 'front wheel', 'translation': [8, 0, 0], 'children': [6, 5]},"
                     " {'name': 'rim', 'mesh': 0}, {'name': 'tyre', 'mesh': 0, 'translation': [2, 0, 0]}]}");
            scene.objects.emplace_back().name = "car";
            object().shape = shapeOfFile(file.write());
        }

        Object& object() { return scene.objects[0]; }

        /// Each object that is on the stage, and where its cubes start.
        std::string staged() const {
            const Stage stage = stageOf(scene);
            if (stageOf(stage.scene).fingerprint != stage.fingerprint)
                return "(staging it again changes it)";
            std::vector<std::string> lines;
            for (std::size_t i = 0; i < stage.objectModels.size(); ++i) {
                if (!stage.objectModels[i])
                    continue;
                const Surface& surface = stage.objectModels[i]->surface;
                std::set<int> starts;
                for (const Surface::Shell& shell : surface.shells)
                    starts.insert(int(surface.mesh.bounds(surface.trianglesOf(shell)).min().x()));
                lines.push_back(stage.scene.objects[i].name);
                for (const int start : starts)
                    lines.back().append(" ").append(std::to_string(start));
            }
            return joined(lines, ", ");
        }

        /// The masses of the bodies that move, in cubes of concrete, the lightest first.
        std::vector<long> movingCubes() const {
            constexpr double concrete = 2400;
            Simulation simulation(stageOf(scene));
            simulation.advanceTo(1e-3);
            std::vector<long> cubes;
            for (const Body& body : simulation.solids().bodies())
                if (body.moves())
                    cubes.push_back(std::lround(body.mass / concrete));
            std::ranges::sort(cubes);
            return cubes;
        }

        GltfFile file;
        Scene scene = emptyYard({-1, -2, 0}, {12, 1, 2}, 0.5);
    };

private Q_SLOTS:
    void theHierarchyIsListed() {
        Car car;
        QCOMPARE(outlineText(*stageOf(car.scene).objectModels[0]),
                 "body, door, -door (own mesh), -window, -handle, front wheel, -rim, -tyre");
        const ScratchFolder folder;
        saveScene(car.scene, folder / "car.brisance");
        CHECK_SAYS(runProgram(brisanceCommand({"info", "car.brisance"}), folder / "").out,
                   "\n    front wheel\n      rim\n      tyre\n");
        const QJsonDocument info =
            jsonOf(runProgram(brisanceCommand({"info", "car.brisance", "--json"}), folder / "").out);
        QCOMPARE(info["objects"][0]["parts"].toArray().size(), 6);
        QCOMPARE(info["objects"][0]["outline"][7]["depth"].toInt(), 1);
    }

    void aGroupIsChosenOrLeftOutByItsName() {
        Car car;
        for (const auto& [part, without, staged] : {std::tuple("door", "", "car 2 4 6"),
                                                    {"front wheel", "", "car 8 10"},
                                                    {"door (own mesh)", "", "car 2"},
                                                    {"body", "", "car 0"},
                                                    {"door", "window", "car 2 6"},
                                                    {"", "door|rim", "car 0 10"}}) {
            car.object().shape.part = part;
            car.object().shape.without = without;
            QCOMPARE(car.staged(), staged);
        }
        car.object().shape.part = "front whel";
        CHECK_SAYS(refusalOf([&] { car.staged(); }), "did you mean \"front wheel\"");
    }

    void aGroupNeverTakesAPartsName() {
        GltfFile file;
        file.set("{'nodes': [{'name': 'door', 'children': [1, 2]}, {'name': 'handle', 'mesh': 0},"
                 " {'name': 'door', 'mesh': 0, 'translation': [2, 0, 0]}]}");
        QCOMPARE(outlineText(*modelOfFile(file.write())), "door (group), -door, -handle");
    }

    void fbxAndColladaKeepTheirGroupsAndNames() {
        const ScratchFolder folder;
        // A pivot makes Assimp add nodes of its own.
        replaceFile(
            folder / "door.fbx",
            textFbx(boxMesh(Vec3::Zero(), Vec3::Ones()),
                    textFbxModel(2, "left door", "0,0,0\nP: 'RotationPivot', 'Vector3D', '', '',1,0,0") +
                        textFbxModel(3, "panel", "0,0,0") + textFbxModel(4, "handle", "2,0,0"),
                    "C: 'OO',2,0\nC: 'OO',3,2\nC: 'OO',4,2\nC: 'OO',1,3\nC: 'OO',1,4\n"));
        QCOMPARE(outlineText(*modelOfFile(folder / "door.fbx")), "left door, -handle, -panel");

        QString collada = QString::fromStdString(readFile(sourcePath("tests/data/box-z-up.dae")));
        collada.replace(QRegularExpression("<node [^>]*>"), "<node id='ID7' name='Left door'>");
        replaceFile(folder / "door.dae", collada.toStdString());
        Shape shape = shapeOfFile(folder / "door.dae");
        shape.part = "ID7";
        QCOMPARE(outlineText(*ModelLibrary().load(shape)), "Left door");
    }

    void aRigidGroupIsOneBody() {
        Car car;
        car.object().overrides = {{"door", true, PartMotion::Rigid}};
        QCOMPARE(car.staged(), "car 0 8 10, car/door 2 4 6");
        QCOMPARE(car.movingCubes(), std::vector<long>{3});

        // Where all else is loose, too, and whether it leaves its object or stays in it.
        car.object().motion = Motion::Rigid;
        car.object().parts = Parts::Separate;
        QCOMPARE(car.movingCubes(), (std::vector<long>{1, 1, 1, 3}));
        car.object().overrides = {{"door", true, PartMotion::Same, PartMaterial::Concrete}};
        QCOMPARE(car.staged(), "car 0 2 4 6 8 10");
        QCOMPARE(car.movingCubes(), (std::vector<long>{1, 1, 1, 3}));
    }

    void aPartWithinAGroupHasTheGroupsSettingsForItsObjects() {
        Car car;
        car.object().overrides = {{"window", true, PartMotion::Same, PartMaterial::Glass},
                                  {"handle", false},
                                  {"door", true, PartMotion::Rigid, PartMaterial::Steel}};
        QCOMPARE(car.staged(), "car 0 8 10, car/door 2, car/window 4");
        const Object window = stageOf(car.scene).scene.objects.at(2);
        QVERIFY(window.motion == Motion::Rigid && window.material == Material::Glass);

        car.object().overrides[2].motion = PartMotion::Breakable;
        QCOMPARE(car.staged(), "car 0 8 10, car/door 2 4");
        car.object().overrides[2].enabled = false;
        QCOMPARE(car.staged(), "car 0 8 10");
    }

    void onlyThePartThatIsChosenIsThere() {
        Car car;
        car.object().overrides = {{"rim", true, PartMotion::Same, PartMaterial::Plastic},
                                  {"handle", true, PartMotion::Rigid},
                                  {"front wheel", true, PartMotion::Rigid}};
        for (const auto& [part, staged] : {std::pair("window", "car 4"),
                                           {"door", "car 2 4, car/handle 6"},
                                           {"handle", "car/handle 6"},
                                           {"tyre", "car 10"}}) {
            car.object().shape.part = part;
            QCOMPARE(car.staged(), staged);
        }
        QCOMPARE(stageOf(car.scene).scene.objects.at(0).motion, Motion::Rigid);
        car.object().overrides[0].part = "rin";
        CHECK_SAYS(refusalOf([&] { car.staged(); }), "did you mean \"rim\"");

        Scene van = loadScene(sourcePath("examples/van.brisance"));
        van.objects[0].shape.part = "right_door";
        van.objects[0].motion = Motion::Fixed;
        const Stage door = stageOf(van);
        QVERIFY(door.objectModels.size() == 1 && door.objectModels[0]->surface.shells.size() == 1);
    }

    void tooManyLoosePartsAreRefusedBeforeTheyAreRepaired() {
        const ScratchFolder folder;
        std::string obj;
        for (std::size_t part = 0; part <= kMaxLooseParts; ++part)
            obj += QString("o p%1\nv %1 0 0\nv %1 1 0\nv %1 0 1\nf -3 -2 -1\n").arg(part).toStdString();
        replaceFile(folder / "many.obj", obj);
        Scene scene;
        Object& object = addBox(scene, Vec3::Zero(), Vec3::Ones(), Motion::Rigid);
        object.shape = shapeOfFile(folder / "many.obj");
        object.parts = Parts::Separate;
        ModelLibrary library;
        CHECK_SAYS(refusalOf([&] { prepareStage(scene, library); }), "50001 separate parts");
        QVERIFY(library.peek(object.shape) == nullptr);
    }

    void tooManyLooseSolidsAreRefusedBeforeTheyAreWeighed() {
        TriangleMesh grains;
        forEachIndex(Vec3i::Zero(), Vec3i(36, 36, 36), [&](const Vec3i& place) {
            const Vec3 corner = 2 * place.cast<double>();
            grains.append({{corner, corner + Vec3::UnitX(), corner + Vec3::UnitY(), corner + Vec3::UnitZ()},
                           {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}}});
        });
        const ScratchFolder folder;
        Scene scene;
        Object& object = addMeshObject(scene, grains, folder / "grains.ply");
        ModelLibrary library;
        QCOMPARE(prepareStage(scene, library).objectModels[0]->surface.shells.size(), 50653U);
        object.motion = Motion::Breakable;
        CHECK_SAYS(refusalOf([&] { prepareStage(scene, library); }), "50653 loose solids");
    }
};

BRISANCE_TEST(PartsTest)

} // namespace brisance

#include "PartsTest.moc"
