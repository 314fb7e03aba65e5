#pragma once // Internal: see app/api.

#include "core/import/MeshImport.h"
#include "core/scene/Looks.h"

namespace brisance {

/// The camera of the file that it follows. The file is read once, and again when it changes. Throws
/// InputError, or Error if it is stopped.
std::shared_ptr<const ImportedCamera> loadCamera(const Camera& camera, const std::stop_token& stop = {});

enum class ReadFile { IfNeeded, Never };

/// A still camera that stands where this one is at a frame, which is counted from 0 and need not be whole.
/// With ReadFile::Never, as on the window's thread, one whose file has not been read stays where it was set.
Camera cameraAt(const Camera& camera, const Timing& timing, double frame, ReadFile read = ReadFile::IfNeeded);

/// The roll, in degrees, of a camera that looks along `forward` with that up.
double rollOf(const Vec3& forward, const Vec3& up);

} // namespace brisance
