#pragma once

#include "ui/document/Document.h"

#include <QWidget>

class QLineEdit;

namespace brisance {

/// The editor of one parameter of one item, chosen by the parameter's kind. Its object name is the key.
class ParameterField : public QWidget {
    Q_OBJECT
public:
    ParameterField(Document& document, Item item, const Parameter& parameter);

    /// Shows the scene's value.
    void refresh() { _show(_parameter.get(_document.scene(), _item)); }

Q_SIGNALS:
    /// With the reason that what was typed was refused, or empty when it was taken.
    void answered(const QString& refusal);

private:
    void addFlag();
    void addChoice();
    void addText();
    void addNumbers(int count);
    QLineEdit* addLine(const std::function<Value(const std::string&)>& read);
    void commit(const std::function<Value()>& read);

    Document& _document;
    Item _item;
    const Parameter& _parameter;
    std::function<void(const Value&)> _show;
};

} // namespace brisance
