#pragma once // Internal: see app/api.

#include "core/support/Released.h"
#include "render/contents/ColourScale.h"
#include "ui/document/Workspace.h"
#include "ui/view/LruCache.h"

namespace brisance {

struct SectionSettings {
    bool visible = true;
    SectionPlane plane;
    Quantity quantity = Quantity::Pressure;
    bool lockScale = false;
    bool operator==(const SectionSettings&) const = default;
};

/// A frame by a hash of what it shows, and its index in the shot.
using FrameKey = std::pair<std::uint64_t, int>;

/// Reads the frame at the playhead and paints its section, off the window's thread. While a bake has not
/// reached the playhead, its newest frame stands in.
class FrameFeed : public QObject {
    Q_OBJECT
public:
    struct View {
        FrameKey key;
        SectionSettings settings;
        std::optional<ColourScale> givenScale;
        std::shared_ptr<const Frame> frame;
        std::optional<Section> section;
        ColourScale scale;
        SectionImage image;
        QString error;
        std::uint64_t fingerprint = 0; ///< Of the stage that the frame was baked from.

        std::size_t byteCount() const;
    };

    explicit FrameFeed(Workspace& workspace);

    /// Its frame is null where nothing is baked.
    const View& view() const { return *_view; }
    bool isBusy() const { return _job.isBusy(); }
    const SectionSettings& settings() const { return _settings; }
    void setSettings(const SectionSettings& settings);
    /// Shows the same section as the leader, in the same colours.
    void matchSection(const FrameFeed& leader);
    BRISANCE_RELEASED void imitate(const FrameFeed& leader) { matchSection(leader); }
    /// Drops the frames that it holds in memory.
    void forget() { _recent.clear(); }

Q_SIGNALS:
    void changed();
    void settingsChanged();

private:
    std::optional<FrameKey> wanted() const;
    void request();
    void deliver(int generation, const std::shared_ptr<const View>& view);

    Workspace& _workspace;
    SectionSettings _settings;
    std::optional<ColourScale> _givenScale;
    std::optional<FrameKey> _requested;
    int _lastGeneration = 0;  ///< Counts the requests.
    int _shownGeneration = 0; ///< Older views are dropped: a cached one can arrive before an earlier read.
    std::shared_ptr<const View> _view = std::make_shared<View>();
    /// In bytes: a few seconds of a typical shot loop without the disk.
    static constexpr std::size_t kCacheBudget = 1'000'000'000;
    LruCache<FrameKey, View> _recent{kCacheBudget};
    LatestJob _job;
};

} // namespace brisance
