#include "core/stage/MaterialTable.h"

#include "core/scene/Physics.h"

#include <algorithm>
#include <stdexcept>

namespace brisance {

const MaterialRow& materialRow(Material material) {
    static const std::vector<MaterialRow> rows{
        {.material = Material::Concrete,
         .name = "concrete",
         .bulk = {.density = 2400, .friction = 0.7, .bounce = 0.1},
         .fracture = {.stiffness = 2e9,
                      .toughness = 2e6,
                      .running = 0.25F,
                      .turning = 0.35F,
                      .roughness = 0.15F,
                      .forking = 0.4F,
                      .dust = 0.02},
         .look = {.colour = {0.66, 0.66, 0.64}},
         .sheet = 0.15},
        {.material = Material::Brick,
         .name = "brick",
         .bulk = {.density = 1900, .friction = 0.7, .bounce = 0.1},
         .fracture = {.stiffness = 1e9,
                      .toughness = 0.9e6,
                      .running = 0.25F,
                      .turning = 0.4F,
                      .roughness = 0.2F,
                      .forking = 0.5F,
                      .dust = 0.03},
         .look = {.colour = {0.68, 0.36, 0.27}},
         .sheet = 0.2},
        {.material = Material::Glass,
         .name = "glass",
         .bulk = {.density = 2500, .friction = 0.4, .bounce = 0.3},
         .fracture = {.stiffness = 2e9,
                      .toughness = 1.3e6,
                      .running = 0.02F,
                      .turning = 0.06F,
                      .roughness = 0.005F,
                      .forking = 0.25F,
                      .dust = 0.002},
         .look = {.colour = {0.58, 0.78, 0.84}, .opacity = 0.35, .crackColour = Vec3(0.62, 0.90, 0.82)}},
        {.material = Material::Ceramic,
         .name = "ceramic",
         .bulk = {.density = 2300, .friction = 0.5, .bounce = 0.3},
         .fracture = {.stiffness = 2e9,
                      .toughness = 2e6,
                      .running = 0.08F,
                      .turning = 0.2F,
                      .roughness = 0.04F,
                      .forking = 0.2F,
                      .dust = 0.008},
         .look = {.colour = {0.88, 0.86, 0.80}}},
        {.material = Material::Steel,
         .name = "steel",
         .bulk = {.density = 7850, .friction = 0.5, .bounce = 0.3},
         .fracture = {.stiffness = 1e10,
                      .toughness = 2e8,
                      .running = 0.9F,
                      .turning = 0.3F,
                      .roughness = 0.1F,
                      .forking = 0,
                      .dust = 0},
         .look = {.colour = {0.50, 0.56, 0.64}},
         .sheet = 0.003},
        {.material = Material::Wood,
         .name = "wood",
         .bulk = {.density = 600, .friction = 0.5, .bounce = 0.3},
         .fracture = {.stiffness = 5e8,
                      .toughness = 5e6,
                      .running = 0.7F,
                      .turning = 0.15F,
                      .roughness = 0.2F,
                      .forking = 0.05F,
                      .dust = 0.01},
         .look = {.colour = {0.72, 0.55, 0.34}},
         .sheet = 0.025},
        {.material = Material::Plastic,
         .name = "plastic",
         .bulk = {.density = 1000, .friction = 0.3, .bounce = 0.4},
         .fracture = {.stiffness = 3e8,
                      .toughness = 8e6,
                      .running = 0.6F,
                      .turning = 0.3F,
                      .roughness = 0.05F,
                      .forking = 0.05F,
                      .dust = 0.001},
         .look = {.colour = {0.32, 0.62, 0.52}}},
        {.material = Material::Foam,
         .name = "foam",
         .bulk = {.density = 30, .friction = 0.8, .bounce = 0.2},
         .fracture = {.stiffness = 5e6,
                      .toughness = 1e5,
                      .running = 0.7F,
                      .turning = 0.6F,
                      .roughness = 0.3F,
                      .forking = 0,
                      .dust = 0.005},
         .look = {.colour = {0.86, 0.82, 0.52}},
         .sheet = 0.05},
    };
    const auto row = std::ranges::find(rows, material, &MaterialRow::material);
    if (row == rows.end())
        throw std::logic_error("A material has no row in the table");
    return *row;
}

MaterialProperties materialOf(const Object& object) {
    MaterialProperties material = materialRow(object.material).bulk;
    if (object.density > kAutomatic)
        material.density = object.density;
    if (object.friction >= 0)
        material.friction = object.friction;
    return material;
}

Brittleness brittlenessOf(const Object& object) {
    Brittleness material = materialRow(object.material).fracture;
    if (object.stiffness > kAutomatic)
        material.stiffness = object.stiffness;
    if (object.toughness > kAutomatic)
        material.toughness = object.toughness;
    material.toughness *= object.strength;
    return material;
}

} // namespace brisance
