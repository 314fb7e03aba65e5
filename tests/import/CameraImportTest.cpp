#include "tests/import/MeshFiles.h"

#include "core/stage/CameraTrack.h"

namespace brisance {

/// The lenses of files' cameras. The scene's camera has a sensor 36 mm wide, and plays at 24 frames a second.
class CameraImportTest : public QObject {
    Q_OBJECT

    using Settings = std::vector<std::pair<std::string, std::string>>;

    static std::string fbxProperties(const Settings& settings) {
        std::string text = "Properties70: {\n";
        for (const auto& [name, value] : settings)
            text += joined({"P: '", name, "', 'Number', '', 'A',", value, "\n"}, "");
        return text + "}\n";
    }

    /// As Maya writes one: with film of 36 × 24 mm, and only the settings that differ from its template's.
    /// `keyed` goes through two values in a take that runs from second 2 to second 3.
    Path writeFbx(Settings settings, const std::string& keyed = "", const std::string& values = "") {
        settings.insert(settings.end(), {{"FilmWidth", "1.41732283"}, {"FilmHeight", "0.94488189"}});
        std::string objects = "Model: 2, 'Model::shot', 'Camera' {\nVersion: 232\n}\n"
                              "NodeAttribute: 3, 'NodeAttribute::', 'Camera' {\n" +
                              fbxProperties(settings) + "}\n";
        std::string links = "C: 'OO',2,0\nC: 'OO',3,2\n";
        if (!keyed.empty()) {
            objects +=
                "AnimationStack: 4, 'AnimStack::take', '' {\nProperties70: {\n"
                "P: 'LocalStart', 'KTime', 'Time', '',92372316000\n"
                "P: 'LocalStop', 'KTime', 'Time', '',138558474000\n}\n}\n"
                "AnimationLayer: 5, 'AnimLayer::base', '' {\n}\n"
                "AnimationCurveNode: 6, 'AnimCurveNode::lens', '' {\n}\n"
                "AnimationCurve: 7, 'AnimCurve::', '' {\nKeyTime: *2 {\na: 92372316000,138558474000\n}\n"
                "KeyValueFloat: *2 {\na: " +
                values + "\n}\n}\n";
            links +=
                "C: 'OO',5,4\nC: 'OO',6,5\nC: 'OP',6,3, '" + keyed + "'\nC: 'OP',7,6, 'd|" + keyed + "'\n";
        }
        const std::string definitions =
            "Definitions: {\nObjectType: 'NodeAttribute' {\nPropertyTemplate: 'FbxCamera' {\n" +
            fbxProperties({{"ApertureMode", "2"}, {"FieldOfView", "25.115"}, {"FocalLength", "34.893"}}) +
            "}\n}\n}\n";
        return write(".fbx", textFbx(boxMesh(Vec3::Zero(), Vec3::Ones()), objects, links) +
                                 replacedAll(definitions, "'", "\""));
    }

    Path writeCollada(const std::string& optics, const std::string& more = "") {
        return write(
            ".dae",
            "<?xml version='1.0'?><COLLADA version='1.4.1'><library_cameras><camera id='lens'><optics>" +
                optics + "</optics></camera></library_cameras>" + more +
                "<library_visual_scenes><visual_scene id='set'><node id='shot'><instance_camera "
                "url='#lens'/></node></visual_scene></library_visual_scenes>"
                "<scene><instance_visual_scene url='#set'/></scene></COLLADA>");
    }

    Path write(const char* extension, const std::string& text) {
        Path file = _folder / (std::to_string(++_count) + extension);
        replaceFile(file, text);
        return file;
    }

    static double lensAt(const Path& file, double frame) {
        return cameraAt({.lens = 77, .sensor = 36, .file = file}, {}, frame).lens;
    }

    static double lensFor(double degreesAcross) {
        return 18 / std::tan(degreesAcross * kRadiansPerDegree / 2);
    }

    static std::string warningsOf(const Path& file) {
        Scene scene;
        scene.cameras = {{.name = "shot", .file = file}};
        return joined(warningsAbout(stageOf(scene)), " ");
    }

    ScratchFolder _folder;
    int _count = 0;

private Q_SLOTS:
    /// 35 mm is 54.432° across that film, and 37.849° up it.
    void everyApertureModeGivesTheSameLens() {
        for (const Settings& settings :
             {Settings{{"ApertureMode", "3"}, {"FocalLength", "35"}}, Settings{{"FieldOfView", "37.849"}},
              Settings{{"ApertureMode", "1"}, {"FieldOfView", "54.432"}},
              Settings{{"ApertureMode", "0"}, {"FieldOfViewX", "54.432"}, {"FieldOfViewY", "37.849"}},
              Settings{{"ApertureMode", "3"}, {"FocalLength", "70"}, {"FilmSqueezeRatio", "2"}}}) {
            const Path file = writeFbx(settings);
            CHECK_CLOSE(lensAt(file, 0), 35, 1e-4);
            QCOMPARE(warningsOf(file), "");
        }
    }

