#include "ui/dialogs/RenderDialog.h"

#include "render/raytracer/Movie.h"
#include "render/raytracer/RenderShot.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QSpinBox>

namespace brisance {

RenderDialog::RenderDialog(Workspace& workspace, QWidget* parent)
    : OutputDialog(workspace, tr("Render"), parent), _owner(workspace), _camera(new QComboBox),
      _width(new QSpinBox), _height(new QSpinBox), _step(new QSpinBox),
      _exr(new QCheckBox(tr("EXR with alpha, depth and ST map"))), _mp4(new QCheckBox(tr("MP4 movie"))),
      _picture(
          new QLabel(tr("Light, backdrop and looks are under Render, Fire and Dust in the Scene list."))) {
    const Scene& scene = workspace.document.scene();
    for (const Camera& camera : scene.cameras)
        _camera->addItem(QString::fromStdString(camera.name), QString::fromStdString(camera.name));
    if (scene.cameras.empty())
        _camera->addItem(tr("None yet: the whole domain is framed"));
    _camera->setCurrentText(QString::fromStdString(scene.render.camera));
    for (const auto& [side, pixels] :
         {std::pair(_width, scene.render.width), {_height, scene.render.height}}) {
        side->setRange(1, int(groupOf(GroupId::Render).find("width")->max));
        side->setValue(pixels);
    }
    _step->setObjectName("step");
    _step->setRange(1, std::max(1, ShotTiming(scene).frames));
    connect(_step, &QSpinBox::valueChanged, this, &OutputDialog::framesChanged);
    recall();
    // Trying one frame again must not replace the movie of them all.
    const auto offerMovie = [this] {
        _mp4->setEnabled(canWriteMovies() && frames().count() > 1 && _step->value() == 1);
    };
    connect(this, &OutputDialog::framesChanged, this, offerMovie);
    offerMovie();
    if (!canWriteMovies())
        _mp4->setText(tr("MP4 movie (needs ffmpeg)"));
    _picture->setObjectName("picture");
    _picture->setAlignment(Qt::AlignCenter);
    _picture->setMinimumSize(640, 360);

    form().addRow(tr("Step"), _step);
    form().addRow(tr("Camera"), _camera);
    form().addRow(tr("Size"), sideBySide({_width, new QLabel("×"), _height}));
    form().addRow(tr("PNG, and"), sideBySide({_exr, _mp4}));
    if (const QStringList warnings = workspace.stages.warnings({GroupId::Render}); !warnings.isEmpty()) {
        auto* note = new QLabel(warnings.join('\n'));
        note->setTextFormat(Qt::PlainText);
        note->setWordWrap(true);
        form().addRow(note);
    }
    form().addRow(_picture);
}

FrameRange RenderDialog::frames() const {
    FrameRange range = OutputDialog::frames();
    range.step = _step->value();
    return range;
}

void RenderDialog::recall() {
    const std::optional<RenderChoices>& last = _owner.lastRender;
    if (!last || last->owner != _owner.document.outputOwner())
        return;
    if (last->frames)
        setFrames(*last->frames);
    _step->setValue(last->step);
    _exr->setChecked(last->exr);
    _mp4->setChecked(last->mp4);
    // A size or a camera that has been set in the scene since is the later wish.
    const RenderSettings& render = _owner.document.scene().render;
    if (last->sceneSize == QSize(render.width, render.height)) {
        _width->setValue(last->size.width());
        _height->setValue(last->size.height());
    }
    if (last->sceneCamera == render.camera)
        _camera->setCurrentText(last->camera);
}

void RenderDialog::remember() {
    const Scene& scene = _owner.document.scene();
    const FrameRange range = OutputDialog::frames();
    _owner.lastRender = {_owner.document.outputOwner(),
                         range.count() < _owner.baker.shotFramesReady() ? std::optional(range) : std::nullopt,
                         _step->value(),
                         {_width->value(), _height->value()},
                         {scene.render.width, scene.render.height},
                         _camera->currentText(),
                         scene.render.camera,
                         _exr->isChecked(),
                         _mp4->isChecked()};
}

OutputDialog::Work RenderDialog::plannedWork() {
    remember();
    const auto show = [picture = _picture](const QImage& image) {
        QMetaObject::invokeMethod(picture, [picture, image] {
            picture->setPixmap(QPixmap::fromImage(
                image.scaled(picture->minimumSize(), Qt::KeepAspectRatio, Qt::SmoothTransformation)));
        });
    };
    return [show, camera = _camera->currentData().toString().toStdString(),
            size = QSize(_width->value(), _height->value()), exr = _exr->isChecked(),
            mp4 = _mp4->isEnabled() && _mp4->isChecked()](Stage stage, const FrameJob& job) {
        stage.scene.render.camera = camera;
        stage.scene.render.width = size.width();
        stage.scene.render.height = size.height();
        return renderShot(stage, {job, exr, mp4, show});
    };
}

} // namespace brisance
