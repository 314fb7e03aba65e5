#pragma once // Internal: see app/api.

#include "render/viewport/AirPicture.h"
#include "ui/common/Delay.h"
#include "ui/view/EffectPictures.h"
#include "ui/view/FrameFeed.h"
#include "ui/view/ViewOptions.h"

namespace brisance {

/// The shocks, fire, smoke and dust of the frame in view and of the placed effects, by the scene's looks,
/// made off the window's thread. It is apart from the frame's feed so that the section never waits for it. A
/// volume comes coarse, and then fine once the playhead rests.
class AirFeed : public QObject {
    Q_OBJECT
public:
    AirFeed(Workspace& workspace, FrameFeed& frames, ViewOptions& options);

    const AirPicture& picture() const { return _picture->air; }
    /// The objects of the placed effects, in the world, as they are in that picture.
    const std::vector<ShownShape>& effectShapes() const { return _picture->shapes; }
    AirLayers layers() const;
    /// The stage that the frame in view was baked from, or null if it is not at hand.
    const std::shared_ptr<const Stage>& bakedStage() const { return _bakedStage; }
    const QString& error() const { return _error; }
    /// Whether it has yet to show this frame at all.
    bool isBehind() const { return _coarseJob.isBusy(); }
    bool isBusy() const { return isBehind() || _refineDebounce.isActive() || _fineJob.isBusy(); }

Q_SIGNALS:
    void changed();

private:
    /// All that a picture depends on but the frame.
    struct Looks {
        AirLayers layers;
        bool shocks = false;
        bool fuelled = false;
        bool walled = false;
        Fire fire;
        Dust dust;
        Turbulence turbulence;
        RenderSettings light;
        DebrisLook debris;
        std::vector<ParameterTrack> tracks;
        std::vector<Effect> effects;
        std::vector<std::uint64_t> effectSources;
        bool isCovered = false; ///< Then it needs no air.
        bool operator==(const Looks&) const = default;
    };

    using Picture = EffectPictures::Picture;
    /// A frame, and whether it is the fine picture of it.
    using Key = std::pair<FrameKey, bool>;

    void refresh();
    void request(bool fine);
    void refineSoon();
    void deliver(int generation, const std::shared_ptr<const Picture>& picture, const QString& error);

    Workspace& _workspace;
    FrameFeed& _frames;
    ViewOptions& _options;
    std::shared_ptr<const Stage> _bakedStage; ///< It outlasts an edit that makes the bake stale.
    Looks _looks;
    std::optional<FrameKey> _requested;
    std::shared_ptr<const Frame> _ownFrame; ///< Null if the shot's own bake shows nothing there.
    std::vector<PlacedEffect> _effects;
    EffectPictures _effectPictures;
    int _lastGeneration = 0;
    int _shownGeneration = 0;
    std::shared_ptr<const Picture> _emptyPicture = std::make_shared<Picture>();
    std::shared_ptr<const Picture> _picture = _emptyPicture;
    QString _error;
    static constexpr std::size_t kCacheBudget = 500'000'000; ///< In bytes; half of the frames' own.
    LruCache<Key, Picture> _recent{kCacheBudget};            ///< All by the present looks.
    bool _refined = false;      ///< Whether the fine picture of this frame has been asked for.
    Delay _refineDebounce{150}; ///< ms; longer than the gap between frames while scrubbing.
    LatestJob _coarseJob;
    LatestJob _fineJob;
};

} // namespace brisance
