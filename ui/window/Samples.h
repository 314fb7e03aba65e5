#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"
#include <QString>

namespace brisance {

/// A preset or an example. It opens as a new, untitled scene, so that nothing is ever written beside it.
struct Sample {
    QString title;
    QString file;      ///< A preset's is a Qt resource.
    QString thumbnail; ///< It may be missing.

    /// Throws Error.
    Scene load() const;
};

std::vector<Sample> presets();
/// Those installed with the program, or else those of the checkout that it was built in.
std::vector<Sample> examples();

} // namespace brisance
