#pragma once

#include "render/Splats.h"
#include "ui/view/FrameFeed.h"

namespace brisance {

/// The fire and dust of the frame in view, by the scene's looks, made off the window's thread. It is apart
/// from the frame's feed so that the section never waits for it.
class SplatFeed : public QObject {
    Q_OBJECT
public:
    SplatFeed(Document& document, FrameFeed& frames);

    void showFire(bool shown);
    void showDust(bool shown);
    bool showsFire() const { return _fireShown; }
    bool showsDust() const { return _dustShown; }
    bool isBusy() const { return _job.isBusy(); }

Q_SIGNALS:
    void ready(const std::vector<Splat>& splats);

private:
    struct Inputs {
        std::shared_ptr<const Frame> frame;
        std::optional<Fire> fire;
        std::optional<Dust> dust;
        RenderSettings light;
        bool operator==(const Inputs&) const = default;
    };

    void refresh();

    Document& _document;
    FrameFeed& _frames;
    bool _fireShown = true;
    bool _dustShown = true;
    Inputs _inputs;
    LatestJob _job;
};

} // namespace brisance
