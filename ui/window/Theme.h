#pragma once

#include <QColor>
#include <QIcon>

#include <array>

class QApplication;

namespace brisance {

// resources/theme.qss has the same colours.
inline constexpr QColor kTextColour{222, 225, 230};
inline constexpr QColor kDimTextColour{140, 146, 156};
inline constexpr QColor kAccentColour{255, 122, 47};
inline constexpr QColor kWarningColour{245, 196, 81};
inline constexpr std::array<QColor, 3> kAxisColours{QColor(242, 71, 84), QColor(128, 209, 51),
                                                    QColor(64, 143, 255)};

void applyTheme(QApplication& application);
/// From resources/icons.
QIcon themeIcon(std::string_view name);
/// Wrapped, and never read as markup.
QString plainToolTip(const QString& text);

} // namespace brisance
