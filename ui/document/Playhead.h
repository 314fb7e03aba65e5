#pragma once // Internal: see app/api.

#include "ui/document/Baker.h"

#include <QTimer>

namespace brisance {

/// The frame in view, counted from 0. While a bake runs it follows the newest frame, until the artist moves
/// it.
class Playhead : public QObject {
    Q_OBJECT
public:
    Playhead(Document& document, Baker& baker);

    int frame() const { return _document.frame(); }
    /// It is negative before the bake starts.
    double time() const { return _document.timing().clockAt(frame()); }
    bool isPlaying() const { return _timer.isActive(); }

    void goTo(int frame);
    /// Playback runs over the frames that are baked, or over all if none is.
    void setPlaying(bool playing);
    void setLooping(bool looping) { _looping = looping; }
    /// Playback holds while this is true, so that it shows every frame however slow they are to draw.
    void holdWhile(std::function<bool()> isBehind) { _isBehind = std::move(isBehind); }

Q_SIGNALS:
    void moved();
    void playingChanged(bool playing);

private:
    int lastPlayable() const;
    void advance();
    void moveTo(int frame);
    void followBake();

    Document& _document;
    Baker& _baker;
    bool _wasBaking = false;
    bool _following = false;
    bool _looping = true;
    bool _wasLive = false;
    std::function<bool()> _isBehind;
    QTimer _timer;
};

} // namespace brisance
