#include "tests/Testing.h"

#include "core/scene/Parameter.h"
#include "core/scene/Reference.h"
#include "core/scene/Validation.h"

#include <QStringEncoder>

#include <random>

namespace brisance {

class SceneFileTest : public QObject {
    Q_OBJECT

    static Scene withBody(const std::string& body, const std::vector<std::string>& overrides = {}) {
        return parseScene(R"({"format": 1, )" + body + "}", "/shot", overrides);
    }

    static Value randomValue(const Parameter& parameter, std::mt19937& random) {
        const auto number = [&] {
            return std::lerp(parameter.min, parameter.max,
                             std::pow(std::uniform_real_distribution()(random), 8));
        };
        switch (parameter.kind) {
        case Kind::Flag:
            return random() % 2 == 0;
        case Kind::Integer:
            return int(number());
        case Kind::Quantity:
            return parameter.special && random() % 2 == 0 ? *parameter.special : number();
        case Kind::Vector:
            return Vec3(number(), number(), number());
        case Kind::Choice:
            return parameter.choices[random() % parameter.choices.size()];
        case Kind::File:
            return std::string("/meshes/Tüv 1.obj");
        default:
            return "a \"b\",\n} // 爆" + std::to_string(random());
        }
    }

private Q_SLOTS:
    void readsTheContractsExample() {
        const Scene scene = parseScene(readFile(sourcePath("tests/data/contract.brisance")), "/shot");
        QVERIFY(scene.domain == Domain() && scene.air == Air() && scene.time == Timing() &&
                scene.solver == SolverSettings());
        QCOMPARE(scene.domain.cellCounts(), Vec3(100, 100, 100));
        QCOMPARE(scene.charges.at(0).pressure, 101325000.0);
        QCOMPARE(scene.objects.at(0).shape.size, Vec3(0.4, 8, 3));
        QCOMPARE(scene.objects.at(1).shape.file, "/shot/car.fbx");
        QVERIFY(scene.objects.at(1).motion == Motion::Rigid);
        QCOMPARE(scene.probes.at(0).position, Vec3(5, 0, 1));
    }

    void readsUnits() {
        QCOMPARE(parseQuantity("3 bar", Dimension::Pressure), 3e5);
        QCOMPARE(parseQuantity("2MPA", Dimension::Pressure), 2e6);
        QCOMPARE(parseQuantity("500 °C", Dimension::Temperature), 773.15);
        QCOMPARE(parseQuantity("212 degF", Dimension::Temperature), 373.15);
        QCOMPARE(parseQuantity("0,5 m", Dimension::Length), 0.5);
        QCOMPARE(parseQuantity("10 us", Dimension::Time), 1e-5);
        QCOMPARE(parseQuantity("2.4 g/cm^3", Dimension::Density), 2400.0);
        QCOMPARE(parseQuantity("500", Dimension::Pressure, "atm"), 500 * kAtmosphere);
        CHECK_SAYS(refusalOf([] { parseQuantity("1,000 atm", Dimension::Pressure); }),
                   "thousands or decimals");
        CHECK_SAYS(refusalOf([] { parseQuantity("3 kg", Dimension::Length); }), "use m, mm");
        CHECK_SAYS(refusalOf([] { parseQuantity("nan", Dimension::Length); }), "not a number");
    }

    void namesThePlaceOfAFault_data() {
        QTest::addColumn<QString>("body");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* body, const char* message) {
            QTest::newRow(message) << body << message;
        };
        row(R"("domian": {})", R"(unknown key "domian" at the top level; did you mean "domain"?)");
        row(R"("charges": [{}, {"presure": 1}])",
            R"(unknown key "presure" in charges.1; did you mean "pressure"?)");
        row(R"("objects": [{"shape": {"raduis": 1}}])", R"(in objects.0.shape; did you mean "radius"?)");
        row(R"("objects": [{"keys": [{"tmie": 1}]}])", R"(in objects.0.keys.0; did you mean "time"?)");
        row(R"("solver": {"scheme": "hlcc"})",
            R"(solver.scheme: "hlcc" is not a choice; did you mean "hllc"?)");
        row(R"("charges": [{"temperature": -5}])", "charges.0.temperature: -5 K is out of range");
        row(R"("time": {"frames": 2.5})", "time.frames: expected a whole number");
        row(R"("probes": [{"position": [1, 2]}])", "probes.0.position: expected three numbers");
        row(R"("charges": {})", "charges: expected a list");
        row(R"("domain": {"max": [10, -20, 20]})", "above domain.min along Y");
        row(R"("domain": {"voxel": 0.0001})", "of memory");
        row(R"("air": {}, "Air": {})", "appears twice");
        row(R"("probes": [{"name": "a"}, {"name": "a"}])", R"(two probes are named "a")");
        row("\n\n\"air\" {}", "line 3");
    }
    void namesThePlaceOfAFault() {
        QFETCH(QString, body);
        QFETCH(QString, message);
        CHECK_SAYS(refusalOf([&] { withBody(body.toStdString()); }), message.toStdString());
    }

