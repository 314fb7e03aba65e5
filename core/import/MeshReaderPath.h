#pragma once // Internal: see app/api.

#include "core/support/Files.h"

namespace brisance {

/// Finds the program brisance-mesh-reader: beside the running program, under its prefix, where it was built,
/// or where Brisance is installed. Throws Error if it is in none of them.
Path meshReaderPath();

} // namespace brisance
