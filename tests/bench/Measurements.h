#pragma once

#include "core/support/Stopwatch.h"

#include <algorithm>

// What can only be measured from inside the program. Each prints its figures as JSON.
namespace brisance {

void measureValidation();
void measureFrameFormats();
void measureVoxelising();
void measureMachineLimits();
void measurePreview();
void measureOpenVdb();
void measureElements();
void measureEditor();
void measureRetiming();
/// Not a measurement: it works the window through the user guide, and saves its pictures in docs/images.
void takeGuidePictures();

/// The quickest of several runs, in seconds: the others were disturbed.
template <class Work>
double bestSeconds(int runs, Work work) {
    double best = 1e30;
    for (int run = 0; run < runs; ++run) {
        const Stopwatch watch;
        work();
        best = std::min(best, watch.seconds());
    }
    return best;
}

} // namespace brisance
