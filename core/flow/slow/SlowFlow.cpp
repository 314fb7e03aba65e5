#include "core/flow/slow/SlowFlow.h"

#include "core/flow/GasSurvey.h"
#include "core/flow/slow/SlowKernels.h"
#include "core/flow/stencil/Diffusion.h"

namespace brisance {
namespace {

/// No voxel's gas is squeezed by more than this share in a step, for want of a better pressure.
constexpr float kPressureTolerance = 1e-3F;
/// Confinement's ε at a swirl of 1.
constexpr double kConfinement = 0.25;
constexpr float kMostCourant = 8;
/// Eddies lose energy if the bulk of the moving gas goes further than this in a step, in voxels.
constexpr double kTypicalCourant = 0.7;

class SlowFlow : public FlowScheme {
public:
    SlowFlow(std::vector<float>& pressure, double swirl) : _pressure(pressure), _swirl(swirl) {}

    double advance(GasGrid& gas, const Walls& walls, const FlowStep& step) override {
        if (step.diffusionTime > 0)
            _diffusion.apply(gas, walls, step.diffusionTime);
        prepare(gas);
        SlowGas& slow = _work->gas;
        PressureSolver& solver = _work->solver;
        const auto dt = float(step.dt);

        const bool wallsMove = slow.read(gas, walls, dt / slow.voxel);
        if (_swirl > 0)
            confineVorticity(slow, solver.finest(), float(kConfinement * _swirl), dt);
        predictFluxes(slow, solver.finest(), dt);
        // A gentle flow needs a finer pressure, since its errors would be all that moved it.
        solver.solve(kPressureTolerance * std::clamp(courantOf(slow, step.axisOrder()).most, 0.0F, 1.0F) +
                     1e-7F);
        correctFluxes(slow, solver.finest(), solver.solution());

        const auto [courant, typical] = courantOf(slow, step.axisOrder());
        if (!(courant <= kMostCourant))
            return std::numeric_limits<double>::infinity();
        // Half the push before the move and half after, so that an eddy turns without losing speed.
        accelerate(slow, dt / 2);
        const int passes = 1 + int(courant / 0.98F);
        for (int pass = 0; pass < passes; ++pass)
            transport(slow, step.axisOrder(), 1 / float(passes));
        accelerate(slow, dt / 2);

        if (wallsMove || std::ranges::count(gas.boundaries(), Boundary::Free) > 0)
            slow.write(gas);
        else
            writeKeepingEnergy(gas, walls);
        return std::max<double>(courant, typical * kSlowCourant / kTypicalCourant) * gas.layout().voxel /
               step.dt;
    }

    double courantNumber() const override { return kSlowCourant; }
    double mostCourant() const override { return kMostCourant; }
    bool isSplit() const override { return true; }
    double burstSpeed(const GasState& charge, const GasState& /*air*/) const override {
        return charge.velocity.norm();
    }
    /// The solved pressure already holds what the flow's impact adds.
    double wallPressure(const GasState& gas, double /*approach*/) const override { return gas.pressure; }

private:
    struct Work {
        explicit Work(const GasGrid& grid) : gas(grid), solver(grid.layout().cells) {}
        SlowGas gas;
        PressureSolver solver;
    };

    void prepare(const GasGrid& gas) {
        if (!_work)
            _work = std::make_unique<Work>(gas);
        const Lattice& lattice = _work->gas.lattice;
        if (std::ssize(_pressure) != lattice.size()) {
            _pressure.assign(lattice.size(), 0);
            tbb::parallel_for(0, lattice.cells.z(), [&](int z) {
                forEachIndex(
                    {0, 0, z}, {lattice.cells.x() - 1, lattice.cells.y() - 1, z}, [&](const Vec3i& cell) {
                        const Conserved held = gas.at(cell);
                        _pressure[lattice.at(cell)] =
                            float((kGamma - 1) *
                                  (held[kEnergy] - gas.atmosphere().at(z).energy - kineticEnergy(held)));
                    });
            });
        }
        _work->gas.pressure = _pressure.data();
    }

    /// In a closed box, the motion that a step has damped comes back as heat.
    void writeKeepingEnergy(GasGrid& gas, const Walls& walls) {
        const SlowGas& slow = _work->gas;
        const double before = gasTotals(gas, walls).energy;
        slow.write(gas);
        const auto rise =
            float((kGamma - 1) * (before - gasTotals(gas, walls).energy) / gas.layout().bounds().volume());
        for (Lattice::Index i = 0; i < slow.lattice.size(); ++i)
            slow.pressure[i] += slow.volume[i] > 0 ? rise : 0;
        slow.write(gas);
    }

    std::vector<float>& _pressure;
    double _swirl;
    std::unique_ptr<Work> _work; ///< Scratch memory, taken at the first step.
    Diffusion _diffusion;
};

} // namespace

std::unique_ptr<FlowScheme> makeSlowFlow(std::vector<float>& pressure, double swirl) {
    return std::make_unique<SlowFlow>(pressure, swirl);
}

} // namespace brisance
