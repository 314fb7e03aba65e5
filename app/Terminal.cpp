#include "app/Terminal.h"

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <iostream>

namespace brisance {
namespace {

/// Seconds. Often enough to look live, and seldom enough to cost nothing.
constexpr double kRedrawInterval = 0.1;

/// No callback is ever registered on it, so requesting a stop is one atomic write and safe in a handler.
std::stop_source& signalStopSource() {
    static std::stop_source source;
    return source;
}

void handleSignals(void (*handler)(int)) {
    std::signal(SIGINT, handler);
    std::signal(SIGTERM, handler);
}

} // namespace

ProgressBar::ProgressBar() : _inPlace(::isatty(STDERR_FILENO) == 1) {}

void ProgressBar::show(double fraction, const std::string& detail) {
    const int tenths = int(fraction * 10);
    if (_inPlace ? _drawn && _sinceDrawn.seconds() < kRedrawInterval : tenths <= _tenthsShown)
        return;
    constexpr int kBarWidth = 30;
    const int filled = std::clamp(int(fraction * kBarWidth), 0, kBarWidth);
    std::cerr << (_inPlace ? "\r[" : "[") + std::string(filled, '#') + std::string(kBarWidth - filled, '.') +
                     "] " + std::to_string(int(fraction * 100)) + "%  " + detail +
                     (_inPlace ? "\033[K" : "\n");
    _drawn = true;
    _tenthsShown = tenths;
    _sinceDrawn.restart();
}

void ProgressBar::close() {
    if (_inPlace && _drawn)
        std::cerr << "\r\033[K";
    _drawn = false;
}

Interruption::Interruption() {
    signalStopSource() = std::stop_source();
    handleSignals([](int) {
        signalStopSource().request_stop();
        handleSignals(SIG_DFL);
    });
}

Interruption::~Interruption() {
    handleSignals(SIG_DFL);
}

std::stop_token Interruption::token() const {
    return signalStopSource().get_token();
}

} // namespace brisance
