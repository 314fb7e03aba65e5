#include "tests/Testing.h"

#include "core/simulation/Bake.h"
#include "render/export/ExportShot.h"
#include "render/export/InBetweens.h"
#include "tests/export/Readers.h"

namespace brisance {

/// Exports of a set in map coordinates, with a plank that turns 225° a frame.
class FarAndFastTest : public QObject {
    Q_OBJECT

    static constexpr double kDegreesAFrame = 225;
    const Vec3 _site{451000, 5411000, 120};
    ScratchFolder _folder;
    const Path _out = _folder / "out";
    Scene _scene = emptyYard(_site - Vec3(5, 5, 0), _site + Vec3(5, 5, 10), 0.625);
    FrameContents _last;

    void checkClods(const QJsonValue& places) const {
        QCOMPARE(places.toArray().size(), 200);
        for (int i = 0; const FrameClod& clod : _last.debris.clods)
            CHECK_SAME_POINT(vectorOf(places[i++]), _last.debris.origin + clod.position.cast<double>(), 1e-4);
    }

    /// What a reader that takes the short way from each to the next sees, in degrees.
    static Vec3 wholeTurnOf(const std::vector<Quaternion>& rotations) {
        Vec3 sum = Vec3::Zero();
        for (std::size_t i = 1; i < rotations.size(); ++i) {
            const Eigen::AngleAxisd step(rotations[i] * rotations[i - 1].conjugate());
            sum += step.axis() * step.angle() / kRadiansPerDegree;
        }
        return sum;
    }

private Q_SLOTS:
    void initTestCase() {
        _scene.time = {2.0 / 24, 3, 24, 1001};
        _scene.fire.tracers = 0;
        _scene.render.groundColour = {1, 0, 0};
        addSphereCharge(_scene, _site + Vec3(0, 0, 0.6), 0.45, 10).clods = 200;
        Object& plank = addBox(_scene, _site + Vec3(0.123, 3.217, 8), {1, 0.1, 0.1}, Motion::Rigid);
        plank.name = "plank";
        plank.mass = 1e5;
        plank.angularVelocity.z() = 24 * kDegreesAFrame;
        Object& model = addBox(_scene, _site + Vec3(4, -4, 1), Vec3::Ones());
        model.shape.type = ShapeType::Mesh;
        model.shape.file = testModel("glTF2/BoxTextured-glTF/BoxTextured.gltf");
        bake(stageOf(_scene), {_folder / "cache"});
        exportShot(stageOf(_scene), {{_folder / "cache", _out}});
        _last = Cache(_folder / "cache").loadFrame(2)->contents();
    }

    void inBetweensTurnAsTheBodyDid_data() {
        QTest::addColumn<double>("first");
        QTest::addColumn<double>("last");
        QTest::addColumn<double>("turn");
        QTest::newRow("slow") << 60.0 << 60.0 << 60.0;
        QTest::newRow("backward, and whole turns") << -720.0 << -720.0 << -720.0;
        QTest::newRow("slowing") << 500.0 << 300.0 << 400.0;
        QTest::newRow("struck at the start") << 0.0 << 400.0 << 390.0;
        QTest::newRow("stopped at the end") << 400.0 << 0.0 << 390.0;
        QTest::newRow("stopped at the start") << 720.0 << 0.0 << 0.0;
    }
    void inBetweensTurnAsTheBodyDid() {
        QFETCH(double, first);
        QFETCH(double, last);
        QFETCH(double, turn);
        const Vec3 axis = Vec3(1, -2, 2) / 3;
        const Quaternion start = rotationFromEuler({10, 50, -70});
        const Quaternion end = Eigen::AngleAxisd(turn * kRadiansPerDegree, axis) * start;
        std::vector<Quaternion> rotations{start, end};
        for (const Pose& pose :
             inBetweensOf({{Vec3::Zero(), start}, Vec3::Zero(), first * kRadiansPerDegree * axis},
                          {{Vec3::Zero(), end}, Vec3::Zero(), last * kRadiansPerDegree * axis}, 1))
            rotations.emplace(rotations.end() - 1, pose.rotation);
        CHECK_SAME_POINT(wholeTurnOf(rotations), turn * axis, 1e-3);
        QCOMPARE(rotations.size() == 2, first == 60);
    }

