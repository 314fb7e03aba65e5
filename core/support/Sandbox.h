#pragma once // Internal: see app/api.

#include "core/support/Files.h"

#include <stop_token>

// Runs a parser in a child process with limits on its time and memory, so that no input can crash or hang the
// parent. It guards against damaged files, and is no security boundary.
namespace brisance {

/// The child process's limits. They start low, and are raised as it learns how large its input is.
class ResourceLimits {
public:
    ResourceLimits(double seconds, double bytes);
    /// `seconds` are processor time, so that a busy machine refuses nothing.
    void add(double seconds, double bytes);

private:
    double _seconds = 0;
    double _bytes;
};

/// Starts `program`, whose main() calls serveSandboxRequest, and returns its reply. Throws InputError with
/// the cause if the child throws, crashes or passes its limits, and Error if it cannot start or is stopped.
std::string runInSandbox(const Path& program, std::string_view request, const std::stop_token& stop = {});

using SandboxWork = std::function<std::string(std::string_view request, ResourceLimits&)>;

/// The child's side of runInSandbox, with its starting limits. It ends the process.
[[noreturn]] void serveSandboxRequest(const SandboxWork& work, double seconds, double bytes);

} // namespace brisance
