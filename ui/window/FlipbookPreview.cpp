#include "ui/window/FlipbookPreview.h"

#include "render/flipbook/Playback.h"
#include "ui/common/Theme.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QSlider>
#include <QToolButton>

namespace brisance {

namespace {

constexpr int kFlipbookPictureSide = 384;
/// A preview's tile has at most this many pixels a side, and its sheet that many.
constexpr double kPreviewTileSide = 160;
constexpr double kPreviewSheetSide = 1600;
constexpr int kPlaybackMilliseconds = 33;
constexpr int kSliderStepsPerTile = 8;
constexpr double kLampRadiansPerSecond = 1.3;
/// The entry of the looks that follows those of PlaybackLook.
constexpr int kWholeSheetLook = 3;

/// The same tiles and framing, smaller, and stored as playFlipbook wants them.
FlipbookSettings previewSettingsOf(FlipbookSettings settings) {
    const double wanted = std::min(kPreviewTileSide / std::max(settings.tileWidth(), settings.tileHeight()),
                                   kPreviewSheetSide / std::max(settings.width, settings.height));
    const double least =
        FlipbookSettings::kSmallestTile / std::min(settings.tileWidth(), settings.tileHeight());
    const double scale = std::min(1.0, std::max(wanted, least));
    settings.width = int(std::ceil(scale * settings.width));
    settings.height = int(std::ceil(scale * settings.height));
    settings.exr = settings.premultiplied = false;
    settings.packing = kUnityPacking;
    return settings;
}

bool hasSameStills(const FlipbookSettings& a, const FlipbookSettings& b) {
    const auto key = [](const FlipbookSettings& s) {
        return std::tie(s.columns, s.rows, s.width, s.height, s.azimuth, s.elevation);
    };
    return key(a) == key(b);
}

} // namespace

FlipbookPreview::FlipbookPreview()
    : _picture(new QLabel), _play(new QToolButton), _time(new QSlider(Qt::Horizontal)), _look(new QComboBox),
      _caption(new QLabel) {
    _picture->setObjectName("picture");
    _picture->setAlignment(Qt::AlignCenter);
    _picture->setTextFormat(Qt::PlainText);
    _picture->setWordWrap(true);
    _picture->setFixedSize(kFlipbookPictureSide, kFlipbookPictureSide);
    _caption->setObjectName("caption");
    _caption->setAlignment(Qt::AlignCenter);
    _play->setToolTip(tr("Play or Stop"));
    _look->setObjectName("look");
    _look->addItems({tr("Colour"), tr("Six-way, relit"), tr("Motion vectors"), tr("Whole sheet")});
    _look->setToolTip(tr("What the preview shows. All four sheets are written."));

    auto* controls = new QHBoxLayout;
    controls->addWidget(_play);
    controls->addWidget(_time, 1);
    controls->addWidget(_look);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(_picture);
    column->addLayout(controls);
    column->addWidget(_caption);
    column->addStretch();
    setFixedWidth(kFlipbookPictureSide);

    _ticks.setInterval(kPlaybackMilliseconds);
    connect(&_ticks, &QTimer::timeout, this, &FlipbookPreview::advance);
    connect(_play, &QToolButton::clicked, this, [this] { setPlaying(!_ticks.isActive()); });
    connect(_look, &QComboBox::currentIndexChanged, this, &FlipbookPreview::draw);
    connect(_time, &QSlider::valueChanged, this, [this](int step) {
        setPlaying(false);
        _tile = double(step) / kSliderStepsPerTile;
        draw();
    });
    setPlaying(true);
}

void FlipbookPreview::make(const Stage& stage, FrameJob job, const FlipbookSettings& settings) {
    std::exchange(_making, {}).request_stop();
    job.stop = _making.get_token();
    job.onProgress = [this, stop = job.stop](int done, int total) {
        QMetaObject::invokeMethod(this, [this, stop, percent = 100 * done / total] {
            if (!stop.stop_requested())
                _caption->setText(tr("Making the preview… %1%").arg(percent));
        });
    };
    _caption->setText(tr("Making the preview…"));
    _job.start(
        [this, stage, job, settings, footage = _footage, last = _sheets]() mutable -> std::function<void()> {
            std::function<void()> deliver;
            try {
                validate(settings);
                const FlipbookSettings small = previewSettingsOf(settings);
                if (!last || !hasSameStills(last->settings, small) ||
                    footage->frames.first != job.frames->first || footage->frames.last != job.frames->last) {
                    std::optional<Footage> rendered = renderFootage(stage, job, small);
                    if (!rendered)
                        return [] {};
                    footage = std::make_shared<const Footage>(std::move(*rendered));
                }
                const auto sheets =
                    std::make_shared<const Sheets>(makeSheets(*footage, stage.scene, small, job.stop));
                deliver = [this, footage, sheets, fps = stage.scene.time.fps] { take(footage, sheets, fps); };
            } catch (const std::exception& error) {
                deliver = [this, problem = QString::fromUtf8(error.what())] { showProblem(problem); };
            }
            return [deliver, stop = job.stop] {
                if (!stop.stop_requested())
                    deliver();
            };
        });
}

void FlipbookPreview::take(std::shared_ptr<const Footage> footage, std::shared_ptr<const Sheets> sheets,
                           double fps) {
    _footage = std::move(footage);
    _sheets = std::move(sheets);
    const FlipbookSettings& settings = _sheets->settings;
    _tilesPerSecond = _footage->tileRate(fps);
    _tile = std::min(_tile, settings.tiles() - 1.0);
    const QSignalBlocker keepPlaying(_time);
    _time->setRange(0, kSliderStepsPerTile * (settings.tiles() - 1));
    _time->setPageStep(kSliderStepsPerTile);
    _caption->setText(tr("%1 tiles a second, each %2 × %3 m")
                          .arg(_tilesPerSecond, 0, 'g', 4)
                          .arg(_sheets->framing.pixel * settings.tileWidth(), 0, 'g', 4)
                          .arg(_sheets->framing.pixel * settings.tileHeight(), 0, 'g', 4));
    draw();
}

void FlipbookPreview::showProblem(const QString& problem) {
    _footage.reset();
    _sheets.reset();
    _picture->setText(problem);
    _caption->clear();
}

void FlipbookPreview::setPlaying(bool playing) {
    _play->setIcon(themeIcon(playing ? "stop" : "play"));
    _sinceTick.start();
    if (playing)
        _ticks.start();
    else
        _ticks.stop();
}

void FlipbookPreview::advance() {
    const double seconds = double(_sinceTick.restart()) / 1000;
    if (!_sheets || !isVisible() || _look->currentIndex() == kWholeSheetLook)
        return;
    _tile = std::fmod(_tile + seconds * _tilesPerSecond, _sheets->settings.tiles());
    _lampAngle += seconds * kLampRadiansPerSecond;
    const QSignalBlocker keepPlaying(_time);
    _time->setValue(int(kSliderStepsPerTile * _tile));
    draw();
}

void FlipbookPreview::draw() {
    if (!_sheets)
        return;
    const FlipbookSettings& settings = _sheets->settings;
    if (_look->currentIndex() == kWholeSheetLook) {
        const QImage sheet = _sheets->image(Sheets::kColour);
        return _picture->setPixmap(QPixmap::fromImage(
            sheet.scaled(_picture->size(), Qt::KeepAspectRatio, Qt::SmoothTransformation)));
    }
    const QSize size = QSizeF(settings.tileWidth(), settings.tileHeight())
                           .scaled(_picture->size(), Qt::KeepAspectRatio)
                           .toSize();
    // The lamp circles the effect, a little above it.
    const Vec3f toLamp = Vec3(std::cos(_lampAngle), 0.5, std::sin(_lampAngle)).normalized().cast<float>();
    _picture->setPixmap(QPixmap::fromImage(
        playFlipbook(*_sheets, _tile, PlaybackLook(_look->currentIndex()), toLamp, size.expandedTo({1, 1}))));
}

} // namespace brisance
