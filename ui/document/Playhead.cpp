#include "ui/document/Playhead.h"

namespace brisance {

Playhead::Playhead(Document& document, Baker& baker) : _document(document), _baker(baker) {
    _timer.setTimerType(Qt::PreciseTimer);
    connect(&_timer, &QTimer::timeout, this, &Playhead::advance);
    connect(&document, &Document::replaced, this, [this] {
        setPlaying(false);
        goTo(0);
    });
    connect(&document, &Document::sceneChanged, this, [this] {
        _timer.setInterval(int(std::lround(1000 / _document.scene().time.fps)));
        moveTo(frame());
    });
    connect(&baker, &Baker::changed, this, &Playhead::followBake);
}

void Playhead::goTo(int frame) {
    _following = false;
    moveTo(frame);
}

void Playhead::setPlaying(bool playing) {
    if (playing == isPlaying())
        return;
    _following = false;
    if (playing && !_looping && frame() >= lastPlayable())
        moveTo(0);
    if (playing)
        _timer.start();
    else
        _timer.stop();
    Q_EMIT playingChanged(playing);
}

int Playhead::lastPlayable() const {
    const int frames = _document.timing().frames;
    return (_baker.shotFramesReady() > 0 ? std::min(_baker.shotFramesReady(), frames) : frames) - 1;
}

void Playhead::advance() {
    if (_isBehind && _isBehind())
        return;
    if (frame() < lastPlayable())
        moveTo(frame() + 1);
    else if (_looping)
        moveTo(0);
    else if (!_baker.isRunning())
        setPlaying(false);
}

void Playhead::moveTo(int frame) {
    frame = std::clamp(frame, 0, _document.timing().frames - 1);
    if (frame == _document.frame())
        return;
    _document.setFrame(frame);
    Q_EMIT moved();
}

void Playhead::followBake() {
    // Live mode shows each edit at the frame that the artist chose. Frame 0 shows no blast, so it starts
    // half-way.
    if (!std::exchange(_wasLive, _baker.isLive()) && _baker.isLive() && frame() == 0)
        goTo(_document.timing().frames / 2);
    if (_baker.isRunning() && !_wasBaking)
        _following = !isPlaying() && !_baker.isLive();
    if (_following && _wasBaking && !_baker.isStale())
        moveTo(_baker.shotFramesReady() - 1);
    _wasBaking = _baker.isRunning();
}

} // namespace brisance
