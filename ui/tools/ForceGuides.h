#pragma once // Internal: see app/api.

#include "core/forces/DepthField.h"
#include "ui/view/ViewContents.h"

class QPainter;

namespace brisance {

/// The outline of every force that shows, and within a selected one, what the solver's own field does there.
class ForceGuides {
public:
    void paint(QPainter& painter, const OrbitCamera& camera, const ViewContents& contents);

private:
    const DepthField& depthsOf(const std::shared_ptr<const Model>& model);

    /// Of the shapes that have been selected lately.
    std::map<std::shared_ptr<const Model>, DepthField> _depths;
};

} // namespace brisance
