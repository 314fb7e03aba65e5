#pragma once // Internal: see app/api.

#include "render/export/Shot.h"

#include <iosfwd>

// What every export carries for whoever receives it, and may not have Brisance.
namespace brisance {

inline constexpr const char* kGuideFile = "brisance-readme.txt";
inline constexpr const char* kAddOnFile = "io_import_brisance.zip";

/// A few lines on how to open this shot.
void writeGuide(std::ostream& out, const Shot& shot);
void writeAddOn(std::ostream& out, const Shot& shot);

} // namespace brisance
