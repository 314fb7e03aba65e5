#include "ui/dialogs/FlipbookPreview.h"

#include "core/support/OutOfMemory.h"
#include "core/support/Text.h"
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
/// A long shot is first shown morphed from this many frames.
constexpr int kDraftStills = 8;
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
    try {
        validate(settings);
    } catch (const InputError& error) {
        return showProblem(QString::fromUtf8(error.what()));
    }
    job.stop = _making.get_token();
    job.onProgress = [this, stop = job.stop](int done, int total) {
        post(stop, [this, percent = 100 * done / total] {
            _caption->setText(tr("Making the preview… %1%").arg(percent));
        });
    };
    _caption->setText(tr("Making the preview…"));
    const FlipbookSettings small = previewSettingsOf(settings);
    const bool keepsStills = _footage && hasSameStills(_sheets->settings, small) &&
                             _footage->frames.first == job.frames->first &&
                             _footage->frames.last == job.frames->last;
    _job.start([this, stage, job, small, footage = keepsStills ? _footage : nullptr] {
        try {
            work(stage, job, small, footage);
        } catch (const std::exception& error) {
            post(job.stop,
                 [this, problem = QString::fromStdString(messageOf(error))] { showProblem(problem); });
        }
        return [] {};
    });
}

void FlipbookPreview::work(const Stage& stage, const FrameJob& job, const FlipbookSettings& settings,
                           std::shared_ptr<const Footage> footage) {
    const auto show = [&](const Footage& from) {
        post(job.stop,
             [this,
              sheets = std::make_shared<const Sheets>(makeSheets(from, stage.scene, settings, job.stop)),
              rate = from.tileRate(stage.scene.time.fps)] { play(sheets, rate); });
    };
    if (!footage && std::min(settings.tiles(), job.frames->count()) > 2 * kDraftStills) {
        FrameJob quiet = job;
        quiet.onProgress = {};
        try {
            if (const std::optional<Footage> draft = renderFootage(stage, quiet, settings, kDraftStills))
                show(*draft);
        } catch (const InputError&) {
            // The frames that it skipped may show something. Any other fault is met again below.
        }
    }
    if (!footage) {
        std::optional<Footage> whole = renderFootage(stage, job, settings);
        if (!whole)
            return;
        footage = std::make_shared<const Footage>(std::move(*whole));
    }
    show(*footage);
    post(job.stop, [this, footage] {
        _footage = footage;
        describe();
    });
}

void FlipbookPreview::post(const std::stop_token& stop, const std::function<void()>& action) {
    QMetaObject::invokeMethod(this, [stop, action] {
        if (!stop.stop_requested())
            action();
    });
}

void FlipbookPreview::play(std::shared_ptr<const Sheets> sheets, double tilesPerSecond) {
    _footage.reset();
    _sheets = std::move(sheets);
    _tilesPerSecond = tilesPerSecond;
    const int last = _sheets->settings.tiles() - 1;
    _tile = std::min<double>(_tile, last);
    const QSignalBlocker keepPlaying(_time);
    _time->setRange(0, kSliderStepsPerTile * last);
    _time->setPageStep(kSliderStepsPerTile);
    draw();
}

void FlipbookPreview::describe() {
    const FlipbookSettings& settings = _sheets->settings;
    _caption->setText(
        tr("%1 tiles a second, each about %2 × %3 m")
            .arg(QString::fromStdString(formatNumber(_tilesPerSecond, 4)),
                 QString::fromStdString(formatNumber(_sheets->framing.pixel * settings.tileWidth(), 3)),
                 QString::fromStdString(formatNumber(_sheets->framing.pixel * settings.tileHeight(), 3))));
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
