#pragma once

#include "tests/Running.h"

namespace brisance {

/// With Pixar's USD and the newest Blender as modules. scripts/test installs it.
inline QString readersPython() {
    return (brisanceProgram().parent_path() / "readers/python/bin/python").c_str();
}

/// Debian's, and the module.
inline constexpr std::array kBlenders{"3.4", "5.0"};

/// Runs a script of tests/export/readers in one of those, with `home` for all that Blender installs.
inline Outcome runBlender(std::string_view version, const char* script, const QStringList& arguments,
                          const Path& home, const QString& ocioConfig = {}) {
    const QString file = (sourcePath("tests/export/readers") / script).c_str();
    // Blender takes the first Python on the PATH for its own.
    QStringList environment{"PATH=/usr/bin:/bin", "PYTHONDONTWRITEBYTECODE=1",
                            QString("HOME=") + home.c_str(), QString("XDG_CONFIG_HOME=") + home.c_str()};
    if (!ocioConfig.isEmpty())
        environment << "OCIO=" + ocioConfig;
    const QStringList program = version == kBlenders[0]
                                    ? QStringList{"blender", "-b", "--python-exit-code", "1", "-P", file}
                                    : QStringList{readersPython(), file};
    return runProgram(environment + program + QStringList{"--"} + arguments, home);
}

} // namespace brisance