    void refusesOtherFormats() {
        CHECK_SAYS(refusalOf([] { parseScene(R"({"format": 2, "novelty": 1})"); }), "newer");
        CHECK_SAYS(refusalOf([] { parseScene("{}"); }), R"(no "format")");
        CHECK_SAYS(refusalOf([] { parseScene(std::string(5000, '[')); }), "levels deep");
    }

    void readsFilesAsPeopleSaveThem() {
        const Scene clean = withBody("\"objects\": [{\"name\": \"Tüv, ]😀\", \"motion\": \"rigid\", "
                                     "\"shape\": {\"file\": \"a/b.obj\"}}]");
        const QString untidy = "// a shot\r\n{\"Format\": 1, /* , ] */ \"OBJECTS\": [{\"name\": \"Tüv, "
                               "]😀\", \"Motion\": \"Rigid\",\r\n"
                               "\"shape\": {\"file\": \"a\\\\b.obj\",}, // last\r\n},],}";
        QVERIFY(parseScene("\xEF\xBB\xBF" + untidy.toStdString(), "/shot") == clean);
        for (const auto encoding : {QStringEncoder::Utf16LE, QStringEncoder::Utf16BE})
            for (const auto mark : {QStringEncoder::Flag::WriteBom, QStringEncoder::Flag::Default})
                QVERIFY(parseScene(QByteArray(QStringEncoder(encoding, mark)(untidy)).toStdString(),
                                   "/shot") == clean);
    }

    void takesWindowsPathsWithSingleBackslashes() {
        for (const std::string path : {"meshes\\car.obj", "meshes\\tank.obj", "..\\users\\new\\car.obj"}) {
            std::string plain = path;
            std::ranges::replace(plain, '\\', '/');
            QCOMPARE(withBody("\"objects\": [{\"shape\": {\"file\": " + inQuotes(path) + "}}]")
                         .objects.at(0)
                         .shape.file,
                     (Path("/shot") / plain).lexically_normal().string());
        }
    }

