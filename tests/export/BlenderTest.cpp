#include "tests/Testing.h"

#include "render/OrbitCamera.h"
#include "tests/export/StagedShot.h"

#include <QImage>

namespace brisance {

/// Imports exports into a real Blender, through the add-on.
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
    QJsonDocument _report;

    static void addCases() {
        QTest::addColumn<int>("index");
        for (int i = 0; i < int(kCases.size()); ++i)
            QTest::newRow(kCases[i].name) << i;
    }

    QJsonValue imported(int index) const { return _report["shots"][index]; }

private Q_SLOTS:
    void initTestCase() {
        // Blender takes the first Python on the PATH for its own, and keeps what is installed under HOME.
        const QString home = (_shot.folder / "").c_str();
        QStringList command{"PATH=/usr/bin:/bin",
                            "HOME=" + home,
                            "XDG_CONFIG_HOME=" + home,
                            "blender",
                            "-b",
                            "--python-exit-code",
                            "1",
                            "-P",
                            sourcePath("tests/export/readers/blender.py").c_str(),
                            "--",
                            sourcePath("resources/blender/io_import_brisance.py").c_str(),
                            "report.json"};
        for (const Case& shot : kCases)
            command
                << _shot.exportTo(shot.name, {exportPreset(shot.preset)}, shot.fps, shot.firstFrame).c_str();
        const Outcome outcome = runProgram(command, _shot.folder / "");
        CHECK_RAN(outcome);
        QVERIFY2(outcome.err.find("Traceback") == std::string::npos, outcome.err.c_str());
        _report = jsonOf(readFile(_shot.folder / "report.json"));
        QVERIFY(_report["in_menu"].toBool());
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

    void cyclesShowsFire_data() { addCases(); }
    void cyclesShowsFire() {
        QFETCH(int, index);
        const QImage picture((_shot.folder / kCases[index].name / "cycles.png").c_str());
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
