#pragma once // Internal: see app/api.

#include "app/CommandLine.h"
#include "app/farm/Slurm.h"
#include "render/flipbook/FlipbookSettings.h"

#include <optional>

// The subcommands. Each returns its exit code, or throws.
namespace brisance {

class ModelLibrary;
struct FrameJob;
struct Review;
struct Stage;

struct BakeArguments {
    SceneArguments scene;
    std::string cache;
    int threads = 0;
    std::string simd;
    std::optional<double> checkpointSeconds;
    FarmArguments farm;
    bool upgrade = false;
    bool wait = false;
    bool dropsCheckpoints = false;
};
int runBake(const BakeArguments& arguments);

/// What export, render and flipbook share.
struct OutputArguments {
    SceneArguments scene;
    std::string cache;
    std::string out;
    std::string frames;
    std::string firstFrame;
    int threads = 0;
    FarmArguments farm;
};

struct RenderArguments : OutputArguments {
    std::string size;
    bool exr = false;
    bool mp4 = false;
    bool movieOnly = false;
    int step = 1;
};
int runRender(const RenderArguments& arguments);

struct ExportArguments : OutputArguments {
    std::string preset = "blender";
    std::string formats;
    std::string grids;
    bool half = false;
    bool playbackVelocity = false;
    bool normalise = false;
    bool estimate = false;
    bool framesOnly = false;
    bool shotOnly = false;
};
int runExport(const ExportArguments& arguments);

struct FlipbookArguments : OutputArguments {
    std::string grid = "8x8";
    std::string size = "2048";
    std::string packing = "unity";
    FlipbookSettings settings; ///< But for those three.
};
int runFlipbook(const FlipbookArguments& arguments);

struct SheetArguments {
    std::string folder;
    std::string size;
    int columns = 4;
};
int runSheet(const SheetArguments& arguments);

struct WedgeArguments {
    SceneArguments scene;
    std::vector<std::string> vary;
    SheetArguments sheet;
    FarmArguments farm;
};
int runWedge(const WedgeArguments& arguments);

struct CollectArguments {
    SceneArguments scene;
    std::string out;
};
int runCollect(const CollectArguments& arguments);

struct NewArguments {
    std::string preset = "fuel-fireball";
    std::string size;
    std::string out;
    std::vector<std::string> overrides;
    bool force = false;
};
int runNew(const NewArguments& arguments);

struct InfoArguments {
    SceneArguments scene;
    bool json = false;
};
int runInfo(const InfoArguments& arguments);

int runReference();

Stage loadStage(const SceneArguments& arguments);
/// With all that the window would warn of. Scenes that are given one library read each mesh once.
std::pair<Stage, Review> loadReviewedStage(const SceneArguments& arguments, ModelLibrary* shared = nullptr);
/// Writes each of those warnings to standard error, after the prefix.
Stage loadStageAndWarn(const SceneArguments& arguments, const std::string& prefix = {},
                       ModelLibrary* shared = nullptr);
/// With its frames numbered as the arguments ask. It prints the warnings.
Stage numberedStage(const OutputArguments& arguments, std::vector<std::string> overrides = {});
FrameJob jobOf(const OutputArguments& arguments);
/// Runs a job on the cache's frames, with a progress bar, until it is done or interrupted.
int writeFrames(FrameJob& job, int threads, const char* verb, const std::function<int()>& run);
std::optional<int> wholeNumber(const std::string& digits);
/// What --size stands for, as --set values. None if it is empty.
std::vector<std::string> sizeOverrides(const std::string& size);

} // namespace brisance
