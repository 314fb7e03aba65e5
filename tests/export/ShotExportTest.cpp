#include "tests/Testing.h"

#include "core/simulation/Bake.h"
#include "core/support/Bytes.h"
#include "render/camera/OrbitCamera.h"
#include "tests/export/StagedShot.h"

#include <QXmlStreamReader>
#include <clocale>
#include <tbb/task_arena.h>
#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkXMLImageDataReader.h>

namespace brisance {

class ShotExportTest : public QObject {
    Q_OBJECT

    StagedShot _shot;

    static ExportSettings everything(const char* preset = "blender") {
        ExportSettings settings{exportPreset(preset)};
        settings.formats.insert(ExportFormat::Vti);
        return settings;
    }

    /// Each row by the names in the file's own header.
    static std::vector<std::map<std::string, double>> readPly(const Path& file) {
        const std::string bytes = readFile(file);
        const std::size_t body = bytes.find("end_header\n") + 11;
        std::vector<std::vector<std::string>> properties;
        std::vector<std::map<std::string, double>> rows;
        for (const std::string& line : split(bytes.substr(0, body), '\n')) {
            if (line.starts_with("property "))
                properties.push_back(split(line, ' '));
            if (line.starts_with("element vertex "))
                rows.resize(std::stoul(line.substr(15)));
        }
        ByteReader in(std::string_view(bytes).substr(body));
        for (auto& row : rows)
            for (const auto& words : properties)
                row[words[2]] = words[1] == "float" ? double(in.get<float>())
                                : words[1] == "int" ? in.get<int>()
                                                    : in.get<std::uint8_t>();
        return in.atEnd() ? rows : decltype(rows)();
    }

    /// The first numbers in brackets that follow each of the marks in turn.
    static Eigen::Vector4d tupleAfter(const std::string& text, std::initializer_list<const char*> marks) {
        std::size_t at = 0;
        for (const char* mark : marks)
            at = text.find(mark, at);
        Eigen::Vector4d numbers = Eigen::Vector4d::Constant(NAN);
        if (at = text.find('(', at); at != std::string::npos)
            for (int i = 0;
                 const std::string& number : split(text.substr(at + 1, text.find(')', at) - at - 1), ','))
                numbers[i++] = parseQuantity(number, Dimension::None);
        return numbers;
    }

    static Quaternion rotationAfter(const std::string& text, std::initializer_list<const char*> marks) {
        const Eigen::Vector4d numbers = tupleAfter(text, marks);
        return {numbers[0], numbers[1], numbers[2], numbers[3]};
    }

private Q_SLOTS:
    void plyHoldsEveryParticle() {
        const Path out = _shot.exportTo("ply", {exportPreset("houdini")});
        const ParticleFrame cached = _shot.frame(4)->contents().particles;
        const auto check = [&](const char* file, const auto& particles) {
            auto rows = readPly(out / file);
            QVERIFY(!rows.empty() && rows.size() == particles.size());
            for (std::size_t i = 0; i < rows.size(); ++i) {
                auto& row = rows[i];
                QCOMPARE(row["id"], double(particles[i].id));
                QCOMPARE(Vec3f(row["x"], -row["z"], row["y"]), particles[i].position);
                QCOMPARE(Vec3f(row["vx"], -row["vz"], row["vy"]), particles[i].velocity);
                CHECK_BETWEEN(row["radius"], 1e-3, 1);
                CHECK_BETWEEN(row["temperature"], 50, 5000);
                QVERIFY(row["red"] >= row["green"] && row["green"] >= row["blue"] && row["blue"] > 0);
            }
        };
        check("fire.1005.ply", cached.tracers.unpacked());
        check("dust.1005.ply", cached.dust);
        QCOMPARE(float(readPly(out / "fire.1005.ply").at(7)["temperature"]),
                 cached.tracers.unpacked()[7].temperature);
        QCOMPARE(readPly(out / "dust.1005.ply").at(0)["red"], std::round(255 * _shot.scene.dust.colour.x()));
    }

