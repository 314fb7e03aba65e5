#include "core/simulation/BakeCheck.h"

#include "core/simulation/Charges.h"
#include "core/stage/Track.h"
#include "core/support/Text.h"

namespace brisance {
namespace {

/// Only a charge that goes off where the solids stand at time 0 can be known to be buried.
bool mayBeBuried(const Stage& stage, std::size_t index) {
    const Scene& scene = stage.scene;
    const Charge& charge = scene.charges[index];
    if (mayMove(charge, *stage.chargeModels[index]))
        return false;
    const Box bounds = transformed(stage.chargeModels[index]->bounds, charge.worldFromShape());
    bool overlaps = false;
    for (std::size_t i = 0; i < scene.objects.size(); ++i) {
        const Object& object = scene.objects[i];
        if (!object.enabled ||
            !transformed(stage.objectModels[i]->bounds, startingTransform(object)).intersects(bounds))
            continue;
        if (charge.delay > 0 && object.motion != Motion::Fixed)
            return false;
        overlaps = true;
    }
    return overlaps;
}

} // namespace

std::optional<std::string> whyNothingExplodes(const Stage& authored) {
    const Stage stage = withRepeats(authored);
    constexpr std::size_t kMostCauses = 4; // More would not fit in a dialog.
    const Scene& scene = stage.scene;
    if (scene.charges.empty())
        return "The scene has no charge.";
    const Charges charges(stage);
    const std::vector<double> volumes = charges.volumes();
    std::optional<Solids> solids;
    const auto causeFor = [&](std::size_t index) -> const char* {
        const Charge& charge = scene.charges[index];
        if (!charge.enabled)
            return "is switched off.";
        if (!charge.explodes())
            return "is only fuel, with nothing to light it.";
        if (!(volumes[index] > 0))
            return "lies outside the domain.";
        if (charge.delay >= scene.time.duration)
            return "is delayed to the end of the shot, or beyond.";
        if (charge.triggerTemperature > scene.air.temperature)
            return "waits for hot gas, and there is none.";
        if (mayBeBuried(stage, index) && charges.isBuried(index, solids ? *solids : solids.emplace(stage)))
            return "is inside a solid.";
        return nullptr;
    };
    std::vector<std::string> causes;
    for (std::size_t index = 0; index < scene.charges.size(); ++index) {
        const char* cause = causeFor(index);
        if (cause == nullptr)
            return {};
        if (causes.size() < kMostCauses)
            causes.push_back(joined({"The charge", inQuotes(scene.charges[index].name), cause}, " "));
    }
    return joined(causes, " ");
}

} // namespace brisance
