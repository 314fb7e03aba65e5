#pragma once // Internal: see app/api.

#include "core/support/Math.h"

#include <string>

// What a thing is shaped like and made of: all that geometry and the mesh reader know of a scene.
namespace brisance {

/// Stands for "auto" in a quantity that cannot really be 0.
inline constexpr double kAutomatic = 0;
inline constexpr double kOff = 0;

enum class ShapeType { Sphere, Cuboid, Cylinder, Torus, Wedge, Mesh };
enum class UpAxis { FromFile, X, Y, Z };
enum class Interior { Automatic, Solid, Hollow };
enum class Material { Concrete, Brick, Glass, Ceramic, Steel, Wood, Plastic, Foam };

/// Stands between the names of parts, and is in none.
inline constexpr char kPartSeparator = '|';

struct Shape {
    ShapeType type = ShapeType::Sphere;
    double radius = 0.5; ///< m, as are the next three.
    double tubeRadius = 0.2;
    double height = 1;
    Vec3 size{1, 1, 1};
    std::string file;         ///< Absolute in memory; relative to the scene in its file.
    double unit = kAutomatic; ///< Metres in one of the file's units, or kAutomatic.
    UpAxis up = UpAxis::FromFile;
    Interior interior = Interior::Automatic;
    std::string part{};    ///< Only this part of the file; empty for all.
    std::string without{}; ///< The parts that are left out.
    bool operator==(const Shape&) const = default;
};

} // namespace brisance
