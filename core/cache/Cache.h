#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "core/cache/SolverVersion.h"
#include "core/stage/Stage.h"

#include <optional>

namespace brisance {

/// `shot.cache` beside `shot.brisance`.
Path defaultCacheFolder(const Path& sceneFile);

/// A cache folder, for reading. It may be read while a bake writes it: a frame appears only when it is whole.
class Cache {
public:
    static constexpr std::string_view kManifestName = "brisance-cache.json";
    static constexpr std::string_view kFrameExtension = ".bframe";
    static constexpr std::string_view kProbesName = "probes.csv";
    static constexpr std::string_view kBodiesName = "bodies.csv";
    static constexpr std::string_view kReportName = "report.json";

    /// What brisance-cache.json says.
    struct Manifest {
        std::uint64_t fingerprint = 0;
        Timing timing; ///< Only what decides the frames' times.
        int solver = kSolverVersion;
        /// These three are empty in format 1, whose frames are all sealed with the fingerprint.
        EventHistory history{};
        std::vector<std::string> objectNames{};
        std::vector<Probe> probes{};

        static Manifest of(const Stage& stage);

        /// A hash of the stage and the solver, to key what is derived from the frames.
        std::uint64_t bakeId() const;
        bool isFormat1() const { return history.onsets.empty(); }
        /// A hash of that time, and of all that has acted by then.
        std::uint64_t sealAt(double time) const;
        FrameLabel labelOf(int frame) const { return {sealAt(timing.sampleTime(frame)), objectNames}; }
        /// How many frames, from the first, are the same in both.
        int framesSharedWith(const Manifest& other) const;
        bool operator==(const Manifest&) const = default;
    };

    /// A folder that is missing or holds no cache gives one with no manifest. Throws InputError for a cache
    /// of a newer format.
    explicit Cache(Path folder);

    const Path& folder() const { return _folder; }
    const std::optional<Manifest>& manifest() const { return _manifest; }
    bool belongsTo(std::uint64_t fingerprint) const {
        return _manifest && _manifest->fingerprint == fingerprint;
    }

    bool isOfAnotherSolver() const { return _manifest && _manifest->solver != kSolverVersion; }
    /// Such as "an older solver (version 1; this is 2)". Only for a cache of another solver.
    std::string otherSolverLabel() const;

    /// How many frames, from the first, have a file.
    int frameCount() const;
    /// How many of those a bake of the stage would keep.
    int framesHoldingFor(const Stage& stage) const;
    /// Throws Error if it is missing or damaged.
    std::shared_ptr<const Frame> loadFrame(int index) const;
    Path frameFile(int index) const;

    /// What report.json says of a finished bake.
    struct Report {
        int solver = kFirstSolverVersion;
        std::uint64_t probeBytes = 0; ///< The length of probes.csv.
        std::vector<std::string> warnings;
    };
    /// None if the bake is unfinished, or the report cannot be understood.
    std::optional<Report> readReport() const;

protected:
    /// Call it when the manifest has been replaced by another means than writeManifest.
    void reopen() { *this = Cache(_folder); }
    void writeManifest(const Manifest& manifest);

private:
    Path _folder;
    std::optional<Manifest> _manifest;
};

} // namespace brisance
