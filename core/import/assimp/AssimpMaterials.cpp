#include "core/import/assimp/AssimpMaterials.h"

#include "core/import/NamedFiles.h"
#include "core/support/PictureLimit.h"
#include "core/support/Text.h"

#include <assimp/GltfMaterial.h>
#include <assimp/scene.h>
#include <set>
#include <stb/stb_image.h>

namespace brisance {
namespace {

/// The grey that Assimp gives a material that a file names and does not describe.
constexpr float kMadeUpGrey = 0.6F;

float linearFromSrgb(float value) {
    return value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F);
}

/// By its name. A model may name any file as a texture, and `collect` must not pass others on.
bool isPictureName(const Path& file) {
    static const std::set<std::string> extensions{".bmp",  ".dds", ".dpx",  ".exr", ".gif", ".hdr",
                                                  ".jpeg", ".jpg", ".pgm",  ".png", ".ppm", ".psd",
                                                  ".tga",  ".tif", ".tiff", ".tx",  ".webp"};
    return extensions.contains(lowered(file.extension().string()));
}

/// The tiling, turn and offset that the mesh's material gives its colour map. Assimp turns about the
/// picture's middle, and glTF about its top left.
Eigen::Affine2f textureTransform(const aiMaterial& material) {
    aiUVTransform given;
    if (material.Get(AI_MATKEY_UVTRANSFORM(aiTextureType_BASE_COLOR, 0), given) != AI_SUCCESS)
        material.Get(AI_MATKEY_UVTRANSFORM(aiTextureType_DIFFUSE, 0), given);
    const float cosine = std::cos(given.mRotation);
    const float sine = -std::sin(given.mRotation);
    const Vec2f scale(given.mScaling.x, given.mScaling.y);
    const Vec2f offset(given.mTranslation.x - scale.x() / 2 * (1 + sine - cosine),
                       given.mTranslation.y - scale.y() / 2 * (sine + cosine - 1) + scale.y());
    const Eigen::Affine2f transform = Eigen::Translation2f(offset) * Eigen::Rotation2Df(-given.mRotation) *
                                      Eigen::Scaling(scale) * Eigen::Translation2f(0, -1);
    const bool isUsable = transform.matrix().allFinite() && scale.cwiseAbs().minCoeff() > 0;
    return isUsable ? transform : Eigen::Affine2f::Identity();
}

/// Some formats hold bare pixels, which become a binary PPM.
std::string bytesOfTexture(const aiTexture& texture) {
    if (texture.mHeight == 0)
        return {reinterpret_cast<const char*>(texture.pcData), texture.mWidth};
    std::string bytes =
        "P6\n" + std::to_string(texture.mWidth) + " " + std::to_string(texture.mHeight) + "\n255\n";
    for (const aiTexel& texel : std::span(texture.pcData, std::size_t(texture.mWidth) * texture.mHeight))
        bytes.append({char(texel.r), char(texel.g), char(texel.b)});
    return bytes;
}

/// By its header, for the formats that models mostly have. The reader of any other refuses it later.
std::string faultOf(const Texture& texture) {
    int width = 0;
    int height = 0;
    if (texture.file.empty())
        stbi_info_from_memory(reinterpret_cast<const stbi_uc*>(texture.bytes.data()),
                              int(texture.bytes.size()), &width, &height, nullptr);
    else
        stbi_info(texture.file.c_str(), &width, &height, nullptr);
    return faultOfPictureSize(width, height);
}

float finiteWithin(float value, float most) {
    return value > 0 ? std::min(value, most) : 0;
}

Vec3f colourOf(const aiColor4D& colour, float most) {
    return {finiteWithin(colour.r, most), finiteWithin(colour.g, most), finiteWithin(colour.b, most)};
}

/// All but its maps.
SurfaceMaterial convertMaterial(const aiMaterial& source, bool& isPhysical) {
    SurfaceMaterial material;
    material.name = source.GetName().C_Str();
    aiColor4D colour(1, 1, 1, 1);
    isPhysical = source.Get(AI_MATKEY_BASE_COLOR, colour) == AI_SUCCESS;
    if (!isPhysical)
        source.Get(AI_MATKEY_COLOR_DIFFUSE, colour);
    material.colour = colourOf(colour, 1);
    aiColor4D emission(0, 0, 0, 1);
    source.Get(AI_MATKEY_COLOR_EMISSIVE, emission);
    constexpr float brightest = 1e4F;
    material.emission = colourOf(emission, brightest);
    // Walter and others (2007) match Phong's exponent n with a width of √(2 ÷ (n + 2)), which is the
    // roughness squared.
    if (float exponent = 0;
        (!isPhysical || source.Get(AI_MATKEY_ROUGHNESS_FACTOR, material.roughness) != AI_SUCCESS) &&
        source.Get(AI_MATKEY_SHININESS, exponent) == AI_SUCCESS && exponent > 0)
        material.roughness = std::pow(2 / (exponent + 2), 0.25F);
    source.Get(AI_MATKEY_METALLIC_FACTOR, material.metal);
    aiString alphaMode("BLEND");
    source.Get(AI_MATKEY_GLTF_ALPHAMODE, alphaMode);
    // Several formats write an opacity of 0 to mean that they state none.
    if (float opacity = 1;
        alphaMode == aiString("BLEND") && source.Get(AI_MATKEY_OPACITY, opacity) == AI_SUCCESS && opacity > 0)
        material.opacity = opacity;
    constexpr float clearest = 0.1F;
    if (float transmission = 0; source.Get(AI_MATKEY_TRANSMISSION_FACTOR, transmission) == AI_SUCCESS)
        material.opacity = std::min(material.opacity, std::max(clearest, 1 - transmission));
    for (float* share : {&material.roughness, &material.metal, &material.opacity})
        *share = finiteWithin(*share, 1);
    return material;
}

} // namespace