    void anFbxZoomIsFollowed() {
        const Path byLens = writeFbx({{"ApertureMode", "3"}}, "FocalLength", "20,100");
        for (const auto& [frame, lens] : {std::pair(0, 20.0), {6, 40}, {24, 100}, {48, 100}})
            CHECK_CLOSE(lensAt(byLens, frame), lens, 1e-5);
        const Path byAngle = writeFbx({{"ApertureMode", "1"}}, "FieldOfView", "60,10");
        for (const double frame : {0.0, 12.0, 23.875})
            CHECK_CLOSE(lensAt(byAngle, frame), lensFor(60 - 50 * frame / 24), 1e-3);
    }

    void aGltfZoomIsFollowed() {
        GltfFile file;
        file.addAccessor<float>({40, 41}, "SCALAR");
        file.addAccessor<float>({0.8F, 0.4F}, "SCALAR");
        file.set(
            "{'nodes': [{'camera': 0}], 'cameras': [{'type': 'perspective', 'perspective': {'yfov': 1,"
            " 'aspectRatio': 1.5, 'znear': 1}}], 'animations': [{'samplers': [{'input': 2, 'output': 3}],"
            " 'channels': [{'sampler': 0, 'target': {'path': 'pointer', 'extensions':"
            " {'KHR_animation_pointer': {'pointer': '/cameras/0/perspective/yfov'}}}}]}]}");
        CHECK_CLOSE(lensAt(file.write(), 12), 12 / std::tan(0.3), 1e-4);
    }

    void aColladaZoomIsFollowed() {
        const auto source = [](const char* id, const char* numbers) {
            return QString("<source id='%1'><float_array id='%1-array' count='2'>%2</float_array>"
                           "<technique_common><accessor source='#%1-array' count='2' stride='1'><param "
                           "name='X' type='float'/></accessor></technique_common></source>")
                .arg(id, numbers)
                .toStdString();
        };
        const Path file = writeCollada(
            "<technique_common><perspective><xfov sid='xfov'>50</xfov></perspective></technique_common>",
            "<library_animations><animation>" + source("times", "0 1") + source("angles", "60 20") +
                "<sampler id='keys'><input semantic='INPUT' source='#times'/><input semantic='OUTPUT' "
                "source='#angles'/></sampler><channel source='#keys' target='lens/xfov'/></animation>"
                "</library_animations>");
        CHECK_CLOSE(lensAt(file, 12), lensFor(40), 1e-4);
    }

    void anOrthographicCameraKeepsItsOwnLensAndIsWarnedOf() {
        GltfFile gltf;
        const std::string orthographic =
            "{'type': 'orthographic', 'orthographic': {'xmag': 1, 'ymag': 1, 'znear': 1, 'zfar': 2}}";
        gltf.set("{'nodes': [{'camera': 0}], 'cameras': [" + orthographic + "]}");
        for (const Path& file :
             {gltf.write(), writeFbx({{"CameraProjectionType", "1"}}),
              writeCollada(
                  "<technique_common><orthographic><xmag>5</xmag></orthographic></technique_common>")}) {
            CHECK_SAYS(warningsOf(file), "orthographic");
            QCOMPARE(lensAt(file, 0), 77);
        }
        gltf.set("{'scenes': [{'nodes': [0, 1]}], 'nodes': [{'camera': 0}, {'camera': 1}], 'cameras': [" +
                 orthographic + ", {'type': 'perspective', 'perspective': {'yfov': 1, 'znear': 1}}]}");
        QCOMPARE(warningsOf(gltf.write()), "");
    }

    void aShiftIsWarnedOf() {
        const auto collada = [&](const std::string& shift) {
            return writeCollada(
                "<technique_common><perspective><xfov>50</xfov></perspective></technique_common>"
                "<extra><technique profile='blender'><shifty>" +
                shift + "</shifty></technique></extra>");
        };
        for (const Path& file :
             {writeFbx({{"FilmOffsetX", "0.1"}}), writeFbx({}, "FilmOffsetY", "0,0.2"), collada("0.1")})
            CHECK_SAYS(warningsOf(file), "lens shift");
        QCOMPARE(warningsOf(collada("0")), "");
    }
};

BRISANCE_TEST(CameraImportTest)

} // namespace brisance

#include "CameraImportTest.moc"
