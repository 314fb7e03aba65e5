#pragma once // Internal: see app/api.

#include "render/optics/SootLook.h"

namespace brisance {

/// Puts fire and smoke between 0 and 1, with the scene's looks applied, as the stock shaders of other
/// programs expect them. The scales depend on the scene alone, so frames that a farm writes apart agree.
class Normalising {
public:
    /// Houdini's blackbody node takes 1 as this.
    static constexpr double kKelvinPerUnit = 5000;

    /// Refers to the scene, which must outlive it.
    explicit Normalising(const Scene& scene);

    /// The extinction a metre that a density of 1 stands for.
    double extinctionPerUnit() const { return _extinctionPerUnit; }
    /// `dust`, in kg/m³, joins the density. The temperature is the one that is shown, and still in kelvin.
    Smoke::Sample operator()(const Smoke::Sample& gas, float dust) const;

private:
    SootLook _soot;
    float _extinctionPerUnit;
    float _dustArea;
};

} // namespace brisance
