#pragma once // Internal: see app/api.

#include "core/support/Files.h"
#include <QSettings>

namespace brisance {

/// What the window remembers from one run to the next.
class Settings : public QSettings {
public:
    Settings();

    /// The latest first, without those that are gone.
    std::vector<Path> recentFiles() const;
    void noteRecentFile(const Path& file);
};

} // namespace brisance
