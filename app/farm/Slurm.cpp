#include "app/farm/Slurm.h"

#include "core/support/Error.h"
#include "core/support/Text.h"
#include <QProcess>
#include <QStandardPaths>
#include <iostream>
#include <regex>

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

/// In each way that sbatch takes them: `--dependency=X`, `--dep X`, `-dX`, `-Hd X` and so on.
std::vector<std::string> dependenciesAmong(const std::vector<std::string>& options) {
    static const std::regex flag("--dep(?:e|en|end|ende|enden|endenc|endency)?(?:=(.*))?|-[HOQsvW]*d(.+)?");
    std::vector<std::string> found;
    for (std::size_t i = 0; i < options.size(); ++i) {
        std::smatch match;
        if (!std::regex_match(options[i], match, flag))
            continue;
        const bool hasValue = match[1].matched || match[2].matched;
        if (!hasValue && ++i == options.size())
            throw InputError("--sbatch=" + options.back() + " needs a value, as in --dependency=afterok:12.");
        if (std::string value = hasValue ? match.str(1) + match.str(2) : options[i]; !value.empty())
            found.push_back(std::move(value));
    }
    return found;
}

} // namespace

Submission::Submission(const Path& parent, std::vector<std::string> sbatchOptions)
    : _sbatchOptions(std::move(sbatchOptions)) {
    std::vector<std::string> dependencies = dependenciesAmong(_sbatchOptions);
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
    // Slurm cannot join "any of these" to another dependency, so a job of its own waits for that.
    int gates = 0;
    for (std::string& dependency : dependencies)
        if (dependency.find('?') != std::string::npos)
            dependency = "afterok:" + submit({"wait-" + std::to_string(++gates), {}, dependency});
    _dependencies = std::move(dependencies);
}

std::string Submission::submit(const SlurmJob& job) const {
    const std::string script = job.name + ".sh";
    replaceFile(_folder / script, jobScript(job));
    const bool isArray = job.tasks.size() > 1;

    const std::string name = "--job-name=brisance-" + job.name;
    std::vector<std::string> options{
        "--parsable",         name,
        "--ntasks=1",         "--requeue",
        "--open-mode=append", "--output=" + logPattern(_folder / job.name, isArray)};
    std::vector<std::string> dependencies = _dependencies;
    if (!job.dependency.empty())
        dependencies.push_back(job.dependency);
    if (!dependencies.empty())
        options.emplace_back("--kill-on-invalid-dep=yes");
    options.insert(options.end(), _sbatchOptions.begin(), _sbatchOptions.end());
    // sbatch keeps the last of a repeated option, so those that the jobs rely on follow the user's.
    if (job.dependency == "singleton")
        options.push_back(name);
    if (isArray)
        options.push_back("--array=0-" + std::to_string(job.tasks.size() - 1));
    if (!dependencies.empty())
        options.push_back("--dependency=" + joined(dependencies, ","));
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