AssimpMaterials::AssimpMaterials(const aiScene& scene, const Path& file)
    : _scene(scene), _folder(file.parent_path()) {}

std::string AssimpMaterials::labelOf(const aiString& texture) const {
    // Assimp names one that the file holds by a star and its number.
    std::string name = texture.C_Str();
    const aiTexture* held = name.starts_with('*') ? _scene.GetEmbeddedTexture(name.c_str()) : nullptr;
    if (held == nullptr)
        return name;
    return held->mFilename.length > 0 ? held->mFilename.C_Str() : "embedded picture " + name.substr(1);
}

void AssimpMaterials::noteTextures(const aiMaterial& material, const aiMesh& mesh) {
    for (const aiMaterialProperty* property : std::span(material.mProperties, material.mNumProperties)) {
        aiString name;
        if (std::string_view(property->mKey.C_Str()) == _AI_MATKEY_TEXTURE_BASE &&
            material.Get(_AI_MATKEY_TEXTURE_BASE, property->mSemantic, property->mIndex, name) ==
                AI_SUCCESS &&
            name.length > 0)
            (mesh.HasTextureCoords(0) ? _named : _unmapped).insert(labelOf(name));
    }
}

Texture AssimpMaterials::textureOf(unsigned material, std::initializer_list<int> types) {
    for (const int type : types) {
        aiString name;
        std::array<aiTextureMapMode, 3> modes{};
        if (_scene.mMaterials[material]->GetTexture(aiTextureType(type), 0, &name, nullptr, nullptr, nullptr,
                                                    nullptr, modes.data()) != AI_SUCCESS ||
            name.length == 0)
            continue;
        _wanted.insert(labelOf(name));
        const bool clamps = modes[0] == aiTextureMapMode_Clamp;
        const auto withinLimit = [&](Texture texture) {
            const std::string fault = faultOf(texture);
            if (fault.empty())
                return texture;
            _tooLarge.insert("The texture " + inQuotes(labelOf(name)) + " is left out: " + fault +
                             ". Scale it down.");
            return Texture();
        };
        if (const aiTexture* held = _scene.GetEmbeddedTexture(name.C_Str());
            held != nullptr && held->pcData != nullptr)
            return withinLimit({{}, bytesOfTexture(*held), clamps});
        const std::vector<Path> places =
            isPictureName(name.C_Str()) ? placesFor(name.C_Str(), _folder) : std::vector<Path>();
        if (const std::optional<Path> place = firstThatExists(places)) {
            _files.push_back(*place);
            return withinLimit({place->string(), {}, clamps});
        }
        // Where it might be is listed too, so that the model is read again when it appears.
        _files.insert(_files.end(), places.begin(), places.end());
        _missing.emplace(name.C_Str());
    }
    return {};
}

