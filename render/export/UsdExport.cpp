#include "render/export/UsdExport.h"

#include "render/export/UsdMaterial.h"
#include "render/export/UsdText.h"
#include "render/export/VdbExport.h"

#include <ranges>

namespace brisance {

namespace {

using UsdSamples = std::vector<std::pair<double, std::string>>;

constexpr const char* kBindsMaterial = "prepend apiSchemas = [\"MaterialBindingAPI\"]";

std::vector<std::string> layerMetadata(const FrameRange& range, double fps, const ExportPreset& preset) {
    return {"doc = \"Written by Brisance\"",
            "metersPerUnit = 1",
            "upAxis = " + inQuotes(preset.yUp ? "Y" : "Z"),
            "startTimeCode = " + std::to_string(range.first),
            "endTimeCode = " + std::to_string(range.last),
            "timeCodesPerSecond = " + formatNumber(fps, 12),
            "framesPerSecond = " + formatNumber(fps, 12)};
}

/// To a hundredth of a millimetre, anywhere on Earth.
std::string usdPlace(const Vec3& place) {
    return usdTuple(place, 12);
}

/// Points are floats, so far from the world's origin their prim is moved to one of their own.
void placePoints(UsdText& usd, const Vec3& origin) {
    if (origin.isZero(0))
        return;
    usd.line("double3 xformOp:translate = " + usdPlace(origin));
    usd.line("uniform token[] xformOpOrder = [\"xformOp:translate\"]");
}

std::string usdExtent(const Box& box) {
    return usdArray(box.isEmpty() ? std::array{Vec3(0, 0, 0), Vec3(0, 0, 0)}
                                  : std::array{box.min(), box.max()},
                    [](const Vec3& corner) { return usdTuple(corner); });
}

/// An attribute of the points. The stage declares it, and each value clip gives its values.
struct PointAttribute {
    const char* declaration;
    bool isPrimvar;
    int width;
    int digits;
    float (*valueOf)(const ExportPoint&, int component);
};

constexpr std::array<PointAttribute, 5> kPointAttributes{{
    {"point3f[] points", false, 3, 7, [](const ExportPoint& p, int i) { return p.position[i]; }},
    {"vector3f[] velocities", false, 3, 5, [](const ExportPoint& p, int i) { return p.velocity[i]; }},
    {"float[] widths", true, 1, 4, [](const ExportPoint& p, int) { return 2 * p.radius; }},
    {"float[] primvars:temperature", true, 1, 4, [](const ExportPoint& p, int) { return p.temperature; }},
    {"color3f[] primvars:displayColor", true, 3, 3, [](const ExportPoint& p, int i) { return p.colour[i]; }},
}};

std::vector<std::string> cloudNames(const Scene& scene) {
    if (scene.hasDebris())
        return {"fire", "dust", "sparks", "clods"};
    return {"fire", "dust"};
}

void declarePointAttributes(UsdText& usd) {
    usd.line("float3[] extent");
    usd.line("int64[] ids");
    for (const PointAttribute& attribute : kPointAttributes)
        usd.line(attribute.declaration +
                 std::string(attribute.isPrimvar ? " (interpolation = \"vertex\")" : ""));
}

void writeClipManifest(std::ostream& out, const Shot& shot) {
    UsdText usd(out, layerMetadata(shot.range, shot.scene.time.fps, shot.settings.preset));
    for (const std::string& name : cloudNames(shot.scene)) {
        usd.open("Points", name);
        declarePointAttributes(usd);
        usd.close();
    }
}

class UsdStage {
public:
    UsdStage(UsdText& usd, const Shot& shot) : _usd(usd), _shot(shot), _preset(shot.settings.preset) {}

    void write() {
        _usd.open("Xform", "shot");
        if (_shot.settings.writes(ExportFormat::Vdb))
            addVolume();
        for (const std::string& name : cloudNames(_shot.scene))
            addPoints(name);
        _usd.open("Scope", "materials");
        for (const BodyTrack& body : _shot.bodies)
            for (const BodyShape& shape : body.shapes)
                addMaterials(shape, _shot.looks[body.object]);
        _usd.close();
        _usd.open("Xform", "bodies");
        for (const BodyTrack& body : _shot.bodies)
            addBody(body);
        _usd.close();
        _usd.open("Xform", "cameras");
        for (const ShotCamera& camera : _shot.cameras)
            addCamera(camera);
        _usd.close();
        if (!_shot.effects.empty()) {
            _usd.open("Xform", "effects");
            for (const ShotEffect& effect : _shot.effects)
                addEffect(effect);
            _usd.close();
        }
        _usd.close();
    }

private:
    static std::string assetOf(const std::string& file) { return "@./" + file + "@"; }

