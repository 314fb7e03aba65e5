#pragma once // Internal: see app/api.

#include "core/scene/ParameterPath.h"
#include "ui/document/Document.h"

#include <QToolButton>

namespace brisance {

/// Beside a field: sets or removes a key at the playhead, or says why there can be none.
class KeyButton : public QToolButton {
    Q_OBJECT
public:
    KeyButton(Document& document, Item item, const Parameter& parameter);

    void refresh();

Q_SIGNALS:
    /// As ParameterField's.
    void answered(const QString& refusal);

private:
    /// The tracks that it has, of the whole or of single numbers; or else the whole.
    std::vector<ParameterPath> paths() const;
    bool usesOwnKeys() const;
    QString whyNot() const;
    void toggle();

    Document& _document;
    ParameterPath _path;
    const char* _icon = nullptr;
};

} // namespace brisance
