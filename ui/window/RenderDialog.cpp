#include "ui/window/RenderDialog.h"

#include "render/raytracer/Movie.h"
#include "render/raytracer/RenderShot.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QSpinBox>

namespace brisance {

RenderDialog::RenderDialog(Workspace& workspace, QWidget* parent)
    : OutputDialog(workspace, tr("Render"), parent), _camera(new QComboBox), _width(new QSpinBox),
      _height(new QSpinBox), _exr(new QCheckBox(tr("EXR with alpha, depth and ST map"))),
      _mp4(new QCheckBox(tr("MP4 movie"))),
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
    // Trying one frame again must not replace the movie of them all.
    const auto offerMovie = [this] { _mp4->setEnabled(canWriteMovies() && frames().count() > 1); };
    connect(this, &OutputDialog::framesChanged, this, offerMovie);
    offerMovie();
    if (!canWriteMovies())
        _mp4->setText(tr("MP4 movie (needs ffmpeg)"));
    _picture->setObjectName("picture");
    _picture->setAlignment(Qt::AlignCenter);
    _picture->setMinimumSize(640, 360);

    form().addRow(tr("Camera"), _camera);
    form().addRow(tr("Size"), sideBySide({_width, new QLabel("×"), _height}));
    form().addRow(tr("PNG, and"), sideBySide({_exr, _mp4}));
    form().addRow(_picture);
}

OutputDialog::Work RenderDialog::plannedWork() {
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
