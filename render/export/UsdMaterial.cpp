#include "render/export/UsdMaterial.h"

#include "core/support/Text.h"

namespace brisance {
namespace {

class UsdNetwork {
public:
    UsdNetwork(UsdText& usd, const SurfaceMaterial& material, const ShotTextures& textures)
        : _usd(usd), _material(material), _textures(textures), _path(usd.open("Material", material.name)) {}

    std::string write(bool vertexColours) {
        using M = SurfaceMaterial;
        _usd.line("token outputs:surface.connect = <" + _path + "/surface.outputs:surface>");
        const Vec3 colour = _material.colour.cast<double>();
        const Vec3 emission = _material.emission.cast<double>();
        const bool hasColour = addMap(M::kColourMap, "colour", colour);
        const bool hasMetal =
            addMap(M::kMetalRoughMap, "metal_rough", {1, _material.roughness, _material.metal});
        const bool hasEmission = addMap(M::kEmissionMap, "emission", emission);
        const bool hasNormal = addMap(M::kNormalMap, "normal", Vec3::Constant(2));
        if (hasColour || hasMetal || hasEmission || hasNormal)
            addPrimvar("st", "float2");
        if (vertexColours && !hasColour)
            addPrimvar("displayColor", "float3");

        _usd.open("Shader", "surface");
        _usd.line("uniform token info:id = \"UsdPreviewSurface\"");
        input("color3f inputs:diffuseColor", usdTuple(colour, 4),
              hasColour       ? "colour.outputs:rgb"
              : vertexColours ? "displayColor.outputs:result"
                              : nullptr);
        input("float inputs:opacity", formatNumber(_material.opacity), nullptr);
        input("float inputs:roughness", formatNumber(_material.roughness),
              hasMetal ? "metal_rough.outputs:g" : nullptr);
        input("float inputs:metallic", formatNumber(_material.metal),
              hasMetal ? "metal_rough.outputs:b" : nullptr);
        input("color3f inputs:emissiveColor", usdTuple(emission, 4),
              hasEmission ? "emission.outputs:rgb" : nullptr);
        if (hasNormal)
            input("normal3f inputs:normal", {}, "normal.outputs:rgb");
        _usd.line("token outputs:surface");
        _usd.close();
        _usd.close();
        return _path;
    }

private:
    /// A value, unless it is connected to the output of a shader.
    void input(const std::string& declaration, const std::string& value, const char* output) {
        _usd.line(output == nullptr ? joined({declaration, " = ", value}, "")
                                    : joined({declaration, ".connect = <", _path, "/", output, ">"}, ""));
    }

    bool addMap(SurfaceMaterial::Map which, const char* name, const Vec3& scale) {
        const Texture& map = _material.maps[which];
        const std::optional<std::size_t> file = _textures.find(map);
        if (!file)
            return false;
        const bool isColour = which == SurfaceMaterial::kColourMap || which == SurfaceMaterial::kEmissionMap;
        _usd.open("Shader", name);
        _usd.line("uniform token info:id = \"UsdUVTexture\"");
        _usd.line("asset inputs:file = @./" + _textures.files()[*file].name + "@");
        _usd.line("token inputs:sourceColorSpace = " + inQuotes(isColour ? "sRGB" : "raw"));
        for (const char* side : {"token inputs:wrapS = ", "token inputs:wrapT = "})
            _usd.line(side + inQuotes(map.clamps ? "clamp" : "repeat"));
        std::string factors = usdTuple(scale, 4);
        _usd.line("float4 inputs:scale = " + factors.insert(factors.size() - 1, ", 1"));
        if (which == SurfaceMaterial::kNormalMap)
            _usd.line("float4 inputs:bias = (-1, -1, -1, 0)");
        input("float2 inputs:st", {}, "st.outputs:result");
        for (const char* output : {"float3 outputs:rgb", "float outputs:g", "float outputs:b"})
            _usd.line(output);
        _usd.close();
        return true;
    }

    void addPrimvar(const char* name, const std::string& type) {
        _usd.open("Shader", name);
        _usd.line("uniform token info:id = " + inQuotes("UsdPrimvarReader_" + type));
        _usd.line("string inputs:varname = " + inQuotes(name));
        _usd.line(type + " outputs:result");
        _usd.close();
    }

    UsdText& _usd;
    const SurfaceMaterial& _material;
    const ShotTextures& _textures;
    std::string _path;
};

} // namespace

std::string writeUsdMaterial(UsdText& usd, const SurfaceMaterial& material, const ShotTextures& textures,
                             bool vertexColours) {
    return UsdNetwork(usd, material, textures).write(vertexColours);
}

} // namespace brisance
