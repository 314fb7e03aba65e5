#pragma once // Internal: see app/api.

#include "core/support/Files.h"

#include <optional>
#include <set>
#include <vector>

// The files that a model names: its textures and its material libraries.
namespace brisance {

/// A model names a file by the path that it had on the artist's machine. So ever shorter ends of that path
/// are tried in the model's folder and above it, and in the folders that textures are usually kept in. A copy
/// that has come along with the model is preferred to the original.
std::vector<Path> placesFor(std::string named, const Path& folder);

std::optional<Path> firstThatExists(const std::vector<Path>& places);

/// How a warning about some of them starts: `The texture "a" is`, or `The texture "a" and 2 more are`.
std::string sentenceAbout(const std::string& kind, const std::set<std::string>& names);

} // namespace brisance
