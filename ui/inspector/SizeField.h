#pragma once // Internal: see app/api.

#include "ui/document/Workspace.h"
#include <QWidget>

class QCheckBox;

namespace brisance {

class ValueLine;

/// The width of the largest fireball. Typing another resizes the whole effect.
class SizeField : public QWidget {
    Q_OBJECT
public:
    explicit SizeField(Workspace& workspace);

Q_SIGNALS:
    /// With the reason that what was typed was refused, or empty when it was taken.
    void answered(const QString& refusal);

private:
    void refresh();
    void resizeEffect(const QString& text);

    Workspace& _workspace;
    ValueLine* _line;
    QCheckBox* _alone;
};

} // namespace brisance
