#pragma once // Internal: see app/api.

#include "core/scene/JsonText.h"
#include "core/scene/Parameter.h"
#include "core/support/Files.h"

// One parameter's value, from a file or a command line.
namespace brisance {

/// A file's name is taken relative to `folder`. Throws InputError.
Value readValue(const Parameter& parameter, const Json& json, const Path& folder = {});
/// What stands after the = of --set, for that parameter, or for a list or a whole item if it is null.
Json jsonOfText(const std::string& text, const Parameter* parameter);
/// Its beginning, for a message.
std::string excerpt(const Json& json);

} // namespace brisance
