#pragma once // Internal: see app/api.

#include <exception>
#include <string>

// Libraries each have their own way to fail when memory runs out. Ours is std::bad_alloc.
namespace brisance {

/// Whether it is std::bad_alloc, or says that a thread could not start, as none can without its stack.
bool isOutOfMemory(const std::exception& error);

/// What to tell the user. Most errors say it themselves, but those about memory do not.
std::string messageOf(const std::exception& error);

/// For a library that fails alike for want of memory and for a damaged file. Make one before the call.
class AllocationWatch {
public:
    AllocationWatch();
    /// After a failure: throws std::bad_alloc if this thread has been refused memory meanwhile.
    void throwIfRefused() const;
};

/// The last resort, for a library that aborts or crashes when it is refused memory, or throws on a thread of
/// its own. `report` gets the message, in a signal's handler, and must end the process. Other crashes stay
/// as they are.
void reportDeathFromMemory(void (*report)(const char* message));

} // namespace brisance
