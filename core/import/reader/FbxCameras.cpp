#include "core/import/reader/FbxCameras.h"

#include "core/import/reader/Rewrite.h"

namespace brisance {

namespace {

/// Which of a camera's properties sets its view.
enum FbxApertureMode { kBothAngles, kHorizontalAngle, kVerticalAngle, kFocalLength };
/// The film is measured in inches, and the lens in millimetres.
constexpr double kMillimetresPerInch = 25.4;

class FbxCameraReader {
public:
    FbxCameraReader(FbxDocument& fbx, SceneSupplement& supplement) : _fbx(fbx), _supplement(supplement) {
        for (const char* kind :
             {"Model", "AnimationCurve", "AnimationCurveNode", "AnimationLayer", "AnimationStack"})
            for (FbxRecord* object : fbx.objects(kind))
                _objects[FbxDocument::id(*object, 0)] = object;
        // A link is its kind, its source, its target, and perhaps a property of the target.
        for (const FbxRecord* link : childrenNamed(fbx.root().child("Connections"), "C")) {
            _targets.emplace(FbxDocument::id(*link, 1), FbxDocument::id(*link, 2));
            if (link->properties.size() > 3)
                _drivers.try_emplace({FbxDocument::id(*link, 2), fbx.text(*link, 3)},
                                     FbxDocument::id(*link, 1));
        }
        for (FbxRecord* type : childrenNamed(fbx.root().child("Definitions"), "ObjectType"))
            for (FbxRecord* defaults : childrenNamed(type, "PropertyTemplate"))
                if (fbx.text(*defaults, 0).ends_with("FbxCamera"))
                    _defaults = defaults;
    }

    void run() {
        for (FbxRecord* attribute : _fbx.objects("NodeAttribute"))
            if (_fbx.text(*attribute, 2) == "Camera")
                for (const FbxRecord* model : targetsOf(attribute, "Model"))
                    noteLens(*attribute, *model);
    }

private:
    std::vector<FbxRecord*> targetsOf(const FbxRecord* source, std::string_view kind) const {
        std::vector<FbxRecord*> found;
        for (auto [link, end] = _targets.equal_range(FbxDocument::id(*source, 0)); link != end; ++link)
            if (const auto target = _objects.find(link->second);
                target != _objects.end() && target->second->name == kind)
                found.push_back(target->second);
        return found;
    }

    /// What is linked to that property of the object, or null.
    FbxRecord* driverOf(const FbxRecord* object, const std::string& property) const {
        const auto link =
            object != nullptr ? _drivers.find({FbxDocument::id(*object, 0), property}) : _drivers.end();
        const auto driver = link != _drivers.end() ? _objects.find(link->second) : _objects.end();
        return driver != _objects.end() ? driver->second : nullptr;
    }

    std::optional<double> valueOf(FbxRecord* object, std::string_view name) const {
        const FbxRecord* property = object != nullptr ? _fbx.property(*object, name) : nullptr;
        return property != nullptr ? std::optional(_fbx.number(*property, kFbxFirstValue)) : std::nullopt;
    }

    /// In ticks, as Assimp has it: a take that states no span starts at its first key.
    double startOfTake(const FbxRecord* curveNode) const {
        for (const FbxRecord* layer : targetsOf(curveNode, "AnimationLayer"))
            for (FbxRecord* take : targetsOf(layer, "AnimationStack"))
                if (const double start = valueOf(take, "LocalStart").value_or(0);
                    start != 0 || valueOf(take, "LocalStop").value_or(0) != 0)
                    return start;
        double first = std::numeric_limits<double>::infinity();
        for (FbxRecord* curve : _fbx.objects("AnimationCurve"))
            if (const std::vector<double> times = _fbx.arrayOf(*curve, "KeyTime"); !times.empty())
                first = std::min(first, times.front());
        return first;
    }

    struct Keys {
        std::vector<double> times; ///< Seconds from the start of the take.
        std::vector<double> values;
    };

    Keys keysOf(const FbxRecord& attribute, const std::string& property) const {
        const FbxRecord* curveNode = driverOf(&attribute, property);
        FbxRecord* curve = driverOf(curveNode, "d|" + property);
        if (curve == nullptr)
            return {};
        Keys keys{_fbx.arrayOf(*curve, "KeyTime"), _fbx.arrayOf(*curve, "KeyValueFloat")};
        const double start = startOfTake(curveNode);
        for (double& time : keys.times)
            time = (time - start) / kFbxTicksPerSecond;
        return keys;
    }

    void noteLens(FbxRecord& attribute, const FbxRecord& model) {
        const auto setting = [&](std::string_view name, double otherwise) {
            return valueOf(&attribute, name).value_or(valueOf(_defaults, name).value_or(otherwise));
        };
        // The last resorts are those of a new camera in Autodesk's library.
        const double filmWidth = setting("FilmWidth", 0.816) * setting("FilmSqueezeRatio", 1);
        const double filmHeight = setting("FilmHeight", 0.612);
        const double mode = setting("ApertureMode", kHorizontalAngle);
        const LensToHalfWidth fromLens = [&](double lens) {
            return kMillimetresPerInch * filmWidth / (2 * lens);
        };
        const LensToHalfWidth fromAngle = [&](double degrees) {
            return std::tan(degrees * kRadiansPerDegree / 2) *
                   (mode == double(kVerticalAngle) ? filmWidth / filmHeight : 1);
        };
        const char* const angle = mode == double(kBothAngles) ? "FieldOfViewX" : "FieldOfView";
        const bool isByLens = mode == double(kFocalLength);

        const std::string name = _fbx.modelName(model);
        _supplement.halfViewWidths[name] =
            isByLens ? fromLens(setting("FocalLength", 34.89)) : fromAngle(setting(angle, 40));
        LensNotes& notes = _supplement.lenses[name];
        // An exporter may key the lens or the angle, whichever of them sets the view.
        for (const bool byLens : {isByLens, !isByLens})
            if (const Keys keys = keysOf(attribute, byLens ? "FocalLength" : angle); notes.zoom.empty())
                notes.zoom = zoomThrough(keys.times, keys.values, byLens ? fromLens : fromAngle);
        notes.isOrthographic = setting("CameraProjectionType", 0) != 0;
        notes.isAimed = driverOf(&model, "LookAtProperty") != nullptr;
        for (const char* shift : {"FilmOffsetX", "FilmOffsetY", "FilmTranslateX", "FilmTranslateY",
                                  "OpticalCenterX", "OpticalCenterY"})
            notes.isShifted =
                notes.isShifted || setting(shift, 0) != 0 ||
                std::ranges::any_of(keysOf(attribute, shift).values, [](double value) { return value != 0; });
    }

    FbxDocument& _fbx;
    SceneSupplement& _supplement;
    FbxRecord* _defaults = nullptr;
    // All by objects' ids.
    std::map<std::string, FbxRecord*> _objects;
    std::multimap<std::string, std::string> _targets;
    std::map<std::pair<std::string, std::string>, std::string> _drivers;
};

} // namespace

void noteFbxLenses(FbxDocument& fbx, SceneSupplement& supplement) {
    FbxCameraReader(fbx, supplement).run();
}

} // namespace brisance
