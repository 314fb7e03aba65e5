#include "ui/inspector/SizeField.h"

#include "core/stage/Resize.h"
#include "core/support/Error.h"
#include "ui/common/Theme.h"
#include "ui/inspector/ValueLine.h"
#include <QCheckBox>
#include <QHBoxLayout>
#include <QLabel>

namespace brisance {

SizeField::SizeField(Workspace& workspace)
    : _workspace(workspace), _line(new ValueLine(false)), _alone(new QCheckBox(tr("Effect alone"))) {
    setObjectName("effectSize");
    setToolTip(
        plainToolTip(tr("About how wide the largest fireball gets. Type another width to resize the whole "
                        "effect: the box, voxels, times, burning, primitives and cameras follow. Imported "
                        "objects keep their size.")));
    auto* label = new QLabel(tr("Fireball width"));
    label->setMinimumWidth(fontMetrics().horizontalAdvance("Outward speed"));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(12, 8, 8, 2);
    row->addWidget(label);
    row->addWidget(_line, 1);
    row->addWidget(_alone);
    _alone->setObjectName("effectAlone");
    _alone->setFocusPolicy(Qt::TabFocus);
    _alone->setToolTip(
        plainToolTip(tr("Leave the set, the cameras, the forces and the shot's length as they are.")));
    connect(_line, &ValueLine::typed, this, &SizeField::resizeEffect);
    connect(&workspace.stages, &StageKeeper::changed, this, &SizeField::refresh);
    refresh();
}

void SizeField::refresh() {
    const double size = _workspace.stages.facts().effectSize;
    setEnabled(size > 0);
    _line->showValue(size > 0 ? formatQuantity(size, Dimension::Length, 3) : "");
}

void SizeField::resizeEffect(const QString& text) {
    try {
        if (!_workspace.stages.isCurrent() || !_workspace.stages.stage())
            throw InputError("the scene's meshes are not loaded");
        const Scene scene =
            resized(*_workspace.stages.stage(), parseQuantity(text.toStdString(), Dimension::Length),
                    _alone->isChecked() ? Resizing::EffectAlone : Resizing::WholeShot);
        _workspace.document.edit(tr("Resize Effect"), [&](Scene& edited) {
            // The stage has its models split into parts, and resizing leaves models as they are.
            const std::vector<Object> authored = std::exchange(edited, scene).objects;
            edited.objects.resize(authored.size());
            for (std::size_t i = 0; i < authored.size(); ++i)
                if (authored[i].shape.type == ShapeType::Mesh)
                    edited.objects[i] = authored[i];
        });
        if (!_alone->isChecked())
            Q_EMIT _workspace.document.resized();
        Q_EMIT answered({});
    } catch (const InputError& error) {
        Q_EMIT answered(tr("The effect was not resized: %1.").arg(QString::fromUtf8(error.what())));
        refresh();
    }
}

} // namespace brisance
