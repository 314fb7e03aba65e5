#pragma once

#include "core/support/Text.h"
#include "tests/support/Scenes.h"
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>

namespace brisance {

struct Outcome {
    int code; ///< −1 if it was killed, or could not start.
    std::string out;
    std::string err;
};

/// With no display. The command may start with NAME=VALUE words for its environment.
inline void startProgram(QProcess& process, const QStringList& command, const Path& folder) {
    process.setWorkingDirectory(folder.c_str());
    process.start("env", QStringList{"-u", "DISPLAY", "-u", "WAYLAND_DISPLAY"} + command);
}

inline Outcome runProgram(const QStringList& command, const Path& folder) {
    QProcess process;
    startProgram(process, command, folder);
    const bool ended = process.waitForFinished(600'000) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput().toStdString(),
            process.readAllStandardError().toStdString()};
}

inline QStringList brisanceCommand(const QStringList& arguments) {
    return QStringList{brisanceProgram().c_str()} + arguments;
}

/// What one of the readers from npm makes of some files, as JSON. scripts/test installs them.
inline Outcome readWithNode(const char* reader, const std::vector<Path>& files) {
    QStringList command{"node", (sourcePath("tests/export/readers") / reader).c_str(),
                        (brisanceProgram().parent_path() / "readers/node_modules").c_str()};
    for (const Path& file : files)
        command << file.c_str();
    return runProgram(command, files.front().parent_path());
}

inline QJsonDocument jsonOf(const std::string& text) {
    return QJsonDocument::fromJson(QByteArray::fromStdString(text));
}

inline Vec3 vectorOf(const QJsonValue& list) {
    return {list[0].toDouble(NAN), list[1].toDouble(NAN), list[2].toDouble(NAN)};
}

/// The bytes of each file directly in a folder, but for the time that a bake's report states.
inline std::map<std::string, std::string> contentsOf(const Path& folder) {
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::directory_iterator(folder))
        if (entry.is_regular_file())
            files[entry.path().filename().string()] = readFile(entry.path());
    if (const auto report = files.find("report.json"); report != files.end()) {
        std::vector<std::string> lines = split(report->second, '\n');
        std::erase_if(
            lines, [](const std::string& line) { return line.find("solver_seconds") != std::string::npos; });
        report->second = joined(lines, "\n");
    }
    return files;
}

} // namespace brisance

/// Fails with what the program said, unless it succeeded.
#define CHECK_RAN(outcome)                                                                                   \
    do {                                                                                                     \
        const brisance::Outcome& ran = (outcome);                                                            \
        QVERIFY2(ran.code == 0, (ran.err + ran.out).c_str());                                                \
    } while (false)
