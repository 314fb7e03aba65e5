#include "tests/support/FractureCases.h"

#include "core/geometry/Primitives.h"
#include "core/stage/MaterialTable.h"

namespace brisance {

namespace {

constexpr float kBarLength = 4;
constexpr float kBarTension = 1e5F;

/// Pulled at its high end, and also at its low end if `both`.
Elastic pulledBar(bool both) {
    Elastic bar = elasticBox({kBarLength, 0.3, 0.3}, 4000, Material::Concrete);
    bar.forEachOuterFace([&](const auto& corners, const Vec3f& area) {
        if (both || area.x() > 0)
            for (const int node : corners)
                bar.nodes[node].load.x() += kBarTension * area.x() / 3;
    });
    return bar;
}

/// Of the nodes within 0.1 m of x: their mean position, displacement and velocity along the bar.
Vec3 meanNear(const Elastic& bar, float x) {
    Eigen::Vector4d sum = Eigen::Vector4d::Zero();
    for (const Node& node : bar.nodes)
        if (std::abs(node.rest.x() - x) < 0.1F)
            sum += node.mass * Eigen::Vector4d(node.rest.x(), node.shift.x(), node.velocity.x(), 1);
    return sum.head<3>() / sum[3];
}

} // namespace

Elastic elasticBox(const Vec3& size, int elements, Material material) {
    Object object;
    object.material = material;
    object.shape.type = ShapeType::Cuboid;
    object.shape.size = size;
    return {tetrahedralise(makePrimitive(object.shape), size.prod(), elements, 1), brittlenessOf(object),
            materialOf(object).density * size.prod(), object.flaws, 1};
}

double barWaveSpeedOverTheory() {
    Elastic bar = pulledBar(false);
    const double theory = std::sqrt(brittlenessOf({}).stiffness / materialOf({}).density);
    const double halfSpeed = 0.5 * kBarTension / (materialOf({}).density * theory);
    const auto stepsUntilItPasses = [&](float x) {
        int steps = 0;
        for (; meanNear(bar, x)[2] < halfSpeed && steps < 10000; ++steps)
            bar.step(float(bar.stuff.longestStep));
        return steps;
    };
    stepsUntilItPasses(1.5F);
    const double seconds = stepsUntilItPasses(-1.2F) * bar.stuff.longestStep;
    return (meanNear(bar, 1.5F)[0] - meanNear(bar, -1.2F)[0]) / seconds / theory;
}

double barStretchOverTheory() {
    Elastic bar = pulledBar(true);
    const double crossing = kBarLength / bar.stuff.waveSpeed();
    for (int step = 0; step < 5 * crossing / bar.stuff.longestStep; ++step)
        bar.step(float(bar.stuff.longestStep), float(2 * kPi / crossing));
    const Vec3 span = meanNear(bar, 1.95F) - meanNear(bar, -1.95F);
    return span[1] / span[0] / (kBarTension / brittlenessOf({}).stiffness);
}

Scene paneInATube(double atmospheres) {
    Scene scene = emptyBox({0, -0.6, -0.6}, {5, 0.6, 0.6}, 0.1, Boundary::Hard);
    scene.domain.boundaries[0] = scene.domain.boundaries[1] = Boundary::Free;
    addSphereCharge(scene, {1, 0.1, 0}, 0.25, atmospheres);
    Object& pane = addBox(scene, {3.02, 0, 0}, {0.012, 1.2, 1.2}, Motion::Breakable);
    pane.material = Material::Glass;
    pane.fracture = Fracture::Elements;
    pane.elements = 2500;
    return scene;
}

Scene smallWall() {
    Scene scene = emptyYard({-3, -3, 0}, {4.5, 3, 4.5}, 0.3);
    scene.air.gravity = 9.81;
    scene.solver.slowFlow = true;
    addSphereCharge(scene, {0, 0.2, 0.8}, 0.3, 1000);
    Object& wall = addBox(scene, {1.6, 0, 0.9}, {0.2, 2.4, 1.8}, Motion::Breakable);
    wall.name = "wall";
    wall.material = Material::Brick;
    wall.fracture = Fracture::Elements;
    wall.elements = 2000;
    return scene;
}

} // namespace brisance