    void hasLimitsAboveRealUse() {
        const auto probes = [](std::size_t count) {
            return "\"probes\": [" + joined(std::vector<std::string>(count, "{}"), ",") + "]";
        };
        QCOMPARE(withBody(probes(kMaxListItems)).probes.size(), kMaxListItems);
        CHECK_SAYS(refusalOf([&] { withBody(probes(kMaxListItems + 1)); }), "the limit is 100000");
        CHECK_SAYS(refusalOf([] { withBody("", {"time.frames=100001"}); }), "out of range");
        CHECK_SAYS(refusalOf([] { withBody("", {"fire.tracers=1e9"}); }), "out of range");
        CHECK_SAYS(refusalOf([&] { withBody(probes(1), {"probes.0.name=T\xFCv"}); }), "not UTF-8");

        const std::string box = "\"domain\": {\"min\": [0, 0, 0], \"max\": [100, 100, 100]}";
        const std::string message = refusalOf([&] { withBody(box, {"domain.voxel=0.0001"}); });
        CHECK_SAYS(message, "would need 60 EB");
        CHECK_BETWEEN(withBody(box, {"domain.voxel=" + message.substr(message.find("Try ") + 4)})
                          .domain.cellCounts()
                          .prod(),
                      3e7, 1e8);

        const ScratchFolder folder;
        for (const char* name : {"vast.brisance", "vast.stl"}) {
            replaceFile(folder / name, "");
            resize_file(folder / name, 9'000'000'000);
        }
        CHECK_SAYS(refusalOf([&] { loadScene(folder / "vast.brisance"); }), "the limit is 64 MB");
        Shape shape;
        shape.file = folder / "vast.stl";
        CHECK_SAYS(refusalOf([&] { importMesh(shape); }), "the limit is 8 GB");
    }

    void savingKeepsALinkAndOnAFullDiskTheEarlierFile() {
        const ScratchFolder folder;
        Scene scene;
        saveScene(scene, folder / "v1.brisance");
        create_symlink("v1.brisance", folder / "latest.brisance");
        scene.air.gravity = 1;
        saveScene(scene, folder / "latest.brisance");
        QVERIFY(loadScene(folder / "v1.brisance") == scene);
        create_symlink("/dev/full", (folder / "v1.brisance").concat(kPartialSuffix));
        CHECK_SAYS(refusalOf<Error>([&] { saveScene({}, folder / "v1.brisance"); }), "No space left");
        QVERIFY(loadScene(folder / "v1.brisance") == scene);
    }

    void appliesOverrides() {
        const std::string body = R"("charges": [{"name": "main"}], "objects": [{"keys": [{}]}])";
        const Scene scene =
            withBody(body, {"domain.voxel=0.1", "charges.0.pressure=500 atm",
                            "charges.main.position=[1, 2, 3]", "charges.0.position.z=50 cm",
                            "charges.0.name=12", "solver.prune=false", "domain.boundaries.z_min=free",
                            "objects.0.keys.0.time=2 ms", "objects.0.scale=1,2,3", "probes=[{}]"});
        QCOMPARE(scene.domain.voxel, 0.1);
        QCOMPARE(scene.charges[0].pressure, 500 * kAtmosphere);
        QCOMPARE(scene.charges[0].position, Vec3(1, 2, 0.5));
        QCOMPARE(scene.charges[0].name, "12");
        QVERIFY(!scene.solver.prune && scene.domain.boundaries[4] == Boundary::Free);
        QCOMPARE(scene.objects[0].keys[0].time, 0.002);
        QCOMPARE(scene.objects[0].scale, Vec3(1, 2, 3));
        QCOMPARE(scene.probes.at(0).name, "probe 1");
        CHECK_SAYS(refusalOf([&] { withBody(body, {"charges.1.delay=1"}); }),
                   "none of the scene's 1 charges");
        CHECK_SAYS(refusalOf([&] { withBody(body, {"domain.voxl=1"}); }), R"(did you mean "voxel")");
        CHECK_SAYS(refusalOf([&] { withBody(body, {"domain.voxel"}); }), "KEY=VALUE");
    }

    void overridesReachNamesWithDots() {
        const Scene scene =
            withBody(R"("objects": [{"name": "wall"}, {"name": "wall.001"}], "cameras": [{}])",
                     {"objects.wall.001.position.x=2", "objects.wall.position.x=3", "cameras.0.lens=50mm"});
        QCOMPARE(scene.objects[0].position.x(), 3.0);
        QCOMPARE(scene.objects[1].position.x(), 2.0);
        QCOMPARE(scene.cameras[0].lens, 50.0);
    }

    void randomScenesSurviveARoundTrip() {
        std::mt19937 random(20001);
        for (int round = 0; round < 40; ++round) {
            Scene scene;
            scene.tracks = {{"render.sun", {{.frame = 1, .value = "2"}}}};
            for (const Group& group : parameterGroups()) {
                if (group.isList())
                    group.resize(scene, {}, 1);
                for (const Parameter& parameter : group.parameters) {
                    Scene changed = scene;
                    parameter.set(changed, {group.id}, randomValue(parameter, random));
                    if (refusalOf([&] { validate(changed); }).starts_with("(it was not"))
                        scene = changed;
                }
            }
            QVERIFY(scene.charges[0].pressure != Charge().pressure);
            QVERIFY2(parseScene(formatScene(scene, "/shot"), "/shot") == scene, formatScene(scene).c_str());
        }
    }

    void savesMeshPathsRelatively() {
        const ScratchFolder folder;
        Scene scene;
        addMeshObject(scene, boxMesh(Vec3::Zero(), Vec3::Ones()), folder / "box.ply");
        createFolder(folder / "shots");
        saveScene(scene, folder / "shots/a.brisance");
        CHECK_SAYS(readFile(folder / "shots/a.brisance"), R"("../box.ply")");
        QVERIFY(loadScene(folder / "shots/a.brisance") == scene);
        CHECK_SAYS(refusalOf<Error>([&] { saveScene(scene, folder / "none/a.brisance"); }), "Cannot write");
    }

    void onlyPhysicsChangesTheSignature() {
        const std::string body = R"("charges": [{}])";
        const std::string plain = bakeSignature(withBody(body));
        QCOMPARE(bakeSignature(
                     withBody(body, {"time.fps=30", "time.first_frame=1001", "charges.0.shape.height=7"})),
                 plain);
        for (const char* change :
             {"time.frames=3", "charges.0.position.x=1e-9", "charges.0.enabled=false", "air.gravity=0"})
            QVERIFY2(bakeSignature(withBody(body, {change})) != plain, change);
    }

    void theReferencePageIsCurrent() {
        QVERIFY2(readFile(sourcePath("docs/scene-reference.md")) == sceneReference(),
                 "Run: brisance reference > docs/scene-reference.md");
    }
};

BRISANCE_TEST(SceneFileTest)

} // namespace brisance

#include "SceneFileTest.moc"
