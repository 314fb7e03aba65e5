#pragma once // Internal: see app/api.

#include "core/import/ModelLibrary.h"

namespace brisance {

/// The parts of the file that the shape asks for, repaired for the solver and as they were for pictures.
/// Throws InputError. It has no triangles only if the shape leaves out every part.
Model buildModel(const Shape& shape, const MeshFile& file);

} // namespace brisance
