#include "core/gas/slow/SlowFlow.h"

#include "core/gas/GasLanes.h"
#include "core/gas/slow/SealedRegions.h"
#include "core/gas/slow/SlowKernels.h"
#include "core/gas/stencil/Diffusion.h"

#include <optional>

namespace brisance {
namespace {

/// The largest error of a voxel's volume that the pressure solve may leave, at a Courant number of 1...
constexpr float kPressureTolerance = 1e-3F;
/// ...and in still air, where it is about single precision's rounding.
constexpr float kFinestTolerance = 1e-7F;
/// Moving walls allow this many times more, since their voxels are out by far more than that already.
constexpr float kMovingWallSlack = 6;
/// Confinement's ε at a swirl of 1.
constexpr double kConfinement = 0.25;
/// Past this a step fails, and is taken again in shorter ones.
constexpr float kMostCourant = 8;
/// Transport is stable below 1, so a longer step is moved in several passes.
constexpr float kCourantPerPass = 0.98F;
/// Eddies lose energy if the bulk of the moving gas goes further than this in a step, in voxels.
constexpr double kTypicalCourant = 1;

/// Of the row of sixteen voxels that holds that one.
Lanes overpressureAlong(const GasGrid& gas, const Vec3i& cell) {
    const CellAddress address = gas.layout().address(cell);
    if (gas.brick(address.brick) == nullptr)
        return Lanes::Zero();
    return GasLanes::of(gas.brick(address.brick)->rows[address.row()])
        .overpressure(gas.atmosphere().at(cell.z()));
}

class SlowFlow : public SlowScheme {
public:
    SlowFlow(std::vector<float>& pressure, double swirl, int mostIterations)
        : _pressure(pressure), _swirl(swirl), _mostIterations(mostIterations) {}

    double advance(GasGrid& gas, const Walls& walls, const FlowStep& step) override {
        if (step.diffusionTime > 0)
            _diffusion.apply(gas, walls, step.diffusionTime);
        useWindow(gas, windowIn(gas));
        SlowGas& slow = _work->gas;
        PressureSolver& solver = _work->solver;
        const auto dt = float(step.dt);

        const bool wallsMove = slow.read(gas, walls, dt / slow.voxel, step.wallsAreFixed);
        std::optional<SealedRegions> regions;
        if (!wallsMove && std::ranges::count(gas.boundaries(), Boundary::Free) == 0)
            regions.emplace(slow);
        if (_swirl > 0)
            confineVorticity(slow, solver.finest(), float(kConfinement * _swirl), dt);
        predictFluxes(slow, solver.finest(), dt);
        // A gentle flow needs a finer pressure, since its errors would be all that moved it.
        solver.solve((wallsMove ? kMovingWallSlack : 1) * kPressureTolerance *
                         std::clamp(courantOf(slow, step.axisOrder()).most, 0.0F, 1.0F) +
                     kFinestTolerance);
        if (!solver.converged())
            return std::numeric_limits<double>::infinity();
        correctFluxes(slow, solver.finest(), solver.solution());

        const auto [courant, typical] = courantOf(slow, step.axisOrder());
        if (!(courant <= kMostCourant))
            return std::numeric_limits<double>::infinity();
        // Strang splitting: half the forces before transport and half after, so that an eddy turns without
        // losing speed.
        accelerate(slow, dt / 2);
        const int passes = 1 + int(courant / kCourantPerPass);
        for (int pass = 0; pass < passes; ++pass)
            transport(slow, step.axisOrder(), 1 / float(passes));
        accelerate(slow, dt / 2);

        if (regions)
            regions->restoreEnergy(slow);
        slow.write(gas);
        return std::max<double>(courant, typical * kSlowCourant / kTypicalCourant) * gas.layout().voxel /
               step.dt;
    }

    void resetPressure(const GasGrid& gas, std::span<const Vec3i> cells) override {
        // Before the first step there is none to reset.
        if (_pressure.empty())
            return;
        const CellRange window = windowIn(gas);
        const Lattice lattice(window.sizes() + Vec3i::Ones());
        for (const Vec3i& cell : cells)
            if (window.contains(cell))
                _pressure[lattice.at(cell - window.min())] = overpressureAlong(gas, cell)[cell.x() % kLanes];
    }

    void useWindow(const GasGrid& gas, const CellRange& cells) override {
        if (!_work || _work->gas.window.min() != cells.min() || _work->gas.window.max() != cells.max()) {
            _work.reset(); // The two may not fit in memory together.
            _work = std::make_unique<Work>(gas, cells, _mostIterations);
        }
        const CellRange& window = _work->gas.window;
        const Lattice& lattice = _work->gas.lattice;
        if (std::ssize(_pressure) != lattice.size()) {
            _pressure.assign(lattice.size(), 0);
            tbb::parallel_for(0, lattice.cells.z(), [&](int z) {
                for (int y = 0; y < lattice.cells.y(); ++y)
                    for (int x = 0; x < lattice.cells.x(); x += kLanes)
                        std::copy_n(overpressureAlong(gas, window.min() + Vec3i(x, y, z)).data(),
                                    std::min(kLanes, lattice.cells.x() - x), &_pressure[lattice.at(x, y, z)]);
            });
        }
        _work->gas.pressure = _pressure.data();
    }

    void setSwirl(double swirl) override { _swirl = swirl; }
    bool pressureSolveFailed() const override { return _work && !_work->solver.converged(); }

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
        Work(const GasGrid& grid, const CellRange& window, int mostIterations)
            : gas(grid, window), solver(gas.lattice.cells, mostIterations) {}
        SlowGas gas;
        PressureSolver solver;
    };

    /// The whole domain, until another is given.
    CellRange windowIn(const GasGrid& gas) const {
        return _work ? _work->gas.window : gas.layout().allCells();
    }

    std::vector<float>& _pressure;
    double _swirl;
    int _mostIterations;
    std::unique_ptr<Work> _work; ///< Scratch memory, taken at the first step.
    Diffusion _diffusion;
};

} // namespace

std::unique_ptr<SlowScheme> makeSlowFlow(std::vector<float>& pressure, double swirl, int mostIterations) {
    return std::make_unique<SlowFlow>(pressure, swirl, mostIterations);
}

} // namespace brisance
