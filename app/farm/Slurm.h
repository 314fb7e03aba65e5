#pragma once // Internal: see app/api.

#include "core/support/Files.h"
#include <vector>

namespace brisance {

/// Whether, and how, the work goes out to Slurm.
struct FarmArguments {
    bool slurm = false;
    std::vector<std::string> sbatch;
    int chunk = 10; ///< Frames a task.
};

/// The arguments of one run of this program.
using CommandWords = std::vector<std::string>;

struct SlurmJob {
    std::string name;                ///< Letters, digits and hyphens.
    std::vector<CommandWords> tasks; ///< Several make an array. With none, the job only waits.
    std::string dependency;          ///< As sbatch takes it.
};

/// Slurm's arrays have 1001 tasks at most, unless a site says otherwise.
inline constexpr int kMaxArrayTasks = 1000;

/// Jobs that go out together, with a folder for their scripts and logs. All scheduling is Slurm's.
class Submission {
public:
    /// Makes a new folder under `parent`/farm. Throws InputError if there is no sbatch.
    Submission(const Path& parent, std::vector<std::string> sbatchOptions);

    const Path& folder() const { return _folder; }
    /// Returns the job's id, and prints it. Throws Error with what sbatch said.
    std::string submit(const SlurmJob& job) const;

private:
    Path _folder;
    std::vector<std::string> _sbatchOptions;
    std::vector<std::string> _dependencies; ///< The user's, which every job has beside its own.
};

} // namespace brisance