    void gltfPassesTheValidator() {
        Scene bare = emptyBox(Vec3::Zero(), Vec3::Ones(), 0.5, Boundary::Hard);
        bare.time = {1e-4, 1, 24, 0};
        bake(stageOf(bare), {_shot.folder / "bare.cache"});
        exportShot(stageOf(bare), {{_shot.folder / "bare.cache", _shot.folder / "bare"}});
        for (const Path& out :
             {_shot.exportTo("gltf"), _shot.exportTo("from 0", {exportPreset("houdini")}, 30, 0),
              _shot.folder / "bare"}) {
            const Outcome outcome = readWithNode("gltf.mjs", {out / "bodies.glb"});
            CHECK_RAN(outcome);
            const QJsonDocument report = jsonOf(outcome.out);
            QVERIFY2(report["issues"]["numErrors"] == 0 && report["issues"]["numWarnings"] == 0,
                     outcome.out.c_str());
            QCOMPARE(report["info"]["animationCount"].toInt(), out.filename() == "bare" ? 0 : 1);
        }
    }

    void anIndependentReaderOpensTheUsd() {
        const Path zUp = _shot.exportTo("usd");
        const Path yUp = _shot.exportTo("usd y", {exportPreset("houdini")});
        const Outcome outcome = readWithNode("usd.mjs", {zUp / "shot.usda", zUp / "points.1004.usda",
                                                         yUp / "shot.usda", yUp / "points.1004.usda"});
        CHECK_RAN(outcome);
        const QJsonDocument read = jsonOf(outcome.out);
        const FrameContents cached = _shot.frame(3)->contents();
        for (const int y : {0, 1}) {
            // These are the reader's own account of what it parsed.
            const std::string stage = read[2 * y]["text"].toString().toStdString();
            const std::string points = read[2 * y + 1]["text"].toString().toStdString();
            QCOMPARE(read[2 * y]["error"].toString() + read[2 * y + 1]["error"].toString(), "");
            const ExportPreset& preset = exportPresets()[y];
            QCOMPARE(read[2 * y]["meshes"].toInt(), 6);
            for (const char* line : {y == 1 ? "upAxis = \"Y\"" : "upAxis = \"Z\"", "timeCodesPerSecond = 24",
                                     "startTimeCode = 1001", "endTimeCode = 1005",
                                     "rel field:vel = </shot/volume/vel>", "1004: @./volume.1004.vdb@",
                                     "@./points.1004.usda@", "\n@c@ 爆発", "def GeomSubset \"cracks\""})
                CHECK_SAYS(stage, line);

            const Pose& flying = cached.bodies[0].state.pose;
            CHECK_SAME_POINT(tupleAfter(stage, {"爆発", "translate.timeSamples", "1004:"}).head<3>(),
                             preset.oriented(flying.position), 1e-6);
            const Vec3 corner(1, 2, 3);
            CHECK_SAME_POINT(rotationAfter(stage, {"爆発", "orient.timeSamples", "1004:"}) *
                                 preset.oriented(corner),
                             preset.oriented<Vec3>(flying.rotation * corner), 1e-5);
            const std::string piece = stage.substr(stage.find("\"pane#2\""));
            for (const char* line : {"1001: \"invisible\"", "1002.5: \"inherited\"", "1004.5: \"invisible\""})
                CHECK_SAYS(piece, line);
            const OrbitCamera camera = renderCamera(_shot.scene);
            const Quaternion aim = rotationAfter(stage, {"Camera \"hero\"", "xformOp:orient"});
            CHECK_SAME_POINT(aim * -Vec3::UnitZ(), preset.oriented(camera.forward()), 1e-5);
            CHECK_SAME_POINT(aim * Vec3::UnitY(), preset.oriented(camera.up()), 1e-5);

            const FrameTracer tracer = cached.particles.tracers.unpacked().at(0);
            CHECK_SAME_POINT(tupleAfter(points, {"\"fire\"", " points.timeSamples", "1004:"}).head<3>(),
                             preset.oriented(tracer.position).cast<double>(), 1e-4);
            CHECK_SAME_POINT(
                tupleAfter(points, {"\"fire\"", "velocities.timeSamples", "1004:"}).head<3>(),
                playbackSpeed(_shot.scene.time, 3) * preset.oriented(tracer.velocity).cast<double>(), 0.01);
        }
    }

