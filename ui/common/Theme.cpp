#include "ui/common/Theme.h"

#include <QApplication>
#include <QFile>
#include <QPalette>

namespace brisance {

void applyTheme(QApplication& application) {
    QApplication::setStyle("Fusion");
    QPalette palette(QColor(58, 61, 69), QColor(40, 42, 48));
    palette.setColor(QPalette::Base, QColor(27, 28, 33));
    palette.setColor(QPalette::AlternateBase, QColor(34, 36, 41));
    palette.setColor(QPalette::Highlight, QColor(58, 98, 150));
    palette.setColor(QPalette::PlaceholderText, kDimTextColour);
    palette.setColor(QPalette::Link, kAccentColour);
    palette.setColor(QPalette::ToolTipText, kTextColour);
    for (const auto role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::HighlightedText}) {
        palette.setColor(role, kTextColour);
        palette.setColor(QPalette::Disabled, role, QColor(105, 110, 119));
    }
    QApplication::setPalette(palette);
    QApplication::setWindowIcon(themeIcon("charges"));
    QFile sheet(":/theme.qss");
    if (sheet.open(QIODevice::ReadOnly))
        application.setStyleSheet(QString::fromUtf8(sheet.readAll()));
}

QIcon themeIcon(std::string_view name) {
    return QIcon(":/icons/" + QString::fromUtf8(name) + ".svg");
}

QColor probeColour(int index) {
    constexpr std::array colours{QColor(77, 230, 191),  QColor(255, 150, 200), QColor(130, 180, 255),
                                 QColor(220, 230, 110), QColor(200, 160, 255), QColor(255, 170, 110)};
    return colours[std::size_t(index) % colours.size()];
}

QString capitalised(const std::string& text) {
    const QString words = QString::fromStdString(text);
    return words.left(1).toUpper() + words.mid(1);
}

QString plainToolTip(const QString& text) {
    return "<p>" + text.toHtmlEscaped().replace('\n', "<br>") + "</p>";
}

} // namespace brisance
