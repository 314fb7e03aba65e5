#pragma once

#include "core/cache/FrameJob.h"
#include "render/flipbook/FlipbookSettings.h"
#include "ui/document/LatestJob.h"

#include <QElapsedTimer>
#include <QTimer>
#include <QWidget>

class QComboBox;
class QLabel;
class QSlider;
class QToolButton;

namespace brisance {

struct Footage;
struct Sheets;

/// Makes a flipbook with small tiles, off the window's thread, and plays it as a game's shader would.
class FlipbookPreview : public QWidget {
    Q_OBJECT
public:
    FlipbookPreview();
    ~FlipbookPreview() override { _making.request_stop(); }

    /// Stops work on the last one. The cache is read again only if the frames, the grid or the view differ.
    void make(const Stage& stage, FrameJob job, const FlipbookSettings& settings);

private:
    void take(std::shared_ptr<const Footage> footage, std::shared_ptr<const Sheets> sheets, double fps);
    void showProblem(const QString& problem);
    void setPlaying(bool playing);
    void advance();
    void draw();

    QLabel* _picture;
    QToolButton* _play;
    QSlider* _time;
    QComboBox* _look;
    QLabel* _caption;
    QTimer _ticks;
    QElapsedTimer _sinceTick;
    double _tilesPerSecond = 0;
    double _tile = 0;
    double _lampAngle = 0;
    std::shared_ptr<const Footage> _footage;
    std::shared_ptr<const Sheets> _sheets;
    std::stop_source _making;
    LatestJob _job;
};

} // namespace brisance