    void vtkReadsTheImageDataByItsTimeIndex() {
        const Path out = _shot.exportTo("vtk", everything("houdini"));
        std::vector<std::string> files;
        for (QXmlStreamReader index(readFile(out / "gas.pvd").c_str()); !index.atEnd();) {
            if (index.readNext() == QXmlStreamReader::StartElement && index.name() == QString("DataSet")) {
                CHECK_NEAR(index.attributes().value("timestep").toDouble(),
                           _shot.frame(int(files.size()))->contents().time, 1e-12);
                files.push_back(index.attributes().value("file").toString().toStdString());
            }
            QVERIFY(!index.hasError());
        }
        QCOMPARE(files.size(), 5U);
        const vtkNew<vtkXMLImageDataReader> reader;
        reader->SetFileName((out / files[0]).c_str());
        reader->Update();
        vtkImageData& image = *reader->GetOutput();
        const auto valueAt = [&](const char* name, Vec3 point) {
            return image.GetPointData()->GetArray(name)->GetTuple1(image.FindPoint(point.data()));
        };
        QCOMPARE(Vec3i(image.GetDimensions()), Vec3i(30, 30, 20));
        CHECK_SAME_POINT(Vec3(image.GetOrigin()), Vec3(-1.9, -2.9, 0.1), 1e-9);
        CHECK_CLOSE(valueAt("pressure", _shot.charge), 1000 * kAtmosphere, 0.002);
        CHECK_CLOSE(valueAt("temperature", {-1.5, -2.5, 3.5}), 290.0, 1e-4);
        QCOMPARE(valueAt("solid", {3, -2, 1}), 1.0);
    }

    void theEstimateIsClose() {
        const double estimate =
            estimateExport(stageOf(_shot.scene), {{_shot.folder / "cache"}, everything()});
        double written = 0;
        for (const auto& [name, bytes] : contentsOf(_shot.exportTo("sized", everything())))
            written += double(bytes.size());
        CHECK_CLOSE(estimate, written, 0.2);
    }

    void cancelLeavesWholeFramesAndNoShot() {
        std::stop_source stop;
        tbb::task_arena(1).execute([&] {
            exportShot(
                stageOf(_shot.scene),
                {{_shot.folder / "cache", _shot.folder / "cancelled", {}, stop.get_token(), [&](int, int) {
                      stop.request_stop();
                  }}});
        });
        const auto whole = contentsOf(_shot.exportTo("uncancelled"));
        const auto part = contentsOf(_shot.folder / "cancelled");
        QVERIFY(part.contains("volume.1001.vdb") && !part.contains("volume.1005.vdb") &&
                !part.contains("shot.usda"));
        for (const auto& [name, bytes] : part)
            QCOMPARE(bytes.size(), whole.at(name).size());
    }

    void otherFilesInTheFolderAreLeftAlone() {
        const Path out = _shot.folder / "mine";
        createFolder(out);
        for (const char* name : {"shot.usda", "notes.txt", "volume.0007.vdb"})
            replaceFile(out / name, "mine");
        CHECK_SAYS(refusalOf([&] { _shot.exportTo("mine"); }), "would overwrite");
        QCOMPARE(readFile(out / "shot.usda"), "mine");
        remove(out / "shot.usda");
        _shot.exportTo("mine");
        _shot.exportTo("mine");
        QVERIFY(readFile(out / "notes.txt") == "mine" && readFile(out / "volume.0007.vdb") == "mine");
    }