    static std::string quaternionOf(double w, const Vec3& axis) {
        return usdTuple(axis).insert(1, formatNumber(w, 9) + ", ");
    }

    template <class Value>
    UsdSamples everyFrame(const Value& valueAt) const {
        UsdSamples samples;
        for (int frame = _shot.range.first; frame <= _shot.range.last; ++frame)
            samples.emplace_back(frame, valueAt(frame));
        return samples;
    }

    void addVolume() {
        const std::string path = _usd.open("Volume", "volume");
        const Box bounds = VoxelGrid::of(_shot.scene.domain).bounds().merged(_shot.volumeBounds);
        _usd.line("float3[] extent = " +
                  usdExtent(Box(_preset.oriented(bounds.min())).extend(_preset.oriented(bounds.max()))));
        for (const std::string& name : gridNamesOf(_shot.scene, _shot.settings)) {
            const bool isVector = name == kGridNames[std::size_t(VolumeGrid::Velocity)];
            _usd.line(joined({"rel field:", name, " = <", path, "/", name, ">"}, ""));
            _usd.open("OpenVDBAsset", name);
            _usd.line("token fieldName = " + inQuotes(name));
            _usd.line("token fieldDataType = " + inQuotes(isVector ? "float3" : "float"));
            _usd.line(isVector ? "token vectorDataRoleHint = \"Vector\""
                               : "token fieldClass = \"fogVolume\"");
            _usd.samples("asset filePath", everyFrame([](int frame) { return assetOf(volumeFile(frame)); }));
            _usd.close();
        }
        _usd.close();
    }

    void addPoints(const std::string& name) {
        const UsdSamples clips = everyFrame([](int frame) { return assetOf(usdPointsFile(frame)); });
        const auto activation = [&](const auto& clip) {
            return joined({"(", formatNumber(clip.first, 12), ", ",
                           formatNumber(clip.first - _shot.range.first, 12), ")"},
                          "");
        };
        _usd.open(
            "Points", name,
            {"clips = {", "    dictionary default = {",
             "        double2[] active = " + usdArray(clips, activation),
             "        asset[] assetPaths = " + usdArray(clips, [](const auto& clip) { return clip.second; }),
             "        asset manifestAssetPath = " + assetOf(kUsdClipManifestFile),
             "        string primPath = " + inQuotes("/" + name), "    }", "}"});
        declarePointAttributes(_usd);
        placePoints(_usd, _preset.oriented(_shot.origin()));
        _usd.close();
    }

    void addMaterials(const BodyShape& shape, const ObjectLooks& looks) {
        const bool coloured = !shape.colours.empty();
        for (const SurfaceLook& look : std::span(looks).first(shape.hasCracks() ? 2 : 1))
            if (!_materials.contains({look.name, coloured}))
                _materials[{look.name, coloured}] = writeUsdMaterial(_usd, look.material(), {}, coloured);
        for (const auto& [end, own] : shape.sections)
            if (own != nullptr && !_ownMaterials.contains({own, coloured}))
                _ownMaterials[{own, coloured}] = writeUsdMaterial(_usd, *own, _shot.textures, coloured);
    }

    /// Starts a prim that keeps the artist's name for it, and stands at each of the poses in turn.
    void openPlaced(const std::string& type, const std::string& name, const UsdSamples& positions,
                    const UsdSamples& rotations) {
        _usd.open(type, name);
        _usd.line("custom string userProperties:name = " + usdString(name));
        addValues("double3 xformOp:translate", positions);
        addValues("quatf xformOp:orient", rotations);
        _usd.line("uniform token[] xformOpOrder = [\"xformOp:translate\", \"xformOp:orient\"]");
    }

    void addBody(const BodyTrack& body) {
        UsdSamples positions;
        UsdSamples rotations;
        for (const auto& [frame, pose] : body.samples()) {
            positions.emplace_back(frame, usdPlace(_preset.oriented(pose.position)));
            rotations.emplace_back(
                frame, quaternionOf(pose.rotation.w(), _preset.oriented<Vec3>(pose.rotation.vec())));
        }
        openPlaced("Xform", body.name, positions, rotations);
        for (const BodyShape& shape : body.shapes)
            addMesh(shape, _shot.looks[body.object]);
        _usd.close();
    }

