#include "app/farm/Slurm.h"

#include "core/support/Error.h"
#include "core/support/Text.h"
#include <QProcess>
#include <QStandardPaths>
#include <iostream>

namespace brisance {

namespace {

/// Within single quotes a shell treats every character literally, except the quote itself.
std::string shellQuoted(const std::string& text) {
    return joined({"'", joined(split(text, '\''), "'\\''"), "'"}, "");
}

/// The script uses `exec`, so that the signal sent before a requeue reaches the bake, which then saves a
/// checkpoint. Slurm reads #SBATCH directives up to the first command, so no user's text comes before it.
std::string jobScript(const SlurmJob& job) {
    const std::string program = shellQuoted(std::filesystem::read_symlink("/proc/self/exe").string());
    std::string script = job.tasks.size() > 1 ? "#!/bin/sh\ncase $SLURM_ARRAY_TASK_ID in\n" : "#!/bin/sh\n";
    for (std::size_t task = 0; task < job.tasks.size(); ++task) {
        std::string command = "exec " + program;
        for (const std::string& word : job.tasks[task])
            command.append(" ").append(shellQuoted(word));
        script += job.tasks.size() > 1 ? joined({std::to_string(task), ") ", command, " ;;\n"}, "")
                                       : command + "\n";
    }
    return job.tasks.size() > 1 ? script + "esac\nexit 2\n" : script;
}

/// Escapes a log's path, in which Slurm expands % patterns. A backslash in the path turns all patterns off,
/// so then an array's tasks must share one log.
std::string logPattern(const std::string& stem, bool isArray) {
    if (stem.find('\\') != std::string::npos)
        return joined(split(stem, '\\'), "\\\\") + ".log";
    return joined(split(stem, '%'), "%%") + (isArray ? ".%a.log" : ".log");
}

} // namespace

Submission::Submission(const Path& parent, std::vector<std::string> sbatchOptions)
    : _sbatchOptions(std::move(sbatchOptions)) {
    if (QStandardPaths::findExecutable("sbatch").isEmpty())
        throw InputError(
            "--slurm needs sbatch, which is not on the PATH. Without --slurm it runs on this machine.");
    const Path farm = std::filesystem::absolute(parent) / "farm";
    createFolder(farm);
    std::error_code code;
    for (int number = 1; !std::filesystem::create_directory(_folder = farm / std::to_string(number), code);
         ++number)
        if (code && code != std::errc::file_exists)
            throw Error("Cannot create the folder " + inQuotes(_folder.string()) + ": " + code.message() +
                        ".");
}

std::string Submission::submit(const SlurmJob& job) const {
    const std::string script = job.name + ".sh";
    replaceFile(_folder / script, jobScript(job));
    const bool isArray = job.tasks.size() > 1;

    std::vector<std::string> options{
        "--parsable",         "--job-name=brisance-" + job.name,
        "--ntasks=1",         "--requeue",
        "--open-mode=append", "--output=" + logPattern(_folder / job.name, isArray)};
    if (isArray)
        options.push_back("--array=0-" + std::to_string(job.tasks.size() - 1));
    if (!job.dependency.empty())
        options.insert(options.end(), {"--dependency=" + job.dependency, "--kill-on-invalid-dep=yes"});
    options.insert(options.end(), _sbatchOptions.begin(), _sbatchOptions.end());
    options.push_back(script);

    QStringList arguments;
    std::ranges::transform(options, std::back_inserter(arguments), &QString::fromStdString);
    QProcess sbatch;
    sbatch.setWorkingDirectory(QString::fromStdString(_folder.string()));
    sbatch.start("sbatch", arguments);
    const bool accepted =
        sbatch.waitForFinished(-1) && sbatch.exitStatus() == QProcess::NormalExit && sbatch.exitCode() == 0;
    // A cluster's name may follow the id.
    std::string id = split(trimmed(sbatch.readAllStandardOutput().toStdString()), ';').front();
    if (!accepted || id.empty())
        throw Error("Slurm did not take " + inQuotes((_folder / script).string()) + ": " +
                    sbatch.readAllStandardError().trimmed().toStdString());
    std::cout << id << '\n' << std::flush;
    std::cerr << "Submitted " << inQuotes((_folder / script).string()) << " as job " << id
              << (isArray ? ", an array of " + std::to_string(job.tasks.size()) : "") << ".\n";
    return id;
}

} // namespace brisance
