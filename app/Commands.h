#pragma once

#include "app/CommandLine.h"

// The subcommands. Each returns its exit code, or throws.
namespace brisance {

struct Stage;

struct BakeArguments {
    SceneArguments scene;
    std::string cache;
    int threads = 0;
    std::string simd;
};
int runBake(const BakeArguments& arguments);

/// What export and render share.
struct OutputArguments {
    SceneArguments scene;
    std::string cache;
    std::string out;
    std::string frames;
};

struct RenderArguments : OutputArguments {
    std::string size;
    bool exr = false;
    bool mp4 = false;
};
int runRender(const RenderArguments& arguments);

struct ExportArguments : OutputArguments {
    std::string preset = "blender";
};
int runExport(const ExportArguments& arguments);

struct InfoArguments {
    SceneArguments scene;
    bool json = false;
};
int runInfo(const InfoArguments& arguments);

int runReference();

Stage loadStage(const SceneArguments& arguments);

} // namespace brisance
