#include "render/export/UsdExport.h"

#include "render/export/UsdText.h"
#include "render/export/VdbExport.h"

namespace brisance {

namespace {

using UsdSamples = std::vector<std::pair<double, std::string>>;

std::vector<std::string> layerMetadata(const FrameRange& range, double fps, const ExportPreset& preset) {
    return {"doc = \"Written by Brisance\"",
            "metersPerUnit = 1",
            "upAxis = " + inQuotes(preset.yUp ? "Y" : "Z"),
            "startTimeCode = " + std::to_string(range.first),
            "endTimeCode = " + std::to_string(range.last),
            "timeCodesPerSecond = " + formatNumber(fps, 12),
            "framesPerSecond = " + formatNumber(fps, 12)};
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
    {"point3f[] points", false, 3, 6, [](const ExportPoint& p, int i) { return p.position[i]; }},
    {"vector3f[] velocities", false, 3, 5, [](const ExportPoint& p, int i) { return p.velocity[i]; }},
    {"float[] widths", true, 1, 4, [](const ExportPoint& p, int) { return 2 * p.radius; }},
    {"float[] primvars:temperature", true, 1, 4, [](const ExportPoint& p, int) { return p.temperature; }},
    {"color3f[] primvars:displayColor", true, 3, 3, [](const ExportPoint& p, int i) { return p.colour[i]; }},
}};

class UsdStage {
public:
    UsdStage(UsdText& usd, const Shot& shot) : _usd(usd), _shot(shot), _preset(shot.settings.preset) {}

    void write() {
        _usd.open("Xform", "shot");
        if (_shot.settings.writes(ExportFormat::Vdb))
            addVolume();
        addPoints("fire");
        addPoints("dust");
        _usd.open("Scope", "materials");
        for (const BodyTrack& body : _shot.bodies)
            for (const BodyShape& shape : body.shapes)
                for (const SurfaceLook& look :
                     std::span(_shot.looks[body.object]).first(shape.hasCracks() ? 2 : 1))
                    addMaterial(look);
        _usd.close();
        _usd.open("Xform", "bodies");
        for (const BodyTrack& body : _shot.bodies)
            addBody(body);
        _usd.close();
        _usd.open("Xform", "cameras");
        for (const ShotCamera& camera : _shot.cameras)
            addCamera(camera);
        _usd.close();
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
        const Box domain = VoxelGrid::of(_shot.scene.domain).bounds();
        _usd.line("float3[] extent = " +
                  usdExtent(Box(_preset.oriented(domain.min())).extend(_preset.oriented(domain.max()))));
        for (const VolumeGrid grid : _shot.settings.grids) {
            const char* name = kGridNames[std::size_t(grid)];
            _usd.line(joined({"rel field:", name, " = <", path, "/", name, ">"}, ""));
            _usd.open("OpenVDBAsset", name);
            _usd.line("token fieldName = " + inQuotes(name));
            _usd.line("token fieldDataType = " + inQuotes(grid == VolumeGrid::Velocity ? "float3" : "float"));
            _usd.line(grid == VolumeGrid::Velocity ? "token vectorDataRoleHint = \"Vector\""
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
             "        string primPath = " + inQuotes("/" + name), "    }", "}"});
        _usd.line("float3[] extent");
        _usd.line("int64[] ids");
        for (const PointAttribute& attribute : kPointAttributes)
            _usd.line(attribute.declaration +
                      std::string(attribute.isPrimvar ? " (interpolation = \"vertex\")" : ""));
        _usd.close();
    }

    void addMaterial(const SurfaceLook& look) {
        if (_materials.contains(look.name))
            return;
        const std::string& path = _materials[look.name] = _usd.open("Material", look.name);
        _usd.line("token outputs:surface.connect = <" + path + "/surface.outputs:surface>");
        _usd.open("Shader", "surface");
        _usd.line("uniform token info:id = \"UsdPreviewSurface\"");
        _usd.line("color3f inputs:diffuseColor = " + usdTuple(look.colour.cast<double>(), 4));
        _usd.line("float inputs:opacity = " + formatNumber(look.opacity));
        _usd.line("float inputs:roughness = " + formatNumber(look.roughness()));
        _usd.line("token outputs:surface");
        _usd.close();
        _usd.close();
    }

    /// Starts a prim that keeps the artist's name for it, and stands at each of the poses in turn.
    void openPlaced(const std::string& type, const std::string& name, const UsdSamples& positions,
                    const UsdSamples& rotations) {
        _usd.open(type, name);
        _usd.line("custom string userProperties:name = " + usdString(name));
        for (const auto& [declaration, values] :
             {std::pair<std::string, const UsdSamples&>("double3 xformOp:translate", positions),
              {"quatf xformOp:orient", rotations}}) {
            if (values.size() == 1)
                _usd.line(declaration + " = " + values[0].second);
            else
                _usd.samples(declaration, values);
        }
        _usd.line("uniform token[] xformOpOrder = [\"xformOp:translate\", \"xformOp:orient\"]");
    }

