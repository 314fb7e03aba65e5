#include "tests/import/MeshFiles.h"

#include "render/images/TextureImage.h"
#include "render/images/TextureReview.h"
#include "tests/Running.h"

namespace brisance {

/// Textures that a model's file holds, in formats that Qt does not read.
class TextureImportTest : public QObject {
    Q_OBJECT

    // Pictures of 2 × 2 pixels of one colour, in base 64.
    static constexpr QRgb kColour = qRgb(200, 30, 10);
    static constexpr const char* kWebp = "UklGRh4AAABXRUJQVlA4TBEAAAAvAUAAAAdQjyJXof+BiOh/AAA=";
    static constexpr const char* kTga = "AAACAAAAAAAAAAAAAgACABggCh7ICh7ICh7ICh7I";
    static constexpr const char* kTiff =
        "SUkqACoAAADIHgrIHgrIHgrIHgoIAAgACABIAAAAAQAAAEgAAAABAAAADQD+AAQAAQAAAAAAAAAAAQQAAQAAAAIAAAAB"
        "AQQAAQAAAAIAAAACAQMAAwAAABQAAAADAQMAAQAAAAEAAAAGAQMAAQAAAAIAAAARAQQAAQAAAAgAAAAVAQMAAQAAAAMA"
        "AAAWAQQAAQAAAJIEAAAXAQQAAQAAAAwAAAAaAQUAAQAAABoAAAAbAQUAAQAAACIAAAAoAQMAAQAAAAIAAAAAAAAA";

    static Scene sceneOf(const Path& model) {
        Scene scene = emptyYard({-2, -2, 0}, {2, 2, 2}, 0.5);
        scene.time = {1e-4, 2};
        addBox(scene, Vec3::Zero(), Vec3::Ones()).shape = shapeOfFile(model);
        return scene;
    }

    static QRgb colourOf(const Path& model) {
        const auto image = TextureImage::of(
            modelOfFile(model)->appearance->materialOf(0)->maps[SurfaceMaterial::kColourMap]);
        return image ? image->image().pixel(1, 1) : 0;
    }

    /// Its texture's only picture is named by that extension.
    static Path writeGltf(GltfFile& file, const std::string& extension, const std::string& uri) {
        file.addAccessor(std::vector<float>(16, 0.5F), "VEC2");
        file.set("{'meshes': [{'primitives': [{'attributes': {'POSITION': 0, 'TEXCOORD_0': 2}, 'indices': 1,"
                 " 'material': 0}]}], 'materials': [{'name': 'paint', 'pbrMetallicRoughness':"
                 " {'baseColorTexture': {'index': 0}}}], 'textures': [{'extensions': {'" +
                 extension + "': {'source': 0}}}], 'images': [{'uri': '" + uri + "'}]}");
        return file.write();
    }

private Q_SLOTS:
    void aTgaOrTiffInAnFbxIsDecoded() {
        const ScratchFolder folder;
        for (const auto& [name, picture] : {std::pair("paint.tga", kTga), {"paint.tif", kTiff}}) {
            const QString objects =
                QString("Material: 3, 'Material::paint', '' {\nShadingModel: 'phong'\n}\n"
                        "Texture: 4, 'Texture::map', '' {\nRelativeFilename: '%1'\n}\n"
                        "Video: 5, 'Video::map', 'Clip' {\nRelativeFilename: '%1'\nContent: ,\n'%2'\n}\n")
                    .arg(name, picture);
            const std::string fbx = textFbx(
                boxMesh(Vec3::Zero(), Vec3::Ones()), textFbxModel(2, "box", "0,0,0") + objects.toStdString(),
                "C: 'OO',2,0\nC: 'OO',1,2\nC: 'OO',3,2\nC: 'OP',4,3, 'DiffuseColor'\nC: 'OO',5,4\n");
            replaceFile(
                folder / "box.fbx",
                replacedAll(fbx, "PolygonVertexIndex:",
                            "LayerElementMaterial: 0 {\nMappingInformationType: \"AllSame\"\n"
                            "ReferenceInformationType: \"IndexToDirect\"\nMaterials: *1 {\na: 0\n}\n}\n"
                            "Layer: 0 {\nLayerElement: {\nType: \"LayerElementMaterial\"\nTypedIndex: "
                            "0\n}\n}\nPolygonVertexIndex:"));
            QCOMPARE(colourOf(folder / "box.fbx"), kColour);
        }
    }

    void aWebpInAGltfIsDecoded() {
        GltfFile file;
        const Path model =
            writeGltf(file, "EXT_texture_webp", std::string("data:image/webp;base64,") + kWebp);
        QCOMPARE(colourOf(model), kColour);
        QCOMPARE(importWarningsOf(model), "");
        QVERIFY(reviewTextures(stageOf(sceneOf(model))).warnings.empty());
    }

    void aTextureThatCannotBeDecodedIsWarnedOf() {
        GltfFile foreign;
        CHECK_SAYS(importWarningsOf(writeGltf(foreign, "KHR_texture_basisu", "paint.ktx2")),
                   "\"paint.ktx2\"");

        GltfFile damaged;
        const ScratchFolder folder;
        saveScene(sceneOf(writeGltf(damaged, "EXT_texture_webp", "data:image/webp;base64,UklGRh4AAABXRUJQ")),
                  folder / "shot.brisance");
        CHECK_RAN(runProgram(brisanceCommand({"bake", "shot.brisance"}), folder / ""));
        for (const char* command : {"info", "render --out pictures --size 8x8 --frames 1"}) {
            const Outcome outcome =
                runProgram(brisanceCommand(QString(command).split(' ') << "shot.brisance"), folder / "");
            CHECK_RAN(outcome);
            CHECK_SAYS(outcome.out + outcome.err, "for the material \"paint\" is damaged");
        }
    }
};

BRISANCE_TEST(TextureImportTest)

} // namespace brisance

#include "TextureImportTest.moc"
