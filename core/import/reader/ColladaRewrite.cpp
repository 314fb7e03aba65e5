#include "core/import/reader/ColladaRewrite.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <pugixml.hpp>
#include <sstream>

namespace brisance {

namespace {

class ColladaRewriter {
public:
    ColladaRewriter(Rewrite& rewrite, pugi::xml_document& document) : _rewrite(rewrite), _document(document) {
        for (const pugi::xpath_node& found : document.select_nodes("//source[@id]"))
            _sources[std::string("#") + found.node().attribute("id").value()] = found.node();
    }

    bool hasCurvedKeys() const {
        for (const pugi::xpath_node& sampler : _document.select_nodes("//animation/sampler")) {
            const std::vector<double> times =
                numbersIn(inputOf(sampler.node(), "INPUT").child("float_array"));
            const std::vector<double> values =
                numbersIn(inputOf(sampler.node(), "OUTPUT").child("float_array"));
            const auto kinds = wordsOf(inputOf(sampler.node(), "INTERPOLATION").child_value("Name_array"));
            if (times.empty() || values.size() % times.size() != 0)
                continue;
            const std::size_t width = values.size() / times.size();
            const auto key = [&](std::size_t i) { return std::span(values).subspan(i * width, width); };
            for (std::size_t i = 0; i + 1 < times.size() && i < kinds.size(); ++i)
                if (kinds[i] != "LINEAR" && times[i + 1] - times[i] > kLongestBakedKeyGap &&
                    !std::ranges::equal(key(i), key(i + 1)))
                    return true;
        }
        return false;
    }

    /// Assimp looks for an animated node by name as well as by id, and may find the wrong one. Returns
    /// whether anything changed.
    bool dropMisleadingNames() {
        const std::set<std::string> ids = nodeIds();
        bool changed = false;
        for (const pugi::xpath_node& found : _document.select_nodes("//node"))
            if (const std::string name = found.node().attribute("name").value();
                name != found.node().attribute("id").value() && ids.contains(name))
                changed = found.node().remove_attribute("name") || changed;
        return changed;
    }

    /// Assimp names a node by its id, which some programs make up.
    void noteNames() {
        const std::set<std::string> ids = nodeIds();
        for (const pugi::xpath_node& found : _document.select_nodes("//visual_scene//node[@id][@name != '']"))
            if (const std::string name = found.node().attribute("name").value(); !ids.contains(name)) {
                const std::string id = found.node().attribute("id").value();
                _rewrite.supplement.renamedParts[id] = {name, id};
            }
    }

    void noteLenses() {
        for (const pugi::xpath_node& found : _document.select_nodes("//node[@id]/instance_camera")) {
            const std::string url = found.node().attribute("url").value();
            for (const pugi::xpath_node& camera : _document.select_nodes("/*/library_cameras/camera"))
                if (url == std::string("#") + camera.node().attribute("id").value())
                    noteLens(camera.node(), found.parent().attribute("id").value());
        }
    }

    void extractVertices() {
        std::set<pugi::xml_node> arrays;
        for (const pugi::xpath_node& vertices : _document.select_nodes("//mesh/vertices")) {
            const pugi::xml_node source = inputOf(vertices.node(), "POSITION");
            if (source.child("technique_common").child("accessor").attribute("stride").as_int() != 3)
                throw InputError("its vertices cannot be read in double precision");
            arrays.insert(source.child("float_array"));
        }
        for (const pugi::xml_node& array : arrays) {
            const std::vector<double> numbers = numbersIn(array);
            std::string text;
            for (std::size_t i = 0; i + 3 <= numbers.size(); i += 3)
                text.append(_rewrite.vertices.addAsText(Vec3(&numbers[i]))).push_back(' ');
            array.text().set(text.c_str());
        }
    }

