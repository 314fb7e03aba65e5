#pragma once // Internal: see app/api.

#include <functional>
#include <string>
#include <vector>

namespace brisance {

/// The scene that a command was given, with its --set values.
struct SceneArguments {
    std::string file;
    std::vector<std::string> overrides;
};

/// Runs a subcommand, or calls `openWindow` if there is none. Returns the process's exit code: 0 done, 2 bad
/// input or usage, 1 any other failure.
int runCommandLine(int argc, char** argv, const std::function<int(const SceneArguments&)>& openWindow);

} // namespace brisance
