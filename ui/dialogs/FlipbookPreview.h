#pragma once // Internal: see app/api.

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
    /// Runs on the working thread. `footage` is null unless it will do for these settings.
    void work(const Stage& stage, const FrameJob& job, const FlipbookSettings& settings,
              std::shared_ptr<const Footage> footage);
    /// Runs that on the window's thread, unless the job has been stopped by then.
    void post(const std::stop_token& stop, const std::function<void()>& action);
    void play(std::shared_ptr<const Sheets> sheets, double tilesPerSecond);
    void describe();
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
    std::shared_ptr<const Footage> _footage; ///< Of the sheets, unless they are a draft.
    std::shared_ptr<const Sheets> _sheets;
    std::stop_source _making;
    LatestJob _job;
};

} // namespace brisance