    void gltfTurnsTheRightWayAndKeepsItsPlace() {
        for (const char* name : {"bodies.glb", "motion.glb"}) {
            const QJsonDocument report = jsonOf(readWithNode("gltf.mjs", {_out / name}).out);
            QCOMPARE(report["issues"]["numErrors"].toInt(-1), 0);

            // Each of its two chunks follows its length and its kind.
            const std::string bytes = readFile(_out / name);
            const auto length = ByteReader(std::string_view(bytes).substr(12)).get<std::uint32_t>();
            const QJsonDocument gltf = jsonOf(bytes.substr(20, length));
            const auto keysOf = [&](int sampler) {
                const QJsonValue accessor =
                    gltf["accessors"][gltf["animations"][0]["samplers"][sampler]["output"].toInt()];
                const QJsonValue view = gltf["bufferViews"][accessor["bufferView"].toInt()];
                std::vector<float> numbers(view["byteLength"].toInt() / sizeof(float));
                std::memcpy(numbers.data(), bytes.data() + 28 + length + view["byteOffset"].toInt(),
                            view["byteLength"].toInt());
                return numbers;
            };
            const std::vector<float> places = keysOf(0);
            CHECK_SAME_POINT(vectorOf(gltf["nodes"][0]["translation"]) +
                                 Vec3f(&places[places.size() - 3]).cast<double>(),
                             yUpFromZUp(_last.bodies.at(0).state.pose.position), 1e-4);
            const std::vector<float> numbers = keysOf(1);
            std::vector<Quaternion> rotations;
            for (std::size_t i = 0; i < numbers.size(); i += 4)
                rotations.emplace_back(numbers[i + 3], numbers[i], numbers[i + 1], numbers[i + 2]);
            CHECK_SAME_POINT(wholeTurnOf(rotations), Vec3(0, 2 * kDegreesAFrame, 0), 1);
        }
    }

    void usdTurnsTheRightWayAndKeepsItsPlace() {
        const auto readAt = [&](const char* frame) {
            return jsonOf(runProgram({readersPython(), sourcePath("tests/export/readers/pixar.py").c_str(),
                                      (_out / "shot.usda").c_str(), frame},
                                     "/")
                              .out);
        };
        const QJsonDocument last = readAt("1003");
        QCOMPARE(last["problems"].toString("unread"), "");
        checkClods(last["clouds"]["clods"]["points"]);
        const QJsonValue plank = last["bodies"]["plank"];
        CHECK_SAME_POINT((vectorOf(plank["min"]) + vectorOf(plank["max"])) / 2,
                         _last.bodies.at(0).state.pose.position, 1e-4);
        // By then it has turned 90°, and lies along Y. The short way round would have it at −54°.
        const QJsonValue between = readAt("1001.4")["bodies"]["plank"];
        CHECK_SAME_POINT(vectorOf(between["max"]) - vectorOf(between["min"]), Vec3(0.1, 1, 0.1), 0.02);
    }

    /// The add-on reads the glTF and the PLY files.
    void blenderShowsTheSameUnderAnyConfig_data() {
        QTest::addColumn<QString>("version");
        QTest::addColumn<QString>("config");
        QTest::addColumn<QString>("view");
        QTest::addColumn<QString>("sky");
        QTest::addColumn<double>("red");
        QTest::newRow("3.4") << kBlenders[0] << ""
                             << "Standard"
                             << "Linear" << 1.0;
        QTest::newRow("5.0") << kBlenders[1] << ""
                             << "Standard"
                             << "Linear Rec.709" << 1.0;
        // Rec. 709's red has that much of ACEScg's.
        QTest::newRow("5.0 under ACES") << kBlenders[1] << "ocio://default"
                                        << "Un-tone-mapped"
                                        << "Linear Rec.709 (sRGB)" << 0.613;
    }
    void blenderShowsTheSameUnderAnyConfig() {
        QFETCH(QString, version);
        QFETCH(QString, config);
        QFETCH(double, red);
        remove(_out / "report.json");
        CHECK_RAN(runBlender(version.toStdString(), "far_and_fast.py", {_out.c_str()}, _folder / "", config));
        const QJsonDocument report = jsonOf(readFile(_out / "report.json"));
        QTEST(report["view"].toString(), "view");
        QTEST(report["sky"].toString(), "sky");
        CHECK_NEAR(report["ground"][0].toDouble(), red, 0.002);
        checkClods(report["clods"]);
        for (int quarter = 0; quarter <= 8; ++quarter)
            CHECK_NEAR(std::remainder(report["headings"][quarter].toDouble(NAN) / kRadiansPerDegree -
                                          quarter * kDegreesAFrame / 4,
                                      360),
                       0, 1);
    }
};

BRISANCE_TEST(FarAndFastTest)

} // namespace brisance

#include "FarAndFastTest.moc"
