#include "tests/Testing.h"

#include "render/camera/OrbitCamera.h"
#include "tests/export/Readers.h"
#include "tests/export/StagedShot.h"

#include <QImage>

namespace brisance {

/// Imports exports into real Blenders, through the add-on.
class BlenderTest : public QObject {
    Q_OBJECT

    struct Case {
        const char* name;
        const char* preset;
        double fps;
        int firstFrame;
    };
    static constexpr std::array<Case, 3> kCases{{{"24 fps", "blender", 24, 1},
                                                 {"30 fps", "blender", 30, 1001},
                                                 {"Y up at 23.976 fps", "houdini", 23.976, 9998}}};

    StagedShot _shot;
    QMap<QString, QJsonDocument> _reports; ///< By version.

    static void addCases() {
        QTest::addColumn<int>("index");
        QTest::addColumn<QString>("version");
        for (const char* version : kBlenders)
            for (int i = 0; i < int(kCases.size()); ++i)
                QTest::addRow("%s in %s", kCases[i].name, version) << i << version;
    }

    QJsonValue imported(int index) const {
        QFETCH(QString, version);
        return _reports.value(version)["shots"][index];
    }

private Q_SLOTS:
    void initTestCase() {
        for (const char* version : kBlenders) {
            const Path home = _shot.folder / version;
            QStringList arguments{"report.json"};
            for (const Case& shot : kCases)
                arguments << _shot
                                 .exportTo(Path(version) / shot.name, {exportPreset(shot.preset)}, shot.fps,
                                           shot.firstFrame)
                                 .c_str();
            const Outcome outcome = runBlender(version, "blender.py", arguments, home);
            CHECK_RAN(outcome);
            QVERIFY2(outcome.err.find("Traceback") == std::string::npos, outcome.err.c_str());
            _reports[version] = jsonOf(readFile(home / "report.json"));
            QCOMPARE(_reports[version]["version"].toString(), version);
        }
    }

    void theExportsAddOnInstalls() {
        QVERIFY(_reports["3.4"]["menu"].toArray().contains("io_import_brisance"));
        QVERIFY(_reports["5.0"]["menu"].toArray().contains("bl_ext.user_default.io_import_brisance"));
        CHECK_SAYS(readFile(_shot.folder / "3.4/30 fps/brisance-readme.txt"),
                   "frames 1001 to 1005 at 30 a second");
    }

    void theSingleFileInTheSourceIsUpToDate() {
        const Path file = "resources/blender/io_import_brisance.py";
        QVERIFY2(readFile(sourcePath(file)) == readFile(brisanceProgram().parent_path() / file),
                 "Edit resources/blender/add_on, and run resources/blender/join.py.");
    }

    void theSingleFileDoesWhatTheArchiveDoes() {
        for (const char* version : kBlenders) {
            const Path shot = _shot.folder / version / kCases[1].name;
            std::vector<QJsonValue> made;
            for (const Path& addOn :
                 {shot / "io_import_brisance.zip", sourcePath("resources/blender/io_import_brisance.py")}) {
                const ScratchFolder home;
                const Outcome outcome = runBlender(version, "installing.py",
                                                   {"report.json", addOn.c_str(), shot.c_str()}, home / "");
                CHECK_RAN(outcome);
                QVERIFY2(outcome.err.find("Traceback") == std::string::npos, outcome.err.c_str());
                const QJsonDocument report = jsonOf(readFile(home / "report.json"));
                QCOMPARE(report["missing"].toString(), "");
                QCOMPARE(report["left_loaded"].toString(), "");
                QVERIFY(report["made"]["objects"]["fire"].toInt() > 0);
                made.push_back(report["made"]);
            }
            QCOMPARE(made[1], made[0]);
        }
    }

