#pragma once // Internal: see app/api.

#include "core/support/Error.h"
#include "core/support/Stopwatch.h"

#include <stop_token>
#include <string>

namespace brisance {

/// A bar on standard error. A terminal sees it redrawn in place; a log gets a line for each tenth.
class ProgressBar {
public:
    ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar() { close(); }

    void show(double fraction, const std::string& detail);
    /// Clears the line for what is printed next.
    void close();
    double seconds() const { return _sinceStart.seconds(); }

private:
    bool _inPlace;
    bool _drawn = false;
    int _tenthsShown = 0;
    Stopwatch _sinceStart;
    Stopwatch _sinceDrawn;
};

/// Thrown once an interrupted command has stopped in order.
class Stopped : public Error {
public:
    using Error::Error;
};

/// While it lives, Ctrl+C or a scheduler's SIGTERM asks for an orderly stop. A second one ends the process.
class Interruption {
public:
    Interruption();
    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;
    ~Interruption();

    std::stop_token token() const;
};

} // namespace brisance