    /// A node's first transform is its outermost, so the translation in it can be applied apart.
    void extractTranslations() {
        static const std::set<std::string_view> transforms{"matrix", "translate", "rotate",
                                                           "scale",  "skew",      "lookat"};
        std::set<std::string> animated;
        for (const pugi::xpath_node& channel : _document.select_nodes("//animation/channel")) {
            const std::string target = channel.node().attribute("target").value();
            animated.insert(target.substr(0, target.find_first_of(".(", target.find('/'))));
        }
        for (const pugi::xpath_node& found : _document.select_nodes("//node")) {
            pugi::xml_node node = found.node();
            const pugi::xml_node first = node.find_child(
                [](const pugi::xml_node& child) { return transforms.contains(child.name()); });
            const std::string_view kind = first.name();
            std::vector<double> numbers = numbersIn(first);
            const bool isMatrix = kind == "matrix" && numbers.size() == 16;
            std::string id = node.attribute("id").value();
            if ((!isMatrix && (kind != "translate" || numbers.size() != 3)) ||
                animated.contains(id + '/' + first.attribute("sid").value()))
                continue;
            if (id.empty()) {
                id = _rewrite.uniqueNodeName("");
                node.remove_attribute("id");
                node.append_attribute("id").set_value(id.c_str());
            }
            for (int axis = 0; axis < 3; ++axis)
                _rewrite.supplement.translations[id][axis] =
                    std::exchange(numbers[isMatrix ? 4 * axis + 3 : axis], 0);
            std::string text;
            for (const double number : numbers)
                text.append(formatNumber(number, 9)).push_back(' ');
            first.text().set(text.c_str());
        }
    }

private:
    std::set<std::string> nodeIds() const {
        std::set<std::string> ids;
        for (const pugi::xpath_node& found : _document.select_nodes("//node"))
            ids.insert(found.node().attribute("id").value());
        return ids;
    }

    void noteLens(const pugi::xml_node& camera, const std::string& node) {
        LensNotes& notes = _rewrite.supplement.lenses[node];
        const pugi::xml_node perspective =
            camera.first_element_by_path("optics/technique_common/perspective");
        notes.isOrthographic = perspective.empty();
        // As Blender and Maya write it.
        notes.isShifted = !camera
                               .select_nodes(".//*[self::shiftx or self::shifty or self::film_offset_x or "
                                             "self::film_offset_y][. != 0]")
                               .empty();
        const bool isAcross = !perspective.child("xfov").empty();
        const pugi::xml_node angle = perspective.child(isAcross ? "xfov" : "yfov");
        const double aspect = isAcross ? 1 : perspective.child("aspect_ratio").text().as_double(kUsualAspect);
        const auto halfWidthOf = [&](double degrees) {
            return aspect * std::tan(degrees * kRadiansPerDegree / 2);
        };
        _rewrite.supplement.halfViewWidths[node] = halfWidthOf(angle.text().as_double());

        const std::string target =
            std::string(camera.attribute("id").value()) + '/' + angle.attribute("sid").value();
        for (const pugi::xpath_node& channel : _document.select_nodes("//animation/channel")) {
            if (target != channel.node().attribute("target").value())
                continue;
            const std::string source = channel.node().attribute("source").value();
            const pugi::xml_node sampler = channel.parent().find_child_by_attribute(
                "sampler", "id", source.substr(source.starts_with('#') ? 1 : 0).c_str());
            notes.zoom = zoomThrough(numbersIn(inputOf(sampler, "INPUT").child("float_array")),
                                     numbersIn(inputOf(sampler, "OUTPUT").child("float_array")), halfWidthOf);
        }
    }

    static std::vector<double> numbersIn(const pugi::xml_node& element) {
        std::vector<double> numbers;
        for (const std::string_view word : wordsOf(element.child_value()))
            numbers.push_back(parseDouble(word));
        return numbers;
    }

    pugi::xml_node inputOf(const pugi::xml_node& element, const char* semantic) const {
        const auto found = _sources.find(
            element.find_child_by_attribute("input", "semantic", semantic).attribute("source").value());
        return found == _sources.end() ? pugi::xml_node() : found->second;
    }

    Rewrite& _rewrite;
    pugi::xml_document& _document;
    std::map<std::string, pugi::xml_node> _sources; ///< By their URL.
};

} // namespace

void rewriteCollada(Rewrite& rewrite) {
    const std::string_view text = rewrite.disk.contents(rewrite.file);
    pugi::xml_document document;
    const bool isAnimated = text.find("<channel") != std::string_view::npos;
    if (!document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8))
        return;
    ColladaRewriter rewriter(rewrite, document);
    rewriter.noteNames();
    try {
        rewriter.noteLenses();
        if (rewriter.hasCurvedKeys())
            rewrite.warnOfIgnoredInterpolation();
    } catch (const InputError&) {
        // Assimp takes some numbers that we do not, such as those with a decimal comma.
    }
    if (!isAnimated && !rewrite.inDoublePrecision)
        return;
    if (!rewriter.dropMisleadingNames() && !rewrite.inDoublePrecision)
        return;
    if (rewrite.inDoublePrecision) {
        rewriter.extractVertices();
        rewriter.extractTranslations();
    }
    std::ostringstream out;
    document.save(out, "", pugi::format_raw);
    rewrite.disk.replace(rewrite.file, std::move(out).str());
}

} // namespace brisance
