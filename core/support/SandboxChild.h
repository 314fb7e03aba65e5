#pragma once // Internal: see app/api.

#include "core/support/Sandbox.h"

#include <sys/types.h>

// The two ends of a sandbox, however its child process is started.
namespace brisance {

enum class MessageKind : char { Incomplete, Request, Reply, Failure };

/// A file in memory that holds one message between the two processes: a byte for its kind, then its body.
class MessageFile {
public:
    MessageFile();
    explicit MessageFile(int descriptor) : _descriptor(descriptor) {}
    MessageFile(const MessageFile&) = delete;
    MessageFile& operator=(const MessageFile&) = delete;
    ~MessageFile();

    int descriptor() const { return _descriptor; }
    /// The kind is written last, so a message that is cut short reads as incomplete.
    bool write(MessageKind kind, std::string_view body) const;
    std::pair<MessageKind, std::string> read() const;

private:
    int _descriptor = -1;
};

/// Does the work within those starting limits, leaves its reply or its failure, and ends the process.
[[noreturn]] void runChild(const MessageFile& message,
                           const std::function<std::string(ResourceLimits&)>& work, double seconds,
                           double bytes);

/// Waits for the child to end. It throws as runInSandbox does.
std::string awaitReply(pid_t child, const MessageFile& message, const std::stop_token& stop);

} // namespace brisance