    void addMesh(const BodyShape& shape, const ObjectLooks& looks) {
        const auto vectorOf = [&](const Vec3f& v) { return usdTuple(_preset.oriented(v).cast<double>(), 7); };
        const auto cornersOf = [](const Triangle& t) {
            return joined({std::to_string(t[0]), std::to_string(t[1]), std::to_string(t[2])}, ", ");
        };
        Box bounds;
        for (const Vec3f& position : shape.positions)
            bounds.extend(_preset.oriented(position).cast<double>());
        _usd.open("Mesh", "shape", {kBindsMaterial});
        _usd.line("uniform token subdivisionScheme = \"none\"");
        _usd.line("uniform bool doubleSided = true");
        _usd.line("float3[] extent = " + usdExtent(bounds));
        _usd.line("point3f[] points = " + usdArray(shape.positions, vectorOf));
        if (!shape.normals.empty())
            _usd.line("normal3f[] normals = " + usdArray(shape.normals, vectorOf) +
                      " (interpolation = \"vertex\")");
        _usd.line("int[] faceVertexCounts = " +
                  usdArray(shape.triangles, [](const Triangle&) { return "3"; }));
        _usd.line("int[] faceVertexIndices = " + usdArray(shape.triangles, cornersOf));
        addPrimvars(shape);
        const bool coloured = !shape.colours.empty();
        const auto pathOf = [&](const SurfaceMaterial* own) {
            return own != nullptr ? _ownMaterials.at({own, coloured})
                                  : _materials.at({looks[0].name, coloured});
        };
        _usd.line("rel material:binding = <" +
                  pathOf(shape.sections.empty() ? nullptr : shape.sections[0].material) + ">");
        UsdSamples visibility;
        for (const auto& [frame, shown] : shape.visibilityKeys(_shot.range))
            visibility.emplace_back(frame, inQuotes(shown ? "inherited" : "invisible"));
        if (visibility.size() > 1)
            _usd.samples("token visibility", visibility);
        if (shape.hasCracks() || shape.sections.size() > 1)
            _usd.line("uniform token subsetFamily:materialBind:familyType = \"nonOverlapping\"");
        for (std::size_t i = 1; i < shape.sections.size(); ++i)
            addSubset("section", shape.sections[i - 1].end, shape.sections[i].end,
                      pathOf(shape.sections[i].material));
        if (shape.hasCracks())
            addSubset("cracks", shape.outerCount, shape.triangles.size(),
                      _materials.at({looks[1].name, coloured}));
        _usd.close();
    }

    void addPrimvars(const BodyShape& shape) {
        const auto add = [&](const std::string& declaration, const auto& values, int width) {
            if (!values.empty())
                _usd.line(declaration + " = " +
                          usdNumbers({values.front().data(), values.front().data() + width * values.size()},
                                     width, 7) +
                          " (interpolation = \"vertex\")");
        };
        add("texCoord2f[] primvars:st", shape.uvs, 2);
        add("color3f[] primvars:displayColor", shape.colours, 3);
    }

    void addSubset(const char* name, std::size_t begin, std::size_t end, const std::string& material) {
        _usd.open("GeomSubset", name, {kBindsMaterial});
        _usd.line("uniform token elementType = \"face\"");
        _usd.line("uniform token familyName = \"materialBind\"");
        _usd.line("int[] indices = " + usdArray(std::views::iota(begin, end),
                                                [](std::size_t face) { return std::to_string(face); }));
        _usd.line("rel material:binding = <" + material + ">");
        _usd.close();
    }

    void addEffect(const ShotEffect& effect) {
        _usd.open("Xform", effect.name,
                  {"instanceable = true", "prepend references = " + assetOf(effect.folder + "/" + kUsdFile) +
                                              " (offset = " + std::to_string(effect.frameOffset) + ")"});
        _usd.line("custom string userProperties:name = " + usdString(effect.name));
        const Transform turn(rotationFromEuler({_preset.yUp ? -90.0 : 0.0, 0, 0}));
        UsdSamples matrices;
        for (const Transform& placement : effect.placements) {
            // USD's rows are our columns.
            const Transform own = turn * placement * turn.inverse();
            std::vector<std::string> rows(4);
            for (int row = 0; row < 4; ++row) {
                rows[row] = usdTuple(own.matrix().col(row).head<3>(), 12);
                rows[row].insert(rows[row].size() - 1, row == 3 ? ", 1" : ", 0");
            }
            matrices.emplace_back(_shot.range.first + double(matrices.size()),
                                  "(" + joined(rows, ", ") + ")");
        }
        addValues("matrix4d xformOp:transform", matrices);
        _usd.line("uniform token[] xformOpOrder = [\"xformOp:transform\"]");
        _usd.close();
    }

