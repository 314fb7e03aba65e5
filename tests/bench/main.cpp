#include "tests/bench/Measurements.h"

#include <iostream>
#include <map>

int main(int argc, char** argv) {
    using namespace brisance;
    const std::map<std::string, void (*)()> measurements{
        {"validation", measureValidation}, {"elements", measureElements},     {"frames", measureFrameFormats},
        {"voxelise", measureVoxelising},   {"preview", measurePreview},       {"openvdb", measureOpenVdb},
        {"editor", measureEditor},         {"machine", measureMachineLimits}, {"guide", takeGuidePictures},
        {"retiming", measureRetiming}};
    const auto found = measurements.find(argc == 2 ? argv[1] : "");
    if (found == measurements.end()) {
        std::cerr << "usage: brisance_measure validation | elements | frames | voxelise | preview | editor | "
                     "openvdb | machine | guide | retiming\n";
        return 2;
    }
    found->second();
    return 0;
}
