#include "core/import/reader/FbxRewrite.h"

#include "core/import/reader/FbxCameras.h"
#include "core/support/Error.h"

namespace brisance {

namespace {

/// The bit of a key's flags that says that a straight line follows it.
constexpr std::int64_t kFbxLinearFlag = 0x4;
constexpr std::string_view kFbxTranslation = "Lcl Translation";

class FbxRewriter {
public:
    explicit FbxRewriter(Rewrite& rewrite) : _rewrite(rewrite), _fbx(rewrite.disk.contents(rewrite.file)) {}

    void run() {
        const std::vector<FbxRecord*> curves = _fbx.objects("AnimationCurve");
        if (std::ranges::any_of(curves, [&](FbxRecord* curve) { return isCurved(*curve); }))
            _rewrite.warnOfIgnoredInterpolation();
        const bool isRenamed = renameRepeatedNodes();
        if (_rewrite.inDoublePrecision) {
            extractVertices();
            extractTranslations();
        }
        if (isRenamed || _rewrite.inDoublePrecision)
            _rewrite.disk.replace(_rewrite.file, _fbx.serialise());
        noteFbxLenses(_fbx, _rewrite.supplement);
    }

private:
    /// Whether its value changes between two distant keys along anything but a straight line.
    bool isCurved(FbxRecord& curve) const {
        const std::vector<double> times = _fbx.arrayOf(curve, "KeyTime");
        const std::vector<double> values = _fbx.arrayOf(curve, "KeyValueFloat");
        // Each set of flags holds for a run of keys.
        const std::vector<double> flags = _fbx.arrayOf(curve, "KeyAttrFlags");
        const std::vector<double> runLengths = _fbx.arrayOf(curve, "KeyAttrRefCount");
        const std::size_t count = std::min(times.size(), values.size());
        std::size_t key = 0;
        for (std::size_t run = 0; run < std::min(flags.size(), runLengths.size()); ++run)
            for (std::size_t i = 0; double(i) < runLengths[run] && key + 1 < count; ++i, ++key)
                if ((std::int64_t(flags[run]) & kFbxLinearFlag) == 0 && values[key + 1] != values[key] &&
                    times[key + 1] - times[key] > kLongestBakedKeyGap * kFbxTicksPerSecond)
                    return true;
        return false;
    }

    /// Maya lets nodes under different parents share a name, and Assimp merges their curves. Returns whether
    /// anything changed.
    bool renameRepeatedNodes() {
        bool changed = false;
        for (FbxRecord* model : _fbx.objects("Model")) {
            const std::string authored = _fbx.modelName(*model);
            if (const std::string name = _rewrite.uniqueNodeName(authored); name != authored) {
                _fbx.setModelName(*model, name);
                changed = true;
            }
        }
        return changed;
    }

    void extractVertices() {
        for (FbxRecord* geometry : _fbx.objects("Geometry")) {
            // A blend shape has Vertices too, but they are offsets.
            const std::string kind = _fbx.text(*geometry, 2);
            FbxRecord* array = geometry->child(kind == "Line" ? "Points" : "Vertices");
            if (array == nullptr || kind == "Shape")
                continue;
            std::vector<double> numbers = _fbx.numbers(*array);
            for (std::size_t i = 0; i + 3 <= numbers.size(); i += 3) {
                Eigen::Map<Vec3> vertex(&numbers[i]);
                vertex = _rewrite.vertices.add(vertex);
            }
            _fbx.setNumbers(*array, numbers);
        }
    }

    /// Keys are single precision in the file itself, so an animated translation stays where it is.
    void extractTranslations() {
        std::set<std::string> animated;
        // A link from a curve node to a property is: "OP", the curve node, the model, the property.
        for (const FbxRecord* link : childrenNamed(_fbx.root().child("Connections"), "C"))
            if (link->properties.size() == 4 && _fbx.text(*link, 3) == kFbxTranslation)
                animated.insert(FbxDocument::id(*link, 2));
        for (FbxRecord* model : _fbx.objects("Model")) {
            FbxRecord* property = _fbx.property(*model, kFbxTranslation);
            if (property == nullptr || animated.contains(FbxDocument::id(*model, 0)))
                continue;
            Vec3& translation = _rewrite.supplement.translations[_fbx.modelName(*model)];
            for (int axis = 0; axis < 3; ++axis) {
                translation[axis] = _fbx.number(*property, kFbxFirstValue + axis);
                _fbx.setNumber(*property, kFbxFirstValue + axis, 0);
            }
        }
    }

    Rewrite& _rewrite;
    FbxDocument _fbx;
};

} // namespace

void rewriteFbx(Rewrite& rewrite) {
    const auto holds = [&](std::string_view word) {
        return rewrite.disk.contents(rewrite.file).find(word) != std::string_view::npos;
    };
    if (rewrite.inDoublePrecision) {
        FbxRewriter(rewrite).run();
    } else if (holds("KeyValueFloat") || holds("FieldOfView") || holds("FocalLength")) {
        try {
            FbxRewriter(rewrite).run();
        } catch (const InputError&) {
            // Assimp gets the file as it is, and names the fault better if there is one.
        }
    }
}

} // namespace brisance