    /// One value holds for all frames.
    void addValues(const std::string& declaration, const UsdSamples& values) {
        if (values.size() == 1)
            _usd.line(declaration + " = " + values[0].second);
        else
            _usd.samples(declaration, values);
    }

    void addCamera(const ShotCamera& camera) {
        // USD measures a lens in tenths of the stage's unit.
        constexpr double perMillimetre = 0.01;
        UsdSamples positions;
        UsdSamples rotations;
        UsdSamples lenses;
        for (const auto& [pose, lens] :
             camera.keys.empty() ? std::vector<ShotCamera::Key>{{camera.pose, camera.lens}} : camera.keys) {
            const double frame = _shot.range.first + double(lenses.size());
            const Quaternion rotation =
                rotationFromEuler({_preset.yUp ? -90.0 : 0.0, 0, 0}) * Quaternion(pose.rotation);
            positions.emplace_back(frame, usdPlace(_preset.oriented(pose.position)));
            rotations.emplace_back(frame, quaternionOf(rotation.w(), rotation.vec()));
            lenses.emplace_back(frame, formatNumber(perMillimetre * lens));
        }
        openPlaced("Camera", camera.name, positions, rotations);
        addValues("float focalLength", lenses);
        _usd.line("float horizontalAperture = " + formatNumber(perMillimetre * camera.sensor));
        _usd.line("float verticalAperture = " + formatNumber(perMillimetre * camera.sensor / _shot.aspect()));
        const auto [nearest, furthest] = _shot.depthRange(camera);
        _usd.line("float2 clippingRange = (" + formatNumber(nearest) + ", " + formatNumber(furthest) + ")");
        _usd.close();
    }

    UsdText& _usd;
    const Shot& _shot;
    const ExportPreset& _preset;
    // The path of each, with and without vertex colours.
    std::map<std::pair<std::string, bool>, std::string> _materials;
    std::map<std::pair<const SurfaceMaterial*, bool>, std::string> _ownMaterials;
};

} // namespace

void writeUsd(std::ostream& out, const Shot& shot) {
    std::vector<std::string> metadata = layerMetadata(shot.range, shot.scene.time.fps, shot.settings.preset);
    metadata.emplace_back("defaultPrim = \"shot\"");
    UsdText usd(out, metadata);
    UsdStage(usd, shot).write();
}

void writeUsdPoints(std::ostream& out, const FramePoints& points, const ShotTiming& timing, int frame,
                    const ExportPreset& preset) {
    const int number = timing.firstFrame + frame;
    // USD's velocities are always by the second of playback.
    const auto speed = float(playbackSpeed(timing, frame));
    UsdText usd(out, layerMetadata({number, number}, timing.fps, preset));
    for (auto [name, cloud] : {std::pair("fire", points.fire),
                               {"dust", points.dust},
                               {"sparks", points.sparks},
                               {"clods", points.clods}}) {
        Box bounds;
        for (ExportPoint& point : cloud) {
            point.position = preset.oriented(point.position);
            point.velocity = speed * preset.oriented(point.velocity);
            for (const float reach : {-point.radius, point.radius})
                bounds.extend((point.position + Vec3f::Constant(reach)).cast<double>());
        }
        usd.open("Points", name);
        placePoints(usd, preset.oriented(points.origin));
        usd.samples("float3[] extent", {{number, usdExtent(bounds)}});
        usd.samples(
            "int64[] ids",
            {{number, usdArray(cloud, [](const ExportPoint& point) { return std::to_string(point.id); })}});
        for (const PointAttribute& attribute : kPointAttributes) {
            std::vector<float> values;
            for (const ExportPoint& point : cloud)
                for (int component = 0; component < attribute.width; ++component)
                    values.push_back(attribute.valueOf(point, component));
            usd.samples(attribute.declaration,
                        {{number, usdNumbers(values, attribute.width, attribute.digits)}});
        }
        usd.close();
    }
}

FormatDefinition usdFormat() {
    const auto writeClip = [](std::ostream& out, FrameToExport& source) {
        writeUsdPoints(out, source.points(), ShotTiming(source.scene), source.index(),
                       source.settings.preset);
    };
    return {.label = "Whole shot (USD)",
            .frameFiles = {{usdPointsFile, writeClip}},
            .shotFiles = {{kUsdClipManifestFile, writeClipManifest}, {kUsdFile, writeUsd}},
            .needsBodies = true,
            .needsTextureFiles = true};
}

} // namespace brisance