    void noFileOfTheArtistsIsOverwritten() {
        for (const char* name : {"volume.1002.vdb", "fire.1001.ply", "dust.1005.ply", "points.1003.usda",
                                 "gas.1004.vti", "gas.pvd", "bodies.glb", "brisance-shot.json"}) {
            const std::string folder = std::string("holds ") + name;
            createFolder(_shot.folder / folder);
            replaceFile(_shot.folder / folder / name, "mine");
            CHECK_SAYS(refusalOf([&] { _shot.exportTo(folder, everything()); }),
                       name + std::string("\", which Brisance did not write"));
            QVERIFY(contentsOf(_shot.folder / folder).size() == 1 &&
                    readFile(_shot.folder / folder / name) == "mine");
        }
        appendToFile(_shot.exportTo("edited") / "shot.usda", "# My note");
        CHECK_SAYS(refusalOf([&] { _shot.exportTo("edited"); }), "has changed since");
    }

    void aFullDiskSparesEveryEarlierFile() {
        const Path out = _shot.exportTo("full", everything());
        for (const char* name : {"fire.1002.ply", "points.1002.usda", "gas.1002.vti", "gas.pvd", "bodies.glb",
                                 "shot.usda", "brisance-shot.json"}) {
            const std::string before = readFile(out / name);
            const Path partial = (out / name).concat(kPartialSuffix);
            create_symlink("/dev/full", partial);
            CHECK_SAYS(refusalOf<Error>([&] { _shot.exportTo("full", everything()); }),
                       name + std::string("\": No space left"));
            QVERIFY(readFile(out / name) == before && !is_symlink(partial));
        }
    }

    /// QApplication sets the C locale from the environment, as this does.
    void aGermanLocaleChangesNoFile() {
        CHECK_RAN(runProgram({"localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./de_DE"}, _shot.folder / ""));
        const auto everyFile = [&](const std::string& name) {
            Scene scene = _shot.scene;
            addProbeAt(scene, {0.5, 0.5, 0.5});
            for (const char* mesh : {"box.obj", "box.ply", "box-z-up.dae"})
                addMeshObject(scene, {}, _shot.folder / "unused.ply").shape.file =
                    sourcePath("tests/data") / mesh;
            addMeshObject(scene, boxMesh(Vec3::Zero(), Vec3::Constant(0.75)), _shot.folder / "decimal.ply");
            createFolder(_shot.folder / name);
            saveScene(scene, _shot.folder / name / "shot.brisance");
            const Stage stage =
                stageOf(loadScene(_shot.folder / name / "shot.brisance", {"domain.voxel=0.45 m"}));
            bake(stage, {_shot.folder / name});
            exportShot(stage, {{_shot.folder / name, _shot.folder / name}, everything()});
            auto files = contentsOf(_shot.folder / name);
            // Each VDB has an id of its own, in the 36 characters that follow its versions.
            for (auto& [file, bytes] : files)
                if (file.ends_with(".vdb"))
                    bytes.erase(21, 36);
            return files;
        };
        const auto plain = everyFile("plain");
        const std::string usual = std::setlocale(LC_ALL, nullptr);
        qputenv("LOCPATH", (_shot.folder / "").c_str());
        const auto restore = qScopeGuard([&] {
            qunsetenv("LOCPATH");
            std::setlocale(LC_ALL, usual.c_str());
        });
        QVERIFY(std::setlocale(LC_ALL, "de_DE") != nullptr);
        QCOMPARE(std::to_string(0.5), "0,500000");
        const auto german = everyFile("german");
        QCOMPARE(german.size(), plain.size());
        for (const auto& [name, bytes] : plain)
            QVERIFY2(german.at(name) == bytes, name.c_str());
    }
};

BRISANCE_TEST(ShotExportTest)

} // namespace brisance

#include "ShotExportTest.moc"
