#include "ui/document/Playhead.h"

namespace brisance {

Playhead::Playhead(Document& document, Baker& baker) : _document(document), _baker(baker) {
    _timer.setTimerType(Qt::PreciseTimer);
    connect(&_timer, &QTimer::timeout, this, [this] {
        const int frames = _document.scene().time.frames;
        const int playable = _baker.framesReady() > 0 ? std::min(_baker.framesReady(), frames) : frames;
        moveTo(_frame + 1 < playable ? _frame + 1 : 0);
    });
    connect(&document, &Document::replaced, this, [this] {
        setPlaying(false);
        goTo(0);
    });
    connect(&document, &Document::sceneChanged, this, [this] {
        _timer.setInterval(int(std::lround(1000 / _document.scene().time.fps)));
        moveTo(_frame);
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
    if (playing)
        _timer.start();
    else
        _timer.stop();
    Q_EMIT playingChanged(playing);
}

void Playhead::moveTo(int frame) {
    frame = std::clamp(frame, 0, _document.scene().time.frames - 1);
    if (std::exchange(_frame, frame) != frame)
        Q_EMIT moved();
}

void Playhead::followBake() {
    if (_baker.isRunning() && !_wasBaking)
        _following = !isPlaying();
    if (_following && _wasBaking && !_baker.isStale())
        moveTo(_baker.framesReady() - 1);
    _wasBaking = _baker.isRunning();
}

} // namespace brisance
