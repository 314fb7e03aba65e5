#include "core/scene/Reference.h"

#include "core/scene/Parameter.h"
#include "core/support/Text.h"

namespace brisance {
namespace {

std::string allowed(const Parameter& parameter) {
    const auto shown = [&](double value) { return formatQuantity(value, parameter.dimension, 8); };
    const Parameter unbounded;
    switch (parameter.kind) {
    case Kind::Flag:
        return "true, false";
    case Kind::Choice:
        return joined(parameter.choices, ", ");
    case Kind::Text:
    case Kind::File:
        return "text";
    default:
        const std::string range = parameter.max == unbounded.max && parameter.min == unbounded.min ? "any"
                                  : parameter.min == parameter.max
                                      ? shown(parameter.min)
                                      : shown(parameter.min) + " to " + shown(parameter.max);
        return (parameter.kind == Kind::Vector ? "three, " : "") + range +
               (parameter.special ? ", or " + parameter.specialName : "");
    }
}

std::string tableRow(const std::vector<std::string>& cells) {
    return "| " + joined(cells, " | ") + " |\n";
}

} // namespace

std::string sceneReference() {
    std::string page = "# Scene reference\n\n"
                       "Printed by `brisance reference` from the parameter table. "
                       "[Scene files](scene-files.md) explains the\n"
                       "format. Changing a parameter makes a cache stale, unless it is marked *keeps the "
                       "bake*. A track may key\n"
                       "any that is marked *keyable*.\n";
    std::vector<Dimension> dimensions;
    for (const Group& group : parameterGroups()) {
        const std::string path =
            (group.parent ? groupOf(*group.parent).key + (groupOf(*group.parent).isList() ? ".N." : ".")
                          : "") +
            group.key + (group.isList() ? ".N" : "");
        page += "\n## `" + path + "`\n\n" + tableRow({"Key", "Default", "Values", "Meaning"}) +
                "|---|---|---|---|\n";
        for (const Parameter& parameter : group.parameters) {
            page += tableRow(
                {"`" + parameter.key + "`", parameter.format(defaultValue(group.id, parameter)),
                 allowed(parameter),
                 parameter.help + (parameter.affectsBake ? "" : " *Keeps the bake.*") +
                     (parameter.whyUnkeyed == nullptr && group.id != GroupId::Tracks ? " *Keyable.*" : "")});
            if (parameter.dimension != Dimension::None &&
                std::ranges::find(dimensions, parameter.dimension) == dimensions.end())
                dimensions.push_back(parameter.dimension);
        }
    }
    page += "\n## Units\n\nA bare number is in the first unit of its row. Letter case, `^2` for `²` and `u` "
            "for `µ` do not matter.\n\n";
    for (const Dimension dimension : dimensions)
        page += "- " + joined(unitNames(dimension), ", ") + "\n";
    return page;
}

} // namespace brisance
