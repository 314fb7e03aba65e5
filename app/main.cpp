#include "app/CommandLine.h"

int main(int argc, char** argv) {
    return brisance::runCommandLine(argc, argv, [&](const brisance::SceneArguments&) { return 1; });
}
