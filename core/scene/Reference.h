#pragma once // Internal: see app/api.

#include <string>

namespace brisance {

/// The parameter table as a Markdown page: docs/scene-reference.md.
std::string sceneReference();

} // namespace brisance