    void addBody(const BodyTrack& body) {
        UsdSamples positions;
        UsdSamples rotations;
        for (const auto& [frame, pose] : body.keys) {
            positions.emplace_back(frame, usdTuple(_preset.oriented(pose.position)));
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
        const std::string binds = "prepend apiSchemas = [\"MaterialBindingAPI\"]";
        Box bounds;
        for (const Vec3f& position : shape.positions)
            bounds.extend(_preset.oriented(position).cast<double>());
        _usd.open("Mesh", "shape", {binds});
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
        _usd.line("rel material:binding = <" + _materials.at(looks[0].name) + ">");
        UsdSamples visibility;
        for (const auto& [frame, shown] : shape.visibilityKeys(_shot.range))
            visibility.emplace_back(frame, inQuotes(shown ? "inherited" : "invisible"));
        if (visibility.size() > 1)
            _usd.samples("token visibility", visibility);
        if (shape.hasCracks()) {
            _usd.line("uniform token subsetFamily:materialBind:familyType = \"nonOverlapping\"");
            _usd.open("GeomSubset", "cracks", {binds});
            _usd.line("uniform token elementType = \"face\"");
            _usd.line("uniform token familyName = \"materialBind\"");
            _usd.line("int[] indices = " + usdArray(std::span(shape.triangles).subspan(shape.outerCount),
                                                    [&](const Triangle& face) {
                                                        return std::to_string(&face - shape.triangles.data());
                                                    }));
            _usd.line("rel material:binding = <" + _materials.at(looks[1].name) + ">");
            _usd.close();
        }
        _usd.close();
    }

    void addCamera(const ShotCamera& camera) {
        const Quaternion rotation =
            rotationFromEuler({_preset.yUp ? -90.0 : 0.0, 0, 0}) * Quaternion(camera.pose.rotation);
        openPlaced("Camera", camera.name, {{0, usdTuple(_preset.oriented(camera.pose.position))}},
                   {{0, quaternionOf(rotation.w(), rotation.vec())}});
        // USD measures a lens in tenths of the stage's unit.
        constexpr double perMillimetre = 0.01;
        _usd.line("float focalLength = " + formatNumber(perMillimetre * camera.lens));
        _usd.line("float horizontalAperture = " + formatNumber(perMillimetre * Camera::kSensorWidth));
        _usd.line("float verticalAperture = " +
                  formatNumber(perMillimetre * Camera::kSensorWidth / _shot.aspect()));
        const auto [nearest, furthest] = _shot.depthRange(camera);
        _usd.line("float2 clippingRange = (" + formatNumber(nearest) + ", " + formatNumber(furthest) + ")");
        _usd.close();
    }

    UsdText& _usd;
    const Shot& _shot;
    const ExportPreset& _preset;
    std::map<std::string, std::string> _materials; ///< The path of each.
};

} // namespace

void writeUsd(std::ostream& out, const Shot& shot) {
    std::vector<std::string> metadata = layerMetadata(shot.range, shot.scene.time.fps, shot.settings.preset);
    metadata.emplace_back("defaultPrim = \"shot\"");
    UsdText usd(out, metadata);
    UsdStage(usd, shot).write();
}

void writeUsdPoints(std::ostream& out, const FramePoints& points, const Timing& timing, int frame,
                    const ExportPreset& preset) {
    const int number = timing.firstFrame + frame;
    // USD's velocities are always by the second of playback.
    const auto speed = float(playbackSpeed(timing, frame));
    UsdText usd(out, layerMetadata({number, number}, timing.fps, preset));
    for (auto [name, cloud] : {std::pair("fire", points.fire), {"dust", points.dust}}) {
        Box bounds;
        for (ExportPoint& point : cloud) {
            point.position = preset.oriented(point.position);
            point.velocity = speed * preset.oriented(point.velocity);
            for (const float reach : {-point.radius, point.radius})
                bounds.extend((point.position + Vec3f::Constant(reach)).cast<double>());
        }
        usd.open("Points", name);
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
        writeUsdPoints(out, source.points(), source.scene.time, source.index(), source.settings.preset);
    };
    return {.label = "Whole shot (USD)",
            .frameFiles = {{usdPointsFile, writeClip}},
            .shotFiles = {{kUsdFile, writeUsd}},
            .needsBodies = true};
}

} // namespace brisance