    void theTimelineIsTheShots_data() { addCases(); }
    void theTimelineIsTheShots() {
        QFETCH(int, index);
        const QJsonValue shot = imported(index);
        CHECK_CLOSE(shot["fps"].toDouble(), kCases[index].fps, 1e-6);
        QCOMPARE(shot["first"].toInt(), kCases[index].firstFrame);
        QCOMPARE(shot["last"].toInt(), kCases[index].firstFrame + 4);
        QCOMPARE(shot["velocity"].toString(), "vel by the SECOND");
        // The speed ramp makes the fourth frame several times as long as the second.
        const Timing& timing = _shot.scene.time;
        for (const int frame : {1, 3})
            CHECK_CLOSE(shot["frames"][frame]["velocity_scale"].toDouble() / kCases[index].fps,
                        timing.timeOf(frame + 0.5) - timing.timeOf(frame - 0.5), 0.03);
    }

    void theChargeIsInItsPlace_data() { addCases(); }
    void theChargeIsInItsPlace() {
        QFETCH(int, index);
        CHECK_SAME_POINT(vectorOf(imported(index)["smoke"]), _shot.charge, _shot.scene.domain.voxel / 4);
    }

    void bodiesAndParticlesFollowTheCache_data() { addCases(); }
    void bodiesAndParticlesFollowTheCache() {
        QFETCH(int, index);
        for (int frame = 0; frame < StagedShot::kFrames; ++frame) {
            const FrameContents cached = _shot.frame(frame)->contents();
            const QJsonValue seen = imported(index)["frames"][frame];
            QCOMPARE(std::size_t(seen["bodies"].toObject().size()), cached.bodies.size() + 1);
            for (const FrameBody& body : cached.bodies) {
                const QJsonValue found = seen["bodies"][QString::fromStdString(body.name)];
                CHECK_SAME_POINT(vectorOf(found["min"]), _shot.boundsOf(body).min(), 1e-4);
                CHECK_SAME_POINT(vectorOf(found["max"]), _shot.boundsOf(body).max(), 1e-4);
            }
            CHECK_SAME_POINT(vectorOf(seen["bodies"]["ball"]["max"]), Vec3(3.5, -1.75, 2), 0.01);
            QCOMPARE(std::size_t(seen["tracers"].toInt()), cached.particles.tracers.size());
            QCOMPARE(std::size_t(seen["dust"].toInt()), cached.particles.dust.size());
            CHECK_SAME_POINT(vectorOf(seen["first_tracer"]),
                             cached.particles.tracers.unpacked().at(0).position.cast<double>(), 1e-5);
        }
        QVERIFY(imported(index)["frames"][4]["haze"].toBool());
        QCOMPARE(imported(index)["beyond"]["dust"].toInt(-1), 0);
        QCOMPARE(imported(index)["frames"][2]["bodies"]["pane#1"]["materials"].toArray(),
                 QJsonArray({"concrete", "concrete cracks"}));
    }

    void theCameraSeesWhatOursDoes_data() { addCases(); }
    void theCameraSeesWhatOursDoes() {
        QFETCH(int, index);
        const QJsonValue camera = imported(index)["camera"];
        const OrbitCamera ours = renderCamera(_shot.scene);
        QCOMPARE(camera["name"].toString(), "hero");
        CHECK_SAME_POINT(vectorOf(camera["eye"]), ours.eye(), 1e-4);
        CHECK_BETWEEN((ours.project(vectorOf(camera["top_right"])) - Pixel(48, 0)).norm(), 0, 0.01);
    }

    /// The first case has the manifest of release 0.1.
    void cyclesShowsFire_data() { addCases(); }
    void cyclesShowsFire() {
        QFETCH(int, index);
        QFETCH(QString, version);
        const QImage picture(
            (_shot.folder / version.toStdString() / kCases[index].name / "cycles.png").c_str());
        QCOMPARE(picture.size(), QSize(48, 32));
        int fiery = 0;
        for (int y = 0; y < picture.height(); ++y)
            for (int x = 0; x < picture.width(); ++x)
                if (const QRgb pixel = picture.pixel(x, y);
                    qRed(pixel) > 100 && qRed(pixel) > 1.3 * qBlue(pixel))
                    ++fiery;
        CHECK_BETWEEN(fiery, 50, 1000);
        CHECK_BETWEEN(qRed(picture.pixel(0, 0)), 0, 10);
    }
};

BRISANCE_TEST(BlenderTest)

} // namespace brisance

#include "BlenderTest.moc"
