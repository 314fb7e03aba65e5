#pragma once

#include "render/ColourScale.h"
#include "ui/document/Workspace.h"

#include <list>

namespace brisance {

struct SectionSettings {
    bool visible = true;
    SectionPlane plane;
    Quantity quantity = Quantity::Pressure;
    bool lockScale = false;
    bool operator==(const SectionSettings&) const = default;
};

/// Reads the frame at the playhead and paints its section, off the window's thread.
class FrameFeed : public QObject {
    Q_OBJECT
public:
    struct View {
        std::shared_ptr<const Frame> frame;
        std::optional<Section> section;
        ColourScale scale;
        SectionImage image;
        QString error;
    };

    explicit FrameFeed(Workspace& workspace);

    /// Its frame is null where nothing is baked.
    const View& view() const { return *_view; }
    bool isBusy() const { return _job.isBusy(); }
    const SectionSettings& settings() const { return _settings; }
    void setSettings(const SectionSettings& settings);

Q_SIGNALS:
    void changed();
    void settingsChanged();

private:
    /// A frame by its cache's fingerprint and its index.
    using FrameKey = std::pair<std::uint64_t, int>;

    std::optional<FrameKey> wanted() const;
    void request();
    void remember(const FrameKey& key, const std::shared_ptr<const Frame>& frame);

    Workspace& _workspace;
    SectionSettings _settings;
    std::optional<FrameKey> _requested;
    std::shared_ptr<const View> _view = std::make_shared<View>();
    std::list<std::pair<FrameKey, std::shared_ptr<const Frame>>> _recent; ///< The last used first.
    LatestJob _job;
};

} // namespace brisance
