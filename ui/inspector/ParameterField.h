#pragma once // Internal: see app/api.

#include "ui/document/Document.h"
#include <QWidget>

class QToolButton;

namespace brisance {

class ValueLine;

/// The editor of one parameter, chosen by the parameter's kind. Its object name is the key. It shows one
/// item, and changes all of that kind that are selected with it.
class ParameterField : public QWidget {
    Q_OBJECT
public:
    ParameterField(Document& document, Item item, const Parameter& parameter);

    /// Shows the scene's value.
    void refresh();
    /// What "auto" stands for, if that is known.
    void showAutomatic(std::optional<double> number);
    Item item() const { return _item; }
    const Parameter& parameter() const { return _parameter; }

Q_SIGNALS:
    /// With the reason that what was typed was refused, or empty when it was taken.
    void answered(const QString& refusal);

private:
    /// Makes the new value from an item's old one. Throws InputError.
    using Change = std::function<Value(const Value&)>;

    void addFlag();
    void addChoice();
    /// One of the names in that list of the scene, or an empty one.
    void addNameChoice(GroupId list, const QString& emptyLabel);
    void addText();
    void addFile();
    void addNumbers();
    void addNumber(int component);
    void addSwatch();
    void addReset();
    void addKeyButton();
    QToolButton* addButton(const char* icon, const QString& tip);
    ValueLine* addLine(bool draggable);
    Value value() const { return _parameter.get(_document.shown(), _item); }
    void apply(Scene& scene, Item item, const Value& value) const;
    void commit(const Change& change, int gesture = 0);

    Document& _document;
    Item _item;
    const Parameter& _parameter;
    std::vector<std::function<void(const Value&)>> _views;
    double _dragStart = 0;
    std::optional<double> _automatic;
    int _gesture = 0;
};

} // namespace brisance