std::optional<std::uint32_t> AssimpMaterials::of(const aiMesh& mesh) {
    const unsigned index = mesh.mMaterialIndex;
    if (index >= _scene.mNumMaterials || _scene.mMaterials[index] == nullptr)
        return {};
    noteTextures(*_scene.mMaterials[index], mesh);
    if (const auto known = std::ranges::find(_converted, index, &decltype(_converted)::value_type::first);
        known != _converted.end())
        return known->second;
    bool isPhysical = false;
    SurfaceMaterial material = convertMaterial(*_scene.mMaterials[index], isPhysical);
    material.maps = {textureOf(index, {aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE}),
                     isPhysical ? textureOf(index, {aiTextureType_UNKNOWN}) : Texture(),
                     textureOf(index, {aiTextureType_EMISSIVE, aiTextureType_EMISSION_COLOR}),
                     textureOf(index, {aiTextureType_NORMALS, aiTextureType_NORMAL_CAMERA})};
    const bool hasMap = !material.maps[SurfaceMaterial::kColourMap].empty();
    // In the older models a map takes the colour's place.
    if (hasMap && !isPhysical)
        material.colour.setOnes();
    const bool isMadeUp =
        !hasMap && !material.isGlass() &&
        (material.name == AI_DEFAULT_MATERIAL_NAME || (material.colour.array() == kMadeUpGrey).all() ||
         (material.name.empty() &&
          (!isPhysical || (material.colour.minCoeff() == 1 && material.metal == 1))));
    _converted.emplace_back(index, isMadeUp ? std::nullopt : std::optional(std::uint32_t(_materials.size())));
    if (!isMadeUp)
        _materials.push_back(std::move(material));
    return _converted.back().second;
}

void AssimpMaterials::placeUvs(const aiMesh& mesh, std::vector<Vec2f>& uvs) const {
    if (mesh.mMaterialIndex >= _scene.mNumMaterials || _scene.mMaterials[mesh.mMaterialIndex] == nullptr)
        return;
    const Eigen::Affine2f transform = textureTransform(*_scene.mMaterials[mesh.mMaterialIndex]);
    for (Vec2f& uv : uvs)
        uv = transform * uv;
}

void AssimpMaterials::moveTo(MeshFile& file) {
    file.materials = std::move(_materials);
    file.textureFiles = std::move(_files);
    file.warnings.insert(file.warnings.end(), _tooLarge.begin(), _tooLarge.end());
    const auto warn = [&](const std::set<std::string>& textures, const char* fate) {
        if (!textures.empty())
            file.warnings.push_back(sentenceAbout("The texture", textures) + fate);
    };
    warn(_missing, " missing, or not of a kind that can be read, so plain colours are shown. Put textures "
                   "beside the model's file.");
    warn(_unmapped, " on a mesh that has no UVs, so plain colours are shown. Export it with its UVs.");
    std::erase_if(_named, [&](const std::string& texture) { return _wanted.contains(texture); });
    warn(_named, " left out: only a material's maps of colour, emission and normals are read, and glTF's of "
                 "metal and roughness.");
}

VertexAttributes attributesOf(const aiMesh& mesh, const Transform& shapeFromMesh, bool coloursAreLinear) {
    VertexAttributes attributes;
    const Eigen::Matrix3f turn = shapeFromMesh.linear().inverse().transpose().cast<float>();
    for (const aiVector3D& normal : std::span(mesh.mNormals, mesh.HasNormals() ? mesh.mNumVertices : 0)) {
        const Vec3f turned = (turn * Vec3f(normal.x, normal.y, normal.z)).normalized();
        attributes.normals.push_back(turned.allFinite() ? turned : Vec3f::Zero());
    }
    for (const aiVector3D& uv :
         std::span(mesh.mTextureCoords[0], mesh.HasTextureCoords(0) ? mesh.mNumVertices : 0))
        attributes.uvs.push_back(std::isfinite(uv.x + uv.y) ? Vec2f(uv.x, uv.y) : Vec2f::Zero());
    for (const aiColor4D& colour :
         std::span(mesh.mColors[0], mesh.HasVertexColors(0) ? mesh.mNumVertices : 0))
        attributes.colours.push_back(
            coloursAreLinear ? colourOf(colour, 1) : Vec3f(colourOf(colour, 1).unaryExpr(&linearFromSrgb)));
    return attributes;
}

} // namespace brisance
