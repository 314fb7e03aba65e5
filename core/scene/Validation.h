#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"

namespace brisance {

inline constexpr double kMaxDebris = 5e6;
inline constexpr std::size_t kMaxListItems = 100'000;
inline constexpr double kMaxCells = 2048.0 * 2048 * 2048;
inline constexpr double kMaxCellsAlongAxis = 65536;

/// Checks what no single parameter can: how values fit together. Throws InputError.
void validate(const Scene& scene);

/// `wanted`, or `wanted 2`, `wanted 3` … if an item of the list has that name already.
std::string uniqueName(const Scene& scene, GroupId list, const std::string& wanted);
void nameUnnamedItems(Scene& scene);

} // namespace brisance
